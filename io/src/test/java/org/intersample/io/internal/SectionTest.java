package org.intersample.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SectionTest {
    @TempDir
    Path folder;

    private Section read(String text) throws IOException {
        return Section.read(Files.writeString(folder.resolve("loop.yaml"), text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2/(s^2 + 2s + 5)",
                "{tf: '2/((s+1)^2+4)'}",
                "[[2/(s^2 + 2s + 5)]]",
                "{num: 2, den: [1, 2, 5]}",
                "{NUM: [4/2], Den: [1 2 5]}",
                "{num: [2], den: [1,2,5]}",
                "{num: [2], den: [1,2,\n  5]}",
                "\n  num: [2]\n  den:\n  - 1\n  - 2\n  - 5",
                "\n\tnum: [2]\n\tden: [1, 2,\n\t\t5]",
                "{zeros: [], poles: [-1+2j, -1-2j], gain: 2}",
                "{poles: [-1 + 2i, \u22121 - 2i], gain: 2}",
                "{poles: [-1+2i -1-2i], gain: 2}",
                "{poles: [[-1, 2], [-1, -2]], gain: 2}",
                "{poles: [{re: -1, im: 2}, {re: -1, im: -2}], gain: 2}",
                "{A: [[0, 1], [-5, -2]], B: [[0], [1]], C: [[2, 0]], D: [[0]]}",
                "{a: [0 1; -5 -2], b: [0; 1], c: [2 0]}",
                "{A: [0, 1; -5, -2], B: [0, 1], C: [2, 0], D: 0}",
                "{A: [0 1;-5 -2;], B: [0 1]', C: '[2 0]', D: []}",
                "\n  A: [0 1\n     -5 -2]\n  B: [0\n      1]\n  C: [2 0];",
                "\n  A: [0 ...\n 1; -5 -2]\n  B: [0; 1]\n  C: [2 0]\n```",
                "\n  A: [0, 1\n     -5, -2]\n  B: [0; 1]\n  C: [2 0]",
                "\n  A:\n  - 0 1\n  - -5 -2\n  B: [0; 1]\n  C: [2 0]",
                "\n  A: |\n    0 1\n    -5 -2\n  B: [0; 1]\n  C: [2 0]",
                "{A: [0 2; -5 -1], B: [0; 1], C: [2 0], E: [2 0; 1 1], dt: 0}"
            })
    void everyFormGivesTheSameModel(String model) throws IOException {
        ContinuousModel plant = read("plant: " + model).continuous("plant");
        // 2/(5 − 9 + 6j) at 3 rad/s.
        assertThat(plant.order()).isEqualTo(2);
        assertThat(plant.response(3)
                        .get(0, 0)
                        .minus(new Complex(-8.0 / 52, -12.0 / 52))
                        .abs())
                .isLessThan(1e-14);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "10/(s(s+1) | plant: a bracket is not closed",
                "{num: [1, 2, ...], den: [1, 1]} | is not a number",
                "{num: [.nan], den: [1, 1]} | plant.num: \".nan\" is not finite",
                "{num: [1e999], den: [1, 1]} | finite range",
                "{A: [[0, 1], [0]], B: [[0], [1]], C: [[1, 0]], D: 0} | plant.A: row 2 has 1 entry but row 1 has 2",
                "{A: [0 1 -2 -3], B: [0; 1], C: [1 0]} | must be square",
                "{A: [0 1, -2 -3], B: [0; 1], C: [1 0]} | both commas and spaces",
                "{A: [0 1; -2 -3], B: [0; 1; 2], C: [1 0]} | plant.B: B is 3x1 but A is 2x2",
                "{A: -1, B: [1 1], C: 1, D: 3} | make it 1x2",
                "{A: [0 1; -2 -3], B: [0; 1], C: [1 0], E: [1 2; 2 4]} | plant.E: E is singular",
                "{A: -1, B: 1, C: 1, Ts: 0.1} | plant.Ts: this marks the model as discrete",
                "{A: -1, B: 1} | the key C is missing",
                "{A: -1, B: 1, C: 1, num: 1} | plant.num: unknown key",
                "{num: [0,416, 1], den: [1, 1]} | may be a decimal comma",
                "{num: 1, den: [1, 1], delay: 0,5} | write decimals with a point",
                "{numerator: 1, den: [1, 1]} | did you mean num?",
                "{num:1, den: [1, 1]} | space after the colon",
                "{num: 1, den: [1, 1], NUM: 2} | repeated from line 2",
                "{num: 1, den: [1, 1], delay: -1} | plant.delay: delay is -1",
                "{tf: exp(-s)/(s+1), delay: 1} | in one place only",
                "{poles: [-1+2j], gain: 1} | no conjugate",
                "[exp(-s)/(s+1), 1/(s+2)] | different dead times",
                "{num: [1, 2, den: [1]} | not valid YAML",
                "{file: absent.mat} | absent.mat: there is no such file",
                "rig.mat | write {file: rig.mat}",
                "1/(z-1) | write it in s",
                "[] | the list is empty",
                "{} | there is no model here"
            })
    void aBadModelIsRefusedAtItsLine(String model, String words) {
        assertThatThrownBy(() -> read("period: 1\nplant: " + model).continuous("plant"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("loop.yaml, line 2, plant")
                .hasMessageContaining(words);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.02",
                ".02",
                "2e-2",
                "20 ms",
                "20ms",
                "1/50",
                "1/50 s",
                "50 Hz",
                "0.05 kHz",
                "20000 \u00b5s",
                "0,02",
                "'0.02'",
                "20\u00a0ms"
            })
    void periods(String typed) throws IOException {
        assertThat(read("period: " + typed).period("period")).isEqualTo(0.02);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-1 | above 0",
                "0 Hz | not a finite time",
                "20 m | use s, ms",
                "1,000 | write 1.000 or 1000",
                "1/50 Hz | period or a rate",
                "fast | not a number",
                "[1, 2] | one number",
                "'' | found nothing"
            })
    void badPeriods(String typed, String words) {
        assertThatThrownBy(() -> read("period: " + typed).period("period"))
                .hasMessageContaining("line 1, period: ")
                .hasMessageContaining(words);
    }

    @Test
    void accessors() throws IOException {
        Section top = read("""
                format_version: 1
                Gain-Limit: 2*pi
                taps: 8
                filter in analog loop: Yes
                weight: null
                reference:
                  file: data\\move.csv
                  pieces:
                    - {start: 5 ms, coefficients: [1 -2]}
                    - {start: 1, coefficients: 3}
                """).allowOnly("gain_limit", "taps", "filter_in_analog_loop", "weight", "reference");
        assertThat(top.number("gain_limit")).isEqualTo(2 * Math.PI);
        assertThat(top.optionalWholeNumber("taps")).contains(8);
        assertThat(top.flag("filter_in_analog_loop")).isTrue();
        assertThat(top.optionalContinuous("weight")).isEmpty();
        assertThat(top.section("reference").path("file"))
                .isEqualTo(folder.resolve("data").resolve("move.csv"));
        List<Section> pieces = top.section("reference").sections("pieces");
        assertThat(pieces.get(0).seconds("start")).isEqualTo(0.005);
        assertThat(pieces.get(0).numbers("coefficients")).containsExactly(1, -2);
        assertThatThrownBy(() -> pieces.get(1).number("end"))
                .hasMessageContaining("line 10, reference.pieces: the key end is missing");
        assertThatThrownBy(() -> top.wholeNumber("gain_limit")).hasMessageContaining("give a whole number");
    }

    @Test
    void keysAreChecked() {
        assertThatThrownBy(() -> read("period: 1\nfliter: 2").allowOnly("period", "filter", "filter_in_analog_loop"))
                .hasMessageContaining("line 2, fliter: unknown key; did you mean filter?");
        assertThatThrownBy(() -> read("{\"period\": 1,\n\"Period\": 2}"))
                .hasMessageContaining("line 2, Period: this key is repeated from line 1");
        assertThatThrownBy(() -> read("format_version: 2\nnew_key: 1")).hasMessageContaining("newer than version 1");
        assertThatThrownBy(() -> read("a: 1\n---\na: 2")).hasMessageContaining("second YAML document");
        assertThatThrownBy(() -> read("# nothing")).hasMessageContaining("found nothing");
        assertThatThrownBy(() -> read("{\"a\": 1,\n\"b\": [1}")).hasMessageContaining("line 2: this is not valid JSON");
    }

    @Test
    void libraryRefusalsArePlacedOnce() throws IOException {
        Section top = read("plant:\n  tf: 1/s\n  delay: 20 ms\ntaps: 0");
        assertThat(top.continuous("plant").delay()).isEqualTo(0.02);
        assertThatThrownBy(() -> top.locating(() -> top.locating(() -> Checks.inRange("taps", 0, 1, 9))))
                .hasMessage(folder.resolve("loop.yaml") + ", line 4, taps: taps is 0; give a whole number from 1 to 9");
        assertThatThrownBy(() -> top.locating(() -> Checks.positive("delay", 0)))
                .hasMessageContaining("line 3, plant.delay: ");
        assertThatThrownBy(() -> top.locating(() -> Checks.positive("order", 0)))
                .hasMessageStartingWith("order is 0");
    }

    @Test
    void staticGains() throws IOException {
        Matrix gain = Matrix.of(new double[][] {{1, -2}, {0.5, 4}});
        for (String typed : List.of(
                "[1 -2; 1/2 4]",
                "[[1, -2], [0.5, 4]]",
                "[1 -2\n  .5 4]",
                "[[1, '-2'], ['1/2', 4]]",
                "{A: [], B: [], C: [[], []], D: [1 -2; .5 4]}")) {
            ContinuousModel model = read("weight: " + typed).continuous("weight");
            assertThat(model.order()).isZero();
            assertThat(model.d()).isEqualTo(gain);
        }
    }

    @Test
    void aSavedControllerReadsBackExactly() throws IOException {
        Random random = new Random(1);
        Matrix.Entries any = (i, j) -> Math.scalb(random.nextGaussian(), random.nextInt(200) - 100);
        DiscreteModel saved = Models.ss(
                Matrix.of(5, 5, any), Matrix.of(5, 2, any), Matrix.of(3, 5, any), Matrix.of(3, 2, any), 0.1 / 3);
        String json =
                "{\"format\": \"intersample-controller\", \"format_version\": 1, \"name\": \"k\", \"taps\": [[[1]]], \"num\": [1], \"den\": [1], \"period\": "
                        + saved.period() + ", \"A\": " + json(saved.a()) + ", \"B\": " + json(saved.b()) + ", \"C\": "
                        + json(saved.c()) + ", \"D\": " + json(saved.d()) + "}";
        Files.writeString(folder.resolve("k.json"), json);
        for (String problem : List.of("k: " + json, "{\"k\": " + json + "}", "k: {file: k.json}")) {
            Section top = read(problem);
            assertThat(Realizations.of(top.discrete("k", saved.period()))).isEqualTo(Realizations.of(saved));
            assertThatThrownBy(() -> top.discrete("k", 0.1)).hasMessageContaining("but 0.1 s is asked for");
            assertThatThrownBy(() -> top.continuous("k")).hasMessageContaining("marks the model as discrete");
        }
    }

    private static String json(Matrix matrix) {
        return Arrays.deepToString(matrix.toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252"})
    void encodings(String name) throws IOException {
        Charset charset = Charset.forName(name);
        for (String text : List.of(
                "# r\u00e9glage\r\nperiod: 250 \u00b5s\r\ngain: \u20132\r\n",
                "{\"period\": \"250 \u00b5s\",\r\"gain\": -2}")) {
            for (String mark : name.equals("UTF-32LE")
                    ? List.of("\ufeff")
                    : name.startsWith("UTF") ? List.of("", "\ufeff") : List.of("")) {
                Section top = Section.read(Files.write(folder.resolve("loop.txt"), (mark + text).getBytes(charset)));
                assertThat(top.period("period")).isEqualTo(250e-6);
                assertThat(top.number("gain")).isEqualTo(-2);
            }
        }
    }

    @Test
    void nestingListsAndAliasesAreLimited() {
        assertThatThrownBy(() -> read("a: " + "[".repeat(5000))).hasMessageContaining("nested past the limit");
        assertThatThrownBy(() -> read("{\"a\": " + "[".repeat(5000))).hasMessageContaining("nested past the limit");
        String tooLong = "[" + "1,".repeat(100_000) + "1]";
        assertThatThrownBy(() -> read("a: " + tooLong)).hasMessageContaining("past the limit of 100000 entries");
        assertThatThrownBy(() -> read("{\"a\": " + tooLong + "}").numbers("a"))
                .hasMessageContaining("past the limit of 100000 entries");
        String doubling = IntStream.range(0, 60)
                .mapToObj(k -> "k" + (k + 1) + ": &a" + (k + 1) + " [*a" + k + ", *a" + k + "]\n")
                .collect(Collectors.joining());
        assertThatThrownBy(() -> read("k0: &a0 1\n" + doubling)).hasMessageContaining("past the limit");
    }
}
