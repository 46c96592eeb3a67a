package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The best known errors were attained in NumPy. To have one again, minimize the alias formula of {@link ExactErrorTest} over the controller's
 * coefficients, from several stable starts.
 */
class ExactErrorDesignsTest {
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
        assertThat(comparison.ratioToOptimum(problem.iir()).orElseThrow()).isBetween(1.0, 1.004);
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

    /** Neighbouring plants must give neighbouring, tight bounds. */
    @ParameterizedTest
    @ValueSource(doubles = {0.99, 1, 1.01})
    void optimumIsWellConditionedOnADoubleIntegratorWithAFlexibleMode(double gain) {
        Redesign problem = Redesign.of(
                        tf(new double[] {0.158, 122, 9.25e7 * gain}, new double[] {3.54e-13, 3.55e-9, 1.07e-4, 1, 0, 0
                        }),
                        tf("(3.65e-5s + 0.0265)/(6.9e-5s + 1)"))
                .period(1.28e-4)
                .withComputationDelay(1.28e-4);
        Design design = problem.iir();
        assertThat(design.error().lower()).isCloseTo(1.063, withinPercentage(1.5));
        assertThat(design.error().upper()).isLessThan(design.error().lower() * 1.0001);
        assertThat(design.spectralRadius()).isLessThan(1 - 1e-4);
        assertThat(problem.compare(design).ratioToOptimum(design).orElseThrow()).isBetween(1.0, 1.004);
        assertThat(design.errorLoop().margins().phase())
                .isCloseTo(design.behaviours().get(0).margins().phase(), within(1e-3));
    }

    @Test
    void optimumKeepsClearOfCancellingAnIntegrator() {
        Design design = Redesign.of(tf("1/s"), tf("266.5 + 35530/s"))
                .period(1e-3)
                .withComputationDelay(1e-3)
                .iir();
        assertThat(design.spectralRadius()).isLessThan(1 - 1e-6);
        assertThat(design.notes()).anyMatch(note -> note.contains("% above the optimum"));
    }

    @Test
    void longFilterIsAShortOneWithZerosWhereThatIsOptimal() {
        Design design = Problems.servo(0.157).fir(600);
        assertThat(design.controller().taps()).hasSize(600).endsWith(Matrix.row(0));
        assertThat(design.error().upper()).isCloseTo(0.41930202, withinPercentage(0.01));
        assertThat(design.notes()).anyMatch(note -> note.startsWith("128 taps already"));
    }
}
