package org.intersample.redesign.internal.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.junit.jupiter.api.Test;

class PoleRegionTest {
    @Test
    void conditionsHoldExactlyWhenBothPolesAreInTheRegion() {
        PoleRegion region = new PoleRegion(List.of(new PoleRegion.Block(0, 2, true)), -1.6, -0.96, 0.94);
        Random random = new Random(5);
        int inside = 0;
        for (int k = 0; k < 2000; k++) {
            Matrix a = Matrix.of(2, 2, (i, j) -> 0.6 * random.nextGaussian() - (i == j ? 1 : 0));
            boolean expected = Eigenvalues.of(a).stream()
                    .allMatch(pole ->
                            pole.re() > -1.6 && pole.plus(Complex.real(0.96)).abs() < 0.94);
            assertThat(region.conditions(a).stream().allMatch(condition -> condition.value() > 0))
                    .isEqualTo(expected);
            inside += expected ? 1 : 0;
        }
        assertThat(inside).isBetween(500, 1500);
    }
}
