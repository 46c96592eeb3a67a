package org.intersample.core.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComplexNormTest {

    private static Matrix random(Random random, int rows, int columns) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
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
}
