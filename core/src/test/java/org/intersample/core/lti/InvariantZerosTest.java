package org.intersample.core.lti;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.Random;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Schur;
import org.intersample.core.lti.internal.Realizations;
import org.junit.jupiter.api.Test;

class InvariantZerosTest {

    @Test
    void motorHasNoZerosInAnyCoordinates() {
        Realization motor = new Realization(
                Matrix.of(new double[][] {{0, 1, 0}, {0, 0, 25000}, {0, -2.5, -1500}}),
                Matrix.column(0, 0, 500),
                Matrix.row(1, 0, 0),
                Matrix.row(0));
        Random random = new Random(3);
        Matrix turn = Schur.of(Matrix.of(3, 3, (i, j) -> random.nextGaussian())).q();
        for (Realization form : List.of(motor, motor.projected(turn.transpose(), turn))) {
            ZeroPoleGain roots = Realizations.continuous(form).zeroPoleGain();
            assertThat(roots.zeros()).isEmpty();
            assertThat(roots.gain()).isCloseTo(1.25e7, withinPercentage(1e-6));
        }
    }

    @Test
    void zerosOfMatricesEqualThoseTyped() {
        ContinuousModel typed = tf("7(s-3)(s^2+2s+10)/((s+1)^3(s+50)(s^2+s+4))");
        ContinuousModel matrices = Realizations.continuous(Realizations.of(typed));
        assertThat(matrices.zeroPoleGain().numerator())
                .containsExactly(typed.zeroPoleGain().numerator(), within(1e-9));
        assertThat(matrices.append(tf("(s+20)/(s+2)")).zeros()).hasSize(4);
    }
}
