package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.inversion.Reference;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
    private static final String SERVO = "plant: 10/(s(s+1))\ncontroller: (0.416s+1)/(0.139s+1)\nperiod: 0.157\n";

    @TempDir
    Path folder;

    private record Run(int status, String out, String err) {}

    private static Run run(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        return new Run(Main.run(new PrintWriter(out), new PrintWriter(err), arguments), out.toString(), err.toString());
    }

    private Run on(String command, String problem, String... flags) throws IOException {
        return run(Stream.concat(
                        Stream.of(
                                command,
                                Files.writeString(folder.resolve("problem.yaml"), problem)
                                        .toString()),
                        Stream.of(flags))
                .toArray(String[]::new));
    }

    private Section json(String command, String problem, String... flags) throws IOException {
        Run run = on(
                command,
                problem,
                Stream.concat(Stream.of("--json"), Stream.of(flags)).toArray(String[]::new));
        assertThat(run.status()).as(run.err()).isZero();
        return Section.read(Files.writeString(folder.resolve("result.json"), run.out()));
    }

    private static String example(String name) {
        return run("example", name).out();
    }

    @Test
    void redesignGivesBoundsAndControllers() throws IOException {
        Section result = json(
                "redesign",
                SERVO + "weight: 6.7/(s+0.067)\n",
                "--method",
                "tustin,fir-first-order",
                "--taps",
                "2",
                "--upsampling",
                "5");
        assertThat(result.wholeNumber("upsampling")).isEqualTo(5);
        List<Section> designs = result.sections("designs");
        assertThat(designs.get(0).section("error").number("lower")).isCloseTo(1.8838626, within(1e-7));
        assertThat(designs.get(1).section("objective").number("upper")).isCloseTo(0.43522321, withinPercentage(0.01));
        assertThat(designs.get(1).discrete("controller", 0.157).taps()).hasSize(2);
    }

    @Test
    void unstableLoopIsAResultWithoutCoefficients() throws IOException {
        Run run = on("redesign", SERVO, "--method", "tustin", "--period", "420 ms");
        assertThat(run.status()).isZero();
        assertThat(run.out()).contains("UNSTABLE", "spectral radius").doesNotContain("Coefficients", "Recommended");
        assertThat(json("analyze", example("lag-loop").replace("-0.95", "-30.95"))
                        .has("hinf"))
                .isFalse();
    }

    @Test
    void savedControllerAndPrintedCoefficientsReadBackWithTheSameError() throws IOException {
        Path out = folder.resolve("out");
        Run first = on(
                "redesign",
                SERVO,
                "--method",
                "low-order",
                "--out",
                out.toString(),
                "--precision",
                "float",
                "--limits=-5,5");
        assertThat(out.resolve("redesign/low_order.c")).content().contains("float");
        assertThat(out.resolve("redesign.html"))
                .content()
                .contains(
                        "Gain of the weighted error",
                        "Closed-loop gain",
                        "Control after",
                        "Fast sampling against",
                        "Exported code");
        double error = Section.read(out.resolve("redesign/result.json"))
                .sections("designs")
                .get(0)
                .section("error")
                .number("upper");
        for (String own : List.of(
                " {file: out/redesign/low_order.json}",
                first.out().substring(first.out().indexOf("\n  num:")))) {
            assertThat(json("redesign", SERVO + "digital_controller:" + own, "--method", "zoh")
                            .sections("designs")
                            .get(1)
                            .section("error")
                            .number("upper"))
                    .isCloseTo(error, within(1e-10));
        }
    }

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
    void sweepMeetsAGivenError() throws IOException {
        Section result = json(
                "sweep",
                SERVO,
                "--method",
                "tustin,low-order",
                "--values",
                "50ms,0.1,0.2",
                "--max-error",
                "1",
                "--out",
                folder.resolve("out").toString());
        assertThat(result.sections("points")).hasSize(6);
        assertThat(result.sections("slowest").get(0).section("error").number("upper"))
                .isBetween(0.97, 1.0);
        assertThat(result.section("cheapest").text("method")).isEqualTo("low-order");
        assertThat(folder.resolve("out/sweep/cheapest.c")).exists();
    }

    @Test
    void referenceFromACsvFileTracksLikeTheSameMove() throws IOException {
        Reference move = Reference.move(0.4, 0.4, 1, 3);
        Files.writeString(
                folder.resolve("move.csv"),
                "time;position\n"
                        + IntStream.rangeClosed(0, 240)
                                .mapToObj(k -> k / 200.0 + ";" + move.value(k / 200.0))
                                .collect(Collectors.joining("\n"))
                                .replace('.', ','));
        String problem = "plant: 50/(s^2(s+30))\nperiod: 0.02\nduration: 1.2\nreference: ";
        double exact = json(
                        "invert", problem + "{move: {start: 0.4, duration: 0.4, distance: 1}}", "--method", "optimal")
                .sections("methods")
                .get(0)
                .number("l2");
        assertThat(json("invert", problem + "{file: move.csv}", "--method", "optimal")
                        .sections("methods")
                        .get(0)
                        .number("l2"))
                .isCloseTo(exact, withinPercentage(5));
    }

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
                "filter_in_analog_loop: true|no filter"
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

    @Test
    void noSolutionExitsWithThreeAndLeavesEarlierOutput() throws IOException {
        String problem = "plant: 1/(s-1)\ncontroller: 3\nperiod: 0.1\ntaps: 2\n";
        Path out = folder.resolve("out");
        String before = on("redesign", problem, "--method", "fir", "--json", "--out", out.toString())
                .out();
        Run run = on("redesign", problem + "gain_limit: 0.5", "--method", "fir", "--out", out.toString());
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("no stabilizing FIR", "try");
        assertThat(out.resolve("redesign/result.json")).hasContent(before);
    }

    @Test
    void scriptStopsAtItsFirstErrorAndNamesTheLine() throws IOException {
        Run run = on("script", "var a = tf(\"1/s\")\n    .times(2);\n\nvar b = tf(\"1/(s\");\n");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("line 4", "not closed");
    }

    @Test
    void outputDoesNotDependOnTheLocale() throws IOException {
        String expected = on("redesign", SERVO, "--method", "tustin,iir").out();
        Locale before = Locale.getDefault();
        try {
            Locale.setDefault(Locale.forLanguageTag("tr-TR"));
            assertThat(on("redesign", SERVO, "--method", "TUSTIN,IIR").out()).isEqualTo(expected);
        } finally {
            Locale.setDefault(before);
        }
    }
}
