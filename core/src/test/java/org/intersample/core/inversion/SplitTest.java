package org.intersample.core.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.core.inversion.Cases.MOTION;
import static org.intersample.core.inversion.Cases.MOVE;

import java.util.List;
import org.intersample.core.zoh.Discretization;
import org.junit.jupiter.api.Test;

class SplitTest {

    @Test
    void theFactorsMultiplyToTheHoldModel() {
        Inversion inversion = Inversion.of(MOTION, 0.02, 6, MOVE);
        for (Decomposition factors : List.of(
                inversion.decomposition(Split.of(2, 0)), inversion.decomposition(Split.of(2, 1, 2), List.of(2, 3)))) {
            assertThat(factors.h1().order()).isEqualTo(2);
            assertThat(factors.h2()
                            .then(factors.h1())
                            .response(20)
                            .minus(Discretization.zoh(MOTION, 0.02).response(20))
                            .norm2())
                    .isLessThan(1e-12 * MOTION.gain(20));
        }
        assertThatThrownBy(() -> inversion.solve(Split.of(2, 1))).hasMessageContaining("conjugate");
        assertThatThrownBy(() -> inversion.solve(Split.of(3, 0))).hasMessageContaining("one fewer");
        assertThatThrownBy(() -> inversion.solve(Split.of(1, 7))).hasMessageContaining("from 0 to 2");
    }
}
