package org.intersample.core.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.intersample.core.inversion.Cases.SOGO;
import static org.intersample.core.inversion.Cases.assertClose;
import static org.intersample.core.inversion.Cases.bump;
import static org.intersample.core.inversion.Cases.largestGap;
import static org.intersample.core.lti.Models.tf;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.zoh.Discretization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The figures come from arithmetic with 50 digits or more. To have them again, split the hold model's inverse into partial fractions in a tool such
 * as mpmath, and run each over the reference's samples. The bounded inverse runs the unstable ones backwards in time.
 */
class SingleRateInverseTest {

    @Test
    void theCausalInverseIsExactAndDiverges() {
        Feedforward got = Inversion.of(SOGO, 0.5, 10, bump(5)).solve(InversionMethod.CAUSAL);
        assertClose(got.error().l2(), 147.5783556132248);
        assertClose(got.error().sup(), 253.67165134670404);
        assertClose(got.peakInput(), 647.2849905451333);
        assertThat(got.error().sampleMax()).isLessThan(1e-12);
        assertThat(got.warnings()).singleElement().asString().contains("diverges", "use stable");
    }

    @ParameterizedTest
    @CsvSource({
        "100(s+5)/((s+1)(s+2)(s+3)(s+4)), 5, 0.5, 0.17885481767, 0.13049574431",
        "100(s+5)/((s+1)(s+2)(s+3)(s+4)), 5, 0.125, 0.011444201648, 0.00019848793887",
        "(2s-3)/((s+1)(s+2)(s+3)), 15, 0.25, 0.46542900724, 0.013838721674",
        "(2s-3)/((s+1)(s+2)(s+3)), 15, 0.125, 0.13238351678, 0.0010436194015"
    })
    void theStableInverseNearsTheContinuousOne(
            String plant, double centre, double period, double midpointGap, double sup) {
        Feedforward got =
                Inversion.of(tf(plant), period, 2 * centre, bump(centre)).solve(InversionMethod.STABLE);
        double[] midpoints = IntStream.range(0, got.input(0).length)
                .mapToDouble(k -> (k + 0.5) * period)
                .toArray();
        assertClose(
                largestGap(
                        got.input(0),
                        ContinuousInverse.of(tf(plant), bump(centre))
                                .inputs(midpoints)
                                .transpose()
                                .toArray()[0]),
                midpointGap);
        assertClose(got.error().sup(), sup);
    }

    @ParameterizedTest
    @CsvSource({
        "(2s-3)/((s+1)(s+2)(s+3)), 10, 2.2528632677, 215.46769079",
        "(2s-3)/((s+1)(s+2)(s+3)), 80, 1.1084201361, 25.908179556",
        "(s-1)/s^2, 40, 1.3194444444, 26.602848214",
        "100(s+5)/((s+1)(s+2)(s+3)(s+4)), 20, 1.3331634522, 45094267.837"
    })
    void theFiniteIntervalInverseRecoversARampUpToRelativeDegreeTwo(
            String plant, int samples, double first, double last) {
        // The response to 5t + 1 is the step response of G·(s + 5)/s.
        DiscreteModel held = Discretization.zoh(tf("(s+5)/s").then(tf(plant)), 5.0 / samples);
        double[] target = Stream.iterate(
                        held.b().times(0), state -> held.a().times(state).plus(held.b()))
                .limit(samples + 1)
                .mapToDouble(state -> held.c().times(state).get(0, 0))
                .toArray();
        double[] input = Inversion.finiteInterval(tf(plant), 5.0 / samples, target);
        assertClose(input[0], first);
        assertClose(input[samples - 1], last);
        assertThat(input[samples]).isZero();
    }
}
