package org.intersample.core.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.inversion.Cases.MOTION;
import static org.intersample.core.inversion.Cases.MOVE;
import static org.intersample.core.inversion.Cases.NON_MINIMUM_PHASE;
import static org.intersample.core.inversion.Cases.SOGO;
import static org.intersample.core.inversion.Cases.largestGap;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.inversion.Reference.Piece;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.zoh.Discretization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScalarInversionTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "3",
                "(s-10)/(s+1)",
                "1/s",
                "(s+7)^3/(s^2(s+2)^3)",
                "(s-9)^2/(s+2)^5",
                "(s^2-16s+200)(s+30)/(s(s+1)(s^2+s+90)(s+5))",
                "(s+4)/((s-1)(s+3))",
                "(s+1)/((s+1)(s+2)(s+3))",
                "(s+1e4)/(s+1)^4"
            })
    void exactMethodsAreExactAndNoneBeatsTheOptimum(String plant) {
        Inversion inversion = Inversion.of(tf(plant), 0.04, 18, Reference.move(16.013, 0.7, 2, 4));
        Ranking ranking = inversion.rank();
        assertThat(ranking.ranked().get(0).method()).isEqualTo(InversionMethod.OPTIMAL);
        assertThat(inversion.solve(InversionMethod.STABLE).error().sampleMax()).isLessThan(1e-9);
        double[] errors = inversion.solve(InversionMethod.MULTIRATE).tracking(1).error(0);
        int block = inversion.poles().size();
        for (int k = 0; !plant.contains("(s-10)") && block > 0 && k < errors.length - 1; k += block) {
            assertThat(errors[k]).isCloseTo(0, within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"exp(-0.13s)(s+3)/(s(s+1))", "9e4/((s+1)(s^2+3s+9e4))", "(s+50)/((s+1)(s+4000))"})
    void figuresAgreeWithAFineSimulation(String text) {
        ContinuousModel plant = tf(text);
        Feedforward got = Inversion.of(plant, 0.1, 6, MOVE).solve(InversionMethod.OPTIMAL);
        double[] input = got.input(0);
        int fine = 4000;
        DiscreteModel held = Discretization.zoh(plant.withDelay(0), 0.1 / fine);
        double[] state = new double[plant.order()];
        double energy = 0;
        double sup = 0;
        for (int i = 0; i < input.length * fine; i++) {
            double error =
                    MOVE.value(i * held.period() + plant.delay()) - held.c().times(state)[0];
            // Simpson's rule; the error is 0 at both ends.
            energy += error * error * held.period() * (i % 2 == 0 ? 2 : 4) / 3;
            sup = Math.max(sup, Math.abs(error));
            state = held.a().times(state);
            RowKernels.add(state, 0, 1, held.b().times(new double[] {input[i / fine]}));
        }
        assertThat(got.error().l2()).isCloseTo(Math.sqrt(energy), withinPercentage(1e-3));
        assertThat(got.error().sup()).isCloseTo(sup, withinPercentage(0.01));
        assertThat(got.tracking(plant.delay(), 5, 11).times()).startsWith(plant.delay());
    }

    @Test
    void aReferenceMayStartAndEndAwayFromZero() {
        Reference raised = Reference.spline(new double[] {4.013, 4.713}, new double[] {5, 7}, 4);
        for (InversionMethod method :
                List.of(InversionMethod.STABLE, InversionMethod.MULTIRATE, InversionMethod.OPTIMAL)) {
            Feedforward got = Inversion.of(NON_MINIMUM_PHASE, 0.05, 9, raised).solve(method);
            assertThat(got.error().l2())
                    .isCloseTo(
                            Inversion.of(NON_MINIMUM_PHASE, 0.05, 9, MOVE)
                                    .solve(method)
                                    .error()
                                    .l2(),
                            withinPercentage(1e-4));
            assertThat(got.input(0)[0]).isCloseTo(5, within(1e-6));
            assertThat(got.tracking(2).output(0)[360]).isCloseTo(7, within(1e-6));
        }
    }

    @Test
    void aLastConstantPieceLastsBeyondTheWindow() {
        Inversion ramp =
                Inversion.of(tf("(8-s)/(s+1)^2"), 0.05, 6, Reference.pieces(Piece.of(4, 5, 1, 0), Piece.of(5, 6, 1)));
        assertThat(ramp.solve(InversionMethod.STABLE).input(0)[119]).isCloseTo(0.125, within(1e-12));
        assertThat(ramp.warnings()).isEmpty();
    }

    @Test
    void aLongHorizonChangesNothing() {
        double[] longer = Inversion.of(MOTION, 0.02, 20_000, MOVE)
                .solve(InversionMethod.STABLE)
                .input(0);
        assertThat(longer).hasSize(1_000_000);
        assertThat(largestGap(
                        Inversion.of(MOTION, 0.02, 6, MOVE)
                                .solve(InversionMethod.STABLE)
                                .input(0),
                        longer))
                .isZero();
        assertThatThrownBy(() -> Inversion.of(SOGO, 0.02, 200, MOVE).solve(InversionMethod.CAUSAL))
                .isInstanceOf(NoSolutionException.class)
                .hasMessageContaining("overflows");
    }
}
