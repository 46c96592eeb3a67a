package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.io.ProblemFile;
import org.intersample.io.bench.BenchRun;
import org.intersample.io.bench.Benches;
import org.intersample.io.bench.Board;
import org.intersample.io.export.internal.NumberType;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.Method;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The compiled C code against the bench. The scenarios reach the limits and the rate limits. */
class BenchAgreementTest {
    private static final int POINTS_PER_TICK = 8;

    private static final String DRIVE = Benches.DRIVE + """
            limits: {v: [-24, 24], iref: [-30, 30], i: [-50, 50], r: [-400, 400], wf: [-400, 400]}
            rate_limits: {v: 5e4}
            scenario: {duration: 0.15, r: [[0, 400], [0.08, 100]], load: [[0.12, 0.5]]}
            """;

    private static final String BUCK = Benches.BUCK + """
            limits: {u: [0, 0.3], y: [-1, 5]}
            rate_limits: {u: 2e4}
            scenario: {duration: 0.002, r: [[0, 4], [0.001, 2]]}
            """;

    @TempDir
    Path directory;

    /** The code gets the samples that the bench took, and must give the outputs that the bench applied, to the bit. */
    @ParameterizedTest
    @EnumSource(Precision.class)
    void aCascadeGivesTheBenchsOutputs(Precision precision) throws Exception {
        ProblemFile file = Benches.read(DRIVE);
        BenchRun run =
                Benches.runs(file, board -> board.withPrecision(precision)).get(0);
        exportDrive(file, run.board());
        double[] v = atTicks(run, "v");
        assertThat(run.timeAtLimit("v")).isPositive();
        assertThat(compiled(precision, table(run, "r") + table(run, "wf") + table(run, "i"), """
                word iref = 0, next = 0;
                for (int k = 0; k < 1500; ++k) {
                    if (k % 10 == 0) next = k_iref_step(&state, IN(R, r[k]), IN(WF, wf[k]));
                    if (k % 10 == 5) iref = next;
                    print(OUT(V, k_v_step(&state, iref, IN(I, i[k]))));
                }"""))
                .containsExactly(Arrays.copyOfRange(v, 1, 1501), within(0.0));
    }

    @ParameterizedTest
    @EnumSource(Precision.class)
    void aPlainLoopGivesTheBenchsOutputs(Precision precision) throws Exception {
        ProblemFile file = Benches.read(BUCK);
        BenchRun run =
                Benches.runs(file, board -> board.withPrecision(precision)).get(0);
        CompiledController.write(
                directory,
                run.board()
                        .applyTo(ControllerExport.of(
                                "k", file.redesign().tustin().controller()))
                        .all()
                        .files());
        assertThat(run.timeAtLimit("u")).isPositive();
        assertThat(compiled(
                        precision,
                        table(run, "r") + table(run, "y"),
                        "for (int k = 0; k < 1001; ++k) print(OUT(OUTPUT, k_step(&state, IN(INPUT, r[k] - y[k]))));"))
                .containsExactly(atTicks(run, "u"), within(0.0));
    }

    /** Here the C program has its own plant, by the classical Runge-Kutta rule, so nothing of the bench enters it. */
    @Test
    void theClosedLoopsAgree() throws Exception {
        ProblemFile file = Benches.read(DRIVE);
        BenchRun run = Benches.runs(file, board -> board).get(0);
        exportDrive(file, run.board());
        assertThat(compiled(Precision.DOUBLE, """
                static void slope(const double *x, const double *along, double by, double v, double load, double *d) {
                    const double i = x[0] + by * along[0], w = x[1] + by * along[1], wf = x[2] + by * along[2];
                    d[0] = (v - 0.08 * w - 0.6 * i) / 1.2e-3;
                    d[1] = (0.08 * i - load - 1e-4 * w) / 1.5e-4;
                    d[2] = (w - wf) / 5e-4;
                }
                """, """
                double x[3] = {0}, a[3], b[3], c[3], d[3], iref = 0, next_iref = 0, v = 0;
                for (int k = 0; k < 1501; ++k) {
                    const double load = k < 1200 ? 0 : 0.5, h = 1e-5;
                    print(x[1]);
                    if (k % 10 == 0) next_iref = k_iref_step(&state, k < 800 ? 400 : 100, x[2]);
                    if (k % 10 == 5) iref = next_iref;
                    const double next_v = k_v_step(&state, iref, x[0]);
                    for (int n = 0; n < 10; ++n) {
                        slope(x, x, 0, v, load, a), slope(x, a, h / 2, v, load, b), slope(x, b, h / 2, v, load, c), slope(x, c, h, v, load, d);
                        for (int j = 0; j < 3; ++j) x[j] += h / 6 * (a[j] + 2 * b[j] + 2 * c[j] + d[j]);
                    }
                    v = next_v;
                }""")).containsExactly(atTicks(run, "w"), within(1e-7));
    }

    private void exportDrive(ProblemFile file, Board board) throws IOException {
        List<Task> tasks = file.diagram().orElseThrow().design(Method.TUSTIN).tasks();
        CompiledController.write(
                directory,
                board.applyTo(DiagramExport.of("k", tasks, List.of("r"))).all().files());
    }

    private static double[] atTicks(BenchRun run, String signal) {
        double[] samples = run.recording().samples(signal);
        return IntStream.rangeClosed(0, samples.length / POINTS_PER_TICK)
                .mapToDouble(k -> samples[k * POINTS_PER_TICK])
                .toArray();
    }

    private static String table(BenchRun run, String signal) {
        return Arrays.stream(atTicks(run, signal))
                .mapToObj(Double::toHexString)
                .collect(Collectors.joining(",\n", "static const double " + signal + "[] = {", "};\n"));
    }

    private double[] compiled(Precision precision, String preamble, String body) throws Exception {
        return CompiledController.runInUnits(
                directory, NumberType.valueOf(precision.name()).cType(), preamble, body);
    }
}
