package org.intersample.core.lti;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;

/**
 * The reference figures come from 80-digit arithmetic. To have them again, solve the Lyapunov equations as linear systems in a tool such as mpmath.
 * The Hankel values are the roots of the eigenvalues of the Gramians' product.
 */
class ReductionTest {
    private static final ContinuousModel UNSTABLE = tf(
            new double[] {7, 432, 3454.5, 14183.5, 1920, -1800}, new double[] {1, 79.5, 1239, 4160.5, 1200, -1800, 0});

    private static double[] unboxed(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }

    @Test
    void discreteModelGetsDiscreteGramians() {
        DiscreteModel model = ss(
                Matrix.of(new double[][] {{0.5, 0.25}, {-0.625, 0.125}}),
                Matrix.column(1, 2),
                Matrix.row(1.5, -0.5),
                Matrix.row(0),
                1);
        assertThat(model.reachabilityGramian()
                        .minus(Matrix.of(new double[][] {
                            {2.1734879571810883, 1.3422301516503121}, {1.3422301516503121, 4.712934879571811}
                        }))
                        .norm1())
                .isLessThan(1e-13);
        assertThat(model.observabilityGramian()
                        .minus(Matrix.of(new double[][] {
                            {3.502586975914362, -0.31800178412132024}, {-0.31800178412132024, 0.456164139161463}
                        }))
                        .norm1())
                .isLessThan(1e-13);
        assertThat(unboxed(Reduction.of(model).hankelValues()))
                .containsExactly(new double[] {2.671956121538537, 1.3302968887107047}, within(1e-13));
        assertThat(Reduction.of(model).residualize(1).gain(0)).isCloseTo(model.gain(0), within(1e-13));
    }

    @Test
    void integratorAndUnstablePoleAreKept() {
        Reduction<ContinuousModel> reduction = Reduction.of(UNSTABLE);
        assertThat(unboxed(reduction.hankelValues()))
                .containsExactly(
                        new double[] {
                            0.8180860093638638, 0.09782484013686063, 0.07774476613153569, 0.0019940646414611436
                        },
                        within(1e-11));
        ZeroPoleGain reduced = reduction.truncate(4).zeroPoleGain();
        assertThat(reduced.numerator())
                .containsExactly(
                        new double[] {3.30151335248797, 0.6178125901842075, -0.35024601948242445, -0.028019394795214456
                        },
                        within(1e-9));
        assertThat(reduced.denominator())
                .containsExactly(
                        new double[] {1, 0.34392206910162787, -0.365922244960385, -0.028019394795214456, 0},
                        within(1e-9));
        assertThat(reduction.errorBound(4).orElseThrow()).isBetween(0.1594776615459937, 0.15947767);
        assertThatThrownBy(() -> reduction.truncate(1)).hasMessageContaining("at least 2");
    }

    @Test
    void errorsStayWithinTheBoundAndWeightsMoveThem() {
        ContinuousModel model = tf("1/(s^2+0.1s+1) + 30/(s^2+s+100) + 2/(s+3)");
        Reduction<ContinuousModel> plain = Reduction.of(model);
        for (int order = 0; order < 5; order++) {
            assertThat(model.minus(plain.truncate(order)).hinfNorm().lower())
                    .isLessThanOrEqualTo(plain.errorBound(order).orElseThrow());
            assertThat(model.minus(plain.residualize(order)).hinfNorm().lower())
                    .isLessThanOrEqualTo(plain.errorBound(order).orElseThrow());
        }
        ContinuousModel band = tf("s/(s^2+s+100)");
        assertThat(model.minus(Reduction.weighted(model, band, band).truncate(2))
                        .gain(10))
                .isLessThan(0.1 * model.minus(plain.truncate(2)).gain(10));
    }
}
