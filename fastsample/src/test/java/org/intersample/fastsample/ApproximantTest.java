package org.intersample.fastsample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.Progress;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.Loops;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ApproximantTest {
    @ParameterizedTest
    @CsvSource({
        "lag-slow, 1, 3.953780551, 3.620042057",
        "lag-slow, 2, 3.804580575, 3.734130652",
        "lag-slow, 5, 3.779662218, 3.771982402",
        "lag-slow, 10, 3.784747272, 3.783234732",
        "lag-slow, 20, 3.789022841, 3.78867946",
        "motor, 1, 0.009043062201, 0.009043062201",
        "motor, 2, 0.0090430637, 0.009043063701",
        "motor, 5, 0.009147035315, 0.009106465836",
        "motor, 10, 0.009194719037, 0.009181476254",
        "motor, 20, 0.009207627203, 0.009204132852"
    })
    void normsMatchASeparateComputation(String name, int upsampling, double sampled, double averaged) {
        SampledLoop loop = Loops.named(name);
        assertThat(Approximant.of(loop.plant(), upsampling, Reading.SAMPLED)
                        .hinfNorm(loop.controller())
                        .lower())
                .isCloseTo(sampled, withinPercentage(1e-5));
        assertThat(Approximant.of(loop.plant(), upsampling, Reading.AVERAGED)
                        .close(loop.controller())
                        .hinfNorm()
                        .lower())
                .isCloseTo(averaged, withinPercentage(1e-5));
    }

    static IntStream seeds() {
        return IntStream.range(0, 12);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void averagedGainsRiseToTheLiftedGain(int seed) {
        SampledLoop loop = Loops.random(seed);
        double frequency = 0.8 / loop.plant().period();
        double exact = loop.gain(frequency);
        Approximant coarse = Approximant.of(loop.plant(), 4, Reading.AVERAGED);
        double fine = Approximant.of(loop.plant(), 64, Reading.AVERAGED).gain(loop.controller(), frequency);
        assertThat(coarse.close(loop.controller()).gain(frequency))
                .isCloseTo(coarse.gain(loop.controller(), frequency), withinPercentage(1e-8))
                .isLessThanOrEqualTo(fine * (1 + 1e-12));
        assertThat(fine).isBetween(exact * 0.995, exact * (1 + 1e-8));
        assertThat(Approximant.of(loop.plant(), 128, Reading.SAMPLED).gain(loop.controller(), frequency))
                .isCloseTo(exact, withinPercentage(3));
    }

    @Test
    void measuredUpsamplingIsTheLeastAndCoversEveryController() {
        SampledLoop loop = Loops.named("lag-slow");
        Convergence alone = Convergence.of(loop);
        int least = alone.leastUpsampling(0.002, Reading.AVERAGED, 64).orElseThrow();
        assertThat(alone.at(least, Reading.AVERAGED).deviation()).isLessThanOrEqualTo(0.002);
        assertThat(alone.at(least - 1, Reading.AVERAGED).deviation()).isGreaterThan(0.002);
        DiscreteModel other = loop.controller().times(0.3);
        int forOther = Convergence.of(loop.plant().close(other))
                .leastUpsampling(0.002, Reading.AVERAGED, 64)
                .orElseThrow();
        assertThat(Convergence.of(loop.plant(), List.of(loop.controller(), other))
                        .leastUpsampling(0.002, Reading.AVERAGED, 64))
                .hasValue(Math.max(least, forOther));
        assertThat(alone.leastUpsampling(1e-9, Reading.SAMPLED, 4)).isEmpty();
    }

    @Test
    void fastSampledSynthesisNearsTheExactOne() {
        SampledPlant plant = Loops.named("control-weight").plant();
        assertThat(Approximant.of(plant, 16, Reading.SAMPLED)
                        .synthesize(Progress.NONE)
                        .norm()
                        .upper())
                .isCloseTo(1.225025654, withinPercentage(1));
    }
}
