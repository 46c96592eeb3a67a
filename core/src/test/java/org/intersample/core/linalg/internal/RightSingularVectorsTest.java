package org.intersample.core.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RightSingularVectorsTest {
    /** EJML's real SVD of [Re −Im; Im Re] has each singular value twice. */
    @ParameterizedTest
    @CsvSource({"1, 1, 1", "4, 2, 2", "5, 3, 1", "40, 40, 40", "7, 4, 4", "3, 6, 3", "12, 12, 5"})
    void agreesWithARealDecompositionAndDiagonalizes(int rows, int columns, int rank) {
        Random random = new Random(rows);
        BiFunction<Integer, Integer, ComplexMatrix> drawn = (m, n) -> ComplexMatrix.of(
                m,
                n,
                random.doubles((long) m * n, -1, 1).toArray(),
                random.doubles((long) m * n, -1, 1).toArray());
        ComplexMatrix d = drawn.apply(rows, rank).times(drawn.apply(rank, columns));
        RightSingularVectors svd = RightSingularVectors.of(d, ComplexMatrix.of(Matrix.identity(columns)));
        Matrix re = Matrix.of(rows, columns, d::re);
        Matrix im = Matrix.of(rows, columns, d::im);
        List<Double> twice = Svd.of(Matrix.blocks(re, im.times(-1), im, re)).values();
        List<Double> squares =
                svd.squares().stream().sorted(Comparator.reverseOrder()).toList();
        for (int i = 0; i < Math.min(rows, columns); i++) {
            assertThat(squares.get(i)).isCloseTo(Math.pow(twice.get(2 * i), 2), within(1e-13 * squares.get(0)));
        }
        assertThat(d.norm2()).isCloseTo(twice.get(0), within(1e-14 * twice.get(0)));
        assertThat(Hermitian.gram(svd.turned())
                        .minus(ComplexMatrix.of(Matrix.identity(columns)))
                        .norm2())
                .isLessThan(1e-13);
        ComplexMatrix diagonal = ComplexMatrix.of(Matrix.diagonal(
                svd.squares().stream().mapToDouble(Double::doubleValue).toArray()));
        assertThat(Hermitian.gram(d.times(svd.turned())).minus(diagonal).norm2())
                .isLessThan(1e-12 * squares.get(0));
    }
}
