package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SweepTest {
    @Test
    void sweepFindsTheSlowestPeriodAndTheCheapestController() {
        Redesign problem = Problems.servo(0.1);
        Sweep periods = Sweep.overPeriods(problem, List.of(Method.TUSTIN, Method.LOW_ORDER), 0.05, 0.1, 0.2, 0.4);
        double slowest =
                periods.slowestPeriod(Method.TUSTIN, 1.8838626).orElseThrow().period();
        assertThat(slowest).isBetween(0.157 / 1.011, 0.157);
        assertThat(periods.cheapest(1).orElseThrow())
                .matches(point ->
                        point.period() == 0.2 && point.outcome().method().equals("low-order"));
        assertThat(periods.slowestPeriod(Method.TUSTIN, 1e-3)).isEmpty();
        Sweep taps = Sweep.overTaps(Problems.servo(0.314), List.of(Method.FIR), 2, 4, 8);
        assertThat(taps.points().stream()
                        .map(point -> -point.outcome()
                                .stableDesign()
                                .orElseThrow()
                                .error()
                                .upper()))
                .isSorted();
        assertThat(taps.cheapest(1.2).orElseThrow().value()).isEqualTo(8);
    }

    @Test
    void slowestPeriodByDegradationMeetsItAndTheNextDoesNot() {
        Redesign problem = Problems.quadrotor();
        Sweep sweep = Sweep.overPeriods(problem, List.of(Method.TUSTIN, Method.TUNED), 0.002, 0.004, 0.008, 0.016);
        double tustin = sweep.slowestPeriodByDegradation(Method.TUSTIN, 1.4971)
                .orElseThrow()
                .period();
        double tuned = sweep.slowestPeriodByDegradation(Method.TUNED, 1.4971)
                .orElseThrow()
                .period();
        assertThat(tustin).isBetween(0.004 / 1.011, 0.004001);
        assertThat(problem.withPeriod(tuned).tuned().degradation().value()).isLessThanOrEqualTo(1.4971);
        assertThat(problem.withPeriod(1.02 * tuned).tuned().degradation().value())
                .isGreaterThan(1.4971);
        assertThat(sweep.cheapestByDegradation(1.4971).orElseThrow().outcome().method())
                .isEqualTo("tuned");
        assertThat(sweep.slowestPeriodByDegradation(Method.TUNED, 1.0001)).isEmpty();
    }
}
