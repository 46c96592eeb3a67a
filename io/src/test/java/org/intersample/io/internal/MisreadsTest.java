package org.intersample.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.io.internal.TypedFixture.read;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.io.internal.model.ParameterRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values that parse as something else than their writer meant. */
class MisreadsTest {
    private static void assertWarns(Section top, String words) {
        if (words.equals("-")) {
            assertThat(top.warnings()).isEmpty();
        } else {
            assertThat(top.warnings()).singleElement().asString().contains(words);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1.1 (1.1-33) | 1.1 | 1.1 | 33 | 1.1-33",
                "1.1(1.1 – 33) | 1.1 | 1.1 | 33 | range from 1.1 to 33",
                "12 V (9-15 V) | 12 | 9 | 15 | range from",
                "4.7u (3u-6u) | 4.7e-6 | 3e-6 | 6e-6 | range from",
                "1e-3 (5e-4-2e-3) | 1e-3 | 5e-4 | 2e-3 | range from",
                "25 (-40-85) | 25 | -40 | 85 | range from",
                "12 [9-15] | 12 | 9 | 15 | -",
                "10 +1 -2 | 10 | 8 | 11 | 10 +1 -2",
                "10 -2 +1 | 10 | 8 | 11 | range from 8 to 11",
                "10 (+1 -2) | 10 | 8 | 11 | range from 8 to 11",
                "10k +1k -2k | 1e4 | 8000 | 11000 | range from",
                "10+1/-2 | 10 | 8 | 11 | -",
                "10+10%-20% | 10 | 8 | 11 | -",
                "4R7 (1R5..10R) | 4.7 | 1.5 | 10 | -"
            })
    void rangesThatParseAsArithmetic(String typed, double nominal, double low, double high, String warning) {
        Section top = read("parameters:¶  x: " + typed);
        assertThat(top.tolerances()).containsExactly(new ParameterRange("x", nominal, low, high));
        assertWarns(top, warning);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x | 10 + 1 - 2 | 9 | read as a sum",
                "x | 5 (10-20) | -50 | read as a product",
                "x | 12 (15-9) | 72 | read as a product",
                "x | -40-85 | -125 | read as a difference",
                "x | 0.5 (1-D) | 0.375 | -",
                "x | 5 (1-0.25) | 3.75 | -",
                "x | 2*(1-5) | -8 | -",
                "x | sqrt(5-1) | 2 | -",
                "x | 10 + D - 2 | 8.25 | -",
                "dT | 40 K | 40000 | kelvin",
                "dT | 40K | 40000 | kelvin",
                "x | 2 G | 2e9 | gauss",
                "R1 | 10K | 10000 | -",
                "x | 10uf | 1e-5 | -",
                "x | 100 nf | 1e-7 | -",
                "x | 10UF | 1e-5 | -",
                "x | 10f | 1e-14 | -",
                "x | 22uh | 22e-6 | -",
                "x | 20 KHZ | 2e4 | -",
                "x | 12v | 12 | -",
                "x | 2kv | 6 | -",
                "x | 4R7 | 4.7 | -",
                "x | 0R05 | 0.05 | -",
                "x | 100R | 100 | -",
                "x | 3V3 | 3.3 | -",
                "x | 4u7F | 4.7e-6 | -",
                "x | 4K7 | 4700 | -"
            })
    void singleValues(String name, String typed, double value, String warning) {
        Section top = read("parameters:¶  D: 0.25¶  kv: 3¶  " + name + ": " + typed + "¶value: " + name);
        assertThat(top.number("value")).isEqualTo(value);
        assertThat(top.tolerances()).isEmpty();
        assertWarns(top, warning);
    }

    @ParameterizedTest
    @CsvSource({"1/s", "10/(2s+1)", "1 + 2s", "1/2s", "1/(5ms+1)", "1 + 5ms", "min(2)", "1 ms - 5 ms", "20 mhz", "2h"})
    void aModelOrAnUnclearUnitIsNoParameter(String typed) {
        assertThatThrownBy(() -> read("parameters:¶  x: " + typed))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("parameters.x");
    }

    @Test
    void joinedNamesFollowATolerance() {
        Section top = read("parameters: {R: 2 +-50%, C: 3, tau: RC, k: 1e1R}¶x: tau + k");
        assertThat(top.withParameters(Map.of("R", 1.0)).number("x")).isEqualTo(13);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[-10+2i, -10-2i] | -10 | 2 | read as the imaginary unit",
                "[-10 + 2*i, -10 - 2*i] | -10 | 2 | read as the imaginary unit",
                "[-10+i*2, -10-i*2] | -10 | 2 | read as the imaginary unit",
                "[-30/i+2i, -30/i-2i] | -10 | 2 | read as the imaginary unit",
                "['-10+2i', '-10-2i'] | -10 | 2 | -10+2i",
                "[-10+2j, -10-2j] | -10 | 2 | -",
                "[-30/i+2j, -30/i-2j] | -10 | 2 | -",
                "[-2*i] | -6 | 0 | -",
                "[-10+2i] | -4 | 0 | read as the parameter"
            })
    void aParameterIBesideTheImaginaryUnit(String poles, double re, double im, String warning) {
        Section top = read("parameters: {i: 3}¶G: {poles: " + poles + ", gain: 312/i}");
        assertThat(top.continuous("G").poles()).contains(new Complex(re, im));
        assertWarns(top, warning);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "K/(s(Ts + 1)) | not as T*s",
                "Ts/(s + 1) | not as T*s",
                "1/(s + sT) | not as s*T",
                "K/(s(Ts*s + 1)) | -",
                "1/(1 + s*Ts/2) | -",
                "exp(-Ts*s)/(T*s + 1) | -",
                "1/(1 + s/fc) | write 2*pi*fc",
                "s/(s^2 + fc^2) | write 2*pi*fc",
                "1/(1 + s/(2*pi*fc)) | -",
                "1/(s + wc) | -",
                "fc/(s + 1) | -",
                "1/(1 + 1.5*s/fs) | -"
            })
    void doubtfulNamesInAModel(String model, String warning) {
        Section top = read("parameters: {K: 10, T: 1, Ts: 0.3, sT: 2, fc: 5 Hz, wc: 2*pi*fc, fs: 1 kHz}¶G: " + model);
        top.continuous("G");
        assertWarns(top, warning);
    }

    /** Second-order models in z with known coefficients, printed to four digits without trailing zeros. */
    @Test
    void theWarningOfFewDigitsCoversTheTrueChange() {
        Random random = new Random(18);
        int stated = 0;
        for (int trial = 0; trial < 300; trial++) {
            double radius = 1 - Math.pow(10, -0.5 - 2 * random.nextDouble());
            double angle = Math.pow(10, -1.5 * random.nextDouble());
            double gain = 0.1 + random.nextDouble();
            double[] c = {
                gain,
                gain * (1 - Math.pow(10, -2.5 * random.nextDouble())),
                2 * radius * Math.cos(angle),
                radius * radius
            };
            Section top = read("G: |¶  " + printed(c[0]) + " z - " + printed(c[1]) + "¶  ------¶  z^2 - "
                    + printed(c[2]) + " z + " + printed(c[3]));
            DiscreteModel pasted = top.discrete("G", 1);
            DiscreteModel exact = Models.tf(new double[] {c[0], -c[1]}, new double[] {1, -c[2], c[3]}, 1);
            double change = 0;
            for (double theta = 1e-4; theta < 3; theta *= 1.02) {
                change = Math.max(
                        change,
                        pasted.response(theta)
                                .get(0, 0)
                                .dividedBy(exact.response(theta).get(0, 0))
                                .minus(Complex.ONE)
                                .abs());
            }
            String warnings = top.warnings().toString();
            Matcher figure = Pattern.compile("up to (\\d+)%").matcher(warnings);
            if (figure.find()) {
                stated++;
                assertThat(100 * change).isLessThanOrEqualTo(Integer.parseInt(figure.group(1)));
            } else if (!warnings.contains("100% or more")) {
                assertThat(change).isLessThan(0.01);
            }
        }
        assertThat(stated).isGreaterThan(100);
    }

    /** The 0.97 stands for 0.9700, and 1.96 for 1.960. They move the denominator by 0.00055 of 0.003 at its least: c = 0.183. */
    @Test
    void droppedZerosCountAsRounded() {
        Section top = read("G: |¶  0.1234 z + 0.1201¶  ------¶  z^2 - 1.96 z + 0.97");
        top.discrete("G", 1);
        assertThat(top.warnings()).singleElement().asString().contains("up to 23%");
        Section pi = read("G: |¶  1.234 z - 0.5¶  ------¶  z - 1");
        pi.discrete("G", 1);
        assertThat(pi.warnings()).isEmpty();
    }

    private static String printed(double value) {
        return new BigDecimal(value)
                .round(new MathContext(4))
                .stripTrailingZeros()
                .toPlainString();
    }
}
