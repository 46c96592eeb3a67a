package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.lifting.Trajectory;
import org.junit.jupiter.api.Test;

class AnalogLoopTest {
    /** The exact loops' rightmost poles are −0.53 ± 31.2j and +0.27 ± 29.9j. Order 8 has both verdicts wrong. */
    @Test
    void analogStabilityIsThatOfTheExactDeadTime() {
        ContinuousModel plant = tf("900exp(-s)/(s^2+0.6s+900)");
        assertThat(Redesign.of(plant, tf("0.05")).closedLoop().poles())
                .anyMatch(pole -> pole.minus(new Complex(-0.531, 31.23)).abs() < 0.01);
        assertThatThrownBy(() -> Redesign.of(plant, tf("-0.05")).period(0.01)).hasMessageContaining("unstable");
    }

    @Test
    void padeErrorStaysBelowTheErrorOfFastSampling() {
        // Tustin's error is proportional to h. Order 8 would put a floor of 0.004 under it.
        Redesign problem =
                Redesign.of(tf("exp(-20s)/(5s+1)"), tf("0.2 + 0.025/s")).period(1);
        assertThat(problem.withPeriod(0.1).tustin().error().lower())
                .isCloseTo(problem.tustin().error().lower() / 10, withinPercentage(3));
    }

    @Test
    void analogStepDoesNotShowThePadeRipple() {
        // Nothing arrives for one dead time. During the next, the loop is still open: y = 0.3 + 0.5(t − 1.01).
        Trajectory step =
                Redesign.of(tf("exp(-s)/(0.01s+1)"), tf("0.3 + 0.5/s")).stepResponse(0, 1.5, 100);
        double[] y = step.output(0);
        assertThat(Arrays.copyOf(y, 195)).containsOnly(0);
        assertThat(y[y.length - 1]).isCloseTo(0.545, within(1e-4));
    }

    /** With a loop gain of 0.9 out to a hundred times 1/delay, the sensitivity peaks at 1/(1 − 0.9) to within the lag's loss. */
    @Test
    void aCoarsePadeModelCostsOnlyTheExactError() {
        Redesign problem = Redesign.of(tf("exp(-s)/(0.01s+1)"), tf("0.9")).period(0.05);
        assertThat(problem.hasExactError()).isFalse();
        assertThat(problem.analogLoop().assumptions())
                .singleElement()
                .asString()
                .contains("no exact error");
        assertThat(problem.analogLoop().behaviours().get(0).peakSensitivity().value())
                .isCloseTo(10, withinPercentage(1));
        assertThat(problem.compare(List.of(Method.TUSTIN, Method.IIR))
                        .recommendation()
                        .orElseThrow()
                        .method())
                .isEqualTo("tustin");
        assertThatThrownBy(problem.tustin()::error).hasMessageContaining("roll-off");
    }

    /** L(0) = −3/4, so T(0) = −3. */
    @Test
    void aWrongSignOnAStablePlantIsNamed() {
        Redesign problem =
                Redesign.of(tf("1/((s+1)(s+2))"), tf("-1.5/(0.1s+1)")).period(0.05);
        assertThat(problem.warnings()).singleElement().asString().contains("settles at -3", "sign");
        assertThat(problem.compare(List.of(Method.TUSTIN)).advice())
                .contains("sign")
                .doesNotContain("good enough");
        assertThat(Redesign.of(tf("1/(s+1)").append(tf("1/(s+2)")), tf("3").append(tf("-1")))
                        .period(0.05)
                        .warnings())
                .singleElement()
                .asString()
                .contains("-0.5 in one direction");
        // An unstable plant needs a negative loop gain at DC.
        assertThat(Redesign.of(tf("1/(s-1)"), tf("3")).period(0.05).warnings()).isEmpty();
    }

    @Test
    void aCancelledIntegratorIsNotBlamedOnTheSign() {
        assertThatThrownBy(
                        () -> Redesign.of(tf("s/((s+1)(s+2))"), tf("1 + 2/s")).period(0.05))
                .hasMessageContaining("a zero of the plant cancels the controller's integrator")
                .hasMessageNotContaining("sign");
        assertThatThrownBy(() -> Redesign.of(tf("1/(s(s+2))"), tf("3s/(s+1)")).period(0.05))
                .hasMessageContaining("cancels the plant's integrator");
        ContinuousModel alike = Models.ss(
                Matrix.diagonal(-1, -2),
                Matrix.of(new double[][] {{1, 1}, {2, 2}}),
                Matrix.identity(2),
                Matrix.zeros(2, 2));
        assertThatThrownBy(() ->
                        Redesign.of(alike, tf("1 + 1/s").append(tf("1 + 1/s"))).period(0.05))
                .hasMessageContaining("lack of gain in one direction");
        assertThatThrownBy(() -> Redesign.of(tf("1/(s+1)"), tf("-1/s")).period(0.05))
                .hasMessageContaining("sign");
    }

    @Test
    void defaultsFollowTheBandwidth() {
        Redesign problem = Redesign.of(tf("1/s"), tf("3")).period(0.1);
        assertThat(problem.analogLoop().bandwidth()).isCloseTo(3, within(1e-8));
        assertThat(problem.analogLoop().weight().gain(0)).isCloseTo(100, within(1e-9));
        assertThat(problem.gainLimit()).isCloseTo(12, within(1e-9));
        assertThat(problem.analogLoop().stepFigures(0).settlingTime().orElseThrow())
                .isCloseTo(Math.log(50) / 3, within(1e-5));
    }

    @Test
    void idealDerivativeIsFilteredAndSaidSo() {
        assertThat(Redesign.of(tf("1/(s+1)^3"), tf("3 + 1.2/s + 2s")).assumptions())
                .singleElement()
                .asString()
                .contains("ideal derivative");
    }
}
