package org.intersample.core.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.inversion.Cases.assertClose;
import static org.intersample.core.inversion.Cases.outAndBack;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import org.intersample.core.inversion.Reference.Piece;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;

class ContinuousInverseTest {

    @Test
    void aRoughReferenceStillHasADesiredState() {
        // For a unit step, 1/(s − 8) gives v = −e^{8t}/8 before it and −1/8 after it, and u = (d/dt + 1)³v.
        Reference step = Reference.pieces(Piece.of(0, Double.POSITIVE_INFINITY, 1));
        Matrix inputs = ContinuousInverse.of(tf("(s-8)/(s+1)^3"), step).inputs(-0.5, 1);
        assertThat(inputs.get(0, 0)).isCloseTo(-729 * Math.exp(-4) / 8, within(1e-12));
        assertThat(inputs.get(1, 0)).isCloseTo(-0.125, within(1e-13));
        assertThat(ContinuousInverse.of(tf("(s+8)/(s+1)^3"), step).inputs(0.25).get(0, 0))
                .isCloseTo((1 + 343 * Math.exp(-2)) / 8, within(1e-12));
    }

    @Test
    void theDesiredStateMovesBeforeTheReference() {
        Matrix companion = Matrix.of(new double[][] {{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {-480, -652, -179, -8}});
        ContinuousInverse got = ContinuousInverse.of(
                ss(companion, Matrix.column(0, 0, 0, 1), Matrix.row(480, -60, 0, 0), Matrix.row(0)),
                outAndBack(4, 0.6, 0.4, 1));
        double[][] states = got.states(3.8, 4.3).toArray();
        assertThat(states[0])
                .containsExactly(
                        new double[] {
                            5.2072890972189695e-05, 0.00041658312777751756, 0.0033326650222201405, 0.026661320177761124
                        },
                        within(1e-13));
        assertThat(states[1])
                .containsExactly(
                        new double[] {
                            0.0016345165640148985, 0.004742799178785856, -0.022821495458602046, -0.18257196366881637
                        },
                        within(1e-13));
        assertClose(got.inputs(4.3).get(0, 0), 0.9215998354306275);
    }
}
