package org.intersample.core.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixEquationsTest {

    private static Matrix random(Random random, int rows, int columns) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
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
