package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Locale;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileCommandsTest extends CommandFixture {
    @ParameterizedTest
    @CsvSource({
        "analyze, lag-loop, gain",
        "synthesize, motor-synthesis, gain",
        "discretize, pid, gain",
        "zeros, sampling-zeros, locus",
        "invert, motion, error"
    })
    void everyCommandSavesItsReport(String command, String name, String plot) throws IOException {
        Run run = on(
                command, example(name), "--json", "--out", folder.resolve("out").toString());
        assertThat(folder.resolve("out/" + command + "/result.json")).hasContent(run.out());
        assertThat(folder.resolve("out/" + command + "/" + plot + ".png")).isNotEmptyFile();
        assertThat(folder.resolve("out/" + command + "/" + plot + ".csv")).isNotEmptyFile();
    }

    @Test
    void discretizeTakesTheFilesPrewarp() throws IOException {
        // The resonator's poles land at e^(±jωh), so the middle coefficient is −2·cos(ωh).
        String resonator = "controller: s/(s^2 + 100)\nperiod: 0.1\nprewarp: ";
        assertThat(json("discretize", resonator + "10\n").numbers("den")[1]).isCloseTo(-2 * Math.cos(1), within(1e-12));
        assertThat(json("discretize", resonator + "3\n", "--prewarp", "10").numbers("den")[1])
                .isCloseTo(-2 * Math.cos(1), within(1e-12));
    }

    @Test
    void otherCommandsGiveTheirKnownFigures() throws IOException {
        Section analysis = json("analyze", example("lag-loop"));
        assertThat(analysis.section("hinf").number("upper")).isBetween(3.7908, 3.7929);
        assertThat(analysis.number("h2")).isCloseTo(1.573762645, withinPercentage(1e-4));
        assertThat(json("synthesize", example("motor-synthesis"))
                        .section("hinf")
                        .number("upper"))
                .isCloseTo(0.009076795541, withinPercentage(0.02));
        assertThat(json("discretize", "controller: 3 + 12/s\nperiod: 50 Hz", "--method", "matched")
                        .numbers("num"))
                .containsExactly(new double[] {3.1215998293593357, -2.8815998293593355}, within(1e-12));
        Section zero =
                json("zeros", example("sampling-zeros")).sections("zeros").get(0);
        assertThat(zero.number("re")).isCloseTo(-1.9794729640769788, within(1e-12));
        assertThat(zero.text("kind")).isEqualTo("discretization");
    }

    @Test
    void outputDoesNotDependOnTheLocale() throws IOException {
        String expected =
                on("redesign", SERVO, "--method", "tustin,iir", "--verbose").out();
        Locale before = Locale.getDefault();
        try {
            Locale.setDefault(Locale.forLanguageTag("tr-TR"));
            assertThat(on("redesign", SERVO, "--method", "TUSTIN,IIR", "--verbose")
                            .out())
                    .isEqualTo(expected);
        } finally {
            Locale.setDefault(before);
        }
    }
}
