package org.intersample.lifting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.junit.jupiter.api.Test;

/** The examples of Yamamoto, Yamamoto and Niculescu (2017), and their limits. */
class LiftedZerosTest {
    @Test
    void theLiftedPlantHasOnlyThePlantsZeros() {
        ContinuousModel allPass = ss(Matrix.row(-1), Matrix.row(2), Matrix.row(-1), Matrix.row(1));
        assertThat(LiftedZeros.of(allPass, 0.5)).singleElement().satisfies(zero -> {
            assertThat(zero.value().re()).isCloseTo(Math.exp(0.5), within(1e-14));
            assertThat(zero.state().re(0, 0)).isCloseTo(1, within(1e-14));
            assertThat(zero.input().re(0, 0)).isEqualTo(1);
        });
        assertThat(LiftedZeros.of(tf("1/((s+1)(s+2)(s+3))"), 0.5)).isEmpty();
    }

    @Test
    void directionsWithSeveralInputsGiveNoOutput() {
        ContinuousModel plant = Models.gain(Matrix.of(new double[][] {{1, 2}, {-1, 3}}))
                .then(tf("(s^2+s+4)/(s+1)^3").append(tf("(s-2)/(s+5)")));
        assertThat(LiftedZeros.of(plant, 0.1)).hasSize(3).allSatisfy(zero -> {
            assertThat(zero.input().norm2()).isGreaterThan(0.99);
            assertThat(ComplexMatrix.of(plant.c())
                            .times(zero.state())
                            .plus(ComplexMatrix.of(plant.d()).times(zero.input()))
                            .norm2())
                    .isLessThan(1e-12);
            assertThat(ComplexMatrix.of(plant.a())
                            .times(zero.state())
                            .plus(ComplexMatrix.of(plant.b()).times(zero.input()))
                            .minus(zero.state().times(zero.plantZero()))
                            .norm2())
                    .isLessThan(1e-12);
        });
    }

    @Test
    void oneMoreOutputSampleRemovesTheZeros() {
        ContinuousModel plant = tf("1/((s+1)(s+2)(s+3))");
        DiscreteModel twoDelay = LiftedZeros.multirateOutput(plant, 0.5, 0.5);
        assertThat(twoDelay.channel(1, 0).zeros().stream()
                        .mapToDouble(Complex::re)
                        .toArray())
                .containsExactly(new double[] {-10.881661405, -0.47236655274, -0.020505155586}, within(1e-9));
        assertThat(twoDelay.zeros()).isEmpty();
        assertThat(LiftedZeros.remaining(plant, 0.5)).hasSize(2);
        assertThat(LiftedZeros.remaining(plant, 0.5, 0.5)).isEmpty();
        assertThatThrownBy(() -> LiftedZeros.remaining(plant, 0.5, 1)).hasMessageContaining("between 0 and 1");
    }

    @Test
    void aZeroAtTheOriginRemains() {
        assertThat(LiftedZeros.remaining(tf("s/((s+1)(s+2)(s+3))"), 0.5, 0.25, 0.5))
                .containsExactly(Complex.ONE);
    }
}
