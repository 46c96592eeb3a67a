package org.intersample.fastsample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.lifting.Loops;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;
import org.junit.jupiter.api.Test;

class AprioriEstimateTest {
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
