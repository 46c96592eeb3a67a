package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TunedTest {
    /**
     * The best known values were attained in NumPy. To have them again, linearize the ratios of docs/theory.md in the controller's coefficients on a
     * fine grid, and solve linear programs in a trust region until the peak stops falling.
     */
    @ParameterizedTest
    @CsvSource({
        "buck, 1.3068, 1.3068",
        "quadrotor, 1.2279, 1.1582",
        "resonant, 1.6677, 1.5465",
        "oven, 1.3386, 1.1293",
        "motor, 1.6241, 1.5929",
        "wood-berry, 1.3666, 1.1659"
    })
    void designsReachTheBestKnownDegradations(String name, double tuned, double lead) {
        Redesign problem = Problems.named(name).withNoiseLimit(2);
        ContinuousModel analog = problem.analogLoop().controller();
        assertSound(problem.tuned(), analog.order(), 1.001 * tuned);
        assertSound(problem.tunedLead(), analog.order() + analog.outputs(), 1.001 * lead);
    }

    private static void assertSound(Design design, int order, double degradation) {
        assertThat(design.faults()).isEmpty();
        assertThat(design.controller().order()).isEqualTo(order);
        assertThat(design.degradation().value()).isLessThan(degradation);
        assertThat(design.noiseRatio().value()).isLessThan(2.0002);
        assertThat(design.controller().poles()).allMatch(pole -> pole.re() > -0.6 && pole.abs() < 1 + 1e-12);
    }

    @Test
    void integratorsAndResonatorsStayExactly() {
        assertThat(Problems.buck().tunedLead().controller().poles()).contains(Complex.ONE);
        assertThat(Redesign.of(tf("1/(s+0.2)"), tf("(s+0.3)(s+0.1)/s^2"))
                        .period(0.5)
                        .tuned()
                        .controller()
                        .poles())
                .containsExactly(Complex.ONE, Complex.ONE);
        List<Complex> poles = Problems.resonant().tuned().controller().poles();
        for (int harmonic : List.of(1, 5, 7)) {
            assertThat(poles)
                    .anyMatch(pole -> pole.minus(Complex.polar(1, 2 * Math.PI * 50 * harmonic * 1e-4))
                                    .abs()
                            < 1e-12);
        }
    }

    static Stream<Redesign> loopsWithoutAStableConversion() {
        return Stream.of(
                Problems.servo(0.5),
                Redesign.of(tf("1/(s^2-0.09)"), tf("(s+0.3)(1+0.05/s)/(s/10+1)"))
                        .period(0.9)
                        .withComputationDelay(0.9)
                        .withNoiseLimit(4),
                Redesign.of(tf("exp(-0.26s)/((s+0.09)(s+0.68))"), tf("0.34 + 0.056/s + s"))
                        .period(2.2)
                        .withComputationDelay(2.2),
                Redesign.of(tf("1/(s+0.05)"), tf("1 + 0.1s/(s^2+0.01) + 0.1s/(s^2+4)"))
                        .period(0.5)
                        .withComputationDelay(0.75));
    }

    @ParameterizedTest
    @MethodSource("loopsWithoutAStableConversion")
    void worksWhereEveryConversionIsUnstable(Redesign problem) {
        assertThat(Stream.of(problem.tustin(), problem.zoh(), problem.matched()))
                .noneMatch(Design::isStable);
        Design design = problem.tuned();
        assertThat(design.faults()).isEmpty();
        assertThat(design.errorLoop().isStable()).isTrue();
    }

    @Test
    void unstableAnalogControllerGetsNoFurtherUnstablePole() {
        Design design = Redesign.of(tf("(s-1)/(s(s-2))"), tf("(27s-1)/(s-22)"))
                .period(0.004)
                .tunedLead();
        assertThat(design.faults()).isEmpty();
        assertThat(design.controller().poles())
                .filteredOn(pole -> pole.abs() >= 1)
                .hasSize(1);
    }

    @Test
    void neverWorseThanASoundConversionOrThanWithoutLead() {
        Random random = new Random(11);
        for (int k = 0; k < 12; k++) {
            String plant = "exp(-" + 0.3 * random.nextDouble() + "s)/((s+" + 0.5 * random.nextDouble() + ")(s/"
                    + (3 + 9 * random.nextDouble()) + "+1))";
            String controller =
                    "(1 + " + (0.02 + 0.2 * random.nextDouble()) + "/s)" + (k % 2 == 0 ? "" : "(s/3+1)/(s/40+1)");
            Redesign problem = Redesign.of(tf(plant), tf(controller))
                    .period(0.02 * Math.pow(30, random.nextDouble()))
                    .withComputationDelay(0.02 * random.nextDouble());
            double tuned = problem.tuned().degradation().value();
            assertThat(problem.tunedLead().degradation().value()).isLessThanOrEqualTo(tuned);
            assertThat(Stream.of(problem.tustin(), problem.zoh(), problem.matched()))
                    .allMatch(rival ->
                            !rival.faults().isEmpty() || rival.degradation().value() >= tuned);
        }
    }

    @Test
    void tighterNoiseLimitIsMetAtAPrice() {
        Design quiet = Problems.buck().withNoiseLimit(1.2).tuned();
        assertThat(quiet.noiseRatio().value()).isBetween(1.19, 1.2001);
        assertThat(quiet.degradation().value())
                .isGreaterThan(Problems.buck().tuned().degradation().value());
    }

    /** With an integrator, the control of a constant reference is the analog one whatever the gain, so the ratio cannot fall far below 1. */
    @Test
    void noiseLimitThatCannotBeMetIsARow() {
        Comparison comparison =
                Problems.buck().withPeriod(1e-6).withNoiseLimit(0.01).compare(List.of(Method.TUSTIN, Method.TUNED));
        assertThat(((Outcome.Failure) comparison.outcomes().get(1)).reason())
                .contains("noise_limit of 0.01 cannot be met");
        assertThat(comparison.advice()).contains("No design here is sound", "Raise noise_limit");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY})
    void noiseLimitMustBeAPositiveNumber(double limit) {
        assertThatThrownBy(() -> Problems.buck().withNoiseLimit(limit))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("noise_limit");
    }

    /** Beside an integrator, one tap is the structure of tuned and two are inside that of tuned-lead. */
    @Test
    void firForDegradationLiesBetweenTheTunedDesigns() {
        Redesign problem = Problems.oven().withFirObjective(FirObjective.DEGRADATION);
        assertThat(problem.fir(1).degradation().value())
                .isCloseTo(problem.tuned().degradation().value(), withinPercentage(0.1));
        Design two = problem.fir(2);
        assertThat(two.controller().taps()).hasSize(2);
        assertThat(two.faults()).isEmpty();
        assertThat(two.degradation().value())
                .isBetween(
                        0.999 * problem.tunedLead().degradation().value(),
                        0.95 * problem.tuned().degradation().value());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-5, 1e3})
    void unitsChangeNothing(double time) {
        double volts = 1e6;
        Redesign scaled = Redesign.of(
                        tf(new double[] {10 * volts}, new double[] {time * time, time, 0}),
                        tf(new double[] {0.416 * time / volts, 1 / volts}, new double[] {0.139 * time, 1}))
                .period(0.314 * time);
        assertThat(scaled.tuned().degradation().value())
                .isCloseTo(Problems.servo(0.314).tuned().degradation().value(), withinPercentage(0.05));
    }
}
