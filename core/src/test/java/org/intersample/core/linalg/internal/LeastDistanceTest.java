package org.intersample.core.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeastDistanceTest {
    /** The optimality conditions are built in: the step is a non-negative combination of the slopes that it touches. */
    @ParameterizedTest
    @CsvSource({"2, 1, 5", "10, 4, 60", "40, 25, 300"})
    void findsAPlantedOptimum(int n, int touching, int count) {
        Random random = new Random(n);
        double[][] slopes = Matrix.of(count, n, (i, j) -> random.nextGaussian()).toArray();
        double[] optimum = new double[n];
        for (int k = 0; k < touching; k++) {
            RowKernels.add(optimum, 0, -0.1 - random.nextDouble(), slopes[k]);
        }
        double[] room = IntStream.range(0, count)
                .mapToDouble(k -> RowKernels.dot(slopes[k], optimum) + (k < touching ? 0 : 0.1 + random.nextDouble()))
                .toArray();
        assertThat(LeastDistance.solve(slopes, room, n).orElseThrow()).containsExactly(optimum, within(1e-8));
    }

    @Test
    void feasibleOriginStaysAndContradictionIsEmpty() {
        assertThat(LeastDistance.solve(new double[][] {{1, 0}}, new double[] {2}, 2)
                        .orElseThrow())
                .containsOnly(0);
        assertThat(LeastDistance.solve(new double[][] {{1, 1}, {-1, -1}}, new double[] {-1, -1}, 2))
                .isEmpty();
    }
}
