package org.intersample.lifting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.tf;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarginsTest {
    @Test
    void marginsOfAnIntegratorLoopMatchTheirClosedForms() {
        // L = k/(z − 1). With a delay τ < h the poles solve z² + (k(1 − τ) − 1)z + kτ = 0.
        Margins margins = Loops.integrator(1).close(tf("1.25", 1)).margins();
        assertThat(margins.gainIncrease()).isCloseTo(1.6, within(1e-9));
        assertThat(margins.gainDecrease()).isZero();
        assertThat(margins.phase()).isCloseTo(90 - Math.toDegrees(Math.asin(0.625)), within(1e-7));
        assertThat(margins.delay()).isCloseTo(0.8, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"unstable-static", "ship-in-waves", "fractional-delay", "motor"})
    void loopsGoUnstableAtTheirMargins(String name) {
        SampledLoop loop = Loops.named(name);
        Margins margins = loop.margins();
        for (double side : new double[] {0.999, 1.001}) {
            assertThat(loop.plant()
                            .close(loop.controller().times(margins.gainIncrease() * side))
                            .isStable())
                    .isEqualTo(side < 1);
            assertThat(loop.plant()
                            .withDelay(loop.plant().delay() + margins.delay() * side)
                            .close(loop.controller())
                            .isStable())
                    .isEqualTo(side < 1);
            assertThat(margins.gainDecrease() == 0
                            || loop.plant()
                                            .close(loop.controller().times(margins.gainDecrease() / side))
                                            .isStable()
                                    == side < 1)
                    .isTrue();
        }
    }
}
