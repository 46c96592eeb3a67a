package org.intersample.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.io.internal.TypedFixture.read;

import java.util.List;
import java.util.Random;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.zoh.Discretization;
import org.intersample.io.export.internal.DifferenceEquation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecurrenceTest {
    private static void assertSame(DiscreteModel got, DiscreteModel want) {
        assertThat(List.of(got.outputs(), got.inputs(), got.order()))
                .containsExactly(want.outputs(), want.inputs(), want.order());
        for (double frequency : new double[] {0.01, 0.3, 2.5}) {
            for (int i = 0; i < want.outputs(); i++) {
                for (int j = 0; j < want.inputs(); j++) {
                    Complex entry = want.response(frequency).get(i, j);
                    assertThat(got.response(frequency).get(i, j).minus(entry).abs())
                            .isLessThanOrEqualTo(1e-9 * entry.abs() + 1e-14);
                }
            }
        }
    }

    private static Section with(String controller) {
        return read("parameters: {kp: 2, ki: 0.5}¶K: " + controller);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "u[k] = u[k-1] + 2.5*e[k] - 2*e[k-1] | (2.5z - 2)/(z - 1)",
                "u(k) = u(k - 1) + kp(e(k) - e(k-1)) + ki e(k); | (2.5z - 2)/(z - 1)",
                "y[n] = 0.5y[n-1] + 1e-1x[n] + 2e1x[n-2] | (0.1z^2 + 20)/(z^2 - 0.5z)",
                "2u[k+1] - u[k] = e[k]/2 | 0.25/(z - 0.5)",
                "u[k] = 0.5e[k] + 0.25e[k-1] | 0.5 + 0.25z^-1",
                "u[k] = u[k-1]¶   + 2.5*e[k]¶   - 2*e[k-1] | (2.5z - 2)/(z - 1)",
                "¶  - I[k] = I[k-1] + ki*e[k]¶  - u[k] = kp*e[k] + I[k] | (2.5z - 2)/(z - 1)",
                "u[k] = x[k] + e[k]; x[k+1] = 0.5*x[k] + u[k] | (z - 0.5)/(z - 1.5)",
                "{b: [2.5, -2], a: [1, -1]} | (2.5z - 2)/(z - 1)",
                "{b: [1, 2, 3], a: 1} | 1 + 2z^-1 + 3z^-2",
                "{b: [1, 2, 3], a: [1, -0.5]} | (z^2 + 2z + 3)/(z^2 - 0.5z)"
            })
    void typedFormsEqualTheirTransferFunctions(String typed, String expression) {
        Section top = with(typed);
        assertSame(top.discrete("K", 1), Models.tf(expression, 1));
        assertThat(top.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{b: [1], a: [1, -0.5]} | z/(z - 0.5) | b is shorter",
                "{b: [1, 2, 1], a: [-1.5, 0.5]} | (z^2 + 2z + 1)/(-1.5z^2 + 0.5z) | put 1 in front",
                "u[k] = -2*y[k] | -2 | taken for the error"
            })
    void otherConventionsAreWarnedOf(String typed, String expression, String words) {
        Section top = with(typed);
        assertSame(top.discrete("K", 1), Models.tf(expression, 1));
        assertThat(top.warnings()).singleElement().asString().contains(words);
    }

    @Test
    void analogFiltersHaveFallingPowers() {
        assertThat(with("{b: [4], a: [1, 2]}").continuous("K").gain(0)).isEqualTo(2);
        assertThatThrownBy(() -> with("u[k] = e[k]").continuous("K"))
                .hasMessageContaining("a continuous model is needed");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "u[k] = e[k+1] | future sample of e",
                "u[k] = u[k] + e[k] | write its last value as u[k-1]",
                "u[k] = e[k]*e[k-1] | not linear at character 8 of \"",
                "u[k] = e[k] + 3 | holds no signal",
                "u[k] = kd*e[k-1] | kd*e[k-1]",
                "u[k] = r[k] - y[k] | in terms of the error",
                "u[k] = u[k-1] | no input",
                "u[k] = kpe[k] | write * after kp",
                "u[k] = e[k]/0 | not finite",
                "u[k] = z*e[k] | z has no place",
                "u[k] = e[k-999999] | limit",
                "u[k] = e[k]; u[k] = 2*e[k] | defined twice",
                "u[k] = w[k] + e[k]; w[k] = u[k] | each other",
                "a[k] = e[k]; b[k] = e[k] | which signal is the output"
            })
    void faultsAreNamed(String typed, String words) {
        assertThatThrownBy(() -> with(typed).discrete("K", 1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("line 2, K")
                .hasMessageContaining(words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "(0.416s+1)/(0.139s+1)",
                "2 + 0.1/s + 0.3s/(s^2 + 0.01s + 0.04)",
                "(s+0.1)(s+0.2)(s^2+0.1s+1)/(s(s+1)(s+2)(s^2+0.2s+0.5)(s+0.01))",
                "[[1 + 0.1/s, 2/(s+1)], [0.5, 3/(s+0.2)]]",
                "[[1/(s+1), 2/(s+3), 4]]"
            })
    void printedEquationsReadBack(String analog) {
        assertReadsBack(Discretization.tustin(with(analog).continuous("K"), 1));
    }

    @Test
    void aPrintedFirReadsBack() {
        double[] taps = new Random(1).doubles(200, -1, 1).toArray();
        double[] denominator = new double[taps.length];
        denominator[0] = 1;
        assertReadsBack(Models.tf(taps, denominator, 1));
    }

    private static void assertReadsBack(DiscreteModel controller) {
        String lines = String.join("¶  ", DifferenceEquation.lines(controller));
        assertSame(
                with("|¶  The controller, from the error e = r - y to the control u:¶  " + lines)
                        .discrete("K", 1),
                controller);
        assertSame(with("¶  " + lines).discrete("K", 1), controller);
    }
}
