package org.intersample.io;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.io.internal.Line;
import org.intersample.io.internal.ProblemKeys;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.decode.PidCall;
import org.intersample.io.internal.measured.MeasuredPlant;
import org.intersample.redesign.internal.loop.LoopChecks;

/**
 * A plain loop whose controller treats the reference apart from the measurement: a pid2, or equations in z. It is read as a diagram with one task.
 *
 * <pre>y = plant·(u + load),   u = controller(r, y),   error: r − y</pre>
 */
final class TwoDegreeLoop implements DiagramSource {
    private static final String DIGITAL = "digital_controller";

    private final Section file;
    private final TuneKey tune;
    private final Optional<ContinuousModel> measured;

    /** What the tasks read. */
    private final String sensed;

    /** The time constant of the filter that an ideal derivative is given. */
    private final Lazy<Double> derivativeFilter = new Lazy<>(this::findDerivativeFilter);

    private final Diagram nominal;

    TwoDegreeLoop(Section file) {
        this.file = file.allowOnly(ProblemKeys.REDESIGN, ProblemKeys.BENCH);
        this.tune = TuneKey.of(file, () -> file.period("period"));
        this.measured = MeasuredPlant.read(file, "plant", file).map(MeasuredPlant::model);
        this.sensed = file.has("filter") ? "yf" : "y";
        if (file.has("filter") && !file.optionalFlag("filter_in_analog_loop").orElse(false)) {
            file.noteWarning(
                    "filter",
                    "this loop is judged as a diagram, where the filter stands before the measurement in the analog loop too; add filter_in_analog_loop: true to say so");
        }
        this.nominal = build(file, Map.of());
    }

    static boolean isIn(Section file) {
        try {
            Section quiet = file.withParameters(Map.of());
            return hasEquations(file)
                    || (file.has("controller")
                            && quiet.pid("controller")
                                    .filter(PidCall::hasTwoDegrees)
                                    .isPresent())
                    || (file.has(DIGITAL)
                            && quiet.discretePid(DIGITAL, file.period("period"))
                                    .filter(PidCall::hasTwoDegrees)
                                    .isPresent());
        } catch (BadInputException faulty) {
            // The reader of a plain loop refuses it, in the order of the keys.
            return false;
        }
    }

    /** Whether the digital controller is an equation for u in r and y, and not a model or a difference equation. */
    static boolean hasEquations(Section file) {
        return EquationKeys.equations(file, DIGITAL).stream()
                .anyMatch(equation -> equation.group(1).equals("u")
                        && !equation.group(2).contains("[")
                        && Stream.of(equation.group(2).split("[^\\p{L}\\d_]+"))
                                .anyMatch(word -> word.matches("[ry]")
                                        && !file.symbols().declared().contains(word)));
    }

    @Override
    public Diagram at(Map<String, Double> values) {
        return values.isEmpty() ? nominal : build(tune.fileAt(values), values);
    }

    private Diagram build(Section at, Map<String, Double> values) {
        boolean tunesAnalog = !file.has(DIGITAL);
        Optional<PidCall> pid = (tunesAnalog ? tune.callAt(values) : at.pid("controller")).map(this::filtered);
        // The names of the gains belong to the controller that the firmware runs.
        String law = pid.map(call -> tunesAnalog ? call.equation("r", sensed) : TuneKey.withNumbers(call, "r", sensed))
                .orElse("controller*(r - " + sensed + ")");
        Diagram diagram = Diagram.of(
                        "y = plant*(u + load)" + (file.has("filter") ? "\nyf = filter*y" : ""), "u = " + law)
                .withInputs("r", "load")
                .withErrors("r - y")
                .withBlock("plant", scalar(at, "plant", measured.orElseGet(() -> at.continuous("plant"))));
        if (file.has("filter")) {
            diagram = diagram.withBlock("filter", scalar(at, "filter", at.continuous("filter")));
        }
        if (pid.isEmpty()) {
            ContinuousModel controller = scalar(at, "controller", at.continuous("controller"));
            diagram = diagram.withBlock(
                    "controller",
                    controller.isProper() ? controller : controller.withDerivativeFilter(derivativeFilter.get()));
        }
        if (hasEquations(file)) {
            String equations = EquationKeys.text(file, DIGITAL);
            return diagram.withParameters(at.symbols().values())
                    .withDigitalController(equations.replaceAll("\\by\\b", sensed));
        }
        Optional<PidCall> running = tunesAnalog ? pid : tune.callAt(values);
        diagram = diagram.withParameters(running.map(PidCall::gainsInUse).orElse(Map.of()));
        return tunesAnalog
                ? diagram
                : diagram.withDigitalController("u = "
                        + running.map(call -> call.equation("r", sensed))
                                .orElseGet(() -> inZ(at.discrete(DIGITAL, file.period("period")))));
    }

    private static ContinuousModel scalar(Section section, String key, ContinuousModel model) {
        if (!model.isScalar()) {
            throw section.refusal(
                    key,
                    "this model is " + model.d().shape()
                            + ", but a controller in r and y takes one input and one output; write the loop as equations, with the model under blocks");
        }
        return model;
    }

    /** From the error, or from [r, y]. */
    private String inZ(DiscreteModel model) {
        if (model.outputs() != 1 || model.inputs() > 2) {
            throw file.refusal(
                    DIGITAL,
                    "the controller is " + model.d().shape()
                            + "; give it one output, and as inputs the error, or r and y");
        }
        return model.inputs() == 1
                ? ratio(model) + "*(r - " + sensed + ")"
                : ratio(model.channel(0, 0)) + "*r + " + ratio(model.channel(0, 1)) + "*" + sensed;
    }

    private static String ratio(DiscreteModel model) {
        ZeroPoleGain roots = model.zeroPoleGain();
        return polynomial(roots.numerator()) + "/" + polynomial(roots.denominator());
    }

    private static String polynomial(double[] coefficients) {
        return IntStream.range(0, coefficients.length)
                .mapToObj(k -> "(" + coefficients[k] + ")*z^" + (coefficients.length - 1 - k))
                .collect(Collectors.joining(" + ", "(", ")"));
    }

    private PidCall filtered(PidCall pid) {
        if (feedbackPart(pid).isProper()) {
            return pid;
        }
        double time = derivativeFilter.get() / pid.unit();
        return pid.with(3, pid.form().isStandard() ? pid.values().get(2) / time : time);
    }

    private static ContinuousModel feedbackPart(PidCall pid) {
        return Models.tf(TuneKey.withNumbers(pid, "0", "-1"));
    }

    /** As in a plain loop with the same feedback. */
    private double findDerivativeFilter() {
        Section quiet = file.withParameters(Map.of());
        ContinuousModel feedback = quiet.pid("controller")
                .map(TwoDegreeLoop::feedbackPart)
                .orElseGet(() -> quiet.continuous("controller"));
        ContinuousModel plant = measured.orElseGet(() -> quiet.continuous("plant"));
        double time = LoopChecks.derivativeFilter(
                feedback,
                DelayedSystem.of(
                        quiet.optionalContinuous("filter").map(plant::then).orElse(plant)));
        file.noteWarning(
                "controller",
                "the ideal derivative s is taken as s/(" + Text.number(time)
                        + "s + 1), with its pole 100 times above the bandwidth; give the filter that your controller has");
        return time;
    }

    @Override
    public Diagram variant(Section variants, String name) {
        return nominal.withBlock(
                "plant",
                scalar(
                        variants,
                        name,
                        MeasuredPlant.read(variants, name, file)
                                .map(MeasuredPlant::model)
                                .orElseGet(() -> variants.continuous(name))));
    }

    @Override
    public Map<String, Double> gains() {
        return tune.present();
    }

    @Override
    public List<Line> lines(String key) {
        return key.equals(DIGITAL) && hasEquations(file) ? file.lines(key) : List.of();
    }
}
