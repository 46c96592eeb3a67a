package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.io.export.internal.ImpulseSums;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImpulseSumsTest {
    /** For 1/(z − a), Σ|h| = 1/(1 − |a|) and Σh² = 1/(1 − a²). */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, -0.99, 1 - 1e-9})
    void aLagHasItsClosedForms(double pole) {
        ImpulseSums sums = ImpulseSums.of(Realization.canonical(new double[] {1}, new double[] {1, -pole}));
        assertThat(sums.peaks().get(0) * (1 - Math.abs(pole))).isBetween(1.0, 1.1);
        assertThat(sums.energies().get(0) * (1 - pole) * (1 + pole)).isCloseTo(1, within(1e-6));
    }

    @Test
    void thePeakBoundsASimulatedSum() {
        DiscreteModel system = Controllers.dense(4, 1, 1, 9);
        double[] pulse = new double[20_000];
        pulse[0] = 1;
        double sum = Arrays.stream(Controllers.simulate(system, pulse))
                .map(Math::abs)
                .sum();
        assertThat(ImpulseSums.of(Realizations.of(system)).peaks().get(0)).isBetween(sum, 1.5 * sum);
    }

    @Test
    void anIntegratorHasNoBound() {
        assertThat(ImpulseSums.of(Realizations.of(tf("1/(z - 1)", 1))).peaks())
                .containsExactly(Double.POSITIVE_INFINITY);
    }
}
