package org.intersample.core.diagram.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.internal.expression.Formula;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.internal.expression.RatioEvaluator;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.ZeroPoleGain;
import org.jspecify.annotations.Nullable;

/** A line of a diagram that has been parsed. It holds names and not their values, so other values cost no second reading. */
public final class Equation {
    private final EquationLine line;
    private final DiagramNames names;

    /** Null where a block with several channels fills the line. */
    private final @Nullable Formula formula;

    private final List<String> reads;
    private final List<String> constants;

    Equation(EquationLine line, DiagramNames names, Diagram diagram, char variable) {
        this.line = line;
        this.names = names;
        Optional<EquationLine.BlockCall> call = line.blockCall().filter(found -> isMatrix(found.block(), diagram));
        if (call.isPresent()) {
            formula = null;
            reads = call.get().inputs();
            constants = List.of(call.get().block());
            reads.stream()
                    .filter(name -> !names.signals().contains(name))
                    .findFirst()
                    .ifPresent(name -> {
                        throw names.unknown(name, line);
                    });
            return;
        }
        if (line.outputs().size() > 1 || line.right().contains("[")) {
            throw line.refusal(
                    "square brackets stand only around the signals of a block with several channels, as in [y1, y2] = G*[u1, u2]; use round ones, and one equation for each signal");
        }
        formula = names.parse(line, variable);
        reads = names.signalsIn(formula);
        constants = formula.all(Formula.Named.class).stream()
                .map(Formula.Named::name)
                .filter(name -> !reads.contains(name))
                .distinct()
                .toList();
        for (String name : constants) {
            if (isMatrix(name, diagram)) {
                throw line.refusal("the block " + name
                        + " has several channels; give it a line of its own, as in [y1, y2] = " + name + "*[u1, u2]");
            }
            if (variable == 'z' && diagram.blocks().containsKey(name)) {
                throw line.refusal("the block " + name + " is continuous; write its digital form in z");
            }
        }
    }

    private static boolean isMatrix(String name, Diagram diagram) {
        ContinuousModel model = diagram.blocks().get(name);
        return model != null ? !model.isScalar() : diagram.matrixBlocks().containsKey(name);
    }

    public EquationLine line() {
        return line;
    }

    /** The signal that it defines, or the first of them. */
    public String name() {
        return line.name();
    }

    /** The signals on its right side, in the order in which it first names them. */
    public List<String> reads() {
        return reads;
    }

    /** The parameters and blocks on its right side. */
    public List<String> constants() {
        return constants;
    }

    /** What a task samples. Where its own output stands on the right, the equation is solved for it. */
    public List<String> inputs() {
        return reads.stream().filter(signal -> !signal.equals(name())).toList();
    }

    /** For each signal that it reads, the sign of that signal's lasting effect: 1, −1, or 0 if there is none to tell. An unstable pole does not turn it. */
    public Map<String, Integer> signs(Diagram values) {
        Map<String, Integer> signs = new LinkedHashMap<>();
        reads.forEach(signal -> signs.put(signal, 0));
        Map<String, Ratio> sums = new HashMap<>();
        if (formula != null) {
            terms(formula, values, 's').forEach((tap, ratio) -> sums.merge(tap.signal(), ratio, Ratio::plus));
        }
        sums.forEach((signal, ratio) -> signs.put(signal, (int) Math.signum(
                Arrays.stream(ratio.numerator()).reduce(0, (higher, lower) -> lower == 0 ? higher : lower))));
        return signs;
    }

    /** As a part of the plant, or as an error. */
    SignalNetwork.Node node(Diagram values) {
        return line.placing(() -> {
            if (formula == null) {
                return matrixNode(values);
            }
            Map<LinearForm.Tap, Ratio> terms = terms(formula, values, 's');
            terms.forEach((tap, ratio) -> requireProper(tap.signal(), ratio, 's'));
            return new SignalNetwork.Node(
                    line, List.copyOf(terms.keySet()), OneSystem.of(List.copyOf(terms.values()), false));
        });
    }

    private SignalNetwork.Node matrixNode(Diagram values) {
        String name = constants.get(0);
        ContinuousModel model = values.blocks().get(name);
        DelayedSystem block = model != null
                ? DelayedSystem.of(model)
                : DelayedSystem.of(Objects.requireNonNull(values.matrixBlocks().get(name)));
        if (block.inputs() != reads.size() || block.outputs() != line.outputs().size()) {
            throw line.refusal("the block " + name + " has " + block.inputs() + " input(s) and " + block.outputs()
                    + " output(s), but \"" + line.text() + "\" names " + reads.size() + " and "
                    + line.outputs().size()
                    + "; name one signal for each");
        }
        return new SignalNetwork.Node(
                line,
                block.lanes().stream()
                        .map(lane -> new LinearForm.Tap(reads.get(lane.input()), lane.delay()))
                        .toList(),
                block.rational());
    }

    /** As a task in s or in z, from its {@link #inputs} to its output. */
    public Realization law(Diagram values, char variable) {
        return line.placing(() -> {
            if (line.outputs().size() > 1 || inputs().isEmpty()) {
                throw line.refusal("a task reads at least one other signal and has one output, but \"" + line.text()
                        + "\" does not; write one such equation for each task");
            }
            if (formula == null) {
                SignalNetwork.Node node = matrixNode(values);
                node.taps().forEach(this::requireNoDeadTime);
                return Realization.gain(Matrix.of(
                                node.taps().size(),
                                inputs().size(),
                                (i, j) -> node.taps().get(i).signal().equals(inputs().get(j)) ? 1 : 0))
                        .then(node.model());
            }
            Map<LinearForm.Tap, Ratio> terms = terms(formula, values, variable);
            terms.keySet().forEach(this::requireNoDeadTime);
            Function<String, Ratio> term =
                    signal -> terms.getOrDefault(new LinearForm.Tap(signal, 0), Ratio.constant(0));
            Ratio own = term.apply(name());
            if (own.gain() != 0 && OneSystem.excess(own) >= 0) {
                throw line.refusal(
                        name() + " depends on itself at the same instant, which is an algebraic loop; solve \""
                                + line.text() + "\" for " + name());
            }
            Ratio divisor = Ratio.constant(1).plus(own.times(Ratio.constant(-1)));
            List<Ratio> ratios = new ArrayList<>();
            for (String signal : inputs()) {
                ratios.add(term.apply(signal).dividedBy(divisor).withoutCommonFactors());
                requireProper(signal, ratios.get(ratios.size() - 1), variable);
            }
            return OneSystem.of(ratios, variable == 'z');
        });
    }

    private void requireNoDeadTime(LinearForm.Tap tap) {
        if (tap.delay() > 0) {
            throw line.refusal(
                    "the task " + name() + " has a dead time on " + tap.signal()
                            + "; give the time that the task takes as its computation_delay. Approximate a dead time in a model, as in (1 - T*s/2)/(1 + T*s/2), and write it as z^-k under digital_controller");
        }
    }

    private void requireProper(String signal, Ratio ratio, char variable) {
        if (OneSystem.excess(ratio) > 0) {
            throw line.refusal(
                    "\"" + line.text() + "\" is improper, since it has more zeros than poles on " + signal
                            + (variable == 'z'
                                    ? " and would need future samples; divide that term by z"
                                    : "; give the derivative a filter, as in s/(0.001*s + 1), or write the signal as the integral of another"));
        }
    }

    private Map<LinearForm.Tap, Ratio> terms(Formula right, Diagram values, char variable) {
        Map<String, Ratio> blocks = new HashMap<>();
        values.blocks().forEach((name, model) -> {
            if (constants.contains(name)) {
                blocks.put(name, factored(model));
            }
        });
        return LinearForm.terms(
                right,
                new LinearForm.Scope(new RatioEvaluator(variable, values.parameters()), names.signals(), blocks));
    }

    private static Ratio factored(ContinuousModel block) {
        ZeroPoleGain roots = block.zeroPoleGain();
        return Ratio.ofRoots(roots.gain(), roots.zeros(), roots.poles(), block.delay());
    }
}
