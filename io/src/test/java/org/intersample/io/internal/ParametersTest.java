package org.intersample.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.io.internal.model.ParameterRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParametersTest {
    @TempDir
    Path folder;

    private Section read(String text) throws IOException {
        return Section.read(Files.writeString(folder.resolve("loop.yaml"), text));
    }

    private Section withX(String value) throws IOException {
        return read("parameters:\n  R: 10\n  x: " + value + "\nvalue: x");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "150u | 150e-6",
                "47 \u00b5F | 47e-6",
                "4k7 | 4700",
                "4,7k | 4700",
                "10K | 1e4",
                "2.2 M\u03a9 | 2.2e6",
                "1meg | 1e6",
                "47m | 0.047",
                "5 ms | 0.005",
                "2 kg | 2",
                "2 min | 120",
                "1/(R*1k) | 1e-4",
                "sqrt(R*40) | 20",
                "10^(40/20) | 100",
                "2R | 20",
                "R - 4 | 6"
            })
    void values(String typed, double value) throws IOException {
        Section top = withX(typed);
        assertThat(top.number("value")).isEqualTo(value);
        assertThat(top.tolerances()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "47u \u00b130% | 47e-6 | 32.9e-6 | 61.1e-6",
                "47uF +-30 % | 47e-6 | 32.9e-6 | 61.1e-6",
                "47u (+/-30%) | 47e-6 | 32.9e-6 | 61.1e-6",
                "-10\u00b110% | -10 | -11 | -9",
                "10 \u00b1 0.5 | 10 | 9.5 | 10.5",
                "10k +-500 | 1e4 | 9500 | 10500",
                "R +80%/-20% | 10 | 8 | 18",
                "10 -20/+80% | 10 | 8 | 18",
                "10 +80% -20% | 10 | 8 | 18",
                "10 +0.5/-0.2 | 10 | 9.8 | 10.5",
                "9..15 | 12 | 9 | 15",
                "9 to 15 V | 12 | 9 | 15",
                "500..2k | 1250 | 500 | 2000",
                "[9, 15] | 12 | 9 | 15",
                "['9m', '15m'] | 12e-3 | 9e-3 | 15e-3",
                "10 (9..15) | 10 | 9 | 15",
                "{nominal: R, min: 9, max: 15} | 10 | 9 | 15",
                "{nominal: 10, tolerance: 10%} | 10 | 9 | 11"
            })
    void tolerances(String typed, double nominal, double low, double high) throws IOException {
        Section top = withX(typed);
        ParameterRange found = top.tolerances().get(0);
        assertThat(found.name()).isEqualTo("x");
        assertThat(top.number("value")).isEqualTo(found.nominal()).isCloseTo(nominal, withinPercentage(1e-12));
        assertThat(found.low()).isCloseTo(low, withinPercentage(1e-12));
        assertThat(found.high()).isCloseTo(high, withinPercentage(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "9-15 | range or a difference",
                "15..9 | smaller value first",
                "20 (9..15) | outside the range",
                "1..10k | prefix belongs to both",
                "47 +-5u | prefix belongs to both",
                "47u +-5 | prefix belongs to both",
                "47u 30% | give a value such as",
                "0 +-5% | percentage of 0",
                "5 m | milli or metres",
                "2*r | define it under parameters",
                "sqrt(-R) | not a real number",
                "[1, 2, 3] | give a value such as",
                "{min: 1} | max is missing"
            })
    void unclearValuesAreRefused(String typed, String words) {
        assertThatThrownBy(() -> withX(typed))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("line 3, parameters.x")
                .hasMessageContaining(words);
    }

    @Test
    void namesThatClashAreRefused() {
        assertThatThrownBy(() -> read("parameters: {m: 2, L: 47m}")).hasMessageContaining("write 0.047 or 47*m");
        assertThatThrownBy(() -> read("parameters: {a: 2*b, b: 1}")).hasMessageContaining("b is defined further down");
        assertThatThrownBy(() -> read("parameters: {s: 1}")).hasMessageContaining("cannot name a parameter");
        assertThatThrownBy(() -> read("parameters: {a: 1..2, b: 2*a +-5%}")).hasMessageContaining("also depends");
        assertThatThrownBy(() -> read("parameters: {z: 1}\nk: 1/z").discrete("k", 1))
                .hasMessageContaining("both a parameter and the variable");
    }

    @Test
    void parametersServeEverywhereAndCanBeReplaced() throws IOException {
        Section top = read("""
                parameters: {K: 4 +-50%, k: 3, T: 1/K, fs: 20 kHz}
                period: fs
                half: 1/(2*fs)
                variants:
                  expression: K/(Ts + 1)
                  coefficients: {num: [K], den: [T, 1], delay: T ms}
                  matrices: {A: [-1/T], B: [K], C: [1/T]}
                  roots: {poles: [-K + j*k, -K - k*j], gain: K*(K^2 + k^2)}
                """).allowOnly("period", "half", "variants");
        assertThat(top.period("period")).isEqualTo(5e-5);
        assertThat(top.seconds("half")).isEqualTo(2.5e-5);
        Section corner = top.withParameters(Map.of("K", 2.0)).section("variants");
        for (String name : corner.keys()) {
            assertThat(corner.continuous(name).gain(0)).isCloseTo(2, withinPercentage(1e-12));
            assertThat(corner.continuous(name).poles().get(0).re()).isEqualTo(-2);
        }
        assertThat(corner.continuous("coefficients").delay()).isEqualTo(5e-4);
        assertThat(top.readings()).isEmpty();
        assertThat(top.section("variants").continuous("roots").poles()).contains(new Complex(-4, 3));
    }
}
