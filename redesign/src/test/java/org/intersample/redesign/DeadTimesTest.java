package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.TransferMatrix;
import org.intersample.lifting.Signal;
import org.intersample.lifting.Trajectory;
import org.junit.jupiter.api.Test;

/** Plants with a dead time in each entry. */
class DeadTimesTest {
    private static final ContinuousModel FIRST = tf("exp(-0.13s)/(s+0.2)");
    private static final ContinuousModel SECOND = tf("2exp(-0.57s)/(s+1)");

    @Test
    void uncoupledLoopsBehaveAsEachAlone() {
        TransferMatrix both = TransferMatrix.of(List.of(List.of(FIRST, tf("0")), List.of(tf("0"), SECOND)));
        Design joint = Redesign.of(both, tf("1 + 0.2/s").append(tf("0.4 + 0.3/s")))
                .period(0.25)
                .withComputationDelay(0.1)
                .tustin();
        Design first = Redesign.of(FIRST, tf("1 + 0.2/s"))
                .period(0.25)
                .withComputationDelay(0.1)
                .tustin();
        Design second = Redesign.of(SECOND, tf("0.4 + 0.3/s"))
                .period(0.25)
                .withComputationDelay(0.1)
                .tustin();
        assertThat(joint.degradation().value())
                .isCloseTo(
                        Math.max(
                                first.degradation().value(),
                                second.degradation().value()),
                        withinPercentage(1e-3));
        assertThat(joint.spectralRadius())
                .isCloseTo(Math.max(first.spectralRadius(), second.spectralRadius()), within(1e-10));
        assertThat(joint.behaviours().get(0).stepResponse(1, 5, 100).output(1))
                .containsExactly(
                        second.trackingLoop().simulate(Signal.step(0), 5, 5).output(0), within(1e-10));
    }

    /** Until the control returns, a load on the first input reaches each output through its own dead time alone. */
    @Test
    void eachEntryWaitsForItsOwnDeadTime() {
        Trajectory run = Problems.woodBerry().tustin().behaviours().get(0).loadResponse(0, 8, 16);
        assertThat(run.output(0)[2]).isZero();
        assertThat(run.output(0)[5]).isCloseTo(12.8 * (1 - Math.exp(-1.5 / 16.7)), within(1e-12));
        assertThat(run.output(1)[12]).isZero();
    }

    @Test
    void integratorThatARowSharesAppearsOnce() {
        TransferMatrix tank = TransferMatrix.of(List.of(List.of(tf("exp(-0.1s)/s"), tf("0.5exp(-0.4s)/(s(s+1))"))));
        Redesign problem =
                Redesign.of(tank, Models.gain(Matrix.column(0.6, 0.4))).period(0.2);
        assertThat(problem.tuned().faults()).isEmpty();
        assertThat(problem.tustin().behaviours().get(0).stepFigures(0).finalValue())
                .isCloseTo(1, within(1e-9));
    }

    @Test
    void methodsOnTheExactErrorAreRowsWithTheirReason() {
        Redesign problem = Problems.woodBerry();
        Comparison comparison = problem.compare(List.of(
                Method.TUSTIN, Method.FIR_FIRST_ORDER, Method.FIR, Method.IIR, Method.TRUNCATION, Method.LOW_ORDER));
        assertThat(problem.hasExactError()).isFalse();
        assertThat(comparison.outcomes().subList(1, 6))
                .allMatch(outcome -> ((Outcome.Failure) outcome).reason().contains("different dead times"));
        assertThat(comparison.toString()).contains("recommended: tustin");
    }

    @Test
    void equalDeadTimesKeepTheExactError() {
        ContinuousModel entry = tf("exp(-0.3s)/(s+1)");
        assertThat(Redesign.of(TransferMatrix.of(List.of(List.of(entry))), tf("1 + 1/s"))
                        .period(0.2)
                        .tustin()
                        .error()
                        .lower())
                .isCloseTo(
                        Redesign.of(entry, tf("1 + 1/s"))
                                .period(0.2)
                                .tustin()
                                .error()
                                .lower(),
                        withinPercentage(1e-6));
    }
}
