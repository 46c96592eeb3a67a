package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.tf;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.zoh.Discretization;
import org.intersample.io.report.OutputFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles each table into a block written from its documentation, and compares that with the controller. */
class CoefficientTablesTest {
    private static final int SAMPLES = 200;

    @TempDir
    Path directory;

    static Stream<DiscreteModel> cascades() {
        return Stream.of(
                Controllers.typeThree(),
                Controllers.tustin("(s^2 + 0.1s + 1)/((s^2 + s + 1)(s^2 + 0.7s + 0.5)(s + 2))", 1),
                Discretization.zoh(tf("3s/(s^2 + 1)"), 0.3),
                Controllers.fir(6),
                Models.gain(Matrix.row(-2.5), 1));
    }

    @ParameterizedTest
    @MethodSource("cascades")
    void theCmsisTablesComputeTheController(DiscreteModel controller) throws Exception {
        double[] exact = exact(controller);
        double limit = 2 * Arrays.stream(exact).map(Math::abs).max().orElseThrow();
        double[] found = run(tables(controller, limit), "print(F32(e)); print(Q31(e)); print(Q15(e));");
        double[] tolerances = {1e-5, 1e-5, 0.01};
        for (int k = 0; k < found.length; k++) {
            assertThat(found[k]).isCloseTo(exact[k / 3], within(limit * tolerances[k % 3]));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2 + 3/s + 0.1s/(0.02s+1)", "2 + 3/s", "(s+1)/(s+30)", "1 + 1/s + 0.01s"})
    void pidGainsAnd2p2zComputeTheController(String expression) throws Exception {
        DiscreteModel controller = Controllers.tustin(expression, 0.01);
        double[] found = run(tables(controller, 100), """
                static float i, d, e1, e2, u1, u2;
                const float e0 = (float)e;
                i = i + K_PID_KI*e0;
                d = K_PID_ALPHA*d + K_PID_KD*(e0 - e1);
                const float u = K_2P2Z_B0*e0 + K_2P2Z_B1*e1 + K_2P2Z_B2*e2 + K_2P2Z_A1*u1 + K_2P2Z_A2*u2;
                print(K_PID_KP*e0 + i + d); print(u);
                e2 = e1, e1 = e0, u2 = u1, u1 = u;""");
        double[] exact = exact(controller);
        assertThat(found)
                .containsExactly(
                        IntStream.range(0, 2 * SAMPLES)
                                .mapToDouble(k -> exact[k / 2])
                                .toArray(),
                        within(1e-4));
    }

    /** Each block is written from the equations in TI's headers, without its clamp. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2 + 3/s | static float i; const float p = K_DCL_PI_SERIES_KP*in; i += K_DCL_PI_SERIES_KI*p; print(p + i);",
                "2 + 3/s | static float i; i += K_DCL_PI_PARALLEL_KI*in; print(K_DCL_PI_PARALLEL_KP*in + i);",
                "2 + 3/s + 0.1s/(0.02s+1) | static float i, before, d; i += K_DCL_PID_PARALLEL_KI*in;"
                        + " const float now = in*K_DCL_PID_PARALLEL_KD*K_DCL_PID_PARALLEL_C1;"
                        + " d = now - before - K_DCL_PID_PARALLEL_C2*d; before = now; print(K_DCL_PID_PARALLEL_KP*in + i + d);",
                "2 + 3/s + 0.1s/(0.02s+1) | static float a, b; const float u = K_DCL_DF22_B0*in + a;"
                        + " a = K_DCL_DF22_B1*in + b - K_DCL_DF22_A1*u; b = K_DCL_DF22_B2*in - K_DCL_DF22_A2*u; print(u);",
                "900(s+9)^2/(s(s+60)(s+90)) | static float a, b, c; const float u = K_DCL_DF23_B0*in + a;"
                        + " a = K_DCL_DF23_B1*in + b - K_DCL_DF23_A1*u; b = K_DCL_DF23_B2*in + c - K_DCL_DF23_A2*u;"
                        + " c = K_DCL_DF23_B3*in - K_DCL_DF23_A3*u; print(u);"
            })
    void theDclBlocksComputeTheController(String expression, String block) throws Exception {
        DiscreteModel controller = Controllers.tustin(expression, 0.01);
        assertThat(run(tables(controller, 100), "const float in = (float)e; " + block))
                .containsExactly(exact(controller), within(1e-4));
    }

    @Test
    void backwardEulerGivesTheAnalogGainsBack() {
        DiscreteModel pid = Discretization.backwardEuler(tf("2 + 3/s + 0.1s/(0.02s+1)"), 0.01);
        assertThat(Controllers.prose(tables(pid, 100))).contains("Kp = 2, Ki = 3, Kd = 0.1 and Tf = 0.02");
    }

    @Test
    void theFloatsOfA3p3zKeepTheIntegratorExact() throws Exception {
        double[] found = run(tables(Controllers.typeThree(), 100), """
                static double e1, e2, e3, u1, u2, u3;
                const double u = (double)K_3P3Z_B0*e + (double)K_3P3Z_B1*e1 + (double)K_3P3Z_B2*e2 + (double)K_3P3Z_B3*e3
                    + (double)K_3P3Z_A1*u1 + (double)K_3P3Z_A2*u2 + (double)K_3P3Z_A3*u3;
                print(u);
                e3 = e2, e2 = e1, e1 = e, u3 = u2, u2 = u1, u1 = u;
                if ((double)K_3P3Z_A1 + (double)K_3P3Z_A2 + (double)K_3P3Z_A3 != 1) return 1;""");
        assertThat(found).containsExactly(exact(Controllers.typeThree()), within(1e-4));
    }

    /** The block adds 1/128 of its input and truncates, so inputs below 128 counts, 0.39% of the range, never move it. */
    @Test
    void theDeadBandInTheWarningIsTheBlocks() throws Exception {
        OutputFile tables = tables(tf("1 + 0.0078125/(z - 1)", 1), 1);
        assertThat(Controllers.prose(tables))
                .contains("CMSIS-DSP q15: the block's rounding can hide a lasting error of up to 0.39%");
        assertThat(run(tables, "(void)e; print(Q15(127 / 32768.0));")).containsOnly(127 / 32768.0);
        assertThat(run(tables, "(void)e; print(Q15(128 / 32768.0));")[SAMPLES - 1])
                .isEqualTo((127 + SAMPLES) / 32768.0);
    }

    @Test
    void theQ31BlockWrapsOnlyWhereTheWarningSaysSo() throws Exception {
        OutputFile pi = tables(Controllers.typeThree(), 1);
        assertThat(Controllers.prose(pi)).contains("wraps to the opposite sign", "pState[6]");
        assertThat(Arrays.stream(run(pi, "(void)e; print(Q31(0.99));")).min().orElseThrow())
                .isNegative();
        assertThat(Arrays.stream(run(pi, """
                (void)e; print(Q31(0.99));
                const int32_t high = (int32_t)(1 / K_CMSIS_Q31_OUTPUT_UNIT);
                if (s31[6] > high) s31[6] = high;""")).min().orElseThrow()).isPositive();
        OutputFile lag = tables(Controllers.tustin("50/(s + 1)", 0.1), 1);
        assertThat(Controllers.prose(lag)).doesNotContain("Warning for CMSIS-DSP q31");
        assertThat(run(lag, "(void)e; print(Q31(0.99));")[SAMPLES - 1]).isCloseTo(49.5, within(1e-4));
    }

    @Test
    void aTableThatFailsIsWithheldWithItsReason() {
        assertThat(Controllers.prose(tables(Controllers.tustin("2 + 0.05/s", 0.001), 2.4)))
                .contains("CMSIS-DSP q15: withheld", "K_CMSIS_Q31_COEFFICIENTS")
                .doesNotContain("K_CMSIS_Q15_");
        assertThat(ControllerExport.of("k", Controllers.typeThree()).all().notes())
                .contains("CMSIS-DSP q15: withheld, since it needs the input range and the limits.");
    }

    /** With the plant 1/(z − 1), the loop is stable while the gain is below 2. In q15 this gain rounds to 2. */
    @Test
    void eachTableIsCheckedInTheLoop() {
        List<String> notes = new RangedController("k", Models.gain(Matrix.row(1.99999), 1), 1, new OutputLimits(-4, 4))
                .export(Precision.Q31)
                .judgedBy(rounded -> new LoopCheck(
                        rounded.then(tf("1/(z - 1)", 1)).feedback().isStable(), 1, 1, 1, "", List.of()))
                .all()
                .notes();
        assertThat(notes)
                .filteredOn(note -> note.contains("withheld"))
                .containsExactly("CMSIS-DSP q15: withheld, since rounding makes the loop unstable.");
    }

    private static OutputFile tables(DiscreteModel controller, double limit) {
        return new RangedController("k", controller, 1, new OutputLimits(-limit, limit))
                .export(Precision.DOUBLE).all().files().stream()
                        .filter(file -> file.name().equals("k_coefficients.h"))
                        .findFirst()
                        .orElseThrow();
    }

    /** The response to a sawtooth whose values are whole counts. */
    private static double[] exact(DiscreteModel controller) {
        return Controllers.simulate(
                controller,
                IntStream.range(0, SAMPLES)
                        .mapToDouble(k -> (k % 23 - 10) / 16.0)
                        .toArray());
    }

    /** What the statements print, run once for each sample e of that sawtooth. */
    private double[] run(OutputFile tables, String statements) throws Exception {
        CompiledController.write(directory, List.of(tables));
        Files.write(
                directory.resolve("blocks.h"),
                Files.readAllBytes(Path.of(getClass().getResource("blocks.h").toURI())));
        Files.writeString(directory.resolve("main.c"), """
                #include "k_coefficients.h"
                #include "blocks.h"
                #define print(value) printf("%%a\\n", (double)(value))
                int main(void) {
                    for (int k = 0; k < %s; ++k) {
                        const double e = (k %% 23 - 10) / 16.0;
                        %s
                    }
                    return 0;
                }
                """.formatted(SAMPLES, statements));
        return CompiledController.compileAndRun(directory, "main.c")
                .lines()
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
