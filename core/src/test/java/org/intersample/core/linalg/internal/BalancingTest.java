package org.intersample.core.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;

class BalancingTest {
    /** From 1 to 1,000, or 0. */
    private static double entry(Random random, boolean present) {
        return present ? Math.pow(1000, random.nextDouble()) : 0;
    }

    /** No path has more than seven entries, so no two scales need to differ by more than 1000⁷. */
    @Test
    void networksOfIntegratorsDoNotDrift() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            int n = 3 + seed % 4;
            Matrix a = Matrix.of(n, n, (i, j) -> entry(random, i > j && random.nextInt(4) < (i == j + 1 ? 3 : 1)));
            Matrix b = Matrix.of(n, 2, (i, j) -> entry(random, i + j == 0 || random.nextInt(3) == 0));
            Matrix c = Matrix.of(2, n, (i, j) -> entry(random, j - i == n - 1 || random.nextBoolean()));
            DoubleSummaryStatistics scales =
                    Arrays.stream(Balancing.scales(a, b, c)).summaryStatistics();
            assertThat(scales.getMax() / scales.getMin()).as("seed %d", seed).isLessThan(1e21);
        }
    }
}
