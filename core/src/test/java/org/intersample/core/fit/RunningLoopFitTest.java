package org.intersample.core.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.core.fit.Sweeps.at;
import static org.intersample.core.fit.Sweeps.distance;
import static org.intersample.core.fit.Sweeps.grid;
import static org.intersample.core.fit.Sweeps.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.zoh.Discretization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sweeps that hold more than the plant: a controller, a sampler, hum or a floor of noise. */
class RunningLoopFitTest {
    private static final double[] BAND = grid(3, 3000, 120);
    private static final double PERIOD = 1e-3;
    private static final ContinuousModel PLANT = Models.tf("exp(-0.0004s)*6e4/((s+20)(s+600))");
    private static final ContinuousModel PI = Models.tf("(s+30)/s");

    @ParameterizedTest
    @CsvSource({"1, 1, L", "-1, 1, -L", "1, -1, L", "-1, -1, -L"})
    void aLoopGainGivesThePlantWithEitherSign(double shown, double wiring, String word) {
        Fit fit = Fitting.ofLoop(measure(PI.then(PLANT).times(shown), BAND, 0.01, 1), PI.times(wiring))
                .fit();
        assertThat(distance(fit.model(), PLANT.times(wiring), BAND)).isLessThan(0.02);
        assertThat(fit.data()
                        .values()
                        .get(50)
                        .dividedBy(at(fit.model(), BAND[50]))
                        .re())
                .isBetween(0.95, 1.05);
        assertThat(fit.assumptions()).singleElement().asString().contains("are " + word + ",");
        assertThat(fit.notes()).isEmpty();
    }

    @Test
    void stabilityDecidesTheSignWhereTheLowFrequenciesWouldMislead() {
        ContinuousModel unstable = Models.tf("900/((s-30)(s+30))");
        ContinuousModel lead = Models.tf("20(s+40)/(s+400)");
        Fit fit = Fitting.ofLoop(measure(lead.then(unstable).times(-1), BAND, 0.005, 2), lead)
                .withUnstablePoles(true)
                .fit();
        assertThat(distance(fit.model(), unstable, BAND)).isLessThan(0.02);
    }

    @Test
    void aSignThatStabilityLeavesOpenGetsANote() {
        ContinuousModel weak = Models.tf("0.1");
        Fit fit = Fitting.ofLoop(measure(weak.then(PLANT).times(-1), BAND, 0.005, 3), weak)
                .fit();
        assertThat(distance(fit.model(), PLANT, BAND)).isLessThan(0.02);
        assertThat(fit.notes()).singleElement().asString().contains("stable with either sign", "-L");
    }

    /** At the lowest points, 1% of noise in the closed loop is 50% in the plant. */
    @ParameterizedTest
    @ValueSource(doubles = {1, -1})
    void aClosedLoopIsWeightedByItsOwnNoise(double sign) {
        Fit fit = Fitting.ofClosedLoop(
                        noisy(BAND, 0.01, w -> closed(at(PI.then(PLANT), w)).times(sign)), PI)
                .fit();
        assertThat(fit.model().order()).isEqualTo(2);
        assertThat(distance(fit.model(), PLANT, grid(30, 3000, 40))).isLessThan(0.03);
        assertThat(fit.assumptions()).hasSize(sign < 0 ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({
        "300/(s+40), 0",
        "300/(s+40), 0.001",
        "exp(-0.0023s)*300/s, 0.0004",
        "4e5(s/5000+1)/(s^2+200s+4e5), 0.0005",
        "1e4/s^2, 0.0003",
        "200(s^2+30s+1e6)/(s(s^2+60s+3e6)), 0"
    })
    void aSweepByTheFirmwareGivesTheContinuousPlant(String expression, double delay) {
        ContinuousModel plant = Models.tf(expression);
        DiscreteModel held = Discretization.zoh(plant.withDelay(plant.delay() + delay), PERIOD);
        Fit fit = Fitting.of(noisy(BAND, 0.003, w -> held.response(w).get(0, 0)))
                .withSampling(PERIOD, delay)
                .fit();
        assertThat(fit.model().order()).isEqualTo(plant.order());
        assertThat(distance(fit.model(), plant, BAND)).isLessThan(0.02);
        assertThat(fit.error()).isLessThan(0.004);
    }

    @Test
    void aDigitalLoopLosesItsControllerItsFilterAndItsHold() {
        ContinuousModel filter = Models.tf("2000/(s+2000)");
        DiscreteModel ran = Discretization.tustin(PI, PERIOD);
        DiscreteModel loop = ran.then(Discretization.zoh(PLANT.then(filter).withDelay(PLANT.delay() + 5e-4), PERIOD));
        FrequencyResponse open =
                noisy(BAND, 0.003, w -> loop.response(w).get(0, 0).times(-1));
        FrequencyResponse closed =
                noisy(BAND, 0.003, w -> closed(loop.response(w).get(0, 0)));
        for (Fitting fitting :
                List.of(Fitting.ofLoop(open, ran), Fitting.ofLoop(open, PI), Fitting.ofClosedLoop(closed, ran))) {
            assertThat(distance(
                            fitting.withSampling(PERIOD, 5e-4)
                                    .withFilter(filter)
                                    .fit()
                                    .model(),
                            PLANT,
                            grid(20, 3000, 40)))
                    .isLessThan(0.02);
        }
        assertThatThrownBy(() -> Fitting.ofLoop(open, ran).withSampling(2 * PERIOD, 0))
                .hasMessageContaining("same period");
        assertThatThrownBy(() -> Fitting.of(open).withSampling(1, 0).fit()).hasMessageContaining("Nyquist");
    }

    @ParameterizedTest
    @CsvSource({
        "50, 300, 1/(s+40)",
        "60, 300, 1/(s+40)",
        "150, 100, 1/(s+40)",
        "50, 70, (s^2+12s+1.8e5)/(s(s^2+14s+2.8e5))"
    })
    void humOnTwoPointsIsLeftOut(double hertz, int points, String expression) {
        ContinuousModel plant = Models.tf(expression);
        double[] band = grid(3, 3000, points);
        int above = -Arrays.binarySearch(band, 2 * Math.PI * hertz) - 1;
        Random random = new Random(5);
        for (int trial = 0; trial < 5; trial++) {
            List<Complex> values =
                    new ArrayList<>(measure(plant, band, 0.01, trial).values());
            for (int i = above - 1; i <= above; i++) {
                values.set(
                        i,
                        values.get(i)
                                .times(Complex.ONE.plus(
                                        Complex.polar(0.15 + random.nextDouble() / 2, 7 * random.nextDouble()))));
            }
            Fit fit = Fitting.of(FrequencyResponse.of(band, values)).fit();
            assertThat(fit.model().order()).isEqualTo(plant.order());
            assertThat(fit.notes()).singleElement().asString().contains("mains hum");
        }
    }

    @Test
    void aFloorOfNoiseIsLeftOutOfACoarseSweepButCrowdedResonancesAreNot() {
        double[] coarse = grid(1, 1e4, 60);
        ContinuousModel falling = Models.tf("1e6/((s+5)(s+100)(s+200))");
        Random random = new Random(6);
        Fit fit = Fitting.of(noisy(coarse, 0.005, w -> at(falling, w).plus(Sweeps.gaussian(random, 2e-5))))
                .fit();
        assertThat(fit.model().order()).isEqualTo(3);
        assertThat(fit.roots().zeros()).isEmpty();
        ContinuousModel modes = Models.tf("1/(s+5) + 0.5s/(s^2+600s+1.6e7) + 0.5s/(s^2+900s+5e7)");
        FrequencyResponse rough = measure(modes, coarse, 0.003, 7);
        assertThat(new Screening(coarse, rough.values(), true).roughEnds).hasSize(1);
        assertThat(distance(Fitting.of(rough).fit().model(), modes, coarse)).isLessThan(0.02);
    }

    @Test
    void theAlternativesSpreadAsFarAsTheFitIsOff() {
        int covered = 0;
        for (int seed = 0; seed < 10; seed++) {
            Fit fit = Fitting.of(measure(PLANT, BAND, 0.02, seed)).fit();
            double spread = fit.alternatives().stream()
                    .limit(SweepAlternatives.DRAWS)
                    .mapToDouble(other -> distance(other, fit.model(), BAND))
                    .max()
                    .orElseThrow();
            covered += distance(PLANT, fit.model(), BAND) < spread ? 1 : 0;
            assertThat(spread).isLessThan(0.06);
        }
        assertThat(covered).isGreaterThanOrEqualTo(9);
    }

    private static Complex closed(Complex loop) {
        return loop.dividedBy(Complex.ONE.plus(loop));
    }

    private static FrequencyResponse noisy(double[] band, double noise, DoubleFunction<Complex> response) {
        Random random = new Random(8);
        return FrequencyResponse.of(
                band,
                Arrays.stream(band)
                        .mapToObj(w -> response.apply(w)
                                .times(Sweeps.gaussian(random, noise).exp()))
                        .toList());
    }
}
