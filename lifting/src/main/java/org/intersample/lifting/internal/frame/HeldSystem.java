package org.intersample.lifting.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;

/**
 * A {@link DelayedSystem} whose inputs are held over each period, which is exact for any delays. A lane with the delay d·h + r holds
 * its old value, that of d + 1 samples ago, for the first r seconds of a period, and its new one for the rest. So all that happens
 * in a period is linear in v = [x; old values; new values], and maps of v give ξ = [x; present values] at any time in it.
 */
final class HeldSystem {
    private final DelayedSystem system;
    private final double period;
    private final List<SampleDelay> delays;
    private final Realization model;
    private final Matrix flow;
    private final Lazy<Matrix> end = new Lazy<>(() -> acrossPeriod((map, length) -> {}));

    HeldSystem(DelayedSystem system, double period) {
        this.system = system;
        this.period = period;
        this.delays = system.lanes().stream()
                .map(lane -> SampleDelay.split(lane.delay(), period))
                .toList();
        this.model = system.rational().balanced();
        this.flow = Matrix.stack(Matrix.beside(model.a(), model.b()), Matrix.zeros(lanes(), states() + lanes()));
    }

    List<SampleDelay> delays() {
        return delays;
    }

    private int states() {
        return model.order();
    }

    int lanes() {
        return delays.size();
    }

    /** How many past samples of an input still act. */
    private int memory() {
        return delays.stream()
                .mapToInt(delay -> delay.whole() + (delay.remainder() > 0 ? 1 : 0))
                .max()
                .orElse(0);
    }

    /** From v to the next x. */
    private Matrix step() {
        return end.get().rows(0, states());
    }

    /** From ξ to the outputs. */
    Matrix output() {
        return Matrix.beside(model.c(), model.d());
    }

    /** From v to the outputs at the sample. */
    Matrix sampler() {
        return output().times(start());
    }

    private Matrix start() {
        int n = states();
        return Matrix.of(
                n + lanes(),
                n + 2 * lanes(),
                (i, j) -> j == (i < n || delays.get(i - n).remainder() > 0 ? i : i + lanes()) ? 1 : 0);
    }

    /** W, for which vᵀWv is the mean square over a period of the given outputs of ξ. */
    Matrix meanSquare(Matrix outputs) {
        List<Matrix> parts = new ArrayList<>();
        acrossPeriod((map, length) -> parts.add(map.transpose()
                .times(Exponential.gramian(flow.transpose(), Symmetric.gram(outputs), length))
                .times(map)));
        return Symmetric.part(parts.stream().reduce(Matrix::plus).orElseThrow()).times(1 / period);
    }

    /** Shows each stretch between two switches, by the map from v to ξ at its start and by its length. Returns that map at the period's end. */
    private Matrix acrossPeriod(BiConsumer<Matrix, Double> stretch) {
        Matrix map = start();
        double now = 0;
        for (double time : DoubleStream.concat(Arrays.stream(switchTimes()), DoubleStream.of(period))
                .toArray()) {
            stretch.accept(map, time - now);
            map = switched(Exponential.of(flow.times(time - now)).times(map), time);
            now = time;
        }
        return map;
    }

    private double[] switchTimes() {
        return delays.stream()
                .mapToDouble(SampleDelay::remainder)
                .filter(time -> time > 0)
                .sorted()
                .distinct()
                .toArray();
    }

    /** The map after the lanes that switch at this time have taken their new values. */
    private Matrix switched(Matrix map, double time) {
        int n = states();
        return Matrix.of(
                map.rows(),
                map.columns(),
                (i, j) -> i >= n && delays.get(i - n).remainder() == time ? (j == i + lanes() ? 1 : 0) : map.get(i, j));
    }

    /** From [old values; new values] to the given outputs of v, over one period. */
    Realization onLanes(Matrix outputs) {
        int n = states();
        Matrix step = step();
        return new Realization(
                step.columns(0, n),
                step.columns(n, step.columns()),
                outputs.columns(0, n),
                outputs.columns(n, outputs.columns()));
    }

    /** From the inputs to [old values; new values] at an angle. */
    ComplexMatrix lanesAt(double angle) {
        double[] re = new double[2 * lanes() * system.inputs()];
        double[] im = new double[re.length];
        for (int row = 0; row < 2 * lanes(); row++) {
            double phase = -angle * (delays.get(row % lanes()).whole() + (row < lanes() ? 1 : 0));
            int cell = row * system.inputs() + system.lanes().get(row % lanes()).input();
            re[cell] = Math.cos(phase);
            im[cell] = Math.sin(phase);
        }
        return ComplexMatrix.of(2 * lanes(), system.inputs(), re, im);
    }

    /** From the inputs to the outputs at the samples, with the past inputs as states. */
    Realization atSamples() {
        List<Matrix> taps = IntStream.rangeClosed(0, memory())
                .mapToObj(age -> Matrix.of(2 * lanes(), system.inputs(), (row, input) -> {
                    SampleDelay delay = delays.get(row % lanes());
                    boolean used =
                            row >= lanes() ? age == delay.whole() : age == delay.whole() + 1 && delay.remainder() > 0;
                    return used && system.lanes().get(row % lanes()).input() == input ? 1 : 0;
                }))
                .toList();
        return Realization.fir(taps).then(onLanes(sampler()));
    }
}
