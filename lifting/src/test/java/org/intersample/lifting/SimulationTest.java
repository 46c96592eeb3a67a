package org.intersample.lifting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.tf;

import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.junit.jupiter.api.Test;

class SimulationTest {
    @Test
    void stepOfAnIntegratorLoopMatchesItsClosedForm() {
        SampledLoop loop = Loops.integrator(1).close(tf("1.5", 1));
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
        Trajectory run = Loops.integrator(1).withDelay(1.25).close(tf("0.2", 1)).simulate(Signal.step(0), 2, 2);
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
}
