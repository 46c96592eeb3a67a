package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.Test;

/** The command simulate, and what the bench's keys do to redesign. */
class SimulateCommandTest extends CommandFixture {
    private static final String HUNTING_BUCK = """
            plant: 12(1 + 2e-7s)/((s/75398.22)^2 + s/150796.4 + 1)
            controller: 9000(1 + s/6e4)^2/(s(1 + s/1.5e6)^2)
            period: 2e-6
            limits: {u: [0, 0.9], y: [0, 4.096]}
            resolution: {y: 1 mV, u: 1/256}
            scenario: {duration: 2 ms, r: 3.3}
            """;

    private static final String CASCADE = """
            parameters: {kx: 2, kp: 8, ki: 10, m: 1}
            inputs: [r]
            plant: |
              v = f/(m*s)
              x = v/s
            controller: |
              wanted = kx*(r - x)
              f = (kp + ki/s)*(wanted - v)
            digital_controller: |
              f = (kp + ki*0.01*z/(z - 1))*(wanted - v)
            error: r - x
            period: {wanted: 0.02, f: 0.01}
            variants: {light: {m: 0.2}}
            limits: {f: [-3, 3]}
            scenario: {duration: 12, r: 1}
            """;

    @Test
    void limitCycleOfADiagramIsPlottedUpToTheNextStep() throws IOException {
        String hunting = CASCADE.replace("{duration: 12, r: 1}", "{duration: 100, r: [[0, 1.005], [80, 2]]}")
                + "resolution: {f: 0.1, x: 0.01}\n";
        Run run = on(
                "simulate",
                hunting,
                "--method",
                "tustin",
                "--out",
                folder.resolve("out").toString());
        assertThat(run.out()).as(run.err()).contains("There is a limit cycle");
        List<String> rows = Files.readAllLines(folder.resolve("out/simulate/cycle-tustin-r-minus-x.csv"));
        assertThat(Double.parseDouble(rows.get(rows.size() - 1).split(",", -1)[1]))
                .isStrictlyBetween(79.9, 80.0);
    }

    @Test
    void methodThatDoesNotSuitTheLoopCostsOnlyItsOwnRun() throws IOException {
        String coupled = """
                plant: [["1/(s+1)", 0], [0, "2/(s+1)"]]
                controller: {A: [[-1]], B: [[1, 1]], C: [[1], [1]], D: [[1, 0], [0, 1]]}
                period: 0.1
                """;
        assertThat(on("simulate", coupled, "--method", "matched,tustin").out())
                .contains("matched was not run")
                .containsPattern("tustin +nominal");
        assertThat(on("simulate", coupled, "--method", "matched").err()).contains("channel by channel");
    }

    @Test
    void itSaysWhatHappenedAndSavesPlotsAndSamples() throws IOException {
        Run run = on(
                "simulate",
                HUNTING_BUCK,
                "--method",
                "tustin",
                "--out",
                folder.resolve("out").toString());
        assertThat(run.out().replace('\n', ' '))
                .contains("There is a limit cycle", "14 bits in place of 8", "A simulation is no proof");
        assertThat(folder.resolve("out/simulate/cycle-tustin-u.csv")).exists();
        assertThat(folder.resolve("out/simulate/signal-y.csv")).content().contains("tustin,", "analog, without limits");
        List<String> rows = Files.readAllLines(folder.resolve("out/simulate/samples-tustin.csv"));
        assertThat(rows).hasSize(1 + 8001).startsWith("time (s),r,load,y,r - y,u", "0.0,3.3,0.0,0.0,3.3,0.8984375");
    }

    @Test
    void theUsersOwnDesignAndTheWorstPlantRunToo() throws IOException {
        List<Section> designs = json("simulate", CASCADE).sections("designs");
        assertThat(designs.stream().map(design -> design.text("method"))).contains("tustin", "digital_controller");
        for (Section design : designs) {
            assertThat(design.section("signals").section("f").number("highest")).isEqualTo(3);
            assertThat(design.section("signals").section("x").number("last")).isCloseTo(1, within(1e-4));
            assertThat(design.has("limit_cycle")).isFalse();
            assertThat(design.section("worst").text("plant")).isEqualTo("light");
        }
    }

    @Test
    void aRedesignAdvisesOfALimitCycleAndOfAFailureToRecover() throws IOException {
        Section result = json("redesign", HUNTING_BUCK, "--method", "tustin");
        assertThat(result.text("advice")).contains("There is a limit cycle", "14 bits");
        assertThat(result.section("bench").section("limit_cycle").number("peak_to_peak"))
                .isBetween(0.002, 0.008);
        Run lost = on("redesign", CASCADE.replace("r: 1}", "r: 1}\nrate_limits: {f: 0.1}"), "--method", "tustin");
        assertThat(lost.out().replace('\n', ' ')).contains("Recommended only with care", "The loop does not recover");
        assertThat(json("redesign", SERVO, "--method", "tustin").has("bench")).isFalse();
    }

    @Test
    void theFilesLimitsReachTheCodeAndAFlagReplacesThem() throws IOException {
        String out = folder.resolve("out").toString();
        assertThat(on("discretize", HUNTING_BUCK + "rate_limits: {u: 5e4}", "--precision", "q15", "--out", out)
                        .status())
                .isZero();
        assertThat(folder.resolve("out/discretize/tustin.h"))
                .content()
                .contains("TUSTIN_INPUT_UNIT 1.25E-4", "rises by at most 3640.89 counts");
        assertThat(on("redesign", CASCADE, "--method", "tustin", "--limits=-5,4", "--out", out)
                        .status())
                .isZero();
        assertThat(folder.resolve("out/redesign/digital_controller.h"))
                .content()
                .contains(
                        "_F_HIGH (4.0)",
                        "_KI (10.0)",
                        "f = (kp + ki*0.01*z/(z - 1))*(wanted - v)",
                        "The loop is stable with these coefficients")
                .doesNotContain("DIGITAL_CONTROLLER_M ");
    }

    @Test
    void fixedPointNamesTheMissingRangesBeforeAnyWork() throws IOException {
        Run run = on(
                "redesign",
                CASCADE,
                "--precision",
                "q31",
                "--out",
                folder.resolve("out").toString());
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("the range of r, x, wanted, v;");
        assertThat(run.out()).isEmpty();
    }

    @Test
    void aDesignWithoutCodeIsNamedAndTheOthersRun() throws IOException {
        String problem = "plant: 0.1/(s+1)\ncontroller: (10s+10)/(s+56)\nperiod: 0.07\nlimits: {u: [-0.0015, 0.0015]}";
        List<Section> designs = json(
                        "simulate", problem, "--method", "zoh,tustin", "--precision", "q15", "--input-range", "1")
                .sections("designs");
        assertThat(designs.get(0).has("signals")).isTrue();
        assertThat(designs.get(1).text("failure")).contains("q15 is too short");
    }
}
