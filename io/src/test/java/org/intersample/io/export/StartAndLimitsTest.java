package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The bumpless start, and limits that change at run time. */
class StartAndLimitsTest {
    @TempDir
    Path directory;

    /** With both ranges at 32768, a q15 count is worth 1. */
    private static CCode code(DiscreteModel controller, Precision precision) {
        return ControllerExport.of("k", controller)
                .withPrecision(precision)
                .withInputRange(32768)
                .withLimits(new OutputLimits(-32768, 32768))
                .c();
    }

    @ParameterizedTest
    @EnumSource(names = {"FLOAT", "Q15"})
    void aPidGoesOnFromTheGivenOutputAtTheRateOfItsIntegrator(Precision precision) throws Exception {
        DiscreteModel pid = Controllers.tustin("2 + 3/s + 0.1s/(0.02s+1)", 0.01);
        assertThat(CompiledController.run(directory, code(pid, precision), """
                k_start(&state, 100, 9000);
                for (int k = 0; k < 4; ++k) print(step(&state, 100));"""))
                .containsExactly(new double[] {9000, 9003, 9006, 9009}, within(0.01));
    }

    @ParameterizedTest
    @EnumSource(names = {"DOUBLE", "Q15"})
    void withoutAnIntegratorTheOffsetFadesAlongARamp(Precision precision) throws Exception {
        DiscreteModel controller =
                Models.fir(new double[] {3, -1}, 0.01).plus(Controllers.tustin("(s+10)/(s+20)", 0.01));
        double[] u = CompiledController.run(directory, code(controller, precision), """
                k_start(&state, 100, 1530);
                for (int k = 0; k < 140; ++k) print(step(&state, 100));""");
        // The DC gain is 2.5, which leaves an offset of 1280.
        assertThat(u)
                .containsExactly(
                        IntStream.range(0, 140)
                                .mapToDouble(k -> Math.max(250, 1530 - 10 * k))
                                .toArray(),
                        within(1e-9));
    }

    @Test
    void coupledIntegratorsHoldBothOutputsAndTakeTheirOwnLimits() throws Exception {
        DiscreteModel controller = Controllers.tustin("2 + 3/s", 0.01)
                .append(Controllers.tustin("(s+1)^2/s^2", 0.01))
                .then(Models.gain(Matrix.of(new double[][] {{1, 0.5}, {0.3, 1}}), 0.01));
        assertThat(CompiledController.run(directory, code(controller, Precision.Q15), """
                const real rest[2] = {0, 0}, given[2] = {700, -40}, low[2] = {0, -9}, high[2] = {500, 9};
                real u[2];
                k_start(&state, rest, given);
                for (int k = 0; k < 5000; ++k) step(&state, rest, u);
                print(u[0]); print(u[1]);
                k_set_limits(&state, low, high);
                step(&state, rest, u);
                print(u[0]); print(u[1]);"""))
                .containsExactly(700, -40, 500, -9);
    }

    @ParameterizedTest
    @EnumSource(names = {"FLOAT", "Q15"})
    void newLimitsStopTheWindupAndLastUntilAReset(Precision precision) throws Exception {
        assertThat(CompiledController.run(directory, code(Controllers.tustin("2 + 3/s", 0.01), precision), """
                real u = 0;
                print(k_set_limits(&state, -50, 1000));
                print(k_set_limits(&state, 7, 6));
                for (int k = 0; k < 5000; ++k) u = step(&state, 3000);
                print(u);
                print(step(&state, -100) < 900);
                k_reset(&state);
                print(step(&state, 3000));"""))
                .containsExactly(new double[] {1, 0, 1000, 1, 6045}, within(0.01));
    }

    @Test
    void aStateOfZerosIsAtRestWithTheExportedLimits() throws Exception {
        assertThat(CompiledController.run(
                        directory,
                        code(Models.gain(Matrix.row(2), 1), Precision.DOUBLE),
                        "memset(&state, 0, sizeof state); print(step(&state, 4)); print(step(&state, 1e6));"))
                .containsExactly(8, 32768);
    }
}
