package org.intersample.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.io.internal.TypedFixture.read;

import java.util.Map;
import org.intersample.core.BadInputException;
import org.intersample.io.internal.model.ParameterRange;
import org.intersample.io.internal.model.TimeRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimingTest {
    private static final String PARAMETERS = """
            parameters:
              f0: 50 Hz
              fsw: 10 khz
              fs: 2*fsw
              w0: 2*pi*f0
              wr: 300 rad/s
              T: 2 ms
              rate: 1/T
              N: 4
              Tb: 3
              fb: 400
              fv: 40 +-10 Hz
              Td: 1/fs + 2 us
            """;

    private static Section with(String value) {
        return read(PARAMETERS + "x: " + value);
    }

    private static double value(Section top, String kind) {
        return switch (kind) {
            case "period" -> top.period("x");
            case "time" -> top.seconds("x");
            default -> top.frequency("x") / (kind.equals("hertz") ? 2 * Math.PI : 1);
        };
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "period | fs | 5e-5",
                "period | fs/2 | 1e-4",
                "period | fs/N | 2e-4",
                "period | 1/fs | 5e-5",
                "period | N/fs | 2e-4",
                "period | fs Hz | 5e-5",
                "period | fs/2 Hz | 1e-4",
                "period | 1/(20 kHz) | 5e-5",
                "period | 2*10 kHz | 5e-5",
                "period | rate | 0.002",
                "period | w0 | 0.02",
                "period | 2*pi/w0 | 0.02",
                "period | 0.3/wr | 0.001",
                "period | fv | 0.025",
                "period | 1/fb | 0.0025",
                "period | fb Hz | 0.0025",
                "period | T*fsw/fs | 0.001",
                "period | 1/50 s | 0.02",
                "period | 3.14 Hz | 0.3184713375796178",
                "period | 0,5 ms | 5e-4",
                "time | 0.5/fs | 2.5e-5",
                "time | Td | 5.2e-5",
                "time | 1/fs + 2 us | 5.2e-5",
                "time | 1 ms + 200 us | 0.0012",
                "time | 1/fs + 2e-6 | 5.2e-5",
                "time | 1 + 2 ms | 0.003",
                "time | Tb ms | 0.003",
                "time | 1000/fs ms | 5e-5",
                "time | 2e-3ms | 2e-6",
                "time | 2 min | 120",
                "time | T + 0.5 s | 0.502",
                "hertz | f0 | 50",
                "hertz | 3*f0 | 150",
                "hertz | 3f0 | 150",
                "hertz | fs/10 | 2000",
                "hertz | 2*pi*f0 | 50",
                "hertz | w0 | 50",
                "hertz | w0/(2*pi) | 50",
                "hertz | 2*pi/T | 500",
                "hertz | 50 Hz | 50",
                "hertz | 2*pi*50 Hz | 50",
                "hertz | 2*pi*fb | 400",
                "hertz | sqrt(f0*2*fv*10/4) | 100",
                "hertz | f0 + 5 | 55",
                "hertz | 1/T Hz | 500",
                "radians | wr | 300",
                "radians | 300 | 300",
                "radians | 2k | 2000",
                "radians | 2 krad/s | 2000",
                "radians | wr + 20 rad/s | 320",
                "radians | 6.283*f0 | 314.15",
                "radians | 2*fs*tan(pi*f0/fs) | 314.1657251594901"
            })
    void unitsAreCarriedThroughExpressions(String kind, String typed, double want) {
        Section top = with(typed);
        assertThat(value(top, kind)).isCloseTo(want, withinPercentage(1e-7));
        assertThat(top.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "radians | 1/T | 500 | may be in hertz",
                "radians | 628/(2*pi) | 99.94930426171028 | may be in hertz",
                "radians | fb | 400 | fb has no unit",
                "period | fb | 400 | fb has no unit",
                "radians | f0 + wr | 350 | units do not make that",
                "time | T*T | 4e-6 | units do not make that",
                "time | fs/N | 5000 | units do not make that",
                "time | T ms | 2e-6 | has its unit already",
                "time | Tb + 2 us | 5e-6 | whole sum"
            })
    void doubtfulValuesAreKeptAndQuoted(String kind, String typed, double want, String words) {
        Section top = with(typed);
        assertThat(value(top, kind)).isCloseTo(want, withinPercentage(1e-7));
        assertThat(top.warnings()).singleElement().asString().contains(typed, words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time | fs/2 | is a rate",
                "time | 50 Hz | is a rate",
                "radians | T | is a time",
                "radians | 20 ms | is a time",
                "radians | 50 rpm | not known",
                "period | 1/50 Hz | period or a rate",
                "period | 5m | not known",
                "period | 0 Hz | not a finite",
                "period | ms | after its amount",
                "period | Ts | not a number",
                "period | 1 ms + 2 | each term its unit"
            })
    void wrongKindsAreRefused(String kind, String typed, String words) {
        assertThatThrownBy(() -> value(with(typed), kind))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("line 14, x")
                .hasMessageContaining(words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "100 us | 100 | 100 | 100",
                "[1e-4] | 100 | 100 | 100",
                "1/fs + 2 us - 2 us | 50 | 50 | 50",
                "100 us +-20% | 100 | 80 | 120",
                "100 us (80 us..130 us) | 100 | 80 | 130",
                "100 us (80..130 us) | 100 | 80 | 130",
                "100 us (80-130 us) | 100 | 80 | 130",
                "0..50 us | 25 | 0 | 50",
                "[80 us, 120 us] | 100 | 80 | 120",
                "{nominal: 1/fs, min: 0, max: 2/fs} | 50 | 0 | 100",
                "1/fs +- 5 us | 50 | 45 | 55",
                "1/fs +10/-20% | 50 | 40 | 55",
                "0.004/fv | 100 | 80 | 133.3333333333"
            })
    void timesWithARange(String typed, double nominal, double low, double high) {
        TimeRange range = with(typed).secondsRange("x");
        assertThat(new double[] {range.nominal(), range.low(), range.high()})
                .containsExactly(new double[] {nominal * 1e-6, low * 1e-6, high * 1e-6}, within(1e-15));
    }

    @Test
    void aRangeMustBeOneOfTimes() {
        assertThatThrownBy(() -> with("10 kHz +-5%").secondsRange("x")).hasMessageContaining("not a time");
        assertThatThrownBy(() -> with("1/fv +-5%").secondsRange("x")).hasMessageContaining("also depends");
    }

    @Test
    void aVariantGivesOneValueAsAParameterWould() {
        assertThat(with("4.7 uH").quantity("x")).isEqualTo(4.7e-6);
        assertThatThrownBy(() -> with("1..2").quantity("x")).hasMessageContaining("one value is needed");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[-24 V, 24 V]",
                "[-24, 24]",
                "[-24 24]",
                "[-24V 24V]",
                "['-24 V', '24 V']",
                "-24..24 V",
                "+-24 V",
                "[-6*N, 6*N]",
                "¶  - -24 V¶  - 24000 mV"
            })
    void listsOfValuesWithUnits(String typed) {
        assertThat(with(typed).quantities("x")).containsExactly(-24, 24);
    }

    @Test
    void stepsArePairsOfATimeAndAValue() {
        for (String typed :
                new String[] {"[[0, 400], [300 ms, 200 mV]]", "[0 400; 0.3 0.2]", "¶  - [0, 100*N]¶  - ['0.3 s', '0.2']"
                }) {
            assertThat(with(typed).steps("x")).containsExactly(new double[] {0, 400}, new double[] {0.3, 0.2});
        }
        assertThat(read("{\"x\": [[0, 4], [1, 2]]}").steps("x"))
                .containsExactly(new double[] {0, 4}, new double[] {1, 2});
        assertThat(with("[T, 5 V]").steps("x")).containsExactly(new double[] {0.002, 5});
        assertThatThrownBy(() -> with("¶  - [0, 1]¶  - [1, 2, 3]").steps("x"))
                .hasMessageContaining("line 16")
                .hasMessageContaining("pairs");
    }

    @Test
    void aTimeKeepsItsUnitAtTheEndsOfItsTolerance() {
        Section top =
                read("parameters: {fs: 10 kHz +-20%, Td: 10 us (5 us..20 us), T: 1/fs}¶d: {a: Td + 0.5*T, b: fs/2}");
        assertThat(top.tolerances()).extracting(ParameterRange::name).containsExactly("fs", "Td");
        Section corner = top.withParameters(Map.of("fs", 8000.0, "Td", 2e-5)).namedSection("d");
        assertThat(corner.seconds("a")).isCloseTo(8.25e-5, withinPercentage(1e-10));
        assertThat(corner.period("b")).isEqualTo(2.5e-4);
    }
}
