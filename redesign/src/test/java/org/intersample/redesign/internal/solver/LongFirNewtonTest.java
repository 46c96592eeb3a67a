package org.intersample.redesign.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiFunction;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.NewtonStep;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.lifting.internal.HeldPlant;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.structure.ComplexRows;
import org.intersample.redesign.internal.structure.ControllerStructure;
import org.intersample.redesign.internal.structure.KeptParts;
import org.intersample.redesign.internal.structure.Structures;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LongFirNewtonTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 256, 301})
    void fourierSumsEqualTheTabledOnes(int taps) {
        Random random = new Random(taps);
        TapSums fast = new FourierSums(taps);
        TapSums plain = new TabledSums(taps);
        for (double[] angles : List.of(
                new double[] {0, 1e-9, Math.PI}, random.doubles(50, 0, Math.PI).toArray())) {
            fast.extend(angles);
            plain.extend(angles);
        }
        double[] x = random.doubles(2L * taps, -1, 1).toArray();
        ComplexRows values = plain.firValues(x, 2);
        assertThat(fast.firValues(x, 2).re[1]).containsExactly(values.re[1], within(1e-11));
        assertThat(fast.firValues(x, 2).im[0]).containsExactly(values.im[0], within(1e-11));
        assertThat(fast.longMoments(values.re[0], values.im[1]))
                .containsExactly(plain.longMoments(values.re[0], values.im[1]), within(1e-10));
    }

    /** With feedback, a kept pole, a limit and a gain limit, so that every term of the Hessian takes part. */
    @ParameterizedTest
    @CsvSource({"1, 1, 260, false", "1, 1, 41, true", "2, 1, 30, false", "2, 3, 17, true"})
    void stepEqualsTheDenseOne(int controls, int measurements, int taps, boolean keepsDcGain) {
        Random random = new Random(taps);
        BiFunction<Integer, Integer, Matrix> small =
                (rows, columns) -> Matrix.of(rows, columns, (i, j) -> 0.4 * random.nextGaussian());
        Realization plant = new Realization(
                Matrix.diagonal(-1, -2, -3, -5),
                small.apply(4, 1 + controls),
                small.apply(1 + measurements, 4),
                Matrix.zeros(1 + measurements, 1 + controls));
        Objective model =
                Objective.of(new HeldPlant(plant, controls, measurements, 0.5, new SampleDelay(1, 0.2)).coarse());
        Realization pole = new Realization(
                Matrix.row(0.99),
                small.apply(1, measurements),
                small.apply(controls, 1).times(0.01),
                Matrix.zeros(controls, measurements));
        ControllerStructure structure = Structures.fir(
                taps,
                new KeptParts(
                        pole, Realization.gain(pole.d()), keepsDcGain ? small.apply(controls, measurements) : null),
                0.5);
        DesignProblem problem = DesignProblem.minimizing(structure, List.of(model))
                .withLimits(List.of(model.over(3)))
                .withGainLimit(6);
        ConstraintGrid grid = new ConstraintGrid(problem, loop -> List.of());
        Barrier barrier = new Barrier(grid, problem, 0);
        double[] x =
                structure.member(List.of(small.apply(controls, measurements), small.apply(controls, measurements)));
        double level = 1.01
                * new PeakFinder(problem, grid).errorPeaks(x, 1, 0.01).get(0).value();
        Barrier.Quadratic dense = barrier.quadratic(x, grid.values(x), level, level / 2.5, false, true);
        Barrier.Quadratic structured = barrier.quadratic(x, grid.values(x), level, level / 2.5, false, false);
        TapHessian block = Objects.requireNonNull(structured.taps);

        // The factor alone must be right, since conjugate gradients would hide its faults.
        CauchyFactor factor = new CauchyFactor(taps, structure.entries());
        factor.load(block);
        assertThat(factor.factor(0)).isTrue();
        double[] probe = random.doubles(block.size(), -1, 1).toArray();
        double[] product =
                Matrix.of(dense.hessian).block(0, block.size(), 0, block.size()).times(probe);
        assertThat(factor.colour(factor.whiten(product))).containsExactly(probe, within(1e-6));

        NewtonStep expected = structure
                .directions(x)
                .map(span -> NewtonStep.solve(
                        dense.hessian, dense.gradient, 1e-15, Matrix.blockDiagonal(span, Matrix.identity(2))))
                .orElseGet(() -> NewtonStep.solve(dense.hessian, dense.gradient, 1e-15))
                .orElseThrow();
        NewtonStep found = new LongFirNewton(taps, structure.entries())
                .solve(structured, block, 1e-15, structure.keptSums(x, x.length + 2), true)
                .orElseThrow();
        double size = Math.sqrt(RowKernels.dot(expected.step, expected.step));
        assertThat(found.settled).isTrue();
        assertThat(found.decrement).isCloseTo(expected.decrement, withinPercentage(1e-6));
        assertThat(found.step).containsExactly(expected.step, within(1e-5 * size));
    }
}
