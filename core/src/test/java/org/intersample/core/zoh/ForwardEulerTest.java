package org.intersample.core.zoh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.junit.jupiter.api.Test;

class ForwardEulerTest {
    /** With s = 10(z − 1), 3(s + 2)/(s(s + 4)) is 0.3(z − 0.8)/((z − 1)(z − 0.6)). */
    @Test
    void rootsAndMatricesFollowTheClosedForm() {
        DiscreteModel euler = Discretization.forwardEuler(tf("3(s+2)/(s(s+4))"), 0.1);
        assertThat(euler.zeroPoleGain().numerator()).containsExactly(new double[] {0.3, -0.24}, within(1e-15));
        assertThat(euler.zeroPoleGain().denominator()).containsExactly(new double[] {1, -1.6, 0.6}, within(1e-15));
        assertThat(euler.response(7)
                        .minus(tf("0.3(z-0.8)/((z-1)(z-0.6))", 0.1).response(7))
                        .norm2())
                .isLessThan(1e-14);
    }

    @Test
    void wholePeriodsOfDeadTimeAndSeveralChannelsAreKept() {
        DiscreteModel late = Discretization.forwardEuler(tf("exp(-0.2s)/(s+1)"), 0.1);
        assertThat(late.response(3)
                        .minus(tf("0.1/(z^2(z-0.9))", 0.1).response(3))
                        .norm2())
                .isLessThan(1e-14);
        assertThat(Discretization.forwardEuler(tf("1/(s+1)").append(tf("1/(s+5)")), 0.1)
                        .poles())
                .containsExactly(Complex.real(0.5), Complex.real(0.9));
    }

    @Test
    void lostStabilityIsNamedWithThePeriodThatKeepsIt() {
        assertThat(warnings("1/(s+30)", 0.1))
                .singleElement()
                .asString()
                .contains("this stable controller unstable", "modulus of 2", "below 0.0666667 s");
        assertThat(warnings("1/s + 1/(s^2+2s+100)", 0.05).get(0)).contains("unstable", "below 0.02 s");
        assertThat(warnings("s/(s^2+100)", 0.001).get(0)).contains("no period");
    }

    @Test
    void polesThatWereNotStableAndOtherMethodsGetNoSuchWarning() {
        assertThat(warnings("(s+1)^2/(s^2(s+5))", 0.1)).isEmpty();
        assertThat(warnings("1/(s-1)", 0.1)).isEmpty();
        ContinuousModel resonant = tf("s/((s^2+100)(s-1))");
        assertThat(Discretization.warnings(resonant, Discretization.tustin(resonant, 0.001)))
                .noneMatch(warning -> warning.contains("conversion makes"));
    }

    @Test
    void anIdealDerivativeIsRefused() {
        assertThatThrownBy(() -> Discretization.forwardEuler(tf("1 + s"), 0.1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("forward-euler", "ideal derivative", "derivative filter");
    }

    private static List<String> warnings(String expression, double period) {
        ContinuousModel analog = tf(expression);
        return Discretization.warnings(analog, Discretization.forwardEuler(analog, period));
    }
}
