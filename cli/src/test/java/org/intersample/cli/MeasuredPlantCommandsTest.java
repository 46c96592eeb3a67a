package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Locale;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.Models;
import org.intersample.core.zoh.Discretization;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every measurement is of one plant, so each must give the figures of its model. */
class MeasuredPlantCommandsTest extends CommandFixture {
    private static final String MODEL = "exp(-0.4s)*2/(5s+1)";
    private static final ContinuousModel PLANT = Models.tf(MODEL);
    private static final ContinuousModel PI = Models.tf("2+0.5/s");
    private static final String LOOP = "\ncontroller: 2+0.5/s\nperiod: 0.2\ncomputation_delay: 0.1\n";
    private static final String POLAR = "Frequency (rad/s),Gain (dB),Phase (deg)";

    @BeforeEach
    void measure() throws IOException {
        var held = Discretization.zoh(PLANT.withDelay(0.5), 0.2);
        write("plant.csv", POLAR, PLANT);
        write("reversed.csv", POLAR, PLANT.times(-1));
        write("level.csv", "Frequency (rad/s),Magnitude (dBV),Phase (deg)", PLANT.times(0.1));
        write(
                "loop.csv",
                "Frequency (rad/s),Loop gain (dB),Loop phase (deg)",
                PLANT.then(PI).times(-1));
        write("slow.csv", POLAR, PLANT.then(Models.tf("0.2/s")));
        write(
                "sfra.csv",
                "Frequency (rad/s),OL Magnitude (dB),OL Phase (Deg),Plant Magnitude (dB),Plant Phase (Deg),CL Magnitude (dB),CL Phase (Deg)",
                held.then(Discretization.tustin(PI, 0.2)),
                held,
                held.then(Discretization.tustin(PI, 0.2)).feedback());
        StringBuilder log = new StringBuilder("Zeit (ms);Ventil;Füllstand\n");
        for (int row = 0; row < 150; row++) {
            log.append(String.format(
                    Locale.GERMANY,
                    "%d;%.1f;%.5f%n",
                    200 * row,
                    row < 10 ? 1.5 : 2.5,
                    7 - 2 * Math.expm1(-Math.max(0, row / 5.0 - 2.4) / 5)));
        }
        Files.writeString(folder.resolve("step.csv"), log);
    }

    private void write(String name, String header, Model<?>... responses) throws IOException {
        StringBuilder text = new StringBuilder(header);
        for (double frequency = 0.02; frequency < 15.7; frequency *= 1.1) {
            text.append("\n").append(frequency);
            for (Model<?> response : responses) {
                Complex value = response.response(frequency).get(0, 0);
                text.append(",")
                        .append(20 * Math.log10(value.abs()))
                        .append(",")
                        .append(Math.toDegrees(value.arg()));
            }
        }
        Files.writeString(folder.resolve(name), text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "reversed.csv, gain: -1",
                "level.csv, gain: 20 dB",
                "loop.csv, measures: loop",
                "slow.csv, measures: loop, controller: 0.2/s",
                "sfra.csv, sampled: true",
                "sfra.csv, sampled: true, measures: loop",
                "sfra.csv, measures: closed loop, digital_controller: (2.05z-1.95)/(z-1)",
                "step.csv"
            })
    void eachMeasurementGivesTheFiguresOfThePlant(String keys) throws IOException {
        assertThat(peakSensitivity("{file: " + keys + "}")).isCloseTo(peakSensitivity(MODEL), withinPercentage(0.1));
        assertThat(on("redesign", "plant: {file: " + keys + "}" + LOOP, "--method", "tustin")
                        .out())
                .containsPattern("Read plant: fit to .*; order 1, gain 2, delay 0.4 s")
                .doesNotContain("Warning");
    }

    /** At another period than that of the measurement. */
    private double peakSensitivity(String plant) throws IOException {
        return json("redesign", "plant: " + plant + LOOP, "--method", "tustin", "--period", "0.25")
                .sections("designs")
                .get(0)
                .number("peak_sensitivity");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "level.csv | 2 | a level in dBV",
                "level.csv, magnitude_unit: dB | 0 | level of the output alone",
                "plant.csv, gain: 0 | 2 | plant.gain",
                "sfra.csv, band: [0.02, 1] | 0 | sampled: true",
                "loop.csv, gain: -0.1 | 0 | measures: loop",
                "loop.csv, measures: open | 2 | plant, loop or closed-loop",
                "plant.csv, controller: 2 | 2 | plant.controller",
                "plant.csv, period: 1 | 2 | needs \"sampled: true\"",
                "step.csv, measures: closed-loop | 2 | controller's output",
                "step.csv, band: [1, 2] | 2 | band"
            })
    void whatWouldBeMisreadIsRefusedOrWarnedOf(String keys, int status, String words) throws IOException {
        Run run = on("redesign", "plant: {file: " + keys + "}" + LOOP, "--method", "tustin");
        assertThat(run.status()).isEqualTo(status);
        assertThat(run.err().replaceAll("\\s+", " ")).contains(words);
    }

    @Test
    void theSignOfALoopIsStatedForThePlantAndForAVariant() throws IOException {
        String loop = "{file: loop.csv, measures: loop}";
        assertThat(on("redesign", "plant: " + loop + LOOP, "--method", "tustin").out())
                .contains("are -L");
        assertThat(on("redesign", "plant: " + MODEL + LOOP + "variants: {hot: " + loop + "}", "--method", "tustin")
                        .out()
                        .replaceAll("\\s+", " "))
                .contains("Read 1 variant: hot", "gain 2, delay 0.4 s", "are -L");
    }

    @ParameterizedTest
    @ValueSource(strings = {"time (s),heater,temperature\r\n", "Frequency (Hz);Gain (dB);Phase (deg)"})
    void headerAloneIsSaidToLackItsNumbers(String header) throws IOException {
        Files.writeString(folder.resolve("empty.csv"), header);
        assertThat(on("redesign", "plant: {file: empty.csv}" + LOOP).err()).contains("no table of numbers");
    }

    @Test
    void anUnstableLoopStillShowsItsFit() throws IOException {
        Run run = on(
                "redesign",
                "plant: {file: reversed.csv}" + LOOP,
                "--out",
                folder.resolve("out").toString());
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("gain -2", "180 degrees", "negative at low frequencies", "fit.html");
        assertThat(folder.resolve("out/fit/fit-plant-phase.png")).isNotEmptyFile();
    }

    @Test
    void aMeasuredVariantMayBeCalledPlant() throws IOException {
        Run run = on(
                "redesign",
                "plant: {file: step.csv}" + LOOP + "variants: {plant: {file: plant.csv, gain: 1.2}}",
                "--method",
                "tustin",
                "--out",
                folder.resolve("out").toString());
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(folder.resolve("out/redesign"))
                .isDirectoryContaining("glob:**/fit-plant-output.png")
                .isDirectoryContaining("glob:**/fit-plant-*-phase.png");
    }

    @Test
    void zerosAndInvertTakeAMeasuredPlant() throws IOException {
        assertThat(json("zeros", "plant: {file: step.csv}\nperiod: 0.3").number("gain"))
                .isCloseTo(json("zeros", "plant: " + MODEL + "\nperiod: 0.3").number("gain"), withinPercentage(0.1));
        write("prompt.csv", POLAR, PLANT.withDelay(0));
        String move = "\nperiod: 0.2\nduration: 10\nreference: {move: {start: 1, duration: 4, distance: 1}}";
        assertThat(json("invert", "plant: {file: prompt.csv}" + move, "--method", "optimal")
                        .sections("fits")
                        .get(0)
                        .number("gain"))
                .isCloseTo(0.4, withinPercentage(0.01));
    }
}
