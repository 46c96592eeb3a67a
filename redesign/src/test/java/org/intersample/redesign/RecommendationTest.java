package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecommendationTest {
    private static Redesign lag(double period) {
        return Redesign.of(tf("1/(s+1)"), tf("2 + 2/s")).period(period);
    }

    @ParameterizedTest
    @CsvSource({
        "(2.1z - 1.9)/(z - 0.999), loses the analog controller's integrator",
        "(2.1z - 1.9)(z - 0.5)/((z - 1)(z - 1.01)), 1 more pole on or outside",
        "(9z - 8.8)/(z - 1), past the noise_limit of 2",
        "(2.1z - 2.09999)/(z - 1), hardly die out",
        "(30z - 29)/(z - 1), The loop is unstable"
    })
    void faultsOfAUsersOwnControllerAreNamed(String controller, String fault) {
        assertThat(lag(0.1).assess("own", tf(controller, 0.1)).faults()).anyMatch(sentence -> sentence.contains(fault));
    }

    @Test
    void tustinLosesAResonatorUnlessItIsPrewarped() {
        Redesign problem =
                Redesign.of(tf("1/(s+0.1)"), tf("1 + 0.2s/(s^2+0.09)")).period(0.2);
        assertThat(problem.tustin().faults()).singleElement().asString().contains("resonator at 0.0477 Hz");
        assertThat(problem.withPrewarp(0.3).tustin().faults()).isEmpty();
        assertThat(problem.withPrewarp(0.3).tustin().controller().poles())
                .anyMatch(pole -> pole.minus(Complex.polar(1, 0.06)).abs() < 1e-14);
        assertThatThrownBy(() -> problem.withPrewarp(16)).hasMessageContaining("Nyquist");
    }

    @Test
    void aFilledNotchIsNamedWithItsGains() {
        Redesign problem = Redesign.of(tf("5.3/(s+13.3)"), tf("13(1+25/s)(s^2+12.6s+628.3^2)/(s^2+628.3s+628.3^2)"))
                .period(0.002)
                .withComputationDelay(0.002);
        // At the notch the analog gain is 13·|1 + 25/(628.3j)|·12.6/628.3.
        assertThat(problem.tustin().faults())
                .singleElement()
                .asString()
                .contains("fills the notch at 100 Hz", "against the analog 0.261");
        assertThat(problem.withPrewarp(628.3).tustin().faults()).isEmpty();
        Comparison comparison = problem.compare(List.of(Method.TUSTIN, Method.TUSTIN_PREWARPED, Method.TUNED));
        assertThat(comparison.advice())
                .startsWith("Prewarped Tustin is good enough")
                .contains("Tustin fills a notch.");
    }

    @Test
    void newCouplingOfChannelsIsNamed() {
        Redesign problem = Redesign.of(
                        tf("1/(s+1)").append(tf("2/(s+1)")), tf("2 + 2/s").append(tf("1 + 1/s")))
                .period(0.1);
        DiscreteModel tustin = problem.tustin().controller();
        DiscreteModel coupled =
                ss(tustin.a(), tustin.b(), tustin.c(), tustin.d().plus(Matrix.of(2, 2, (i, j) -> 0.2)), 0.1);
        assertThat(problem.tustin().notes()).isEmpty();
        assertThat(problem.assess("own", coupled).notes())
                .singleElement()
                .asString()
                .contains("couples channels");
    }

    @Test
    void aNoiseLimitThatSpoilsTheLoopIsNamedAsTheCause() {
        Redesign problem =
                Redesign.of(tf("0.02/(s(4s+1))"), tf("2 + 0.02/s")).period(10).withNoiseLimit(0.5);
        assertThat(problem.compare(List.of(Method.TUNED_LEAD)).advice())
                .contains("exceeds the noise limit", "raise noise_limit");
    }

    @Test
    void tustinIsGoodEnoughAtFastSampling() {
        Comparison comparison = lag(0.01).compare(List.of(Method.TUNED, Method.TUNED_LEAD, Method.TUSTIN));
        assertThat(comparison.recommendation().orElseThrow().method()).isEqualTo("tustin");
        assertThat(comparison.advice()).startsWith("Tustin is good enough");
    }

    @Test
    void cheapestSoundDesignWithinTenPercentWins() {
        List<Method> methods = List.of(Method.TUSTIN, Method.IIR, Method.TUNED, Method.TUNED_LEAD);
        Comparison buck = Problems.buck().withNoiseLimit(2).compare(methods);
        assertThat(buck.recommendation().orElseThrow().method()).isEqualTo("tuned");
        assertThat(buck.advice())
                .contains("1.31 times", "Tustin has a peak sensitivity of 1.98, above the sensitivity_limit of 1.7");
        assertThat(Problems.oven()
                        .compare(methods)
                        .recommendation()
                        .orElseThrow()
                        .method())
                .isEqualTo("tuned-lead");
    }

    @Test
    void aWeightRanksByTheExactError() {
        Redesign plain = Redesign.of(tf("1/(s+1)"), tf("2 + 2/s"))
                .period(0.3)
                .withNoiseLimit(10)
                .withKeepDcGain(true)
                .withOrder(1);
        Redesign weighted = plain.analogLoop()
                .withWeight(plain.analogLoop().weight())
                .period(0.3)
                .withNoiseLimit(10)
                .withKeepDcGain(true)
                .withOrder(1);
        List<Method> methods = List.of(Method.LOW_ORDER, Method.TUNED);
        assertThat(plain.compare(methods).recommendation().orElseThrow().method())
                .isEqualTo("tuned");
        assertThat(weighted.compare(methods).recommendation().orElseThrow().method())
                .isEqualTo("low-order");
    }

    @Test
    void withoutASoundDesignTheAdviceSaysWhatToChange() {
        Comparison noisy = Problems.servo(0.314).compare(List.of(Method.TUSTIN, Method.ZOH));
        assertThat(noisy.recommendation().orElseThrow().faults()).isNotEmpty();
        assertThat(noisy.advice()).contains("No design here is sound", "Try the methods tuned");
        Comparison none = Problems.servo(0.42).compare(List.of(Method.TUSTIN));
        assertThat(none.recommendation()).isEmpty();
        assertThat(none.advice()).startsWith("None of these controllers stabilizes");
    }
}
