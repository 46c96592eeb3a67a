package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.lifting.Margins;
import org.intersample.lifting.Signal;
import org.intersample.lifting.StepFigures;
import org.intersample.lifting.Trajectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BehaviourTest {
    /**
     * The figures were computed in NumPy. To have them again, evaluate E, D and N of docs/theory.md on a fine grid, with a few hundred aliases.
     */
    @ParameterizedTest
    @CsvSource({
        "buck, 1.8652, 1.628, 1.9797, 1.1185",
        "quadrotor, 1.4971, 1.3843, 1.8182, 1.2832",
        "resonant, 604.27, 1.9137, 1.8985, 1.4994",
        "oven, 1.4829, 1.4725, 2.2513, 1.6089",
        "servo, 7.0155, 7.117, 9.6119, 1.5473",
        "wood-berry, 1.7662, 1.6697, 2.9658, 1.9536"
    })
    void tustinHasItsKnownFigures(String name, double degradation, double noise, double sensitivity, double analog) {
        Redesign problem = Problems.named(name);
        Design tustin = problem.tustin();
        assertThat(tustin.degradation().value()).isCloseTo(degradation, withinPercentage(0.02));
        assertThat(tustin.noiseRatio().value()).isCloseTo(noise, withinPercentage(0.02));
        assertThat(tustin.peakSensitivity().value()).isCloseTo(sensitivity, withinPercentage(0.02));
        assertThat(problem.analogLoop().behaviours().get(0).peakSensitivity().value())
                .isCloseTo(analog, withinPercentage(0.02));
    }

    /** The mean square of r − y under a sinusoid, from the lifted loop's simulator. The analog side is summed over 40,000 aliases. */
    @ParameterizedTest
    @ValueSource(ints = {3, 30, 1500})
    void degradationIsTheRatioOfSimulatedErrors(int periodsPerCycle) {
        double h = 0.05;
        double delay = 0.03;
        ContinuousModel plant = tf("10/(s(s+1))");
        ContinuousModel controller = tf("(0.416s+1)/(0.139s+1)");
        ContinuousModel filter = tf("40/(s+40)");
        Design design = Redesign.of(plant, controller)
                .withFilter(filter)
                .period(h)
                .withComputationDelay(delay)
                .tustin();
        double frequency = 2 * Math.PI / (periodsPerCycle * h);
        int points = 100;
        int settling = 1500;
        Trajectory run =
                design.trackingLoop().simulate(Signal.sinusoid(0, frequency), (settling + periodsPerCycle) * h, points);
        double[] y = run.output(0);
        double[] times = run.times();
        double error = 2
                * IntStream.range(settling * points, (settling + periodsPerCycle) * points)
                        .mapToDouble(k -> Math.pow(Math.sin(frequency * times[k]) - y[k], 2))
                        .average()
                        .orElseThrow();

        Complex folded = Complex.ZERO;
        double ripple = 0;
        for (int k = -20_000; k <= 20_000; k++) {
            double alias = frequency + 2 * Math.PI * k / h;
            Complex a = plant.response(alias)
                    .get(0, 0)
                    .times(Complex.polar(k == 0 ? 0 : 1, -alias * delay))
                    .times(Complex.ONE.minus(Complex.polar(1, -frequency * h)))
                    .dividedBy(new Complex(0, alias * h));
            folded = folded.plus(filter.response(alias).get(0, 0).times(a));
            ripple += a.abs() * a.abs();
        }
        double sensitivity = 1
                / Complex.ONE
                        .plus(plant.then(controller).response(frequency).get(0, 0))
                        .abs();
        double allowed = sensitivity
                        * sensitivity
                        * (1 + Math.pow(controller.gain(frequency), 2) * (ripple + folded.abs() * folded.abs()))
                + 1e-12;
        assertThat(design.behaviours().get(0).degradation(frequency))
                .isCloseTo(Math.sqrt(error / allowed), withinPercentage(1e-5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"buck", "quadrotor", "oven", "coupled"})
    void marginsAndStepsAreThoseOfTheLiftedLoop(String name) {
        Redesign problem = Problems.named(name);
        Design design = problem.tustin();
        Behaviour own = design.behaviours().get(0);
        Margins lifted = design.errorLoop().margins();
        assertThat(own.margins().phase()).isCloseTo(lifted.phase(), withinPercentage(1e-5));
        assertThat(own.margins().gainIncrease()).isCloseTo(lifted.gainIncrease(), withinPercentage(1e-5));
        assertThat(own.margins().delay()).isCloseTo(lifted.delay(), withinPercentage(3e-3));
        StepFigures step = design.trackingLoop().stepFigures(0, 0);
        assertThat(own.stepFigures(0).overshoot()).isCloseTo(step.overshoot(), within(1e-5));
        assertThat(own.stepFigures(0).settlingTime().orElseThrow())
                .isCloseTo(step.settlingTime().orElseThrow(), withinPercentage(0.01));
        assertThat(own.stepResponse(0, 20 * problem.period(), 140).output(0))
                .containsExactly(
                        design.trackingLoop()
                                .simulate(Signal.step(0), 20 * problem.period(), 7)
                                .output(0),
                        within(1e-10));
    }

    /** L = 2e^{−0.3s}/s crosses over at 2 rad/s, and has its phase at −180° at π/0.6. */
    @Test
    void analogMarginsUseTheExactDeadTime() {
        Margins margins =
                Redesign.of(tf("exp(-0.3s)/s"), tf("2")).behaviours().get(0).margins();
        assertThat(margins.phase()).isCloseTo(90 - Math.toDegrees(0.6), within(1e-7));
        assertThat(margins.gainIncrease()).isCloseTo(Math.PI / 1.2, within(1e-9));
        assertThat(margins.gainDecrease()).isZero();
        assertThat(margins.delay()).isCloseTo(Math.PI / 4 - 0.3, within(1e-9));
    }

    @Test
    void analogDelayMarginOfSeveralChannelsIsThatOfTheWeakest() {
        Margins margins = Redesign.of(tf("1/s").append(tf("1/(s-1)")), tf("1").append(tf("2")))
                .behaviours()
                .get(0)
                .margins();
        assertThat(margins.delay()).isCloseTo(Math.PI / 3 / Math.sqrt(3), withinPercentage(2e-3));
        assertThat(margins.gainDecrease()).isCloseTo(0.5, within(1e-6));
    }

    /** The analog output is e^−t − e^−2t, which peaks at ¼. Under a gain of 3 the offset is 1/(1 + 3). */
    @Test
    void loadStepHasItsClosedForm() {
        LoadStep analog =
                Redesign.of(tf("1/(s+1)"), tf("2 + 2/s")).behaviours().get(0).loadStep(0);
        assertThat(analog.peak()).isCloseTo(0.25, within(1e-7));
        assertThat(analog.offset()).isZero();
        assertThat(analog.recoveryTime().orElseThrow()).isCloseTo(-Math.log((1 - Math.sqrt(0.98)) / 2), within(1e-4));
        LoadStep digital = Redesign.of(tf("1/(s+1)"), tf("3"))
                .period(0.4)
                .tustin()
                .behaviours()
                .get(0)
                .loadStep(0);
        assertThat(digital.offset()).isCloseTo(0.25, within(1e-12));
        // The load acts alone for the first period.
        assertThat(digital.peak()).isCloseTo(1 - Math.exp(-0.4), within(1e-12));
    }

    @Test
    void unstableLoopHasInfinitePeaksAndNoMargins() {
        Design design = Problems.servo(0.42).tustin();
        assertThat(design.degradation().value()).isInfinite();
        assertThatThrownBy(() -> design.behaviours().get(0).margins())
                .isInstanceOf(NoSolutionException.class)
                .hasMessageContaining("unstable");
    }
}
