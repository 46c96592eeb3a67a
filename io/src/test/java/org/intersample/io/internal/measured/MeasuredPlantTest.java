package org.intersample.io.internal.measured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.Fit;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.Models;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeasuredPlantTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeSweep() throws IOException {
        StringBuilder text = new StringBuilder("frequency,re,im\n");
        for (int hertz = 1; hertz <= 100; hertz++) {
            Complex value = Models.tf("exp(-0.004s)*90/(s(s+60))")
                    .response(2 * Math.PI * hertz)
                    .get(0, 0);
            text.append(hertz + "," + value.re() + "," + value.im() + "\n");
        }
        Files.writeString(folder.resolve("sweep.txt"), text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "band: [2, 50]",
                "band: 2 Hz to 0.05 kHz, order: 2, integrators: 1, delay: 4 ms, max_error: 1%",
                "band: [2, 50], columns: {frequency: freq, real: 2, imaginary: IM}, unstable: true, sweep: 1"
            })
    void keysSteerTheReadingAndTheFit(String keys) throws IOException {
        Section problem = problem("{file: sweep.txt, frequency_unit: Hz, " + keys + "}");
        Fit fit = MeasuredPlant.read(problem, "plant").orElseThrow().fit();
        assertThat(fit.data().values()).hasSize(49);
        assertThat(fit.roots().gain()).isCloseTo(90, withinPercentage(1e-4));
        assertThat(fit.model().delay()).isCloseTo(0.004, withinPercentage(1e-4));
        assertThat(problem.readings())
                .satisfiesExactly(
                        fitted -> assertThat(fitted).contains("fit to 49 points", "order 2, gain 1.5/s, delay 0.004 s"),
                        columns -> assertThat(columns).contains("frequency in Hz", "columns 1, 2, 3"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sweep: 1 | frequency_unit",
                "frequency_unit: Hz, order: 1, delay: 0 | plant.order: the fit is poor",
                "frequency_unit: Hz, order: 99 | plant.order",
                "frequency_unit: Hz, band: [50, 2] | plant.band",
                "frequency_unit: Hz, band: 2 to 50 | is no frequency",
                "frequency_unit: Hz, columns: [1, 2, 3] | plant.columns",
                "frequency_unit: Hz, columns: {frequency: 1, real: 2, phase: 3} | three columns",
                "frequency_unit: Hz, measures: loop | plant.measures: \"measures: loop\" needs the controller",
                "frequency_unit: Hz, sampled: true | plant.sampled: the period",
                "frequency_units: Hz | frequency_unit"
            })
    void aRefusalNamesItsPlaceAndKeepsNoKey(String keys, String message) {
        assertThatThrownBy(() -> read("{file: sweep.txt, " + keys + "}"))
                .isInstanceOfSatisfying(
                        BadInputException.class,
                        fault -> assertThat(fault.key()).isEmpty())
                .hasMessageContainingAll("loop.yaml, line 1", message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1/(s+1)",
                "3",
                "[1, 2]",
                "{num: [1], den: [1, 1]}",
                "{file: absent.csv}",
                "{file: [a, b]}",
                "null"
            })
    void otherValuesAreLeftToTheModelReader(String value) throws IOException {
        assertThat(read(value)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# name: A\n# type: matrix\n# rows: 9\n# columns: 3\n",
                "% frequency, gain, phase\nA = [\n",
                "{\"A\": [\n",
                "A: |\n"
            })
    void aMatrixInAModelFileIsNoExport(String opening) throws IOException {
        Files.writeString(folder.resolve("model.txt"), opening + " 1 2 3\n".repeat(9));
        assertThat(read("{file: model.txt}")).isEmpty();
    }

    @Test
    void withoutALoopTheControllerStandsBesideTheFile() throws IOException {
        assertThat(read("{file: sweep.txt, frequency_unit: Hz, measures: loop, controller: 3/s}")
                        .orElseThrow()
                        .model()
                        .gain(0))
                .isCloseTo(0.5, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource({
        "Channel 1 Magnitude (dBm), dBm",
        "Level [dBµV], dBµV",
        "mag_dBFS, dBFS",
        "Gain (dB(V)), dBV",
        "Amplitude (Vrms), Vrms",
        "Magnitude (mV), mV",
        "Magnitude (dB re 1 V), dB re 1 V",
        "Gain (dB), ",
        "Gain (mV/V), ",
        "Gain (rpm/mV), ",
        "Gain (dBV/V), ",
        "Magnitude (dBohm), ",
        "vdb(mV), "
    })
    void aLevelIsToldFromARatio(String name, String level) {
        assertThat(Units.levelIn(name)).isEqualTo(Optional.ofNullable(level));
    }

    private Optional<MeasuredPlant> read(String value) throws IOException {
        return MeasuredPlant.read(problem(value), "plant");
    }

    private Section problem(String plant) throws IOException {
        return Section.read(Files.writeString(folder.resolve("loop.yaml"), "plant: " + plant + "\norder: 3\n"));
    }
}
