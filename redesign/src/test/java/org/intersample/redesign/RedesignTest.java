package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Norm;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.lifting.Trajectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference figures come from a separate NumPy computation. */
class RedesignTest {
    @ParameterizedTest
    @CsvSource({
        "0.157, 0, 1.8838626, 2.2947881",
        "0.314, 0, 14.515506, Infinity",
        "0.42, 0, Infinity, Infinity",
        "0.1, 0.06, 3.5744867, 3.7530276"
    })
    void conversionsHaveTheirKnownErrors(double period, double delay, double tustin, double zoh) {
        Redesign problem = Problems.servo(period).withComputationDelay(delay);
        assertThat(1 / problem.tustin().error().lower()).isCloseTo(1 / tustin, withinPercentage(1e-5));
        assertThat(1 / problem.zoh().error().lower()).isCloseTo(1 / zoh, withinPercentage(1e-5));
    }

    @Test
    void deadTimeAndStiffPlantsHaveTheirKnownErrors() {
        // The top loop of Wood and Berry's column.
        Redesign column = Redesign.of(tf("12.8exp(-60s)/(1002s+1)"), tf("(186.525s + 0.375)/(497.4s)"))
                .withWeight(tf("0.0085/(s+8.5e-5)"))
                .period(100);
        assertThat(column.tustin().error().lower()).isCloseTo(0.61421075, withinPercentage(1e-4));
        assertThat(Problems.motor().tustin().error().lower()).isCloseTo(1.3870615, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @CsvSource({
        "0.157, 0.41930202, 0.41930801, 0.41930247",
        "0.314, 1.1121201, 1.156939, 1.2175309",
        "0.42, 2.0003416, 2.1008906, 2.0937562"
    })
    void designsReachTheBestKnownErrors(double period, double iir, double fir, double lowOrder) {
        Redesign problem = Problems.servo(period);
        assertThat(problem.iir().error().upper()).isBetween(problem.floor(), iir * 1.0001);
        assertThat(problem.fir(8).error().upper()).isBetween(iir * 0.9999, fir * 1.0001);
        assertThat(problem.lowOrder(1).error().upper()).isBetween(iir * 0.9999, lowOrder * 1.0001);
    }

    @Test
    void firKeepsTheIntegrator() {
        Design design = Problems.motor().fir(8);
        assertThat(design.controller().taps()).hasSize(8);
        assertThat(design.controller().recursivePart().poles()).containsExactly(Complex.ONE);
        assertThat(design.error().upper()).isLessThan(0.77493121);
    }

    /** The exact loops' rightmost poles are −0.53 ± 31.2j and +0.27 ± 29.9j. Order 8 has both verdicts wrong. */
    @Test
    void analogStabilityIsThatOfTheExactDeadTime() {
        ContinuousModel plant = tf("900exp(-s)/(s^2+0.6s+900)");
        assertThat(Redesign.of(plant, tf("0.05")).closedLoop().poles())
                .anyMatch(pole -> pole.minus(new Complex(-0.531, 31.23)).abs() < 0.01);
        assertThatThrownBy(() -> Redesign.of(plant, tf("-0.05")).period(0.01)).hasMessageContaining("unstable");
    }

    @Test
    void padeErrorStaysBelowTheErrorOfFastSampling() {
        // Tustin's error is proportional to h. Order 8 would put a floor of 0.004 under it.
        Redesign problem =
                Redesign.of(tf("exp(-20s)/(5s+1)"), tf("0.2 + 0.025/s")).period(1);
        assertThat(problem.withPeriod(0.1).tustin().error().lower())
                .isCloseTo(problem.tustin().error().lower() / 10, withinPercentage(3));
    }

    @Test
    void veryStiffPlantIsNotTakenForUnstabilizable() {
        Redesign stiff = Redesign.of(tf("1e18/(s(s+10)(s+1e7)(s+1e9))"), tf("3(s+10)/(s+40)"))
                .period(0.05);
        assertThat(stiff.iir().error().upper())
                .isCloseTo(
                        Redesign.of(tf("100/(s(s+10))"), tf("3(s+10)/(s+40)"))
                                .period(0.05)
                                .iir()
                                .error()
                                .upper(),
                        withinPercentage(0.05));
    }

    @Test
    void analogStepDoesNotShowThePadeRipple() {
        // Nothing arrives for one dead time. During the next, the loop is still open: y = 0.3 + 0.5(t − 1.01).
        Trajectory step =
                Redesign.of(tf("exp(-s)/(0.01s+1)"), tf("0.3 + 0.5/s")).stepResponse(0, 1.5, 100);
        double[] y = step.output(0);
        assertThat(Arrays.copyOf(y, 195)).containsOnly(0);
        assertThat(y[y.length - 1]).isCloseTo(0.545, within(1e-4));
        assertThatThrownBy(() -> Redesign.of(tf("exp(-s)/(0.01s+1)"), tf("0.9")).period(0.05))
                .hasMessageContaining("roll-off");
    }

    @Test
    void roundingAtAnExtremePeriodSpoilsNeitherLowerBoundNorRanking() {
        Redesign problem = Redesign.of(tf("1/(s+1)"), tf("1 + 1/s")).period(2e-6);
        Comparison comparison = problem.compare(List.of(Method.TUSTIN, Method.IIR, Method.LOW_ORDER));
        double scaled = problem.withPeriod(2e-3).tustin().error().lower() / 1000;
        assertThat(comparison.outcomes())
                .allSatisfy(outcome ->
                        assertThat(((Design) outcome).error().lower()).isBetween(problem.floor(), scaled * 1.01));
        assertThatThrownBy(() -> problem.withPeriod(1e-9)).hasMessageContaining("discretize");
    }

    @Test
    void errorLoopIsTheWeightedDifferenceOfBothLoops() {
        Redesign problem = Problems.servo(0.314);
        Design design = problem.fir(8);
        double frequency = design.error().frequency();
        // At the input's own frequency the error is (T − T′)·R, from two loops that are wired separately.
        Complex analog = problem.analogLoop().closedLoop().response(frequency).get(0, 0);
        Complex expected = analog.minus(
                        design.trackingLoop().frOperator(frequency).entry(0, 0).get(0, 0))
                .times(problem.analogLoop().weight().response(frequency).get(0, 0));
        assertThat(design.errorLoop()
                        .frOperator(frequency)
                        .entry(0, 0)
                        .get(0, 0)
                        .minus(expected)
                        .abs())
                .isLessThan(1e-9);
        assertThat(expected.abs()).isLessThan(design.error().upper());
    }

    @Test
    void defaultsFollowTheBandwidth() {
        Redesign problem = Redesign.of(tf("1/s"), tf("3")).period(0.1);
        assertThat(problem.analogLoop().bandwidth()).isCloseTo(3, within(1e-8));
        assertThat(problem.analogLoop().weight().gain(0)).isCloseTo(100, within(1e-9));
        assertThat(problem.gainLimit()).isCloseTo(12, within(1e-9));
        assertThat(problem.analogLoop().stepFigures(0).settlingTime().orElseThrow())
                .isCloseTo(Math.log(50) / 3, within(1e-5));
    }

    static Stream<Redesign> realLoops() {
        return Stream.of(
                Problems.coupled(),
                Redesign.of(tf("1/(s+1)^3"), tf("3 + 1.2/s + 2s")).period(0.4),
                Redesign.of(tf("(s-1)/(s(s-2))"), tf("(27s-1)/(s-22)")).period(0.004),
                Redesign.of(tf("(s+3)/(s+1)"), tf("2/s"))
                        .withFilter(tf("20/(s+20)"))
                        .withFilterInAnalogLoop(true)
                        .withWeight(tf("1"))
                        .period(0.1)
                        .withComputationDelay(0.13));
    }

    @ParameterizedTest
    @MethodSource("realLoops")
    void optimumIsBelowEveryDesignAndLowOrderBelowTustin(Redesign problem) {
        Comparison comparison = problem.withTaps(3).compare();
        Map<String, Double> errors = comparison.outcomes().stream()
                .flatMap(outcome -> outcome.stableDesign().stream())
                .collect(Collectors.toMap(
                        Design::method, design -> design.error().upper()));
        assertThat(errors).containsKeys("tustin", "fir", "iir", "low-order");
        assertThat(errors.get("iir")).isBetween(problem.floor(), 1.001 * Collections.min(errors.values()));
        assertThat(errors.get("low-order")).isLessThanOrEqualTo(errors.get("tustin"));
        assertThat(comparison
                        .ratioToOptimum(comparison.recommendation().orElseThrow())
                        .orElseThrow())
                .isBetween(1.0, 1.1);
    }

    @Test
    void idealDerivativeIsFilteredAndSaidSo() {
        assertThat(Redesign.of(tf("1/(s+1)^3"), tf("3 + 1.2/s + 2s")).assumptions())
                .singleElement()
                .asString()
                .contains("ideal derivative");
    }

    @ParameterizedTest
    @EnumSource(names = {"FIR_FIRST_ORDER", "FIR", "IIR", "TRUNCATION", "LOW_ORDER"})
    void dcGainIsKeptOnRequest(Method method) {
        assertThat(Problems.servo(0.157)
                        .withKeepDcGain(true)
                        .design(method)
                        .controller()
                        .response(0)
                        .re(0, 0))
                .isCloseTo(1, within(1e-9));
        assertThat(Problems.motor()
                                .withTaps(4)
                                .withKeepDcGain(true)
                                .design(method)
                                .controller()
                                .gain(1e-4)
                        * 1e-4)
                .isCloseTo(500, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-5, 1e3})
    void unitsChangeNothing(double time) {
        double volts = 1e6;
        Redesign scaled = Redesign.of(
                        tf(new double[] {10 * volts}, new double[] {time * time, time, 0}),
                        tf(new double[] {0.416 * time / volts, 1 / volts}, new double[] {0.139 * time, 1}))
                .withWeight(tf(new double[] {6.7}, new double[] {time, 0.067}))
                .period(0.314 * time)
                .withGainLimit(12 / volts)
                .withTaps(8);
        for (Method method : List.of(Method.TUSTIN, Method.FIR, Method.IIR, Method.LOW_ORDER)) {
            assertThat(scaled.design(method).error().upper())
                    .isCloseTo(Problems.servo(0.314).design(method).error().upper(), withinPercentage(0.02));
        }
    }

    @Test
    void tinyPeriodKeepsItsBounds() {
        // For small h the error of Tustin's controller is proportional to h.
        Norm slow = Problems.servo(1e-4).tustin().error();
        Norm fast = Problems.servo(1e-6).tustin().error();
        assertThat(fast.lower()).isCloseTo(slow.lower() / 100, withinPercentage(0.1));
        assertThat(fast.upper()).isLessThan(fast.lower() * 1.001);
    }

    @Test
    void failureIsARowAndNeverAnUnstableFir() {
        Redesign hopeless = Redesign.of(tf("1/(s-1)"), tf("3"))
                .period(0.1)
                .withGainLimit(0.5)
                .withTaps(2);
        assertThatThrownBy(() -> hopeless.fir(2))
                .isInstanceOf(NoSolutionException.class)
                .hasMessageContaining("gain_limit");
        Comparison comparison = hopeless.compare(List.of(Method.FIR, Method.TUSTIN));
        assertThat(comparison.outcomes().get(0)).isInstanceOf(Outcome.Failure.class);
        assertThat(comparison.recommendation().orElseThrow().method()).isEqualTo("tustin");
    }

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
    void equalCostsAreEqual() {
        assertThat(Problems.motor().equalCosts())
                .isNotEmpty()
                .allSatisfy(pair -> assertThat(((Design) pair.fir()).multiplications())
                        .isEqualTo(((Design) pair.truncation()).multiplications()));
    }

    @Test
    void parallelAndSerialResultsAreIdentical() {
        for (Outcome outcome : Problems.servo(0.314)
                .compare(List.of(Method.FIR, Method.IIR, Method.LOW_ORDER))
                .outcomes()) {
            Method method =
                    Method.valueOf(outcome.method().toUpperCase(Locale.ROOT).replace('-', '_'));
            assertThat(((Design) outcome).controller().c())
                    .isEqualTo(Problems.servo(0.314).design(method).controller().c());
        }
    }

    @Test
    void interruptionStopsAComparison() {
        Thread caller = Thread.currentThread();
        try {
            assertThatThrownBy(() -> Problems.coupled()
                            .withProgress(message -> caller.interrupt())
                            .compare(List.of(Method.FIR)))
                    .isInstanceOf(CancellationException.class);
        } finally {
            Thread.interrupted();
        }
    }
}
