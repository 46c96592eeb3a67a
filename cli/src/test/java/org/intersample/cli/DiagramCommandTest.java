package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagramCommandTest extends CommandFixture {
    private static final String DRIVE = example("drive");
    private static final String UNTUNED = DRIVE.replaceAll("tune:.*\n", "");
    private static final String MOTOR = "plant: 250/(s(s+2))\nperiod: 0.005\ncomputation_delay: 0.002\n";
    private static final String EQUATIONS = """
            parameters: {kp: 20, ki: 250, kd: 0.36}
            inputs: [r]
            plant: y = 250*u/(s*(s + 2))
            controller: u = kp*(0.5*r - y) + ki/s*(r - y) - kd*s/(0.002*s + 1)*y
            error: r - y
            period: 0.005
            computation_delay: 0.002
            """;

    private Section design(String problem, String method) throws IOException {
        return json("redesign", problem, "--method", method).sections("designs").stream()
                .filter(design -> design.text("method").equals(method))
                .findFirst()
                .orElseThrow();
    }

    private void assertSameFigures(Section first, Section second, double share) {
        for (String figure : List.of("degradation", "noise_ratio", "peak_sensitivity")) {
            assertThat(first.number(figure)).as(figure).isCloseTo(second.number(figure), withinPercentage(100 * share));
        }
    }

    @Test
    void printsOldAndNewGainsReadyToPaste() throws IOException {
        String out = on("redesign", DRIVE).out();
        assertThat(out)
                .contains("Recommended: retuned", "iref from r, wf at 1 kHz")
                .containsPattern("kpi +4.5 +3\\.\\d+ \\(-2\\d%\\)");
        String pasted = out.lines()
                .filter(line -> line.strip().startsWith("kpi: "))
                .findFirst()
                .orElseThrow();
        Section again = design(UNTUNED.replaceAll("kpi: .*}", pasted + "}"), "tustin");
        assertThat(again.number("spectral_radius"))
                .isEqualTo(design(DRIVE, "retuned").number("spectral_radius"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "(r - wf)|(r - wff)|10|wff",
                "Kt*i - load|w*i - load|7|linear",
                "wf = w/|i = w/|8|twice",
                "w/(0.0005*s + 1)|w + v|8|feedthrough",
                "error: r - w|error: r - q|12|q is not known",
                "iref: 1 ms, v|v|13|iref has no period",
                "v: 100 us}\\ncomp|v: 333 us}\\ncomp|13|common tick",
                "{iref: 500 us|{w: 500 us|14|w is no task",
                "[kpi,|[kpx,|15|kpx"
            })
    void refusesWithTheLine(String right, String wrong, int line, String cause) throws IOException {
        Run run = on("redesign", DRIVE.replace(right.translateEscapes(), wrong.translateEscapes()));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(cause).containsPattern("\\b" + line + "\\b");
    }

    @Test
    void equationsWithoutAnErrorAreToldWhatIsMissing() throws IOException {
        assertThat(on("redesign", EQUATIONS.replace("inputs: [r]\n", "").replace("error: r - y\n", ""))
                        .err())
                .contains("error: r - y");
        assertThat(on("discretize", EQUATIONS).err()).contains("written as equations");
    }

    @Test
    void warnsOfAnUnusedSignalAndListsAMethodThatNeedsAPlainLoop() throws IOException {
        Run run = on(
                "redesign", UNTUNED.replace("controller: |", "  spare = w/s\ncontroller: |"), "--method", "tustin,fir");
        assertThat(run.err()).contains("nothing uses the signal spare");
        assertThat(run.out()).contains("fir: it needs a plain loop");
        assertThat(on("redesign", UNTUNED).out())
                .contains("zoh", "firmware's gains")
                .doesNotContain("plain loop");
    }

    @Test
    void variantsGiveOtherValuesOrOtherEquations() throws IOException {
        Section variants = design(UNTUNED + """
                        variants:
                          heavy: {J: 3e-4}
                          same: w = (Kt*i - load)/(3e-4*s + b)
                          slow:
                            plant: |
                              late = exp(-0.0002*s)*w
                              wf = late/(0.0005*s + 1)
                        """, "tustin").section("variants");
        assertSameFigures(variants.section("heavy"), design(UNTUNED.replace("J: 1.5e-4", "J: 3e-4"), "tustin"), 1e-6);
        assertSameFigures(variants.section("same"), variants.section("heavy"), 1e-6);
        assertThat(variants.section("slow").number("peak_sensitivity"))
                .isGreaterThan(variants.section("nominal").number("peak_sensitivity"));
    }

    @Test
    void warnsOfAVariantThatLeavesThePlantAsItIs() throws IOException {
        assertThat(on("redesign", UNTUNED + "variants: {hot: {kpi: 3}}\n", "--method", "tustin")
                        .err())
                .contains("hot", "only the plant varies");
    }

    @Test
    void tolerancesReachParametersBlocksAndDelays() throws IOException {
        String blocks = EQUATIONS
                        .replace("250*u/(s*(s + 2))", "G*u")
                        .replace("kd: 0.36}", "kd: 0.36, g: 250 +-10%}")
                        .replace("delay: 0.002", "delay: 2 ms +-25%")
                + "blocks: {G: {num: [g], den: [1, 2, 0]}}\n";
        Section worst = design(blocks, "tustin");
        assertThat(worst.text("noise_ratio_plant")).isEqualTo("g=275 delay of u=0.0025");
        Section corner = design(EQUATIONS.replace("250*u", "275*u").replace("delay: 0.002", "delay: 0.0025"), "tustin");
        assertThat(worst.number("noise_ratio")).isCloseTo(corner.number("noise_ratio"), withinPercentage(1e-4));
    }

    @Test
    void aPidWithTwoDegreesIsItsEquation() throws IOException {
        assertSameFigures(
                design(MOTOR + "controller: pid2(20, 250, 0.36, 0.002, 0.5, 0)\n", "tustin"),
                design(EQUATIONS, "tustin"),
                1e-4);
        assertSameFigures(
                design(MOTOR + "controller: pidstd2(20, 0.08, 0.018, 9, 0.5, 0)\n", "tustin"),
                design(EQUATIONS, "tustin"),
                1e-4);
        Section ofCall =
                design(MOTOR + "controller: pid2(20, 250, 0.36, 0.002, 0.5, 0)\ntune: [kp, ki, kd]\n", "retuned");
        assertSameFigures(ofCall, design(EQUATIONS + "tune: [kp, ki, kd]\n", "retuned"), 0.01);
        assertThat(on("redesign", MOTOR + "controller: pid2(20, 250, 0.36)\n").err())
                .contains("ideal derivative");
    }

    @Test
    void textbookArgumentsAreNoFactors() throws IOException {
        String textbook = """
                blocks: {G: 250/(s*(s + 2))}
                inputs: [R]
                plant: Y(s) = G(s)U(s)
                controller: U(s) = 20*(0.5R(s) - Y(s)) + 250/s*(R( s ) - Y(s)) - 0.36*s/(0.002*s + 1)*Y(s)
                error: R(s) - Y(s)
                period: 0.005
                computation_delay: 0.002
                """;
        assertSameFigures(design(textbook, "tustin"), design(EQUATIONS, "tustin"), 1e-9);
        assertThat(json("redesign", textbook + "digital_controller: U(z) = 10*(R(z) - Y(z)) - 70*(1 - 1/z)*Y(z)\n")
                        .sections("designs")
                        .get(0)
                        .number("peak_sensitivity"))
                .isEqualTo(
                        json("redesign", EQUATIONS + "digital_controller: u = 10*(r - y) - 70*(1 - 1/z)*y\n")
                                .sections("designs")
                                .get(0)
                                .number("peak_sensitivity"),
                        within(1e-9));
    }

    @Test
    void variantsAreListedByNameAndTheirBlocksAreDescribed() throws IOException {
        String problem = EQUATIONS.replace("250*u/(s*(s + 2))", "G*u")
                + "blocks: {G: 250/(s(s+2))}\nvariants: {heavy: {G: 200/(s(s+2))}, slow: y = G*u/(0.001s + 1)}\n";
        assertThat(on("redesign", problem, "--method", "tustin").out())
                .contains("Read 2 variants: heavy, slow\n", "Read variants.heavy.G: expression; order 2, gain 100/s");
    }

    @Test
    void tasksMayDifferByCaseAlone() throws IOException {
        assertSameFigures(design(UNTUNED.replace("iref", "V"), "tustin"), design(UNTUNED, "tustin"), 1e-9);
    }

    @Test
    void aPlainLoopIsRetunedByItsParametersOrItsCall() throws IOException {
        Section byName = design(
                MOTOR
                        + "parameters: {kp: 20, ti: 0.08, ki: kp/ti}\ncontroller: kp + ki/s + 0.36s/(0.002s + 1)\ntune: [kp, ti]\n",
                "retuned");
        Section byCall = design(MOTOR + "controller: pid(20, 250, 0.36, 0.002)\ntune: [Kp, Ki]\n", "retuned");
        assertSameFigures(byName, byCall, 0.01);
        assertThat(byCall.section("parameters").keys()).containsExactly("Kp", "Ki");
        assertThat(on("redesign", MOTOR + "controller: pid(20, 250, 0.36, 0.002)\ntune: [Kp, Ki, Kd]\n")
                        .out())
                .contains("Recommended: retuned", "  Kp: ");
    }

    @ParameterizedTest
    @CsvSource({"80 ms, true", "0.002 min, true", "0.08 s, false", "8e-2 s, false", "80m, false", "0.08, false"})
    void gainWhoseUnitChangesItsNumberGetsAWarning(String time, boolean warned) throws IOException {
        String problem =
                MOTOR + "parameters: {ti: " + time + "}\ncontroller: 20 + 20/(ti*s) + 0.36s/(0.002s + 1)\ntune: [ti]\n";
        assertThat(on("redesign", problem, "--method", "tustin")
                        .err()
                        .contains("ti is written as \"" + time + "\", which is 0."))
                .isEqualTo(warned);
    }

    @Test
    void firmwareInZIsRetunedAsItIsWritten() throws IOException {
        String firmware =
                "digital_controller: u = (kp + ki*0.005*z/(z - 1))*(r - y) - kd*(z - 1)/(0.005*z)*y\ntune: [kp, ki, kd]\n";
        Section plain = json(
                "redesign",
                MOTOR + "parameters: {kp: 20, ki: 250, kd: 0.36}\ncontroller: kp + ki/s + kd*s/(0.002s + 1)\n"
                        + firmware);
        assertThat(plain.text("recommendation")).isEqualTo("retuned");
        // This is the peak of 1/|1 + K(z)*P(z)| on the unit circle, with P the hold model of the delayed plant.
        assertThat(plain.sections("designs").get(0).number("peak_sensitivity")).isCloseTo(2.99516, within(1e-4));
    }

    @Test
    void sweepSaysHowSlowlyEachTaskMayRun() throws IOException {
        assertThat(on("sweep", UNTUNED, "--max-degradation", "1.8").out())
                .containsPattern("all +tustin +iref: 1\\.\\d+ ms, v: 1\\d\\d")
                .containsPattern("iref +tustin +1(\\.\\d)? ms");
        assertThat(json("sweep", UNTUNED, "--task", "iref", "--values", "1ms,2ms")
                        .sections("points")
                        .get(1)
                        .section("periods")
                        .number("v"))
                .isEqualTo(1e-4);
        assertThat(on("sweep", UNTUNED, "--task", "w").err()).contains("--task", "iref, v");
    }

    @Test
    void sweepSavesItsPlot() throws IOException {
        Path out = folder.resolve("out");
        assertThat(on("sweep", UNTUNED, "--values", "100us,200us", "--out", out.toString())
                        .err())
                .contains("Saved");
        assertThat(out.resolve("sweep/sweep-degradation.png")).isNotEmptyFile();
        assertThat(out.resolve("sweep/sweep-degradation.csv")).content().contains("tustin,1.0E-4,1.74");
    }

    /** Near the Nyquist frequency, prewarping scales the integrator many times, so such gains are useless without it. */
    @Test
    void sweepSaysWhenItsGainsNeedPrewarping() throws IOException {
        String problem = """
                parameters: {ki: 0.6}
                inputs: [r]
                plant: y = 0.6*u/(470e-6*s + 0.0125)
                controller: u = (0.03 + ki/s)*(s^2 + 10*s + 628^2)/(s^2 + 300*s + 628^2)*(r - y)
                error: r - y
                period: 0.5 ms
                tune: [ki]
                """;
        assertThat(on("sweep", problem, "--method", "retuned", "--values", "1ms", "--max-degradation", "1.5")
                        .out())
                .contains("On retuned with u slowed: These gains need Tustin's conversion prewarped at");
    }

    @Test
    void reportDrawsTheDiagramWithItsSignsAndRates() throws IOException {
        Path out = folder.resolve("out");
        assertThat(on(
                                "redesign",
                                UNTUNED.replace("error: r - w", "error: r - w # <b>"),
                                "--method",
                                "tustin",
                                "--out",
                                out.toString())
                        .status())
                .isZero();
        String drawing = Files.readString(out.resolve("redesign/diagram.svg"));
        assertThat(drawing)
                .contains("task at 1 kHz, delay 500 us", "task at 10 kHz", ">− wf<", ">+ r<", ">− load<")
                .doesNotContain("<b>");
        assertThat(Files.readString(out.resolve("redesign.html"))).contains(drawing.strip());
    }
}
