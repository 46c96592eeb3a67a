package org.intersample.core.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinearAlgebraTest {
    private static Matrix random(Random random, int rows, int columns) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    @Test
    void stiffExponentialKeepsSlowAndDecayedModes() {
        Matrix flow = Exponential.of(Matrix.of(new double[][] {{-1e-3, 1, 0}, {0, -18, 1}, {0, 0, -1e9}}));
        assertThat(flow.get(0, 0)).isCloseTo(Math.exp(-1e-3), withinPercentage(1e-13));
        assertThat(flow.get(1, 1)).isCloseTo(Math.exp(-18), withinPercentage(1e-11));
        assertThat(flow.get(0, 1)).isCloseTo((Math.exp(-1e-3) - Math.exp(-18)) / (18 - 1e-3), withinPercentage(1e-12));
    }

    @Test
    void gramianOfAStiffModelMatchesEightyDigitArithmetic() {
        Matrix covariance =
                Exponential.gramian(Matrix.of(new double[][] {{0, 1}, {0, -900}}), Matrix.diagonal(0.0025, 1), 0.02);
        assertThat(covariance.get(0, 0)).isCloseTo(5.002263374489775e-05, withinPercentage(1e-11));
        assertThat(covariance.get(0, 1)).isCloseTo(6.172839318148399e-07, withinPercentage(1e-11));
        assertThat(covariance.get(1, 1)).isCloseTo(0.0005555555555555554, withinPercentage(1e-11));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 17, 40})
    void equationsLeaveNoResidual(int n) {
        Random random = new Random(n);
        Matrix a = random(random, n, n);
        Matrix b = random(random, 3, 3);
        Matrix c = random(random, n, 3);
        Matrix x = MatrixEquations.sylvester(a, b, c);
        assertThat(a.times(x).plus(x.times(b)).minus(c).norm1()).isLessThan(1e-12 * n * x.norm1());
        assertThat(a.times(a.solve(c)).minus(c).norm1()).isLessThan(1e-10);
        Matrix q = Symmetric.gram(c.transpose());
        Matrix stable = a.times(0.9 / Eigenvalues.largestModulus(Eigenvalues.of(a)));
        Matrix p = MatrixEquations.stein(stable, q);
        assertThat(stable.times(p).times(stable.transpose()).plus(q).minus(p).norm1())
                .isLessThan(1e-13 * p.norm1());
        assertThat(Symmetric.gram(Symmetric.factor(q)).minus(q).norm1()).isLessThan(1e-13 * q.norm1());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 8, 30})
    void complexNormEqualsThatOfTheRealEmbedding(int n) {
        Random random = new Random(n);
        Matrix re = random(random, n + 1, n);
        Matrix im = random(random, n + 1, n);
        ComplexMatrix matrix = ComplexMatrix.of(re).plus(ComplexMatrix.of(im).times(new Complex(0, 1)));
        assertThat(matrix.norm2())
                .isCloseTo(
                        Svd.of(Matrix.blocks(re, im.times(-1), im, re)).values().get(0), withinPercentage(1e-11));
        assertThat(ComplexMatrix.of(Schur.of(re.rows(0, n)).q()).norm2()).isCloseTo(1, within(1e-13));
    }

    @Test
    void shiftRegisterHasExactEigenvalues() {
        assertThat(Eigenvalues.largestModulus(
                        Eigenvalues.of(Realization.delay(64, 1).a())))
                .isZero();
    }

    @Test
    void nonFiniteInputNeverReachesLapack() {
        assertThatThrownBy(() -> Schur.of(Matrix.row(Double.NaN))).isInstanceOf(NoSolutionException.class);
    }

    @Test
    void concurrentSolutionsEqualSerialOnes() {
        IntFunction<Matrix> solve = seed -> {
            Random random = new Random(seed);
            return MatrixEquations.sylvester(random(random, 12, 12), random(random, 9, 9), random(random, 12, 9));
        };
        assertThat(IntStream.range(0, 100).parallel().mapToObj(solve).toList())
                .isEqualTo(IntStream.range(0, 100).mapToObj(solve).toList());
    }
}
