package org.intersample.core.lti;

import static org.assertj.core.api.Assertions.assertThat;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;
import static org.intersample.core.lti.Responses.assertSameResponse;

import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;

class FirModelTest {

    @Test
    void firStructureSurvivesAsMatrices() {
        DiscreteModel sum = tf("1 + 2z^-1 + 3z^-2", 0.1).plus(tf("0.5/(z-1)", 0.1));
        DiscreteModel reread = ss(sum.a(), sum.b(), sum.c(), sum.d(), 0.1);
        assertThat(reread.taps()).containsExactly(Matrix.row(1), Matrix.row(2), Matrix.row(3));
        assertThat(reread.recursivePart().poles()).containsExactly(Complex.ONE);
        assertSameResponse(reread, tf("(z^2+2z+3)/z^2 + 0.5/(z-1)", 0.1));
    }
}
