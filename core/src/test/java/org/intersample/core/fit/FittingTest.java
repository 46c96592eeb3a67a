package org.intersample.core.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.fit.Sweeps.distance;
import static org.intersample.core.fit.Sweeps.grid;
import static org.intersample.core.fit.Sweeps.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FittingTest {
    private static final double[] BAND = grid(1, 1000, 200);
    private static final ContinuousModel RESONANT = Models.tf("5e4(s^2+2s+900)/(s(s+200)(s^2+4s+2500))");

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.005, 0.03})
    void randomPlantsAreFoundWithNothingSpare(double noise) {
        Random random = new Random(1);
        for (int trial = 0; trial < 15; trial++) {
            ContinuousModel plant = Sweeps.randomPlant(random);
            Fit fit = Fitting.of(measure(plant, BAND, noise, trial)).fit();
            assertThat(distance(fit.model(), plant, BAND))
                    .as("%s", plant.zeroPoleGain())
                    .isLessThan(2 * noise + 1e-6);
            assertThat(fit.model().order()).isLessThanOrEqualTo(plant.order());
            assertThat(fit.roots().zeros().size()).isLessThan(fit.model().order());
            assertThat(integrators(fit.roots().poles())).isEqualTo(integrators(plant.poles()));
            assertThat(fit.model().delay() > 0).isEqualTo(plant.delay() > 0);
            assertThat(fit.error()).isBetween(0.8 * noise, 1.2 * noise + 1e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1, 1e7})
    void theModelHoldsBeyondTheDataAtAnyTimeScale(double scale) {
        ContinuousModel plant =
                Models.tf(new double[] {2}, new double[] {0.1 / scale, 1}).withDelay(0.02 / scale);
        Fit fit = Fitting.of(measure(plant, grid(scale, 300 * scale, 150), 0.01, 2))
                .fit();
        assertThat(fit.model().delay()).isCloseTo(plant.delay(), withinPercentage(0.2));
        assertThat(distance(fit.model(), plant, grid(0.001 * scale, 1000 * scale, 50)))
                .isLessThan(0.03);
    }

    @Test
    void aDeadTimeIsFollowedPastHalfATurnBetweenPoints() {
        ContinuousModel plant = Models.tf("exp(-0.3s)/((s+3)(s+40))");
        assertThat(plant.delay() * (BAND[199] - BAND[198])).isGreaterThan(3 * Math.PI);
        assertThat(distance(Fitting.of(measure(plant, BAND, 0.01, 3)).fit().model(), plant, BAND))
                .isLessThan(0.01);
    }

    @Test
    void manyModesAreFoundInALongEvenlySpacedSweep() {
        ContinuousModel plant = Models.tf("1/s^2");
        for (int mode = 1; mode <= 7; mode++) {
            double frequency = 110.0 * mode;
            plant = plant.plus(Models.tf(
                    new double[] {mode % 3 == 0 ? -0.3 : 0.5},
                    new double[] {1, 0.03 * frequency, frequency * frequency}));
        }
        double[] frequencies =
                IntStream.rangeClosed(1, 3200).mapToDouble(i -> i / 3.2).toArray();
        Fit fit = Fitting.of(measure(plant, frequencies, 0.01, 4)).fit();
        assertThat(fit.model().order()).isEqualTo(16);
        assertThat(distance(fit.model(), plant, frequencies)).isLessThan(0.01);
    }

    @Test
    void aNoiseFloorIsNotFitted() {
        ContinuousModel plant = Models.tf("1000/((s+5)(s+10)(s+20))");
        Random random = new Random(5);
        Fit fit = Fitting.of(altered(
                        measure(plant, BAND, 0.002, 5), (i, value) -> value.plus(Sweeps.gaussian(random, 1e-4))))
                .fit();
        assertThat(fit.model().order()).isEqualTo(3);
        assertThat(fit.roots().zeros()).isEmpty();
        assertThat(fit.band().upper()).isBetween(100.0, 250.0);
        assertThat(fit.notes()).singleElement().asString().contains("mostly noise");
    }

    @Test
    void humIsLeftOutButANarrowResonanceIsNot() {
        Fit fit = Fitting.of(
                        altered(measure(RESONANT, BAND, 0.005, 6), (i, value) -> i == 166 ? value.times(1.8) : value))
                .fit();
        assertThat(fit.model().order()).isEqualTo(4);
        assertThat(fit.notes()).singleElement().asString().contains("spike", "50.6 Hz");
        ContinuousModel narrow = Models.tf("(s^2+s+96000)/((s+5)(s^2+s+101000))");
        assertThat(distance(Fitting.of(measure(narrow, BAND, 0.005, 6)).fit().model(), narrow, BAND))
                .isLessThan(0.03);
    }

    @Test
    void flatDataGetAPoleFarAboveThem() {
        ContinuousModel plant = Models.tf("(s+100)/(s+10)");
        Fit fit = Fitting.of(measure(plant, BAND, 0.01, 7)).fit();
        assertThat(fit.model().d().isZero()).isTrue();
        assertThat(distance(fit.model(), plant, BAND)).isLessThan(0.01);
        assertThat(fit.notes()).singleElement().asString().contains("a pole was added");
    }

    @Test
    void aZeroAtTheOriginAndANegativeGainAreFound() {
        ContinuousModel plant = Models.tf("-3s/((s+10)(s+200))");
        Fit fit = Fitting.of(measure(plant, BAND, 0.01, 8)).fit();
        assertThat(fit.roots().zeros()).containsExactly(Complex.ZERO);
        assertThat(fit.notes()).singleElement().asString().contains("negative");
    }

    @ParameterizedTest
    @ValueSource(strings = {"900/((s-30)(s+30))", "1/((s-0.2)(s+50))", "(s+20)/((s^2-4s+2500)(s+200))"})
    void anUnstablePlantIsFittedOnlyOnRequest(String expression) {
        ContinuousModel plant = Models.tf(expression);
        Fitting fitting = Fitting.of(measure(plant, BAND, 0.005, 9));
        assertThatThrownBy(fitting::fit).hasMessageContaining("unstable: true");
        ContinuousModel model = fitting.withUnstablePoles(true).fit().model();
        assertThat(model.order()).isEqualTo(plant.order());
        assertThat(distance(model, plant, BAND)).isLessThan(0.01);
    }

    @Test
    void allowingUnstablePolesAddsNone() {
        Fit fit = Fitting.of(measure(RESONANT, BAND, 0.03, 10))
                .withUnstablePoles(true)
                .fit();
        assertThat(fit.roots().poles()).hasSize(4).allMatch(pole -> pole.re() <= 0);
    }

    @Test
    void whatIsFixedIsKept() {
        ContinuousModel plant = RESONANT.withDelay(0.002);
        Fitting fitting = Fitting.of(measure(plant, BAND, 0.01, 11));
        Fit larger = fitting.withOrder(6).withDelay(0).withIntegrators(1).fit();
        assertThat(larger.model().order()).isEqualTo(6);
        assertThat(larger.model().delay()).isZero();
        assertThat(integrators(larger.roots().poles())).isOne();
        assertThat(distance(larger.model(), plant, BAND)).isLessThan(0.03);
        Fit leaky = fitting.withIntegrators(0).withDelay(0.002).fit();
        assertThat(leaky.model().isStable()).isTrue();
        assertThat(leaky.model().delay()).isEqualTo(0.002);
        assertThat(distance(leaky.model(), plant, BAND)).isLessThan(0.02);
    }

    @Test
    void aPoorFitIsRefusedWithItsCause() {
        FrequencyResponse clean = measure(RESONANT, BAND, 0.01, 12);
        assertThatThrownBy(() -> Fitting.of(clean).withOrder(2).fit())
                .isInstanceOfSatisfying(
                        BadInputException.class,
                        fault -> assertThat(fault.key()).contains("order"))
                .hasMessageContaining("the fit is poor");
        assertThatThrownBy(() -> Fitting.of(
                                altered(clean, (i, value) -> Complex.polar(value.abs(), Math.toRadians(value.arg()))))
                        .fit())
                .hasMessageContaining("phase_unit");
        Fitting noisy = Fitting.of(measure(RESONANT, BAND, 0.2, 12));
        assertThatThrownBy(noisy::fit).hasMessageContaining("mostly noise");
        assertThat(noisy.withMaxError(0.3).fit().model().order()).isEqualTo(4);
        assertThatThrownBy(() -> Fitting.of(measure(RESONANT, BAND, 3, 12)).fit())
                .hasMessageContaining("scatter");
        assertThatThrownBy(() -> Fitting.of(clean.between(1, 1.5)).withOrder(9).fit())
                .hasMessageContaining("cannot determine");
    }

    @Test
    void dataAreSortedAndChecked() {
        double[] falling = {8, 7, 6, 5, 4, 3, 2, 1};
        List<Complex> values = Arrays.stream(falling).mapToObj(Complex::real).toList();
        FrequencyResponse data = FrequencyResponse.of(falling, values);
        assertThat(data.frequencies()).isSorted();
        assertThat(data.values().get(0)).isEqualTo(Complex.ONE);
        assertThatThrownBy(() -> data.between(2, 5)).hasMessageContaining("holds 4 points");
        assertThatThrownBy(() -> FrequencyResponse.of(falling, Collections.nCopies(8, Complex.ZERO)))
                .hasMessageContaining("magnitude 0");
        assertThatThrownBy(() -> FrequencyResponse.of(new double[] {1, 2, 3, 4, 5, 6, 7, 7}, values))
                .hasMessageContaining("two values at 7");
    }

    private static long integrators(List<Complex> poles) {
        return poles.stream().filter(pole -> pole.abs() == 0).count();
    }

    private static FrequencyResponse altered(FrequencyResponse data, BiFunction<Integer, Complex, Complex> change) {
        List<Complex> values = new ArrayList<>();
        data.values().forEach(value -> values.add(change.apply(values.size(), value)));
        return FrequencyResponse.of(data.frequencies(), values);
    }
}
