package org.intersample.redesign.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.lifting.internal.HeldPlant;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.structure.ComplexRows;
import org.intersample.redesign.internal.structure.ControllerStructure;
import org.intersample.redesign.internal.structure.KeptParts;
import org.intersample.redesign.internal.structure.Structures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BarrierTest {
    /** Central differences of the value check the gradient, and those of the gradient the structured Hessian. */
    @ParameterizedTest
    @CsvSource({"1, 1", "2, 1", "2, 3"})
    void derivativesMatchFiniteDifferences(int controls, int measurements) {
        Random random = new Random(controls + 10L * measurements);
        BiFunction<Integer, Integer, Matrix> small =
                (rows, columns) -> Matrix.of(rows, columns, (i, j) -> 0.4 * random.nextGaussian());
        // Only the first state leads from u to y. G₂₂ then has rank one, for which the guard at z = 1 has its exact
        // Hessian.
        Matrix b =
                Matrix.stack(small.apply(2, 1 + controls), Matrix.beside(small.apply(2, 1), Matrix.zeros(2, controls)));
        Matrix c = Matrix.stack(
                small.apply(1, 4),
                Matrix.beside(
                        small.apply(measurements, 1), Matrix.zeros(measurements, 1), small.apply(measurements, 2)));
        Realization plant =
                new Realization(Matrix.diagonal(-1, -2, -3, -5), b, c, Matrix.zeros(1 + measurements, 1 + controls));
        Objective model =
                Objective.of(new HeldPlant(plant, controls, measurements, 0.5, new SampleDelay(1, 0.2)).coarse());
        Realization pole = new Realization(
                Matrix.row(0.6),
                small.apply(1, measurements),
                small.apply(controls, 1),
                Matrix.zeros(controls, measurements));
        ControllerStructure structure = Structures.fir(3, new KeptParts(pole, Realization.gain(pole.d()), null), 0.5);
        DesignProblem problem = DesignProblem.minimizing(structure, List.of(model))
                .withLimits(List.of(model.over(3)))
                .withGainLimit(6);
        ConstraintGrid grid = new ConstraintGrid(problem, loop -> List.of());
        Barrier barrier = new Barrier(grid, problem, 0);
        int n = structure.size();
        double[] point = Arrays.copyOf(
                structure.member(List.of(small.apply(controls, measurements), small.apply(controls, measurements))),
                n + 2);
        point[n] = 1.3
                * new PeakFinder(problem, grid)
                        .errorPeaks(Arrays.copyOf(point, n), 1, 0.01)
                        .get(0)
                        .value();
        point[n + 1] = point[n] / 2.5;
        Function<double[], Barrier.Quadratic> quadratic =
                v -> barrier.quadratic(Arrays.copyOf(v, n), grid.values(v), v[n], v[n + 1], true);
        Barrier.Quadratic exact = quadratic.apply(point);
        for (int i = 0; i <= n + 1; i++) {
            double step = 1e-5 * (i >= n ? point[i] : 1);
            double[] up = point.clone();
            double[] down = point.clone();
            up[i] += step;
            down[i] -= step;
            assertThat((barrier.value(grid.values(up), up[n], up[n + 1])
                                    - barrier.value(grid.values(down), down[n], down[n + 1]))
                            / (2 * step))
                    .isCloseTo(exact.gradient[i], within(1e-5 * (1 + Math.abs(exact.gradient[i]))));
            double[] above = quadratic.apply(up).gradient;
            double[] below = quadratic.apply(down).gradient;
            for (int j = 0; j <= n + 1; j++) {
                double allowed = 1e-5 * Math.sqrt(Math.abs(exact.hessian[i][i] * exact.hessian[j][j]));
                assertThat((above[j] - below[j]) / (2 * step)).isCloseTo(exact.hessian[i][j], within(allowed));
            }
        }
    }

    @Test
    void gainFromTheReducedBlocksIsTheLargestSingularValue() {
        Random random = new Random(2);
        BiFunction<Integer, Integer, ComplexMatrix> drawn = (rows, columns) -> ComplexMatrix.of(
                rows,
                columns,
                random.doubles((long) rows * columns, -1, 1).toArray(),
                random.doubles((long) rows * columns, -1, 1).toArray());
        for (int trial = 0; trial < 300; trial++) {
            int rows = 1 + random.nextInt(6);
            int columns = 1 + random.nextInt(6);
            FiniteLifting.Blocks blocks = new FiniteLifting.Blocks(
                    drawn.apply(rows, columns), drawn.apply(rows, 1), drawn.apply(1, columns), drawn.apply(1, 1));
            Objective.Sample sample = new Objective(
                            angle -> blocks, (poles, taps) -> new double[0], Realization.gain(Matrix.row(0)))
                    .at(1);
            ComplexRows k = new ComplexRows(1, 1);
            k.set(0, 0, random.nextGaussian(), random.nextGaussian());
            assertThat(new DiskLmi(sample.reduced()).gain(k, 0))
                    .isCloseTo(sample.closed(k.matrix(1, 0)).norm2(), withinPercentage(1e-7));
        }
    }
}
