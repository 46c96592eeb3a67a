package org.intersample.redesign.internal.loop;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.lifting.internal.Recursion;
import org.intersample.lifting.internal.StepReading;

/**
 * Unit steps on the references and on loads at the plant's inputs, exact between the samples and for any delays. A step comes
 * at a sample, so a load has a whole period to act before the controller sees it.
 */
public final class StepSimulator {
    private static final int MOST_PERIODS = 200_000;
    /** A load is followed for this many time scales of the loop. Only a cancelled integrator takes longer, and that takes as good as for ever. */
    private static final int LOAD_TIME_SCALES = 2000;
    /** A response has settled when it stays within this share of its size from its final value: a twentieth of the band that figures use. */
    private static final double SETTLED = 1e-3;

    private final HeldSystem held;
    private final DiscreteModel controller;
    private final Map<Integer, List<Matrix>> maps = new ConcurrentHashMap<>();
    /** For each old and then each new value of a lane: its input, and its age in samples. */
    private final int[] inputs;

    private final int[] ages;
    private final int outputs;
    private final int shown;
    private final int sources;
    private final Lazy<Matrix> finalValues = new Lazy<>(this::solveFinalValues);

    /**
     * Closes a system from [r; d; v] to [y; u; measurement] by v = K·measurement. The measurement has no feedthrough from v.
     *
     * @param outputs the length of r and of y
     */
    StepSimulator(DelayedSystem system, DiscreteModel controller, int outputs) {
        this.held = new HeldSystem(system, controller.period());
        this.controller = LoopPoles.withoutIdleTaps(controller);
        int lanes = held.lanes();
        this.inputs = IntStream.range(0, 2 * lanes)
                .map(row -> system.lanes().get(row % lanes).input())
                .toArray();
        this.ages = IntStream.range(0, 2 * lanes)
                .map(row -> held.delays().get(row % lanes).whole() + (row < lanes ? 1 : 0))
                .toArray();
        this.outputs = outputs;
        this.shown = system.outputs() - controller.inputs();
        this.sources = system.inputs() - controller.outputs();
    }

    /** From [r; y] to [y; r − y]. */
    static Realization outputAndError(int channels) {
        Matrix one = Matrix.identity(channels);
        return Realization.gain(Matrix.blocks(one.times(0), one, one, one.times(-1)));
    }

    public double period() {
        return controller.period();
    }

    /** The length of y. The loads are the sources from this number on, and the controls the signals. */
    public int outputs() {
        return outputs;
    }

    public int controls() {
        return sources - outputs;
    }

    boolean isStable() {
        Realization all = held.atSamples();
        Realization path =
                all.channels(shown, all.outputs(), sources, all.inputs()).pruned();
        return Eigenvalues.largestModulus(LoopPoles.of(path, controller)) < 1;
    }

    /** Where a signal of [y; u] ends at the samples of a stable loop, after a step on one source of [r; d]. */
    private double finalValue(int signal, int source) {
        return finalValues.get().get(signal, source);
    }

    private Matrix solveFinalValues() {
        Matrix allTaps = controller.taps().stream().reduce(Matrix::plus).orElseThrow();
        return held.settled()
                .closedBy(Realizations.of(controller.recursivePart()).withD(allTaps))
                .balanced()
                .at(1);
    }

    /** The response of one output. */
    public record Measured(int output, StepReading reading) {}

    /** From one reference to the output of the same number, in a stable loop. */
    public StepReading step(int channel) {
        return measure(Checks.inRange("channel", channel, 0, outputs - 1), channel, channel + 1, MOST_PERIODS)
                .reading();
    }

    /** From a load on one input to the output that it moves furthest, in a stable loop whose analog bandwidth has this inverse, in seconds. */
    public Measured load(int input, double timeScale) {
        return measure(outputs + Checks.inRange("input", input, 0, controls() - 1), 0, outputs, loadPeriods(timeScale));
    }

    private int loadPeriods(double timeScale) {
        return (int) Math.min(MOST_PERIODS, Math.max(LOAD_TIME_SCALES, LOAD_TIME_SCALES * timeScale / period()));
    }

    /** The integral of an output's magnitude until it has settled, and the magnitude that it settles at. */
    public record LoadError(double integral, double offset) {}

    /** For each output, after the same load. */
    public List<LoadError> loadErrors(int input, double timeScale) {
        int source = outputs + input;
        int periods = settlingHorizon(source, 0, outputs, loadPeriods(timeScale));
        int points = StepReading.pointsPerPeriod(periods);
        double[][] signals = run(source, periods * points, points, 0, outputs);
        return IntStream.range(0, outputs)
                .mapToObj(i -> new LoadError(
                        Arrays.stream(signals[i]).map(Math::abs).sum() * period() / points,
                        Math.abs(finalValue(i, source))))
                .toList();
    }

    private Measured measure(int source, int fromOutput, int toOutput, int mostPeriods) {
        int periods = settlingHorizon(source, fromOutput, toOutput, mostPeriods);
        int points = StepReading.pointsPerPeriod(periods);
        double[][] signals = run(source, periods * points, points, fromOutput, toOutput);
        return IntStream.range(fromOutput, toOutput)
                .mapToObj(output -> new Measured(
                        output,
                        new StepReading(signals[output - fromOutput], points, period(), finalValue(output, source))))
                .max(Comparator.comparingDouble(measured -> measured.reading().peak()))
                .orElseThrow();
    }

    /** Doubles the periods until the given outputs keep to their final values over the second half, or the limit is reached. */
    private int settlingHorizon(int source, int fromOutput, int toOutput, int mostPeriods) {
        int periods = 8 + 2 * (held.memory() + controller.order());
        for (; periods < mostPeriods; periods *= 2) {
            double[][] signals = run(source, 2 * periods, 1, fromOutput, toOutput);
            double size = 0;
            double late = 0;
            for (int i = 0; i < signals.length; i++) {
                double end = finalValue(fromOutput + i, source);
                double peak = 0;
                for (int k = 0; k < signals[i].length; k++) {
                    peak = Math.max(peak, Math.abs(signals[i][k]));
                    late = k < periods ? late : Math.max(late, Math.abs(signals[i][k] - end));
                }
                size = Math.max(size, source < outputs && Math.abs(end) > 1e-9 * peak ? Math.abs(end) : peak);
            }
            if (late <= SETTLED * size) {
                break;
            }
        }
        // The samples have settled by then, and the extra quarter shows that the ripple has too.
        return Math.min(periods + periods / 4, mostPeriods);
    }

    /**
     * Some signals of [y; u], at {@code steps + 1} times that lie h/points apart.
     *
     * @throws NoSolutionException if an unstable loop overflows
     */
    public double[][] run(int source, int steps, int points, int fromSignal, int toSignal) {
        int n = held.states();
        int lanes = held.lanes();
        Matrix chosen = held.output().rows(fromSignal, toSignal);
        double[][][] within = (points == 1
                        ? Stream.of(held.sampler().rows(fromSignal, toSignal))
                        : maps.computeIfAbsent(points, held::maps).stream().map(chosen::times))
                .map(Matrix::toArray)
                .toArray(double[][][]::new);
        Matrix measure = held.sampler().rows(shown, shown + controller.inputs());
        Matrix advance = held.step();
        Recursion law = new Recursion(Realizations.of(controller));
        // The controller's latest outputs, by sample number modulo the length.
        double[][] past = new double[held.memory() + 2][controller.outputs()];
        double[][] signals = new double[toSignal - fromSignal][steps + 1];
        double[] v = new double[n + 2 * lanes];
        for (int k = 0; (long) k * points <= steps; k++) {
            fillLanes(v, source, k, past);
            past[k % past.length] = law.next(measure.times(v));
            fillLanes(v, source, k, past);
            for (int j = 0; j < points && k * points + j <= steps; j++) {
                for (int i = 0; i < signals.length; i++) {
                    signals[i][k * points + j] = RowKernels.dot(within[j][i], v);
                }
            }
            System.arraycopy(advance.times(v), 0, v, 0, n);
            if (!Double.isFinite(RowKernels.dot(v, v))) {
                throw new NoSolutionException(
                        "the unstable loop overflows at " + Text.number(k * period()) + " s; simulate a shorter time");
            }
        }
        Checks.notInterrupted();
        return signals;
    }

    private void fillLanes(double[] v, int source, int sample, double[][] past) {
        int first = v.length - inputs.length;
        for (int row = 0; row < inputs.length; row++) {
            int then = sample - ages[row];
            v[first + row] = then < 0
                    ? 0
                    : inputs[row] < sources
                            ? (inputs[row] == source ? 1 : 0)
                            : past[then % past.length][inputs[row] - sources];
        }
    }
}
