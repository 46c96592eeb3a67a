package org.intersample.core.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HermitianTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void rootsReproduceASemidefiniteMatrix(int rank) {
        Random random = new Random(rank);
        ComplexMatrix a = Hermitian.gram(ComplexMatrix.of(
                rank,
                4,
                random.doubles(4L * rank, -1, 1).toArray(),
                random.doubles(4L * rank, -1, 1).toArray()));
        ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(4));
        assertThat(Hermitian.gram(Hermitian.root(a)).minus(a).norm2()).isLessThan(1e-13);
        ComplexMatrix inverse = Hermitian.inverseRoot(a, 0.01);
        assertThat(inverse.adjoint()
                        .times(a.plus(identity.times(Complex.real(0.01))))
                        .times(inverse)
                        .minus(identity)
                        .norm2())
                .isLessThan(1e-11);
    }
}
