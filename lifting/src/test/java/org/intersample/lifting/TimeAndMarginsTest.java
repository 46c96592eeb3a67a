package org.intersample.lifting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeAndMarginsTest {
    /** z = x and y = w − x, around x′ = u. */
    private static SampledPlant integrator(double period) {
        return SampledPlant.of(
                ss(Matrix.row(0), Matrix.row(0, 1), Matrix.column(1, -1), Matrix.of(new double[][] {{0, 0}, {1, 0}})),
                1,
                1,
                period);
    }

    @Test
    void stepOfAnIntegratorLoopMatchesItsClosedForm() {
        SampledLoop loop = integrator(1).close(tf("1.5", 1));
        // x(k) = 1 − (−½)ᵏ at the samples, and straight lines between them.
        assertThat(loop.simulate(Signal.step(0), 2, 2).output(0))
                .containsExactly(new double[] {0, 0.75, 1.5, 1.125, 0.75}, within(1e-12));
        StepFigures figures = loop.stepFigures(0, 0);
        assertThat(figures.finalValue()).isCloseTo(1, within(1e-12));
        assertThat(figures.overshoot()).isCloseTo(0.5, within(1e-12));
        assertThat(figures.settlingTime().orElseThrow()).isCloseTo(5 + (1 / 32.0 - 0.02) / (1.5 / 32), within(1e-9));
    }

    @Test
    void delayShiftsTheControl() {
        Trajectory run = integrator(1).withDelay(1.25).close(tf("0.2", 1)).simulate(Signal.step(0), 2, 2);
        assertThat(run.control(0)).containsExactly(new double[] {0, 0, 0, 0.2, 0.2}, within(1e-12));
        assertThat(run.output(0)[4]).isCloseTo(0.15, within(1e-12));
    }

    @Test
    void steadySinusoidIsTheSumOfItsAliases() {
        SampledLoop loop = Loops.named("fractional-delay");
        Trajectory run = loop.simulate(Signal.sinusoid(0, 7), 60.05, 4);
        double time = run.times()[1201];
        FrOperator operator = loop.frOperator(7);
        double sum = IntStream.rangeClosed(-100, 100)
                .mapToDouble(i -> operator.entry(i, 0)
                        .get(0, 0)
                        .times(Complex.polar(1, operator.frequency(i) * time))
                        .im())
                .sum();
        assertThat(run.output(0)[1201]).isCloseTo(sum, within(1e-7));
        assertThat(loop.simulate(Signal.of(t -> new double[] {Math.sin(7 * t)}), 60.05, 200)
                        .output(0)[60050])
                .isCloseTo(sum, within(1e-5));
    }

    @Test
    void marginsOfAnIntegratorLoopMatchTheirClosedForms() {
        // L = k/(z − 1). With a delay τ < h the poles solve z² + (k(1 − τ) − 1)z + kτ = 0.
        Margins margins = integrator(1).close(tf("1.25", 1)).margins();
        assertThat(margins.gainIncrease()).isCloseTo(1.6, within(1e-9));
        assertThat(margins.gainDecrease()).isZero();
        assertThat(margins.phase()).isCloseTo(90 - Math.toDegrees(Math.asin(0.625)), within(1e-7));
        assertThat(margins.delay()).isCloseTo(0.8, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"unstable-static", "ship-in-waves", "fractional-delay", "motor"})
    void loopsGoUnstableAtTheirMargins(String name) {
        SampledLoop loop = Loops.named(name);
        Margins margins = loop.margins();
        for (double side : new double[] {0.999, 1.001}) {
            assertThat(loop.plant()
                            .close(loop.controller().times(margins.gainIncrease() * side))
                            .isStable())
                    .isEqualTo(side < 1);
            assertThat(loop.plant()
                            .withDelay(loop.plant().delay() + margins.delay() * side)
                            .close(loop.controller())
                            .isStable())
                    .isEqualTo(side < 1);
            assertThat(margins.gainDecrease() == 0
                            || loop.plant()
                                            .close(loop.controller().times(margins.gainDecrease() / side))
                                            .isStable()
                                    == side < 1)
                    .isTrue();
        }
    }
}
