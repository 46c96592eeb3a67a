package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.io.export.Cascades.export;
import static org.intersample.io.export.Cascades.on;
import static org.intersample.io.export.Cascades.plusMinus;
import static org.intersample.io.export.Cascades.task;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.io.report.OutputFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The C code of diagrams, compiled with every warning as an error. */
class DiagramCodeTest {
    @TempDir
    Path directory;

    @Test
    void itCarriesTheUsersNamesAndFormsEachDifferenceOnce() {
        ExportedDiagram drive = Cascades.drive()
                .withLimits("v", plusMinus(24))
                .quoting(Map.of("kpi", 4.5), Map.of("v", "v = (kpi + kii/s)*(iref - i) */"))
                .all();
        assertThat(text(drive, "k.h"))
                .contains(
                        "double k_iref_step(k_state *state, double r, double wf);",
                        "double k_v_step(k_state *state, double iref, double i);",
                        "#define K_KPI (4.5)",
                        "#define K_V_HIGH (24.0)",
                        "/* v = (kpi + kii/s)*(iref - i) * /",
                        "Call it every 0.001 s");
        assertThat(text(drive, "k.c"))
                .contains("const double iref_minus_i = iref - i;", "4.613 * iref_minus_i + 0.22")
                .doesNotContain("for (", "[");
        assertThat(text(drive, "k_v_coefficients.h")).contains("K_V_DCL_PI_SERIES_KI", "Its input e is iref - i");
    }

    static Stream<DiscreteModel> tasksOfThreeInputs() {
        double h = 0.01;
        return Stream.of(
                on("0.6 + 2/s", h, 1, -1, 0).plus(on("0.016s/(0.04s + 1)", h, 0, -1, 0)),
                on("3 + 20/s", h, -1, 1, 1),
                on("0.3 + 2/s", h, 1, -1, 0).plus(on("1/48", h, 0, 0, 1)),
                on("0.4 + 25s/(s^2 + 900)", h, 0, 1, -1).plus(on("s/(0.02s + 1)", h, 0.1, 0, 0)),
                on("(s + 3)/(s^2 + s + 9)", h, 1, 0.5, -2),
                Models.gain(Matrix.row(1, -1, 0.5), h).then(Models.fir(new double[] {1, -0.5, 0.25}, h)));
    }

    @ParameterizedTest
    @MethodSource("tasksOfThreeInputs")
    void withinItsLimitsATaskComputesTheLinearDesign(DiscreteModel controller) throws Exception {
        double[] inputs = IntStream.range(0, 600)
                .mapToDouble(k -> (k * k % 37 - 18) * 3 / 32.0)
                .toArray();
        double[] expected = Controllers.simulate(controller, inputs);
        double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        DiagramExport ranged = export(task("u", "r y w", controller))
                .withLimits("r", plusMinus(2))
                .withLimits("y", plusMinus(4))
                .withLimits("w", plusMinus(2))
                .withLimits("u", plusMinus(2 * size))
                .withRateLimits("u", plusMinus(300 * size));
        Map<Precision, Double> tolerances =
                Map.of(Precision.DOUBLE, 1e-13, Precision.FLOAT, 1e-5, Precision.Q15, 1e-4, Precision.Q31, 1e-7);
        for (Precision precision : Precision.values()) {
            assertThat(run(ranged.withPrecision(precision), """
                    for (int k = 0; k < 600; k += 3) {
                    #define AT(k) ((k) * (k) % 37 - 18) * 3 / 32.0
                        print(OUT(U, k_u_step(&state, IN(R, AT(k)), IN(Y, AT(k + 1)), IN(W, AT(k + 2)))));
                    }"""))
                    .as("%s", precision)
                    .containsExactly(expected, within(size * tolerances.get(precision)));
        }
    }

    /** The current stays at 3 A while the voltage is at its limit. Without the inner task's word, iref would run to its own limit. */
    @ParameterizedTest
    @EnumSource(Precision.class)
    void anOuterIntegratorSettlesAtWhatTheInnerLoopDelivers(Precision precision) throws Exception {
        double[] found = run(Cascades.rangedDrive().withPrecision(precision), """
                word iref = 0, v = 0;
                for (int k = 0; k < 10000; ++k) {
                    if (k % 10 == 0) iref = k_iref_step(&state, IN(R, 10), IN(WF, 0));
                    v = k_v_step(&state, iref, IN(I, 3));
                }
                print(OUT(V, v));
                print(OUT(IREF, k_iref_step(&state, 0, 0)));""");
        assertThat(found[0]).isCloseTo(24, within(1e-3));
        // The tracking time is near the integral time, and not equal to it, which leaves a small share of kp·e = 7.5.
        assertThat(found[1]).isCloseTo(3, within(0.75));
    }

    /** The middle task has no state, and the innermost one the other sign. With u at −1, a can follow 0.5 and b can follow 2 + 0.5/4. */
    @Test
    void aLimitReachesThroughEveryTaskOutsideIt() throws Exception {
        DiagramExport three = export(
                        task("b", "r x", on("1 + 5/s", 0.01, 1, -1)),
                        task("a", "b w", on("4", 0.01, 1, -1)),
                        task("u", "y a", on("2", 0.01, 1, -1)))
                .withLimits("u", plusMinus(1));
        assertThat(run(three, """
                for (int k = 0; k < 5000; ++k) k_u_step(&state, 0, k_a_step(&state, k_b_step(&state, 0.1, 0), 2));
                print(k_b_step(&state, 0, 0));""")[0]).isCloseTo(2.125, within(0.01));
    }

    @Test
    void aLimitLeavesEstimatorsAndFiltersAlone() throws Exception {
        DiagramExport estimated = export(
                        task("angle", "gyro", on("1/s", 0.01, 1)),
                        task("smooth", "r", on("1/(s + 1)", 0.01, 1)),
                        task("u", "smooth angle", on("2 + 3/s", 0.01, 1, -1)))
                .withLimits("u", plusMinus(1));
        assertThat(run(estimated, """
                double angle = 0, smooth = 0;
                for (int k = 0; k < 3000; ++k) k_u_step(&state, smooth = k_smooth_step(&state, 100), angle = k_angle_step(&state, 1));
                print(angle); print(smooth);""")).containsExactly(new double[] {29.995, 100}, within(1e-9));
    }

    /** The feedforward takes 0.75 of the limit of 1, so the integrator stops near 0.25. */
    @Test
    void feedforwardCountsInsideTheLimit() throws Exception {
        DiagramExport fed = export(
                        task("u", "r y f", on("2 + 3/s", 0.01, 1, -1, 0).plus(on("0.5", 0.01, 0, 0, 1))))
                .withLimits("u", plusMinus(1));
        assertThat(run(fed, """
                for (int k = 0; k < 3000; ++k) k_u_step(&state, 0.1, 0, 1.5);
                print(k_u_step(&state, 0.1, 0, 1.5)); print(k_u_step(&state, 0, 0, 0));""")).containsExactly(new double[] {1, 0.25}, within(0.01));
    }

    @ParameterizedTest
    @EnumSource(Precision.class)
    void theRateLimitHoldsFromABumplessStart(Precision precision) throws Exception {
        assertThat(run(Cascades.rangedDrive().withPrecision(precision), """
                k_v_start(&state, IN(IREF, 2), IN(I, 1), IN(V, 12));
                print(OUT(V, k_v_step(&state, IN(IREF, 2), IN(I, 1))));
                for (int k = 0; k < 2; ++k) print(OUT(V, k_v_step(&state, IN(IREF, 30), 0)));
                print(OUT(V, k_v_step(&state, IN(IREF, -30), 0)));
                k_v_set_limits(&state, 0, IN(V, 5));
                print(OUT(V, k_v_step(&state, IN(IREF, 30), 0)));"""))
                .containsExactly(new double[] {12, 14, 16, 13, 5}, within(2e-3));
    }

    @ParameterizedTest
    @EnumSource(Precision.class)
    void theSelfTestCatchesAnOuterTaskThatDoesNotListen(Precision precision) throws Exception {
        ExportedDiagram drive = Cascades.rangedDrive().withPrecision(precision).all();
        CompiledController.write(directory, drive.files());
        assertThat(firstWrongSample()).isZero();
        Files.writeString(
                directory.resolve("k.c"), text(drive, "k.c").replace("cut = usable", "cut = 0 * usable + output"));
        assertThat(firstWrongSample()).isPositive();
    }

    @ParameterizedTest
    @EnumSource(names = {"FLOAT", "Q31"})
    void namesThatCNeedsAreChangedAndStayApart(Precision precision) throws Exception {
        ExportedDiagram awkward = export(
                        task("int", "r ω state", on("1 + 5/s", 0.01, 1, -1, 0)),
                        task("Int", "int output clamp", on("2 + 3/s", 0.01, 1, -1, 0.3)),
                        task("cut", "Int omega up", on("2", 0.01, 1, -1, 1)))
                .withOptionsOf(
                        lone -> lone.withPrecision(precision).withInputRange(2).withLimits(plusMinus(3)))
                .withLimits("int", plusMinus(1))
                .withLimits("Int", plusMinus(2))
                .quoting(Map.of("kp", 1.0, "Kp", 2.0, "cut_low", 3.0), Map.of())
                .all();
        assertThat(awkward.files().stream().map(OutputFile::name)).doesNotHaveDuplicates();
        assertThat(text(awkward, "k.h")).contains("k_int_step(", "k_cut_step(", " omega,", " state_)");
        CompiledController.write(directory, awkward.files());
        assertThat(firstWrongSample()).isZero();
    }

    /** Rounding leaves the derivative a steady gain of about 10⁻⁹, which is no dead band of the integrator. */
    @ParameterizedTest
    @ValueSource(doubles = {0.011, 0.016, 0.023, 0.05})
    void aDerivativeOnTheMeasurementIsFitForQ31(double kd) {
        assertThat(export(task(
                                "u",
                                "r y",
                                on("0.6 + 2/s", 0.0025, 1, -1).plus(on(kd + "s/(0.004s + 1)", 0.0025, 0, -1))))
                        .withOptionsOf(lone -> lone.withPrecision(Precision.Q31)
                                .withInputRange(3)
                                .withLimits(plusMinus(1)))
                        .all()
                        .warnings())
                .isEmpty();
    }

    @Test
    void fixedPointNamesEachMissingRange() {
        assertThatThrownBy(() -> Cascades.drive()
                        .withLimits("v", plusMinus(24))
                        .withLimits("wf", plusMinus(400))
                        .withPrecision(Precision.Q15)
                        .all())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("needs the range of r, iref, i;");
    }

    @Test
    void theLoopIsCheckedWithTheTasksAsRounded() {
        ExportedDiagram refused = Cascades.drive()
                .withPrecision(Precision.FLOAT)
                .judgedBy(tasks -> new LoopCheck(
                        Math.abs(tasks.get(1).controller().d().get(0, 1) + 4.613) < 1e-12, 1, 1, 1, "", List.of()))
                .all();
        assertThat(refused.warnings()).singleElement().asString().contains("rounding to float makes the loop unstable");
        assertThat(refused.files().stream().map(OutputFile::name))
                .contains("k_v.json")
                .doesNotContain("k.c");
    }

    private static String text(ExportedDiagram exported, String name) {
        return exported.files().stream()
                .filter(file -> file.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError(exported.warnings()))
                .text();
    }

    private int firstWrongSample() throws Exception {
        Files.writeString(directory.resolve("main.c"), """
                #include <stdio.h>
                #include "k.h"
                int main(void) { return printf("%d", k_selftest()) < 0; }
                """);
        return Integer.parseInt(CompiledController.compileAndRun(
                directory, "-fsanitize=undefined -fno-sanitize-recover main.c k.c k_selftest.c"));
    }

    private double[] run(DiagramExport export, String body) throws Exception {
        ExportedDiagram exported = export.all();
        String word = text(exported, "k.h").replaceAll("(?s).*\n(\\w+) k_\\w+_step.*", "$1");
        CompiledController.write(directory, exported.files());
        return CompiledController.runInUnits(directory, word, "", body);
    }
}
