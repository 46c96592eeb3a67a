package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.zoh.Discretization;
import org.intersample.lifting.Margins;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;
import org.intersample.redesign.internal.verdict.Contender;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdviceTest {
    private static final List<Method> METHODS = List.of(Method.TUSTIN, Method.TUNED, Method.TUNED_LEAD);

    private static String recommended(Comparison comparison) {
        return comparison.recommendation().orElseThrow().method();
    }

    @Test
    void theSensitivityLimitSetsWhatIsEnough() {
        // Tustin's peak sensitivity is 1.82 and the analog one 1.28.
        assertThat(recommended(Problems.quadrotor().compare(METHODS))).startsWith("tuned");
        Comparison lenient = Problems.quadrotor().withSensitivityLimit(1.9).compare(METHODS);
        assertThat(recommended(lenient)).isEqualTo("tustin");
        assertThat(lenient.advice())
                .contains("Tustin is good enough", "Tuning (tuned", "white sensor noise", "integrated error");
    }

    @Test
    void theUsersOwnControllerStaysIfItIsGoodEnough() {
        Redesign problem = Redesign.of(tf("1/(s+1)"), tf("2 + 2/s")).period(0.1);
        Comparison comparison = problem.compare(METHODS);
        assertThat(recommended(comparison.with(problem.assess("euler", tf("(2.2z - 2)/(z - 1)", 0.1)))))
                .isEqualTo("euler");
        Comparison leaky = comparison.with(problem.assess("leaky", tf("(2.2z - 2)/(z - 0.999)", 0.1)));
        assertThat(recommended(leaky)).isEqualTo("tustin");
        assertThat(leaky.advice()).contains("Your own controller (leaky) loses an integrator.");
    }

    @Test
    void withoutALimitTunedIsNoNoisierThanTustin() {
        assertThat(Problems.buck().tuned().noiseRatio().value()).isBetween(1.6, 1.6281);
        assertThat(Problems.buck()
                        .withPeriod(1e-7)
                        .withComputationDelay(0)
                        .tuned()
                        .noiseRatio()
                        .value())
                .isLessThan(1.1002);
        // Tustin is unstable here, so the bound is 2.
        assertThat(Problems.servo(0.42).tuned().noiseRatio())
                .isEqualTo(Problems.servo(0.42).withNoiseLimit(2).tuned().noiseRatio());
    }

    @Test
    void aLooserNoiseLimitIsNoWorse() {
        Redesign problem = Redesign.of(
                        tf("-280/((s^2 - 980)(s + 100))"), tf("-800(1+s/35)(1+3/s)(1+s/120)/((1+s/600)(1+s/900))"))
                .withVariant("near", tf("-336/((s^2 - 1176)(s + 90))"))
                .period(0.002)
                .withComputationDelay(0.001);
        Sweep sweep = Sweep.overNoiseLimits(problem, List.of(Method.TUNED), 1.2, 1.4, 2);
        assertThat(sweep.points().stream()
                        .map(point -> -((Design) point.outcome()).degradation().value())
                        .toList())
                .isSorted();
    }

    /**
     * A gain k on 1/s at h = 1 takes noise to the control by k(z − 1)/(z − 1 + k), whose mean square is 2k²/(2 − k). Under PI control without
     * overshoot, the integral of a load's error is h over the integrator's gain per sample.
     */
    @Test
    void costsAgreeWithClosedForms() {
        Contender.Costs gain = Redesign.of(tf("1/s"), tf("0.5"))
                .period(1)
                .tustin()
                .contender()
                .costs()
                .orElseThrow();
        assertThat(gain.noiseRms()).isCloseTo(Math.sqrt(2 * 0.25 / 1.5), withinPercentage(1e-3));
        assertThat(gain.loadError()).isInfinite();
        assertThat(gain.loadOffset()).isCloseTo(2, within(1e-9));
        assertThat(Redesign.of(tf("1/(s+1)"), tf("2 + 0.8/s"))
                        .period(0.1)
                        .tustin()
                        .contender()
                        .costs()
                        .orElseThrow()
                        .loadError())
                .isCloseTo(1 / 0.8, withinPercentage(0.1));
    }

    /** With a gain k on 1/s and a delay τ below h = 1, the poles' product is kτ, so the margin is 1/k. */
    @Test
    void aDelayMarginBelowOneSampleIsNamed() {
        assertThat(Redesign.of(tf("1/s"), tf("1.25"))
                        .period(1)
                        .withNoiseLimit(9)
                        .compare(List.of(Method.TUSTIN))
                        .advice())
                .contains("delay margin of tustin is only 0.8 of a sample");
        assertThat(Redesign.of(tf("1/s"), tf("0.5"))
                        .period(1)
                        .compare(List.of(Method.TUSTIN))
                        .advice())
                .doesNotContain("delay margin");
    }

    /** The check must agree with the same plants given by hand. */
    @ParameterizedTest
    @CsvSource({"0.08, true", "0.0005, false"})
    void resonancesAreTriedTenPercentOff(double gain, boolean fragile) {
        DoubleFunction<ContinuousModel> plant = w -> tf("1/(s((s/" + w + ")^2 + 0.002s/" + w + " + 1))");
        ContinuousModel controller = tf(gain * 10 + "(s^2 + 0.02s + 100)/(s^2 + 14s + 100)");
        Redesign problem = Redesign.of(plant.apply(10), controller).period(0.02);
        Comparison comparison = problem.compare(List.of(Method.TUSTIN_PREWARPED));
        DiscreteModel digital = comparison.recommendation().orElseThrow().controller();
        assertThat(Stream.of(9, 11)
                        .filter(w -> !Discretization.zoh(plant.apply(w), 0.02)
                                .then(digital)
                                .feedback()
                                .isStable()))
                .isEqualTo(fragile ? List.of(11) : List.of());
        assertThat(
                        comparison
                                .advice()
                                .contains(
                                        "turns unstable if the plant's resonance at 1.59 Hz is 10% higher, which the analog loop survives"))
                .isEqualTo(fragile);
        assertThat(comparison.resonanceCheck().orElseThrow()).contains(fragile ? "every design" : "no design");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.001, 0.05})
    void aNotchAgainstRippleIsKept(double damping) {
        ContinuousModel controller =
                tf("20(1 + 35/s)(s^2 + " + 2 * damping * 628.32 + "s + 628.32^2)/(s^2 + 314.16s + 628.32^2)");
        Redesign problem =
                Redesign.of(tf("1/(0.343s + 7.7)"), controller).period(0.002).withComputationDelay(0.002);
        assertThat(problem.tustin().faultsWithKinds())
                .extracting(DesignFault::kind)
                .contains(FaultKind.LOST_NOTCH);
        for (Design design : List.of(problem.tuned(), problem.tunedLead())) {
            assertThat(design.controller().gain(628.32)).isLessThan(2 * controller.gain(628.32) + 1e-9);
            assertThat(design.degradation().value())
                    .isLessThan(0.97
                            * problem.design(Method.TUSTIN_PREWARPED)
                                    .degradation()
                                    .value());
        }
        assertThat(problem.withPeriod(0.006).warnings())
                .singleElement()
                .asString()
                .contains("notch at 100 Hz", "83.3 Hz");
    }

    /** L = 2e^(−0.3s)/s crosses 1 at 2 rad/s, and −180° at π/0.6. */
    @Test
    void marginsComeWithTheirFrequencies() {
        Margins margins =
                Redesign.of(tf("exp(-0.3s)/s"), tf("2")).behaviours().get(0).margins();
        assertThat(margins.phaseFrequency().orElseThrow()).isCloseTo(2, within(1e-8));
        assertThat(margins.gainIncreaseFrequency().orElseThrow()).isCloseTo(Math.PI / 0.6, within(1e-8));
        assertThat(margins.gainDecreaseFrequency()).isEmpty();
        // Sampled at h = 0.5, the loop is 0.5/(z − 1), which crosses 1 where 2·sin(ωh/2) = 0.5.
        Margins sampled = Redesign.of(tf("1/s"), tf("1"))
                .period(0.5)
                .tustin()
                .behaviours()
                .get(0)
                .margins(0);
        assertThat(sampled.phaseFrequency().orElseThrow()).isCloseTo(4 * Math.asin(0.25), within(1e-8));
        assertThat(sampled.gainIncreaseFrequency().orElseThrow()).isCloseTo(2 * Math.PI, within(1e-8));
    }
}
