package org.intersample.core.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BalancingTest {
    /** All its entries are 1 already, so no scale needs to be far from another. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 6})
    void chainOfIntegratorsThatIsDrivenAndReadAtEveryDepthDoesNotDrift(int n) {
        Matrix chain = Matrix.of(n, n, (i, j) -> i == j + 1 ? 1 : 0);
        double[] scales = Balancing.scales(chain, Matrix.identity(n), Matrix.identity(n));
        assertThat(Arrays.stream(scales).max().orElseThrow()
                        / Arrays.stream(scales).min().orElseThrow())
                .isLessThan(1e3);
    }
}
