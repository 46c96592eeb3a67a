package org.intersample.core.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.inversion.Cases.MOTION;
import static org.intersample.core.inversion.Cases.NON_MINIMUM_PHASE;
import static org.intersample.core.inversion.Cases.SOGO;
import static org.intersample.core.inversion.Cases.largestGap;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.inversion.Reference.Piece;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Svd;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.Discretization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InversionTest {
    private static final Reference MOVE = Reference.move(4.013, 0.7, 2, 4);
    private static final Reference OTHER = Reference.move(4.3, 0.5, -1, 4);
    private static final Matrix MIX = Matrix.of(new double[][] {{1, 0.4}, {-0.3, 1}});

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

    @ParameterizedTest
    @CsvSource({"STABLE, 0.02", "STABLE, 0.001", "MULTIRATE, 0.02", "OPTIMAL, 0.02"})
    void aMixedPairOfPlantsGetsTheInputsOfEachAlone(InversionMethod method, double period) {
        Matrix turn = Svd.of(Matrix.of(8, 8, (i, j) -> Math.sin(1 + i * i + 3 * i * j)))
                .u();
        ContinuousModel pair =
                Realizations.continuous(Realizations.of(Models.gain(MIX).then(MOTION.append(NON_MINIMUM_PHASE)))
                        .balanced()
                        .projected(turn.transpose(), turn));
        Feedforward got = Inversion.of(pair, period, 6, MOVE, OTHER).solve(method);
        double[][] unmixed = MIX.times(Matrix.of(new double[][] {got.input(0), got.input(1)}))
                .toArray();
        Feedforward first = Inversion.of(MOTION, period, 6, MOVE).solve(method);
        Feedforward second = Inversion.of(NON_MINIMUM_PHASE, period, 6, OTHER).solve(method);
        assertThat(largestGap(unmixed[0], first.input(0))).isLessThan(1e-6 * first.peakInput());
        assertThat(largestGap(unmixed[1], second.input(0))).isLessThan(1e-4 * second.peakInput());
    }

    @Test
    void coupledOutputsWithUnequalOrdersAreTracked() {
        ContinuousModel plant = tf("1/(s(s+2))").append(tf("(s-9)/(s+3)^4")).then(Models.gain(MIX));
        Ranking ranking = Inversion.of(plant, 0.02, 6, MOVE, OTHER).rank();
        assertThat(ranking.ranked())
                .extracting(Feedforward::method)
                .containsExactly(InversionMethod.OPTIMAL, InversionMethod.STABLE, InversionMethod.MULTIRATE);
        assertThat(ranking.ranked().get(1).error().sampleMax()).isLessThan(1e-10);
        assertThat(ranking.ranked().get(2).error().l2()).isLessThan(1e-4);
        assertThat(ranking.refused())
                .hasSize(5)
                .allMatch(refusal -> refusal.reason().contains("use stable, multirate or optimal"));
        assertThat(Reference.smoothnessFor(plant)).isEqualTo(3);
    }

    @Test
    void anIntegratorThatEveryEntryRepeatsIsNoZero() {
        ContinuousModel entries = tf("1/(s(s+1))")
                .append(tf("2/(s(s+3))"))
                .append(tf("-1/(s(s+2))"))
                .append(tf("3/(s(s+4))"));
        ContinuousModel plant = Models.gain(Matrix.stack(Matrix.identity(2), Matrix.identity(2)))
                .then(entries)
                .then(Models.gain(Matrix.blockDiagonal(Matrix.row(1, 1), Matrix.row(1, 1))));
        assertThat(Inversion.of(plant, 0.02, 6, MOVE, OTHER).rank().ranked())
                .hasSize(3)
                .allMatch(result -> result.error().l2() < 1e-3);
    }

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

    @Test
    void warnsOfACutLeadInAndItsMendWorks() {
        Feedforward early = Inversion.of(NON_MINIMUM_PHASE, 0.05, 6, Reference.move(0.5, 0.6, 1, 3))
                .solve(InversionMethod.STABLE);
        Feedforward late = Inversion.of(
                        NON_MINIMUM_PHASE, 0.05, 6, Reference.move(0.55 + early.preActuation() - 0.5, 0.6, 1, 3))
                .solve(InversionMethod.STABLE);
        assertThat(early.warnings()).singleElement().asString().contains("lead-in", "later");
        assertThat(late.warnings()).isEmpty();
        assertThat(early.preActuation()).isCloseTo(late.preActuation(), within(0.06));
        assertThat(late.error().sampleMax()).isLessThan(1e-3 * early.error().sampleMax());
    }

    @Test
    void warnsOfRoughnessInstabilityNoiseAndALimitedSearch() {
        assertThat(Inversion.of(SOGO, 0.1, 6, Reference.move(2, 1, 1, 1)).warnings())
                .singleElement()
                .asString()
                .contains("too rough", "2 continuous derivatives");
        assertThat(Inversion.of(tf("1/(s-8)"), 0.1, 6, MOVE).warnings())
                .singleElement()
                .asString()
                .contains("unstable");
        assertThat(Inversion.of(tf("exp(-5s)/s"), 0.1, 6, MOVE).warnings())
                .singleElement()
                .asString()
                .contains("before any input");
        assertThat(Inversion.of(tf("1/(s+1)^6"), 1e-3, 6, Reference.move(2, 3, 1, 6))
                        .solve(InversionMethod.STABLE)
                        .warnings())
                .singleElement()
                .asString()
                .contains("rounding");
        assertThat(Inversion.of(tf("1/(s+9)^13"), 0.2, 40, Reference.move(20, 3, 1, 9))
                        .solve(InversionMethod.BALANCED)
                        .warnings())
                .anyMatch(warning -> warning.contains("limited to"));
    }

    @ParameterizedTest
    @CsvSource({
        "1/s^2, STABLE ZMETC, unit circle",
        "(s^2+100)/(s+1)^3, MULTIRATE, imaginary axis",
        "s/(s+1)^2, STABLE MULTIRATE BALANCED ZPETC ZMETC NPZ_IGNORE, lies on the"
    })
    void aZeroOnTheBoundaryIsARefusalThatNamesAnotherMethod(String plant, String methods, String cause) {
        Ranking ranking = Inversion.of(tf(plant), 0.05, 6, MOVE).rank();
        assertThat(ranking.refused())
                .extracting(refusal -> refusal.method().name())
                .containsExactly(methods.split(" "));
        assertThat(ranking.refused())
                .allSatisfy(refusal -> assertThat(refusal.reason()).contains(cause, "use optimal"));
        assertThat(ranking.ranked().get(0).method()).isEqualTo(InversionMethod.OPTIMAL);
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

    @Test
    void refusesBadProblems() {
        assertThatThrownBy(() -> Inversion.of(MOTION, 1e-9, 6, MOVE))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("duration");
        assertThatThrownBy(() -> Inversion.of(MOTION, 0.1, 6, MOVE, OTHER)).hasMessageContaining("one for each output");
        assertThatThrownBy(() -> Inversion.of(Models.gain(Matrix.row(1, 1)).then(MOTION), 0.1, 6, MOVE))
                .hasMessageContaining("as many inputs");
        assertThatThrownBy(() -> Inversion.of(
                        Models.gain(Matrix.row(1, 1)).then(MOTION).then(Models.gain(Matrix.column(1, 2))),
                        0.1,
                        6,
                        MOVE,
                        OTHER))
                .hasMessageContaining("singular");
    }
}
