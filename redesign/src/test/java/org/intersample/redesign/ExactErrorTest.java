package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import org.intersample.core.Norm;
import org.intersample.core.linalg.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The reference figures were computed in NumPy. To have an error again, take the aliases ω_k = ω + 2πk/h with |k| ≤ M, and a_k and P_d of docs/theory.md. It is the peak over ω of the
 * largest singular value of the matrix with the entries (δ_ik·T(jω_k) − a_i·K_d/(1 + P_d·K_d))·R(jω_k). That converges as 1/M, so extrapolate.
 */
class ExactErrorTest {
    @ParameterizedTest
    @CsvSource({
        "0.157, 0, 1.8838626, 2.2947881",
        "0.314, 0, 14.515506, Infinity",
        "0.42, 0, Infinity, Infinity",
        "0.1, 0.06, 3.5744867, 3.7530276"
    })
    void conversionsHaveTheirKnownErrors(double period, double delay, double tustin, double zoh) {
        Redesign problem = Problems.servo(period).withComputationDelay(delay);
        assertThat(1 / problem.tustin().error().lower()).isCloseTo(1 / tustin, withinPercentage(1e-5));
        assertThat(1 / problem.zoh().error().lower()).isCloseTo(1 / zoh, withinPercentage(1e-5));
    }

    @Test
    void deadTimeAndStiffPlantsHaveTheirKnownErrors() {
        // The top loop of Wood and Berry's column.
        Redesign column = Redesign.of(tf("12.8exp(-60s)/(1002s+1)"), tf("(186.525s + 0.375)/(497.4s)"))
                .withWeight(tf("0.0085/(s+8.5e-5)"))
                .period(100);
        assertThat(column.tustin().error().lower()).isCloseTo(0.61421075, withinPercentage(1e-4));
        assertThat(Problems.motor().tustin().error().lower()).isCloseTo(1.3870615, withinPercentage(1e-4));
    }

    @Test
    void roundingAtAnExtremePeriodSpoilsNeitherLowerBoundNorRanking() {
        Redesign problem = Redesign.of(tf("1/(s+1)"), tf("1 + 1/s")).period(2e-6);
        Comparison comparison = problem.compare(List.of(Method.TUSTIN, Method.IIR, Method.LOW_ORDER));
        double scaled = problem.withPeriod(2e-3).tustin().error().lower() / 1000;
        assertThat(comparison.outcomes())
                .allSatisfy(outcome ->
                        assertThat(((Design) outcome).error().lower()).isBetween(problem.floor(), scaled * 1.01));
        assertThatThrownBy(() -> problem.withPeriod(1e-9)).hasMessageContaining("discretize");
    }

    @Test
    void errorLoopIsTheWeightedDifferenceOfBothLoops() {
        Redesign problem = Problems.servo(0.314);
        Design design = problem.fir(8);
        double frequency = design.error().frequency();
        // At the input's own frequency the error is (T − T′)·R, from two loops that are wired separately.
        Complex analog = problem.analogLoop().closedLoop().response(frequency).get(0, 0);
        Complex expected = analog.minus(
                        design.trackingLoop().frOperator(frequency).entry(0, 0).get(0, 0))
                .times(problem.analogLoop().weight().response(frequency).get(0, 0));
        assertThat(design.errorLoop()
                        .frOperator(frequency)
                        .entry(0, 0)
                        .get(0, 0)
                        .minus(expected)
                        .abs())
                .isLessThan(1e-9);
        assertThat(expected.abs()).isLessThan(design.error().upper());
    }

    @Test
    void tinyPeriodKeepsItsBounds() {
        // For small h the error of Tustin's controller is proportional to h.
        Norm slow = Problems.servo(1e-4).tustin().error();
        Norm fast = Problems.servo(1e-6).tustin().error();
        assertThat(fast.lower()).isCloseTo(slow.lower() / 100, withinPercentage(0.1));
        assertThat(fast.upper()).isLessThan(fast.lower() * 1.001);
    }
}
