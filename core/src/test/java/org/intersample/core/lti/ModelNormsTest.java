package org.intersample.core.lti;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import org.intersample.core.Norm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelNormsTest {

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1e-2, 1e-5})
    void resonancePeakMatchesItsClosedForm(double damping) {
        ContinuousModel model = tf(new double[] {1e6}, new double[] {1, 2e3 * damping, 1e6});
        Norm norm = model.hinfNorm();
        assertThat(norm.lower())
                .isCloseTo(1 / (2 * damping * Math.sqrt(1 - damping * damping)), withinPercentage(1e-8));
        assertThat(norm.frequency()).isCloseTo(1e3 * Math.sqrt(1 - 2 * damping * damping), withinPercentage(1e-3));
        assertThat(model.h2Norm()).isCloseTo(Math.sqrt(1e3 / (4 * damping)), withinPercentage(1e-8));
    }

    @Test
    void normsOfStaticAndUnstableModels() {
        assertThat(tf("-3").hinfNorm().lower()).isCloseTo(3, within(1e-15));
        assertThat(tf("1/s").hinfNorm().lower()).isInfinite();
        assertThat(tf("1/(s-2)").hinfNorm().lower()).isInfinite();
        assertThat(tf("1/(s-2)").peakGain().lower()).isCloseTo(0.5, within(1e-14));
    }

    @Test
    void discreteNormsCountTheFeedthrough() {
        DiscreteModel model = tf(new double[] {1, -1.25, 0.28125}, new double[] {1, -0.75, 0.140625}, 1);
        assertThat(model.h2Norm()).isCloseTo(1.1483290706044116, within(1e-13));
        assertThat(model.hinfNorm().lower()).isCloseTo(1.3388429752066116, within(1e-12));
        assertThat(model.hinfNorm().frequency()).isCloseTo(Math.PI, within(1e-5));
    }
}
