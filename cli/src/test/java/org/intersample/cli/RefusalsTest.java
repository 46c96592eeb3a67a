package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest extends CommandFixture {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "period: -1|line 3, period",
                "fliter: 5/(s+5)|filter",
                "plant: 10/(s(s+1)|line 3, plant",
                "plant: {num: [.nan], den: [1, 1]}|plant",
                "controller: -1|unstable",
                "controller: [1 2]|1x1",
                "weight: 1|filter",
                "weight: 1/s|line 4, weight",
                "taps: 100000000|line 4, taps",
                "computation_delay: 1e9|limit",
                "digital_controller: {num: [1], den: [1], period: 0.2}|period",
                "filter_in_analog_loop: true|no filter",
                "noise_limit: 0|line 4, noise_limit",
                "noise_limit: loud|line 4, noise_limit",
                "prewarp: 1 kHz|Nyquist",
                "variants: {weak: 10/(s^2(s+1))}|\"weak\"",
                "variants: 3|variants"
            })
    void badInputExitsWithOneMessage(String change, String mention) throws IOException {
        String key = change.substring(0, change.indexOf(':') + 1);
        Run run = on(
                "redesign",
                SERVO.lines()
                        .filter(line -> !line.startsWith(key))
                        .collect(Collectors.joining("\n", "", "\n" + change)));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).hasLineCount(1).contains(mention);
    }

    @ParameterizedTest
    @CsvSource({"--taps, 0", "--method, fri", "--period, soon", "--solver, simplex", "--limits, 1", "--precision, half"
    })
    void badFlagIsNotBlamedOnTheFile(String flag, String value) throws IOException {
        Run run = on("redesign", SERVO + "taps: 4", flag, value);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(flag).doesNotContain("line");
    }
}
