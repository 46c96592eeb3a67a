package org.intersample.core.lti;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.Norm;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Schur;
import org.intersample.core.lti.internal.Realizations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelTest {
    private static void assertSameResponse(Model<?> got, Model<?> want) {
        for (double frequency : new double[] {0.03, 0.7, 2.9}) {
            assertThat(got.response(frequency).minus(want.response(frequency)).norm2())
                    .isLessThan(1e-11 * want.gain(frequency));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "10/(s(s+1))|10|1 1 0",
                "2.5e3*(s+1)^2/(s^2 (s+10))|2500 5000 2500|1 10 0 0",
                "4 + 10/s + 0.25s|0.25 4 10|1 0",
                "(1/s)/(1+1/s)|1|1 1",
                "−s**2/(S²+2s+5)|-1 0 0|1 2 5",
                "(s^2+1)/((s+1)(s+2))|1 0 1|1 3 2",
                "1/s+2/s|3|1 0",
                "(s+1)(s+2)/(s^2+s+9)|1 3 2|1 1 9"
            })
    void expressionsEqualTheirCoefficients(String expression, String top, String bottom) {
        Function<String, double[]> numbers = text -> Pattern.compile(" ")
                .splitAsStream(text)
                .mapToDouble(Double::parseDouble)
                .toArray();
        ContinuousModel want = tf(numbers.apply(top), numbers.apply(bottom));
        assertSameResponse(tf(expression), want);
        assertThat(tf(expression).order()).isEqualTo(want.order());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "10/(s(s+1)|not closed",
                "10/s(s+1)|unclear",
                "1/(s-s)|by zero",
                "0,5s|point",
                "1/(z+1)|write it in s",
                "s^2.5|whole number",
                "1/(s+1)^9999|limit",
                "1e999|not finite",
                "s^2|more zeros",
                "exp(2s)|negative",
                "1 2|operator"
            })
    void faultyExpressionsNameTheCause(String expression, String cause) {
        assertThatThrownBy(() -> tf(expression))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void connectionsEqualTheirFormulas() {
        ContinuousModel plant = tf("10/(s(s+1))");
        ContinuousModel pid = tf("1 + 2/s + 0.5s");
        assertSameResponse(plant.feedback(), tf("10/(s^2+s+10)"));
        assertSameResponse(tf("(s+2)/(s+1)").feedback(tf("3")), tf("(s+2)/(4s+7)"));
        assertSameResponse(pid.then(plant), tf("(5s^2+10s+20)/(s^2(s+1))"));
        assertSameResponse(plant.withDelay(0.2).then(pid), tf("exp(-0.2s)(5s^2+10s+20)/(s^2(s+1))"));
        assertSameResponse(plant.minus(tf("1/s")), tf("(9-s)/(s(s+1))"));
        assertSameResponse(plant.withDelay(0.3).pade(8), plant.withDelay(0.3));
        assertSameResponse(pid.withDerivativeFilter(0.1), tf("1 + 2/s + 0.5s/(0.1s+1)"));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1e-2, 1e-5})
    void resonancePeakMatchesItsClosedForm(double damping) {
        ContinuousModel model = tf(new double[] {1e6}, new double[] {1, 2e3 * damping, 1e6});
        Norm norm = model.hinfNorm();
        assertThat(norm.lower())
                .isCloseTo(1 / (2 * damping * Math.sqrt(1 - damping * damping)), withinPercentage(1e-8));
        assertThat(norm.frequency()).isCloseTo(1e3 * Math.sqrt(1 - 2 * damping * damping), withinPercentage(1e-3));
        assertThat(model.h2Norm()).isCloseTo(Math.sqrt(1e3 / (4 * damping)), withinPercentage(1e-8));
    }

    @Test
    void normsOfStaticAndUnstableModels() {
        assertThat(tf("-3").hinfNorm().lower()).isCloseTo(3, within(1e-15));
        assertThat(tf("1/s").hinfNorm().lower()).isInfinite();
        assertThat(tf("1/(s-2)").hinfNorm().lower()).isInfinite();
        assertThat(tf("1/(s-2)").peakGain().lower()).isCloseTo(0.5, within(1e-14));
    }

    @Test
    void discreteNormsCountTheFeedthrough() {
        DiscreteModel model = tf(new double[] {1, -1.25, 0.28125}, new double[] {1, -0.75, 0.140625}, 1);
        assertThat(model.h2Norm()).isCloseTo(1.1483290706044116, within(1e-13));
        assertThat(model.hinfNorm().lower()).isCloseTo(1.3388429752066116, within(1e-12));
        assertThat(model.hinfNorm().frequency()).isCloseTo(Math.PI, within(1e-5));
    }

    @Test
    void motorHasNoZerosInAnyCoordinates() {
        Realization motor = new Realization(
                Matrix.of(new double[][] {{0, 1, 0}, {0, 0, 25000}, {0, -2.5, -1500}}),
                Matrix.column(0, 0, 500),
                Matrix.row(1, 0, 0),
                Matrix.row(0));
        Random random = new Random(3);
        Matrix turn = Schur.of(Matrix.of(3, 3, (i, j) -> random.nextGaussian())).q();
        for (Realization form : List.of(motor, motor.projected(turn.transpose(), turn))) {
            ZeroPoleGain roots = Realizations.continuous(form).zeroPoleGain();
            assertThat(roots.zeros()).isEmpty();
            assertThat(roots.gain()).isCloseTo(1.25e7, withinPercentage(1e-6));
        }
    }

    @Test
    void zerosOfMatricesEqualThoseTyped() {
        ContinuousModel typed = tf("7(s-3)(s^2+2s+10)/((s+1)^3(s+50)(s^2+s+4))");
        ContinuousModel matrices = Realizations.continuous(Realizations.of(typed));
        assertThat(matrices.zeroPoleGain().numerator())
                .containsExactly(typed.zeroPoleGain().numerator(), within(1e-9));
        assertThat(matrices.append(tf("(s+20)/(s+2)")).zeros()).hasSize(4);
    }

    @Test
    void firStructureSurvivesAsMatrices() {
        DiscreteModel sum = tf("1 + 2z^-1 + 3z^-2", 0.1).plus(tf("0.5/(z-1)", 0.1));
        DiscreteModel reread = ss(sum.a(), sum.b(), sum.c(), sum.d(), 0.1);
        assertThat(reread.taps()).containsExactly(Matrix.row(1), Matrix.row(2), Matrix.row(3));
        assertThat(reread.recursivePart().poles()).containsExactly(Complex.ONE);
        assertSameResponse(reread, tf("(z^2+2z+3)/z^2 + 0.5/(z-1)", 0.1));
    }

    @Test
    void mismatchesAreRefused() {
        assertThatThrownBy(() -> tf("1/z", 0.1).then(tf("1/z", 0.2))).hasMessageContaining("same period");
        assertThatThrownBy(() -> ss(Matrix.identity(2), Matrix.column(1), Matrix.row(1, 0), Matrix.row(0)))
                .hasMessageContaining("B is 1x1");
    }
}
