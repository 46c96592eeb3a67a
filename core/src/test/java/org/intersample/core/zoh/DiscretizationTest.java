package org.intersample.core.zoh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;
import static org.intersample.core.lti.Models.zpk;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.ZeroPoleGain;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Figures with 16 digits come from closed forms or 80-digit arithmetic. To have them again, apply each method's definition in a tool such as
 * mpmath: the exponential of [A B; 0 0]·h for a hold, and the substitution for s or the mapped roots otherwise.
 */
class DiscretizationTest {
    private static final ContinuousModel PID = tf("4 + 10/s + 0.25s");

    private static void assertClose(double[] got, double... want) {
        assertThat(got).hasSameSizeAs(want);
        for (int i = 0; i < want.length; i++) {
            assertThat(got[i]).isCloseTo(want[i], within(1e-11 * Math.abs(want[i]) + (want[i] == 0 ? 1e-15 : 0)));
        }
    }

    private static void assertSameResponse(Model<?> got, Model<?> want) {
        for (double frequency : new double[] {0.3, 2, 11}) {
            assertThat(got.response(frequency).minus(want.response(frequency)).norm2())
                    .isLessThan(1e-10 * want.gain(frequency));
        }
    }

    private static ContinuousModel butterworth() {
        List<Complex> poles = IntStream.range(0, 10)
                .mapToObj(k -> Complex.polar(40 * Math.PI, Math.PI * (11 + 2 * k) / 20))
                .toList();
        return zpk(new ZeroPoleGain(List.of(), poles, Math.pow(40 * Math.PI, 10)));
    }

    @Test
    void matchesAPiController() {
        ZeroPoleGain got = Discretization.matched(tf("(3s+12)/s"), 0.02).zeroPoleGain();
        assertClose(got.numerator(), 3.1215998293593357, -2.8815998293593355);
        assertClose(got.denominator(), 1, -1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"s/(s+3)", "s^2/((s+1)(s+2)(s+3)(s+4))", "4 + 10/s + 0.25s", "(s+1)/s^3"})
    void matchedKeepsTheLowFrequencyAsymptote(String text) {
        assertThat(Discretization.matched(tf(text), 0.1).gain(1e-3))
                .isCloseTo(tf(text).gain(1e-3), withinPercentage(1e-4));
    }

    @Test
    void keepsAHighOrderAtATinyPeriodAndWarnsOfItsCoefficients() {
        DiscreteModel got = Discretization.matched(butterworth(), 1e-4);
        assertThat(Eigenvalues.largestModulus(got.poles())).isCloseTo(0.9980361174812338, within(1e-15));
        assertThat(got.gain(0)).isCloseTo(1, within(1e-11));
        assertThat(Discretization.warnings(got)).singleElement().asString().contains("unstable");
        assertThat(Discretization.warnings(Discretization.zoh(tf("1/((s+1)(s+2)(s+3)(s+4))"), 3e-4)))
                .singleElement()
                .asString()
                .contains("moves a pole");
        assertThat(Discretization.warnings(Discretization.zoh(tf("1/(s^2(s+2))"), 0.01)))
                .isEmpty();
    }

    @Test
    void convertsAnIdealPid() {
        DiscreteModel tustin = Discretization.tustin(PID, 0.01);
        assertClose(tustin.zeroPoleGain().numerator(), 54.05, -99.9, 46.05);
        assertClose(tustin.zeroPoleGain().denominator(), 1, 0, -1);
        assertThat(Discretization.warnings(tustin)).singleElement().asString().contains("z = -1 rings");
        ZeroPoleGain euler = Discretization.backwardEuler(PID, 0.01).zeroPoleGain();
        assertClose(euler.numerator(), 29.1, -54, 25);
        assertClose(euler.denominator(), 1, -1, 0);
        assertSameResponse(tustin, zpk(tustin.zeroPoleGain(), 0.01));
        assertSameResponse(Discretization.backwardEuler(PID, 0.01), zpk(euler, 0.01));
        assertThatThrownBy(() -> Discretization.zoh(PID, 0.01)).hasMessageContaining("derivative filter");
        assertThatThrownBy(() -> Discretization.foh(PID, 0.01)).hasMessageContaining("derivative filter");
    }

    @Test
    void holdsDeadTimeExactly() {
        ZeroPoleGain fractional =
                Discretization.zoh(tf("2/(5s+1)").withDelay(0.37), 0.1).zeroPoleGain();
        assertClose(fractional.numerator(), 0.01196407189212947, 0.027638581494359923);
        assertClose(fractional.denominator(), 1, -0.9801986733067553, 0, 0, 0, 0);
        ZeroPoleGain whole =
                Discretization.zoh(tf("2/(5s+1)").withDelay(0.3), 0.1).zeroPoleGain();
        assertClose(whole.numerator(), 0.0396026533864894);
        assertClose(whole.denominator(), 1, -0.9801986733067553, 0, 0, 0);
        assertThatThrownBy(() -> Discretization.tustin(tf("exp(-0.37s)/s"), 0.1))
                .hasMessageContaining("use zoh");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "3",
                "1/s^2",
                "(s-20)(s-10)/((s+1)(s^2+s+40))",
                "(s+2)^2/((s-1)(s+30))",
                "s(s+1)/((s+1)(s+2)^3)",
                "exp(-0.2s)(s+3)/(s(s+1))"
            })
    void mappedRootsDescribeTheMatrices(String text) {
        ContinuousModel model = tf(text);
        for (DiscreteModel got : List.of(
                Discretization.zoh(model, 0.1),
                Discretization.zoh(model.withDelay(0.13), 0.1),
                Discretization.foh(model, 0.1),
                Discretization.tustin(model, 0.1),
                Discretization.tustin(model, 0.1, 7),
                Discretization.backwardEuler(model, 0.1))) {
            assertSameResponse(got, zpk(got.zeroPoleGain(), 0.1));
            assertThat(got.poles()).hasSize(got.order());
        }
    }

    @Test
    void convertsSeveralChannelsAsEachAlone() {
        ContinuousModel first = tf("(s+3)/(s+1)");
        ContinuousModel second = tf("1/(s^2+s+4)");
        for (Function<ContinuousModel, DiscreteModel> method : List.<Function<ContinuousModel, DiscreteModel>>of(
                model -> Discretization.zoh(model.withDelay(0.27), 0.1), model -> Discretization.foh(model, 0.1),
                model -> Discretization.matched(model.withDelay(0.2), 0.1),
                        model -> Discretization.backwardEuler(model, 0.1))) {
            assertSameResponse(
                    method.apply(first.append(second)), method.apply(first).append(method.apply(second)));
        }
    }

    @Test
    void triangleHoldOfADoubleIntegratorHasItsClosedForm() {
        assertClose(Discretization.foh(tf("6/s^2"), 1e-6).zeroPoleGain().numerator(), 1e-12, 4e-12, 1e-12);
    }

    @Test
    void prewarpingIsExactAtItsFrequency() {
        ContinuousModel notch = tf("(s^2+s+400)/(s^2+20s+400)");
        assertThat(Discretization.tustin(notch, 0.1, 20)
                        .response(20)
                        .minus(notch.response(20))
                        .norm2())
                .isLessThan(1e-14);
        assertThatThrownBy(() -> Discretization.tustin(notch, 0.1, 32)).hasMessageContaining("Nyquist");
        assertThatThrownBy(() -> Discretization.tustin(tf("1/(s-20)"), 0.1)).hasMessageContaining("s = 20");
    }

    @Test
    void keepsTheDigitsOfSlowFilters() {
        ZeroPoleGain held = Discretization.zoh(tf("25/(s^2+7s+25)"), 0.001).zeroPoleGain();
        assertClose(held.numerator(), 1.2470858334769154e-05, 1.2441793573724839e-05);
        assertClose(held.denominator(), 1, -1.9929995302813266, 0.9930244429332351);
        ZeroPoleGain tustin =
                Discretization.tustin(tf("8/(s^3+4s^2+8s+8)"), 0.001).zeroPoleGain();
        assertClose(tustin.numerator(), 9.98001999e-10, 2.994005997e-09, 2.994005997e-09, 9.98001999e-10);
        assertClose(tustin.denominator(), 1, -2.996000001999996, 2.992007999992008, -0.996007990007996);
    }

    @Test
    void holdsAStiffPlantInItsOwnStates() {
        Matrix a = Matrix.of(new double[][] {{0, 1}, {0, -900}});
        DiscreteModel got = Discretization.zoh(ss(a, Matrix.column(0, 60), Matrix.row(1, 0), Matrix.row(0)), 0.02);
        assertClose(got.a().toArray()[0], 1, 0.0011111110941889114);
        assertClose(got.a().toArray()[1], 0, 1.5229979744712623e-08);
        assertClose(got.b().transpose().toArray()[0], 0.0012592592603874059, 0.06666666565133468);
        double[][] noise =
                Exponential.gramian(a, Matrix.diagonal(0.0025, 1), 0.02).toArray();
        assertClose(noise[0], 5.002263374489775e-05, 6.172839318148399e-07);
        assertClose(noise[1], 6.172839318148399e-07, 0.0005555555555555554);
    }

    @Test
    void undoesTheHold() {
        ZeroPoleGain got = Discretization.inverseZoh(tf(
                        new double[] {20.743045145302087, 4.253299572920864},
                        new double[] {1, 0.5273410247168213, 0.4723665527410147},
                        0.5))
                .zeroPoleGain();
        assertClose(got.numerator(), 40, 200);
        assertClose(got.denominator(), 1, 1.5, 16);
        for (ContinuousModel model : List.of(
                tf("exp(-0.3s)(s+2)/(s^2(s+90))"), tf("2"), tf("1/(s-1)").append(tf("s/(s^2+900)")))) {
            assertSameResponse(Discretization.inverseZoh(Discretization.zoh(model, 0.1)), model);
        }
        assertThatThrownBy(() -> Discretization.inverseZoh(tf("1/(z+0.5)", 0.1)))
                .isInstanceOf(NoSolutionException.class)
                .hasMessageContaining("-0.5");
    }

    @Test
    void aStablePidLoopStaysStable() {
        DiscreteModel plant = Discretization.zoh(tf("(5000s^2+5000s+3e8)/(s^4+8s^3+110000s^2)"), 0.001);
        DiscreteModel controller = Discretization.tustin(tf("(0.0078125s^2+0.3s+0.5)/(0.0005s^2+s)"), 0.001);
        assertClose(
                controller.then(plant).feedback().poles().stream()
                        .mapToDouble(Complex::re)
                        .toArray(),
                0.019864096420320127,
                0.9325737144061024,
                0.9325737144061024,
                0.9902096973545808,
                0.9902096973545808,
                0.998262506238735);
    }
}
