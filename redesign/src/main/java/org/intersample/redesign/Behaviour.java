package org.intersample.redesign;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.lifting.Margins;
import org.intersample.lifting.StepFigures;
import org.intersample.lifting.Trajectory;
import org.intersample.lifting.internal.MarginSearch;
import org.intersample.lifting.internal.StepReading;
import org.intersample.lifting.internal.frame.StepResponses;
import org.intersample.lifting.internal.frame.Stepper;
import org.intersample.lifting.task.Firmware;
import org.intersample.lifting.task.LoopRun;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.internal.loop.LoopInput;
import org.intersample.redesign.internal.loop.LoopSteps;
import org.intersample.redesign.internal.verdict.LoopView;

/**
 * What one closed loop does on one plant, with exact delays and the behaviour between samples. The loop is the analog one or a design's.
 * Frequencies are in rad/s, and end at the Nyquist frequency for a design. Channels count from 0. An unstable loop has infinite peaks and
 * time responses, and throws {@link NoSolutionException} for the rest. Immutable.
 */
public final class Behaviour {
    private final LoopView view;
    private final double timeScale;
    private final Supplier<List<DesignFault>> faults;
    private final Lazy<MarginSearch.Found> margins;
    private final Lazy<LoopSteps> steps;
    private final Map<Integer, StepReading> stepReadings = new ConcurrentHashMap<>();
    private final Map<Integer, LoadStep> loadSteps = new ConcurrentHashMap<>();

    /** The time scale is the inverse of the analog loop's bandwidth. */
    Behaviour(LoopView view, Supplier<List<DesignFault>> faults, double timeScale) {
        this.faults = faults;
        this.view = view;
        this.timeScale = timeScale;
        this.margins = new Lazy<>(() -> stable("margins").margins());
        this.steps = new Lazy<>(() -> view.steps(timeScale / 2));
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

    /** The {@link Design#faults} that show on this plant. */
    public List<String> faults() {
        return faults.get().stream().map(DesignFault::sentence).toList();
    }

    /** For any reference or disturbance below Nyquist, the loop's error is at most this many times the analog loop's. */
    public Peak degradation() {
        return peak(view.figures().degradation());
    }

    /** The same ratio for one frequency. */
    public double degradation(double frequency) {
        return stable("degradation")
                .ratios(Checks.positive("frequency", frequency))
                .degradation();
    }

    /** The same as {@link #degradation()} for the control signal, where the analog one is taken to be at least a quarter of its peak. */
    public Peak noiseRatio() {
        return peak(view.figures().noiseRatio());
    }

    /** The peak of {@link #sensitivity}. Its inverse is the loop gain's least distance from −1. */
    public Peak peakSensitivity() {
        return peak(view.figures().sensitivity());
    }

    /** The largest singular value of (I + L)⁻¹, for the {@link #loopGain} L. */
    public double sensitivity(double frequency) {
        return stable("sensitivity")
                .ratios(Checks.positive("frequency", frequency))
                .sensitivity();
    }

    /** The gain around the loop when it is opened at the controls. For a design it is that of the samples. */
    public ComplexMatrix loopGain(double frequency) {
        return view.loopGain(Checks.positive("frequency", frequency));
    }

    /** Rising frequencies, dense at the loop's resonances: a grid for curves. */
    public double[] frequencies() {
        return view.frequencies();
    }

    public Margins margins() {
        return published(margins.get());
    }

    /** The gain and phase margins at one control, with the others closed. The delay margin is still that on all controls. */
    public Margins margins(int control) {
        List<MarginSearch.Found> controls = margins.get().controls();
        return published(controls.get(Checks.inRange("control", control, 0, controls.size() - 1)));
    }

    static Margins published(MarginSearch.Found found) {
        return new Margins(
                found.gainDecrease(),
                found.gainIncrease(),
                found.phase(),
                found.delay(),
                found.gainDecreaseFrequency(),
                found.gainIncreaseFrequency(),
                found.phaseFrequency());
    }

    /** From a unit step on one reference to the output of the same number. */
    public StepFigures stepFigures(int channel) {
        stable("step figures");
        StepReading reading = stepReadings.computeIfAbsent(channel, steps.get()::step);
        return new StepFigures(reading.finalValue(), reading.overshoot(), reading.settlingTime());
    }

    /** From a unit step at one input of the plant. */
    public LoadStep loadStep(int input) {
        stable("step figures");
        return loadSteps.computeIfAbsent(input, at -> loadStep(steps.get().load(at, timeScale)));
    }

    /** From the response of each output. */
    static LoadStep loadStep(List<StepReading> outputs) {
        StepReading furthest = Collections.max(outputs, Comparator.comparingDouble(StepReading::peak));
        return new LoadStep(outputs.indexOf(furthest), furthest.peak(), furthest.recoveryTime(), furthest.finalValue());
    }

    /** After a unit step on one reference, on at least {@code points} intervals. The controls are those before the plant's dead time. */
    public Trajectory stepResponse(int channel, double duration, int points) {
        return response(
                Checks.inRange(
                        "input", channel, 0, view.plant().analog().plant().outputs() - 1),
                duration,
                points);
    }

    /** The same after a unit step at one input of the plant. */
    public Trajectory loadResponse(int input, double duration, int points) {
        return response(steps.get().loadSource(input), duration, points);
    }

    private Trajectory response(int source, double duration, int points) {
        LoopSteps run = view.steps(
                Checks.positive("duration", duration) / Checks.inRange("points", points, 1, Limits.samples()));
        return trajectory(run.curves(source, duration, points), run.outputs());
    }

    /** The first curves are the outputs, and the others the controls. */
    static Trajectory trajectory(StepResponses.Curves curves, int outputs) {
        double[][] values = curves.values();
        return Trajectory.of(
                curves.spacing(), Arrays.copyOf(values, outputs), Arrays.copyOfRange(values, outputs, values.length));
    }

    /**
     * The loop at rest, ready to be stepped in time. Its inputs are r and load, and its signals those two, y, "r - y" and u. With several channels each
     * name has a number, as in r1.
     */
    public LoopRun run() {
        return steps.get().run(Stepper.linear(steps.get().responses().wiring()));
    }

    /** The same with other code in place of a design's controller. It is one task, which reads all of r and then all of y, each after the filter. */
    public LoopRun run(Firmware firmware) {
        return view.run(firmware);
    }

    /** Computes the margins and the first steps ahead of their use. */
    void prepare() {
        try {
            margins();
            stepFigures(0);
            loadStep(0);
        } catch (NoSolutionException | BadInputException failure) {
            // Whoever asks for the figure meets the same failure.
        }
    }

    private Peak peak(PeakSearch.Peak found) {
        return new Peak(found.value(), found.at(), plant());
    }

    private LoopView stable(String what) {
        requireStable(isStable(), plant(), what);
        return view;
    }

    static void requireStable(boolean stable, String plant, String what) {
        if (!stable) {
            throw new NoSolutionException("the loop is unstable on the plant \"" + plant + "\", so it has no " + what
                    + "; check isStable() first");
        }
    }
}
