package org.intersample.lifting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.intersample.core.Norm;
import org.intersample.core.Progress;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.HeldPlant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoopPropertiesTest {
    static IntStream seeds() {
        return IntStream.range(0, 24);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void frOperatorRisesToTheLiftedGainWhichPeaksAtTheNorm(int seed) {
        SampledLoop loop = Loops.random(seed);
        Norm norm = loop.hinfNorm();
        assertThat(norm.upper()).isLessThanOrEqualTo(norm.lower() * (1 + 1e-6));
        assertThat(loop.gain(norm.frequency())).isCloseTo(norm.lower(), withinPercentage(2e-4));
        double frequency = 2.2 / loop.plant().period();
        double exact = loop.gain(frequency);
        assertThat(exact).isLessThanOrEqualTo(norm.upper());
        FrOperator operator = loop.frOperator(frequency);
        // The truncation error falls as 1/M, so one Richardson step removes most of it.
        double coarse = operator.gain(20);
        double fine = operator.gain(40);
        assertThat(fine).isBetween(coarse * (1 - 1e-12), exact * (1 + 1e-8));
        assertThat(2 * fine - coarse).isCloseTo(exact, withinPercentage(0.2));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void nothingDependsOnTheRealizationOrTheUnits(int seed) {
        SampledLoop loop = Loops.random(seed);
        SampledPlant plant = loop.plant();
        Random random = new Random(seed);
        int n = plant.model().order();
        double time = seed % 4 < 2 ? 1e-6 : 1e4;
        double volts = 1e5;
        double metres = 1e-7;
        Matrix change = Loops.gaussian(random, n, n)
                .plus(Matrix.identity(n).times(3))
                .times(Matrix.diagonal(
                        IntStream.range(0, n).mapToDouble(i -> Math.pow(1e3, i)).toArray()));
        Realization model = Realizations.undelayed(plant.model()).projected(change.solve(Matrix.identity(n)), change);
        Matrix in = Matrix.diagonal(IntStream.range(0, model.inputs())
                .mapToDouble(j -> j < model.inputs() - plant.controls() ? 1 : volts)
                .toArray());
        Matrix out = Matrix.diagonal(IntStream.range(0, model.outputs())
                .mapToDouble(i -> i < model.outputs() - plant.measurements() ? 1 : metres)
                .toArray());
        SampledLoop same = SampledPlant.of(
                        ss(
                                model.a().times(1 / time),
                                model.b().times(in).times(1 / time),
                                out.times(model.c()),
                                out.times(model.d()).times(in)),
                        plant.controls(),
                        plant.measurements(),
                        plant.period() * time)
                .withDelay(plant.delay() * time)
                .close(Realizations.discrete(
                        Realizations.of(loop.controller()).times(1 / (volts * metres)), plant.period() * time));
        assertThat(same.hinfNorm().lower()).isCloseTo(loop.hinfNorm().lower(), withinPercentage(1e-4));
        assertThat(same.hinfNorm().upper()).isCloseTo(loop.hinfNorm().upper(), withinPercentage(1e-4));
        assertThat(same.gain(1 / time)).isCloseTo(loop.gain(1), withinPercentage(1e-5));
        assertThat(1 / (same.h2Norm() * Math.sqrt(time))).isCloseTo(1 / loop.h2Norm(), withinPercentage(1e-6));
        if (seed < 8) {
            double optimal = plant.synthesize(Progress.NONE).norm().upper();
            assertThat(optimal).isLessThanOrEqualTo(loop.hinfNorm().upper() * 1.0001);
            assertThat(same.plant().synthesize(Progress.NONE).norm().upper()).isCloseTo(optimal, withinPercentage(0.1));
        }
    }

    @Test
    void h2NormWithDelayEqualsTheEnergyOfTheFrOperator() {
        SampledLoop loop = Loops.named("fractional-delay");
        int points = 200;
        double energy = 0;
        for (int k = 0; k < points; k++) {
            ComplexMatrix matrix =
                    loop.frOperator((k + 0.5) / points * Math.PI / 0.2).truncated(20);
            for (int i = 0; i < 41; i++) {
                for (int j = 0; j < 41; j++) {
                    energy += Math.pow(matrix.get(i, j).abs(), 2);
                }
            }
        }
        assertThat(loop.h2Norm()).isCloseTo(Math.sqrt(energy / points / 0.2), withinPercentage(1e-3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 47, 700})
    void resonanceFarAboveTheSamplingRateIsFound(double frequency) {
        // With no feedback the loop is P₁₁, and its gain at ω is the largest over the aliases.
        ContinuousModel resonance =
                tf(new double[] {frequency * frequency}, new double[] {1, 0.002 * frequency, frequency * frequency});
        SampledLoop loop =
                SampledPlant.of(resonance.append(tf("1/(s+1)")), 1, 1, 1).close(tf("0", 1));
        assertThat(loop.hinfNorm().upper()).isCloseTo(resonance.hinfNorm().lower(), withinPercentage(1.1e-4));
        double beside = frequency + 2.5;
        assertThat(loop.gain(beside))
                .isCloseTo(
                        IntStream.range(-300, 300)
                                .mapToDouble(k -> resonance.gain(beside + 2 * Math.PI * k))
                                .max()
                                .orElseThrow(),
                        withinPercentage(1e-5));
    }

    /** A long FIR takes the path on which spent modes are dropped. The level test must still turn exactly at the peak gain. */
    @Test
    void levelTestIsSharpForALongFir() {
        Random random = new Random(4);
        DiscreteModel fir = Models.fir(random.doubles(90, -0.004, 0).toArray(), 0.2);
        SampledPlant plant = Loops.named("lag-fast").plant();
        ClosedLoop loop =
                new ClosedLoop(new HeldPlant(Realizations.of(plant.model()), 1, 1, 0.2, new SampleDelay(0, 0)), fir);
        double peak = plant.close(fir).gain(plant.close(fir).hinfNorm().frequency());
        assertThat(loop.isBelow(loop.plant().triple(peak * (1 + 1e-7)))).isTrue();
        assertThat(loop.isBelow(loop.plant().triple(peak * (1 - 1e-7)))).isFalse();
    }

    @Test
    void frOperatorIsRegularAtAnIntegrator() {
        SampledLoop loop = Loops.named("motor");
        assertThat(loop.frOperator(0).gain(10)).isCloseTo(loop.gain(0), withinPercentage(1e-4));
        List<FrOperator.AliasShare> shares = loop.frOperator(0).worstCase(3);
        assertThat(shares.stream().mapToDouble(FrOperator.AliasShare::input).sum())
                .isCloseTo(1, within(1e-12));
        assertThat(shares.get(3).output()).isGreaterThan(0.999);
        List<FrOperator.AliasShare> nyquist = loop.frOperator(Math.PI / 0.1).worstCase(8);
        assertThat(nyquist.get(8).input()).isCloseTo(nyquist.get(7).input(), within(1e-3));
    }
}
