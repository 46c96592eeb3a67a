package org.intersample.lifting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Progress;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SynthesisTest {
    /** Mixed sensitivity for 3/(s+2) with the weight 1/(s+0.05), a weight on u, and a fast filter before the sampler. */
    private static SampledPlant mixedSensitivity(double controlWeight, double period) {
        return SampledPlant.of(
                ss(
                        Matrix.of(new double[][] {{-2, 0, 0}, {-3, -0.05, 0}, {-6e3, 0, -2e3}}),
                        Matrix.of(new double[][] {{0, 1}, {1, 0}, {2e3, 0}}),
                        Matrix.of(new double[][] {{0, 1, 0}, {0, 0, 0}, {0, 0, 1}}),
                        Matrix.of(new double[][] {{0, 0}, {0, controlWeight}, {0, 0}})),
                1,
                1,
                period);
    }

    @ParameterizedTest
    @CsvSource({"0.1, 0.1878712164509641", "0.001, 0.01825516841848974"})
    void fastSamplingApproachesTheAnalogOptimum(double controlWeight, double analog) {
        assertThat(mixedSensitivity(controlWeight, 1e-7)
                        .synthesize(Progress.NONE)
                        .norm()
                        .upper())
                .isBetween(analog, analog * 1.0001);
    }

    @Test
    void singularProblemEndsAndSaysThatItWasRegularized() {
        OptimalController optimal = mixedSensitivity(0, 1e-7).synthesize(Progress.NONE);
        assertThat(optimal.notes()).anyMatch(note -> note.contains("regularized"));
        assertThat(optimal.norm().upper()).isLessThan(0.01);
    }

    @Test
    void unfilteredMeasurementIsRefused() {
        ContinuousModel model = ss(
                Matrix.of(new double[][] {{-2, 0}, {-3, -0.05}}),
                Matrix.of(new double[][] {{0, 1}, {1, 0}}),
                Matrix.of(new double[][] {{0, 1}, {-3, 0}}),
                Matrix.of(new double[][] {{0, 0}, {1, 0}}));
        assertThatThrownBy(() -> SampledPlant.of(model, 1, 1, 0.1).synthesize(Progress.NONE))
                .hasMessageContaining("filter");
    }

    @Test
    void brokenAssumptionsAreNamed() {
        assertThatThrownBy(() -> SampledPlant.of(tf("1/(s-1)").append(tf("1/(s+1)")), 1, 1, 1)
                        .synthesize(Progress.NONE))
                .isInstanceOf(NoSolutionException.class)
                .hasMessageContaining("not stabilizable");
        Matrix ones = Matrix.of(2, 2, (i, j) -> 1);
        assertThatThrownBy(() -> SampledPlant.of(
                                ss(
                                        Matrix.diagonal(1, -1),
                                        ones,
                                        Matrix.of(new double[][] {{1, 1}, {0, 1}}),
                                        Matrix.zeros(2, 2)),
                                1,
                                1,
                                1)
                        .synthesize(Progress.NONE))
                .hasMessageContaining("not detectable");
        assertThatThrownBy(() -> SampledPlant.of(
                                ss(Matrix.of(new double[][] {{0, 1}, {-1, 0}}), ones, ones, Matrix.zeros(2, 2)),
                                1,
                                1,
                                Math.PI)
                        .synthesize(Progress.NONE))
                .hasMessageContaining("pathological");
    }

    @Test
    void interruptionStopsTheWork() {
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> mixedSensitivity(0.1, 0.1).synthesize(Progress.NONE))
                    .isInstanceOf(CancellationException.class);
        } finally {
            Thread.interrupted();
        }
    }

    /** Just under a whole number of periods, the same delay is a fraction, which is a state of the plant and takes another route. */
    @Test
    void wholePeriodsOfDelayAgreeWithAFraction() {
        SampledPlant plant = mixedSensitivity(0.1, 0.1);
        for (double delay : List.of(0.1, 0.7)) {
            assertThat(plant.withDelay(delay).synthesize(Progress.NONE).norm().upper())
                    .isCloseTo(
                            plant.withDelay(delay - 1e-8)
                                    .synthesize(Progress.NONE)
                                    .norm()
                                    .upper(),
                            withinPercentage(0.01));
        }
    }
}
