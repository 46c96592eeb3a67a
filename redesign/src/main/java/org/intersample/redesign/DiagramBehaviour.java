package org.intersample.redesign;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.PeakSearch;
import org.intersample.lifting.Margins;
import org.intersample.lifting.StepFigures;
import org.intersample.lifting.Trajectory;
import org.intersample.lifting.internal.frame.StepResponses;
import org.intersample.lifting.internal.frame.Stepper;
import org.intersample.lifting.internal.frame.Wiring;
import org.intersample.lifting.task.Firmware;
import org.intersample.lifting.task.LoopRun;
import org.intersample.redesign.internal.loop.LoopInput;
import org.intersample.redesign.internal.objective.RatioKind;
import org.intersample.redesign.internal.verdict.DiagramView;
import org.intersample.redesign.internal.verdict.LoopView;

/**
 * What one closed loop of a diagram does on one plant, with exact delays and the behaviour between samples. The loop is the analog one or a design's.
 * Frequencies are in rad/s. An unstable loop has infinite peaks and time responses, and throws {@link NoSolutionException} for the rest. Immutable.
 */
public final class DiagramBehaviour {
    private final DiagramView view;
    private final ParsedDiagram diagram;
    private final double timeScale;
    private final Lazy<StepResponses> steps;
    private final Map<Integer, Margins> margins = new ConcurrentHashMap<>();

    /** The time scale is the inverse of the analog loop's bandwidth. */
    DiagramBehaviour(DiagramView view, double timeScale) {
        this.view = view;
        this.diagram = view.plant().analog().diagram();
        this.timeScale = timeScale;
        this.steps = new Lazy<>(view::steps);
    }

    /** "nominal", a variant's name, or the values of the parameters. */
    public String plant() {
        return view.plant().name();
    }

    /** Whether the plant is a corner of the box of tolerances. */
    public boolean isCorner() {
        return view.plant().origin() == LoopInput.Origin.CORNER;
    }

    /** Whether the plant is one of the seeded points inside that box. */
    public boolean isInsideBox() {
        return view.plant().origin() == LoopInput.Origin.INSIDE;
    }

    public boolean isStable() {
        return view.isStable();
    }

    /** For any input or load below the slowest task's Nyquist frequency, the loop's error is at most this many times the analog loop's. */
    public Peak degradation() {
        return peak(RatioKind.DEGRADATION);
    }

    /** The same ratio for one frequency. */
    public double degradation(double frequency) {
        return stable("degradation").ratio(RatioKind.DEGRADATION, Checks.positive("frequency", frequency));
    }

    /** The same for the tasks' outputs under noise on a measurement, where the analog output is taken to be at least a quarter of its peak. */
    public Peak noiseRatio() {
        return peak(RatioKind.NOISE);
    }

    /** The peak of {@link #sensitivity}. */
    public Peak peakSensitivity(String task) {
        return peak(RatioKind.sensitivity(task(task)));
    }

    /** The size of a task's output when a unit sinusoid is added to it, with all loops closed. For a design it ends at that task's Nyquist frequency. */
    public double sensitivity(String task, double frequency) {
        return stable("sensitivity").ratio(RatioKind.sensitivity(task(task)), Checks.positive("frequency", frequency));
    }

    /** Rising frequencies, dense at the loop's resonances: a grid for curves. */
    public double[] frequencies() {
        stable("curves");
        return view.frequencies();
    }

    /** Of the loop that is broken at a task's output, with all others closed. With several rates, the phase margin is approximate. */
    public Margins margins(String task) {
        return margins.computeIfAbsent(
                task(task), index -> Behaviour.published(stable("margins").margins(index)));
    }

    /** That phase margin alone, in degrees, which costs far less. */
    public double phaseMargin(String task) {
        return stable("margins").phaseMargin(task(task));
    }

    /** From a unit step in a reference to what follows it, which is w for the error r − w. Empty if the reference stands in no error. */
    public Optional<StepFigures> stepFigures(String reference) {
        return stable("step figures")
                .following(steps.get(), source(reference))
                .map(reading -> new StepFigures(reading.finalValue(), reading.overshoot(), reading.settlingTime()));
    }

    /** From a unit step in an input, or in one of {@link DiagramRedesign#loads}. Its output is the number of an error. */
    public LoadStep loadStep(String input) {
        int source = source(input);
        stable("step figures");
        return Behaviour.loadStep(steps.get()
                .disturbed(source, IntStream.range(0, diagram.errors().size()).toArray(), timeScale));
    }

    /** After the same step, on at least {@code points} intervals. Its outputs are the errors, and its controls the tasks' outputs. */
    public Trajectory response(String input, double duration, int points) {
        int errors = diagram.errors().size();
        int first = diagram.judged().size();
        int[] signals = IntStream.concat(
                        IntStream.range(0, errors),
                        IntStream.range(first, first + diagram.tasks().size()))
                .toArray();
        return Behaviour.trajectory(steps.get().curves(source(input), signals, duration, points), errors);
    }

    /**
     * The loop at rest, ready to be stepped in time. Its inputs are the diagram's and then a load at each actuator. Its signals are the diagram's inputs,
     * the plant's signals, the errors and the tasks.
     */
    public LoopRun run() {
        Wiring wiring = view.shown();
        return run(wiring, Stepper.linear(wiring));
    }

    /** The same with other code in place of a design's tasks, in their order. */
    public LoopRun run(Firmware firmware) {
        if (view instanceof DiagramView.Analog) {
            throw new BadInputException(LoopView.NO_FIRMWARE);
        }
        return run(view.shown(), firmware);
    }

    private LoopRun run(Wiring wiring, Firmware firmware) {
        List<String> shown = diagram.shown();
        List<String> names = Stream.of(
                        shown.subList(0, shown.size() - diagram.errors().size()),
                        diagram.errors().stream()
                                .map(error -> error.line().text())
                                .toList(),
                        diagram.taskNames())
                .flatMap(List::stream)
                .toList();
        return new Stepper(wiring, firmware, diagram.sources(), names);
    }

    private int task(String name) {
        return indexOf(name, diagram.taskNames(), "task");
    }

    private int source(String name) {
        return indexOf(name, diagram.sources(), "input");
    }

    static int indexOf(String name, List<String> names, String kind) {
        if (!names.contains(name)) {
            throw new BadInputException(
                    "there is no " + kind + " " + name + "; use one of " + String.join(", ", names));
        }
        return names.indexOf(name);
    }

    private Peak peak(RatioKind kind) {
        PeakSearch.Peak found = view.peak(kind);
        return new Peak(found.value(), found.at(), plant());
    }

    private DiagramView stable(String what) {
        Behaviour.requireStable(isStable(), plant(), what);
        return view;
    }
}
