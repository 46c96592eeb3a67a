package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.Test;

class RedesignCommandTest extends CommandFixture {
    @Test
    void aVariantThatIsNoPlantIsShownTheForm() throws IOException {
        String loop = "parameters: {J: 2}\nplant: 1/(J*s+1)\ncontroller: 1 + 1/s\nperiod: 0.1\nvariants:\n  light: ";
        for (String variant : new String[] {"{J: 1}", "{plant: 1/(s+1)}"}) {
            assertThat(on("redesign", loop + variant).err())
                    .contains("line 6", "variants.light", "a variant is a whole plant");
        }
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
        Run run = on("redesign", SERVO, "--method", "tustin", "--period", "420 ms", "--verbose");
        assertThat(run.status()).isZero();
        assertThat(run.out()).contains("UNSTABLE", "spectral radius").doesNotContain("u[k]", "Recommended");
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
                "--limits=-5,5",
                "--verbose");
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
    void jsonJudgesTheAnalogLoopAndEveryDesign() throws IOException {
        Section result = json(
                "redesign",
                "plant: 1/(s+1)\ncontroller: 2 + 2/s\nperiod: 0.5\ndigital_controller: 1\n",
                "--method",
                "tustin,tuned");
        Section tustin = result.sections("designs").get(0);
        assertThat(tustin.number("spectral_radius")).isCloseTo(0.595438, within(1e-6));
        assertThat(tustin.section("variants").section("nominal").number("degradation"))
                .isEqualTo(tustin.number("degradation"));
        assertThat(result.section("analog").section("margins").number("phase")).isCloseTo(90, within(1e-6));
        assertThat(result.section("analog").sections("load_steps").get(0).number("peak"))
                .isCloseTo(0.25, within(1e-6));
        assertThat(result.sections("designs")
                        .get(2)
                        .sections("load_steps")
                        .get(0)
                        .number("offset"))
                .isCloseTo(0.5, within(1e-12));
        assertThat(result.text("robustness")).contains("not checked");
    }

    @Test
    void prewarpIsAKeyInEitherUnit() throws IOException {
        String resonant = "plant: 1/(0.002s + 0.1)\ncontroller: 5 + 500s/(s^2 + (100*pi)^2)\nperiod: 1e-4\n";
        assertThat(on("redesign", resonant, "--method", "tustin").out()).contains("resonator at 50 Hz");
        for (String prewarp : List.of("50 Hz", "100*pi")) {
            assertThat(on("redesign", resonant + "prewarp: " + prewarp, "--method", "tustin")
                            .out())
                    .contains("Recommended: tustin");
        }
    }

    @Test
    void tolerancesAndVariantsAreReadWithTheirNames() throws IOException {
        String problem = """
                parameters: {k: 1 ±20%, T: 0.7..1.3, unused: 3 +-1}
                plant: k/(T*s + 1)
                controller: 2 + 2/s
                period: 0.2
                variants:
                  'with "lag" <b>': 1/((s+1)(0.1s+1))
                """;
        Section tuned = json("redesign", problem, "--method", "tuned")
                .sections("designs")
                .get(0);
        assertThat(tuned.section("variants").keys())
                .hasSize(6)
                .contains("nominal", "with \"lag\" <b>", "k=1.2 T=0.7")
                .first()
                .isEqualTo(tuned.text("degradation_plant"));
        assertThat(tuned.section("inside_tolerances").keys()).hasSize(16);
        Run run = on(
                "redesign",
                problem,
                "--method",
                "tuned",
                "--out",
                folder.resolve("out").toString());
        assertThat(run.err()).contains("unused", "not checked");
        assertThat(run.out().replace('\n', ' ')).contains("1 variant, 4 corners and 16 points", "no proof");
        assertThat(folder.resolve("out/redesign.html")).content().doesNotContain("<b>");
        assertThat(folder.resolve("out/redesign/load-step.csv")).content().contains("tuned (high)");
    }

    @Test
    void differentDeadTimesLeaveTheOtherMethodsRunning() throws IOException {
        String problem = """
                plant: [["exp(-s)/(10s+1)", "0.3exp(-3s)/(8s+1)"], [0, "exp(-2s)/(5s+1)"]]
                controller: [[2 + 0.2/s, 0], [0, 1 + 0.2/s]]
                period: 1
                """;
        List<Section> designs = json(
                        "redesign",
                        problem,
                        "--method",
                        "tustin,iir",
                        "--out",
                        folder.resolve("out").toString())
                .sections("designs");
        assertThat(designs.get(0).number("degradation")).isGreaterThan(1);
        assertThat(designs.get(0).has("error")).isFalse();
        assertThat(designs.get(1).text("failure")).contains("different dead times");
        assertThat(folder.resolve("out/redesign/tustin.c")).exists();
    }

    @Test
    void measuredPlantIsFittedShownAndSaved() throws IOException {
        ContinuousModel plant = tf("10/(s(s+1))");
        Files.writeString(
                folder.resolve("sweep.csv"),
                "Frequency (rad/s),Real,Imaginary\n"
                        + IntStream.range(0, 60)
                                .mapToDouble(k -> 0.05 * Math.pow(1.09, k))
                                .mapToObj(w -> w + "," + plant.response(w).re(0, 0) + ","
                                        + plant.response(w).im(0, 0))
                                .collect(Collectors.joining("\n")));
        Function<String, String> problem = given -> SERVO.replace("10/(s(s+1))", given);
        double exact = json("redesign", SERVO, "--method", "tustin")
                .sections("designs")
                .get(0)
                .number("degradation");
        assertThat(on(
                                "redesign",
                                problem.apply("{file: sweep.csv}"),
                                "--method",
                                "tustin",
                                "--out",
                                folder.resolve("out").toString())
                        .out())
                .contains("the data end at");
        assertThat(json("redesign", problem.apply("{file: out/redesign/fit-plant.yaml}"), "--method", "tustin")
                        .sections("designs")
                        .get(0)
                        .number("degradation"))
                .isCloseTo(exact, withinPercentage(1e-4));
    }

    @Test
    void defaultOutputIsTheDecisionOnOneScreen() throws IOException {
        String out = on("redesign", example("buck")).out();
        assertThat(out)
                .contains("Read plant", "Recommended: tuned.", "u[k] =", "--out results")
                .doesNotContain("Each design", "\nlow-order", "nominal plant alone");
        assertThat(out.replace('\n', ' '))
                .contains("--verbose adds fir-first-order, fir, iir, truncation and low-order.");
        assertThat(out.lines().toList()).hasSizeLessThanOrEqualTo(24).allMatch(line -> line.length() <= 100);
    }

    @Test
    void pageGivesEachDesignOneSectionAndMarksNominalFigures() throws IOException {
        Path out = folder.resolve("out");
        String problem = SERVO + "variants: {light: 11/(s(s+1))}\n";
        assertThat(on("redesign", problem, "--method", "tustin,tuned-lead", "--out", out.toString())
                        .out())
                .contains("peak sens.  phase margin*  overshoot*  load peak*  mult.")
                .doesNotContain("--verbose adds");
        // AssertJ would take minutes to search the images and scripts.
        String page =
                Files.readString(out.resolve("redesign.html")).replaceAll("(?s)<(figure|script|style)>.*?</\\1>", "");
        assertThat(page)
                .contains("Columns with a * are for the nominal plant alone.")
                .containsOnlyOnce("<h3>tuned-lead</h3>")
                .containsSubsequence("<h3>tustin</h3>", "<pre>", "<h3>tuned-lead</h3>", "<pre>", "Exported code</h2>");
        assertThat(page.substring(page.indexOf("Exported code</h2>"))).doesNotContain("<h3>");
        assertThat(page.substring(page.indexOf("<nav>"), page.indexOf("</nav>")))
                .doesNotContain("tustin", "tuned");
    }

    @Test
    void prewarpedTustinJoinsWhereThereIsAResonator() throws IOException {
        String resonant =
                "plant: 1/(s+0.1)\ncontroller: 1 + 0.2s/(s^2+0.09)\nperiod: 0.2\ntaps: 2\nsensitivity_limit: 1.5\n";
        assertThat(on("redesign", resonant, "--json").out())
                .contains(
                        "\"recommendation\": \"tustin-prewarped\"", "\"lost-resonator\"", "\"sensitivity_limit\": 1.5");
        assertThat(on("discretize", resonant, "--method", "tustin-prewarped", "--period", "11")
                        .out())
                .contains("resonator at 0.0477 Hz");
    }
}
