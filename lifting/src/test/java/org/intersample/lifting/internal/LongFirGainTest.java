package org.intersample.lifting.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LongFirGainTest {
    /** f = ((cos θ − cos 1)² + offset)·(sin²(θ/2) + 1e-8)¹⁰ dips between any samples, and falls by 80 decades towards 0. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-12, -1e-12})
    void aNarrowDipIsSeen(double offset) {
        assertThat(BandLimited.isPositive(
                        angle -> Math.log(Math.pow(Math.cos(angle) - Math.cos(1), 2) + offset)
                                + 10 * Math.log(Math.pow(Math.sin(angle / 2), 2) + 1e-8),
                        12))
                .contains(offset > 0);
    }

    @Test
    void tooWideARangeIsLeftUndecided() {
        assertThat(BandLimited.isPositive(angle -> 60 * Math.log(Math.pow(Math.sin(angle / 2), 2) + 1e-4), 60))
                .isEmpty();
    }

    /** The frequency search shares no code with the test. The loop has an integrator, a delay, and a pole beside the taps. */
    @ParameterizedTest
    @CsvSource({"1, 1, 300", "2, 1, 256", "2, 2, 40"})
    void testTurnsAtThePeakGain(int controls, int measurements, int count) {
        Random random = new Random(count);
        BiFunction<Integer, Integer, Matrix> drawn =
                (rows, columns) -> Matrix.of(rows, columns, (i, j) -> 0.5 + random.nextDouble());
        HeldPlant plant = new HeldPlant(
                new Realization(
                        Matrix.diagonal(0, -2, -3),
                        drawn.apply(3, 2 + controls),
                        drawn.apply(2 + measurements, 3),
                        Matrix.zeros(2 + measurements, 2 + controls)),
                controls,
                measurements,
                0.2,
                new SampleDelay(1, 0.05));
        List<Matrix> taps = IntStream.range(0, count)
                .mapToObj(j -> drawn.apply(controls, measurements).times(j == 0 ? -0.1 : 1e-3 * random.nextGaussian()))
                .toList();
        Realization pole = new Realization(
                Matrix.row(0.7),
                drawn.apply(1, measurements),
                drawn.apply(controls, 1).times(-0.01),
                Matrix.zeros(controls, measurements));
        DiscreteModel controller =
                Realizations.discrete(Realizations.of(Models.fir(taps, 0.2)).plus(pole), 0.2);
        ClosedLoop loop = new ClosedLoop(plant, controller);
        double coarse = loop.estimate();
        LongFirGain gain = LongFirGain.of(plant.coarse().model(), controller);
        assertThat(gain.isBelow(coarse * (1 + 1e-7))).contains(true);
        assertThat(gain.isBelow(coarse * (1 - 1e-7))).contains(false);

        double exact = loop.gain(loop.angle(loop.norm(1e-6).frequency()));
        assertThat(loop.isBelow(plant.triple(exact * (1 + 1e-6)))).isTrue();
        assertThat(loop.isBelow(plant.triple(exact * (1 - 1e-6)))).isFalse();
    }
}
