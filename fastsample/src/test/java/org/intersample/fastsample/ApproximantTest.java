package org.intersample.fastsample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.Progress;
import org.intersample.core.linalg.Matrix;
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

    /** P₁₁ = 0 and P₁₂ = P₂₁ = 1/(1 + s/π) at h = 1, the paper's special case. */
    private static SampledLoop specialCase() {
        return SampledPlant.of(
                        ss(
                                Matrix.diagonal(-Math.PI, -Math.PI),
                                Matrix.diagonal(Math.PI, Math.PI),
                                Matrix.of(new double[][] {{0, 1}, {1, 0}}),
                                Matrix.zeros(2, 2)),
                        1,
                        1,
                        1)
                .close(tf("1", 1));
    }

    @Test
    void estimateMatchesClosedFormsInThePapersSpecialCase() {
        AprioriEstimate estimate = AprioriEstimate.of(specialCase());
        assertThat(estimate.brokenAssumptions()).isEmpty();
        // At ω = π: Σ 1/(1 + (2k+1)²) = (π/2)·tanh(π/2), against ½ in the baseband.
        assertThat(estimate.c0()).isCloseTo(Math.sqrt(Math.PI * Math.tanh(Math.PI / 2)), withinPercentage(0.01));
        // The Gramian of the held input is tanh(x)/x of the free one, with x = π/(2N): 0.0928 against 0.1589 at N = 1.
        for (int n : new int[] {1, 2, 5}) {
            assertThat(estimate.holdLoss(n))
                    .isCloseTo(1 - Math.sqrt(Math.tanh(Math.PI / 2 / n) / (Math.PI / 2 / n)), within(2e-3));
        }
        // ψ(ω)·|Ĥ/h|/(1 + ω²/π²), maximized on a fine grid.
        double peak = IntStream.range(1, 4000)
                .mapToDouble(i -> i / 1000.0)
                .map(w -> 2 * Math.sin(w / 10) * Math.sin(w / 2) / (w / 2) / (1 + w * w / Math.PI / Math.PI))
                .max()
                .orElseThrow();
        assertThat(estimate.samplingError(5)).isCloseTo(peak, withinPercentage(0.5));
        assertThat(estimate.shiftedSamplingError(5)).isCloseTo(peak / 2, withinPercentage(1.5));
    }

    @Test
    void estimateIsCautiousAndNamesBrokenAssumptions() {
        SampledLoop loop = Loops.named("lag-slow");
        AprioriEstimate estimate = AprioriEstimate.of(loop);
        assertThat(estimate.brokenAssumptions()).anyMatch(text -> text.startsWith("(A)"));
        assertThat(estimate.upsampling(0.01).orElseThrow())
                .isGreaterThan(Convergence.of(loop)
                        .leastUpsampling(0.01, Reading.SAMPLED, 64)
                        .orElseThrow());
        assertThat(loop.frOperator(1.2566).gain(estimate.aliases(0.01).orElseThrow()))
                .isCloseTo(loop.gain(1.2566), withinPercentage(1));
    }
}
