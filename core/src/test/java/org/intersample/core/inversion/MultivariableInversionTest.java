package org.intersample.core.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.intersample.core.inversion.Cases.MOTION;
import static org.intersample.core.inversion.Cases.MOVE;
import static org.intersample.core.inversion.Cases.NON_MINIMUM_PHASE;
import static org.intersample.core.inversion.Cases.OTHER;
import static org.intersample.core.inversion.Cases.largestGap;
import static org.intersample.core.lti.Models.tf;

import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Svd;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MultivariableInversionTest {
    private static final Matrix MIX = Matrix.of(new double[][] {{1, 0.4}, {-0.3, 1}});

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
}
