package org.intersample.core.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;

class EigenvaluesTest {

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
}
