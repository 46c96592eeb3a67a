package org.intersample.core.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;

class ExponentialTest {

    @Test
    void stiffExponentialKeepsSlowAndDecayedModes() {
        Matrix flow = Exponential.of(Matrix.of(new double[][] {{-1e-3, 1, 0}, {0, -18, 1}, {0, 0, -1e9}}));
        assertThat(flow.get(0, 0)).isCloseTo(Math.exp(-1e-3), withinPercentage(1e-13));
        assertThat(flow.get(1, 1)).isCloseTo(Math.exp(-18), withinPercentage(1e-11));
        assertThat(flow.get(0, 1)).isCloseTo((Math.exp(-1e-3) - Math.exp(-18)) / (18 - 1e-3), withinPercentage(1e-12));
    }

    @Test
    void gramianOfAStiffModelMatchesEightyDigitArithmetic() {
        Matrix covariance =
                Exponential.gramian(Matrix.of(new double[][] {{0, 1}, {0, -900}}), Matrix.diagonal(0.0025, 1), 0.02);
        assertThat(covariance.get(0, 0)).isCloseTo(5.002263374489775e-05, withinPercentage(1e-11));
        assertThat(covariance.get(0, 1)).isCloseTo(6.172839318148399e-07, withinPercentage(1e-11));
        assertThat(covariance.get(1, 1)).isCloseTo(0.0005555555555555554, withinPercentage(1e-11));
    }
}
