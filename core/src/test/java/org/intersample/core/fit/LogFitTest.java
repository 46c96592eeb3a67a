package org.intersample.core.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.fit.Sweeps.distance;
import static org.intersample.core.fit.Sweeps.grid;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.zoh.Discretization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The logs come from the hold model in state space, which shares no code with the fit's partial fractions. */
class LogFitTest {
    private static final double TICK = 0.05;
    private static final double[] BAND = grid(0.05, 1, 30);
    private static final ContinuousModel OVEN = Models.tf("exp(-1.33s)*3/(8s+1)");

    private static double step(double time) {
        return time < 5 ? 0 : 1;
    }

    private static double steps(double time) {
        return time < 25 ? step(time) : time < 42 ? -0.5 : 0.3;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "exp(-1.33s)*3/(8s+1)",
                "-2/(4s+1)",
                "exp(-2.1s)*0.3/s",
                "exp(-0.7s)*0.3/(s(2s+1))",
                "exp(-1s)/((6s+1)(2s+1))",
                "1/(3s+1)^2",
                "exp(-0.5s)/(s^2+0.2s+1.5)",
                "(1-3s)/((5s+1)(2s+1))",
                "exp(-0.4s)*0.02/s^2",
                "0.3(s^2+0.1s+2)/(s(s^2+0.15s+4))"
            })
    void thePlantIsFoundWithNothingSpare(String expression) {
        ContinuousModel plant = Models.tf(expression);
        Fit fit = Fitting.of(log(plant, LogFitTest::steps, 60, 0.002)).fit();
        assertThat(fit.model().order()).isEqualTo(plant.order());
        assertThat(fit.roots().zeros()).hasSameSizeAs(plant.zeros());
        assertThat(fit.model().isStable()).isEqualTo(plant.isStable());
        assertThat(fit.model().delay() > 0).isEqualTo(plant.delay() > 0);
        assertThat(distance(fit.model(), plant, BAND)).isLessThan(0.02);
        assertThat(fit.notes()).isEmpty();
    }

    @Test
    void anExactStepGivesItsClosedForm() {
        double[] times = Arrays.stream(grid(1, 61, 80)).map(time -> 1e3 * time).toArray();
        double step = times[20];
        Fit fit = Fitting.of(TimeLog.of(
                        times,
                        Arrays.stream(times).map(time -> time < step ? 40 : 50).toArray(),
                        Arrays.stream(times)
                                .map(time -> 20 - 25 * Math.expm1(-Math.max(0, time - step - 1234) / 9000))
                                .toArray()))
                .fit();
        assertThat(fit.model().gain(0)).isCloseTo(2.5, withinPercentage(1e-4));
        assertThat(fit.roots().poles())
                .singleElement()
                .satisfies(pole -> assertThat(-1 / pole.re()).isCloseTo(9000, withinPercentage(1e-4)));
        assertThat(fit.model().delay()).isCloseTo(1234, withinPercentage(1e-4));
        assertThat(fit.simulatedLog().orElseThrow().output())
                .containsExactly(fit.log().orElseThrow().output(), within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({"exp(-1.33s)*0.2/s, drift", "exp(-1.33s)*3/(8s+1), drift", "exp(-1.33s)*3/(8s+1), not at rest"})
    void aPlantThatMovesAtTheStartIsFound(String expression, String word) {
        ContinuousModel plant = Models.tf(expression);
        Fit fit = Fitting.of(altered(
                        log(plant, LogFitTest::steps, 60, 0.003),
                        (time, value) -> value + (word.equals("drift") ? 0.03 * time : 2 * Math.exp(-time / 8))))
                .fit();
        assertThat(fit.model().order()).isOne();
        assertThat(distance(fit.model(), plant, BAND)).isLessThan(0.02);
        assertThat(fit.assumptions()).singleElement().asString().contains(word);
    }

    @Test
    void roundingSlowNoiseAndSpikesAddNoPoles() {
        TimeLog clean = log(OVEN, LogFitTest::steps, 60, 0);
        Random random = new Random(2);
        double[] slow = {0};
        for (DoubleBinaryOperator flaw : new DoubleBinaryOperator[] {
            (time, value) -> Math.rint(16 * value) / 16,
            (time, value) -> {
                slow[0] = 0.9 * slow[0] + 0.005 * random.nextGaussian();
                return value + slow[0];
            },
            (time, value) -> time == clean.times()[200] ? 85 : value + 0.01 * random.nextGaussian()
        }) {
            Fit fit = Fitting.of(altered(clean, flaw)).fit();
            assertThat(fit.model().order()).isOne();
            assertThat(distance(fit.model(), OVEN, BAND)).isLessThan(0.03);
        }
    }

    @Test
    void aWanderingOutputAndADisturbanceAreNoResonance() {
        TimeLog log = log(OVEN, LogFitTest::step, 60, 0.002);
        Random random = new Random(1);
        double[] walk = {0};
        for (DoubleBinaryOperator flaw : new DoubleBinaryOperator[] {
            (time, value) -> {
                walk[0] += 0.003 * random.nextGaussian();
                return value + walk[0];
            },
            (time, value) -> value - 0.25 * Math.expm1(-Math.max(0, time - 40) / 3)
        }) {
            Fit fit = Fitting.of(altered(log, flaw)).fit();
            assertThat(fit.roots().poles()).allMatch(pole -> pole.im() <= Math.abs(pole.re()));
            assertThat(distance(fit.model(), OVEN, grid(0.1, 0.5, 10))).isLessThan(0.15);
        }
    }

    @Test
    void noiseOnAMeasuredInputIsNotIntegrated() {
        ContinuousModel plant = Models.tf("exp(-2.1s)*0.3/s");
        TimeLog log = log(plant, LogFitTest::steps, 60, 0.002);
        Random random = new Random(3);
        double[] noisy = Arrays.stream(log.input())
                .map(value -> value + 0.03 * random.nextGaussian())
                .toArray();
        assertThat(distance(
                        Fitting.of(TimeLog.of(log.times(), noisy, log.output()))
                                .fit()
                                .model(),
                        plant,
                        BAND))
                .isLessThan(0.03);
    }

    @Test
    void aLongLogKeepsWhatIsFast() {
        ContinuousModel plant = Models.tf("exp(-0.33s)*2/(0.6s+1)");
        Fit fit = Fitting.of(log(plant, time -> Math.sin(time) + Math.signum(Math.sin(0.03 * time * time)), 1500, 0.01))
                .fit();
        assertThat(fit.model().order()).isOne();
        assertThat(distance(fit.model(), plant, grid(0.05, 5, 30))).isLessThan(0.01);
    }

    @Test
    void whatIsFixedIsKept() {
        Fitting fitting = Fitting.of(log(OVEN, LogFitTest::step, 60, 0.003));
        ContinuousModel rational = fitting.withOrder(3).withDelay(0).fit().model();
        assertThat(rational.order()).isEqualTo(3);
        assertThat(rational.delay()).isZero();
        assertThat(distance(rational, OVEN, BAND)).isLessThan(0.05);
        assertThat(fitting.withSampling(1, 0.33).fit().model().delay()).isCloseTo(1, within(0.03));
        assertThatThrownBy(() -> fitting.withOrder(9).fit()).hasMessageContaining("from 1 to 8");
        assertThatThrownBy(() -> fitting.withUnstablePoles(true).fit()).hasMessageContaining("frequency response");
    }

    @Test
    void aLogThatIsTooShortOrTooQuietIsRefusedWithItsCause() {
        assertThatThrownBy(() -> log(OVEN, LogFitTest::step, 1, 0)).hasMessageContainingAll("too short", "rows");
        assertThatThrownBy(() ->
                        Fitting.of(log(OVEN, LogFitTest::step, 5.6, 0.001)).fit())
                .hasMessageContainingAll("too short", "after the input's first step");
        assertThatThrownBy(
                        () -> Fitting.of(log(OVEN, LogFitTest::step, 10, 0.001)).fit())
                .hasMessageContainingAll("too short", "time constant");
        assertThatThrownBy(() -> Fitting.of(log(OVEN, time -> 0, 60, 0)).fit())
                .hasMessageContainingAll("too quiet", "input never changes");
        assertThatThrownBy(() -> Fitting.of(altered(log(OVEN, LogFitTest::step, 60, 0), (time, value) -> 7))
                        .fit())
                .hasMessageContainingAll("too quiet", "output never changes");
        assertThatThrownBy(
                        () -> Fitting.of(log(OVEN, LogFitTest::step, 60, 0.4)).fit())
                .hasMessageContainingAll("too quiet", "noise");
        Random random = new Random(4);
        assertThatThrownBy(() -> Fitting.of(
                                altered(log(OVEN, LogFitTest::step, 60, 0), (time, value) -> random.nextGaussian()))
                        .fit())
                .hasMessageContaining("too quiet");
    }

    @Test
    void aPlantThatIsNotLinearGetsANote() {
        Fit fit = Fitting.of(altered(log(OVEN, LogFitTest::steps, 60, 0.001), (time, value) -> Math.min(value, 21.8)))
                .fit();
        assertThat(fit.notes()).anyMatch(note -> note.contains("more than the noise"));
    }

    /** With uneven times, with offsets, and with noise of this share of the output's range. */
    private static TimeLog log(ContinuousModel plant, DoubleUnaryOperator input, double duration, double noise) {
        DiscreteModel held = Discretization.zoh(plant, TICK);
        Random random = new Random(1);
        double[][] rows = new double[3][(int) (duration / TICK / 2)];
        double[] state = new double[held.order()];
        for (int i = 0, ticks = 0; i < rows[0].length; i++) {
            double control = input.applyAsDouble(ticks * TICK);
            rows[0][i] = ticks * TICK;
            rows[1][i] = 3 + control;
            rows[2][i] = 20 + held.c().times(state)[0];
            for (int k = 1 + random.nextInt(3); k > 0; k--, ticks++) {
                double[] free = held.a().times(state);
                Arrays.setAll(state, j -> free[j] + held.b().get(j, 0) * control);
            }
        }
        double size = noise * LogRows.range(rows[2]);
        return altered(TimeLog.of(rows[0], rows[1], rows[2]), (time, value) -> value + size * random.nextGaussian());
    }

    private static TimeLog altered(TimeLog log, DoubleBinaryOperator change) {
        double[] times = log.times();
        double[] output = log.output();
        Arrays.setAll(output, i -> change.applyAsDouble(times[i], output[i]));
        return TimeLog.of(times, log.input(), output);
    }
}
