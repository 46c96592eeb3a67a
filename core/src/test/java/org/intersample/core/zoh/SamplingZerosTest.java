package org.intersample.core.zoh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.zoh.SampledZero.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The figures come from arithmetic with 50 digits or more. To have them again, form the hold model from the exponential of [A B; 0 0]·h in a tool
 * such as mpmath, and find the roots of its numerator.
 */
class SamplingZerosTest {
    private static final ContinuousModel THIRD_ORDER = tf("1/((s+1)(s+2)(s+3))");

    private static double[] numbers(String text) {
        return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "100.0 500.0|1.0 10.0 35.0 50.0 24.0|0.1|0.01470478087590274|-4.292146840647585 -1.236525768096727 -0.3934683627194533",
                "50.0 20.0 450.0|1.0 13.5 62.5 228.0 640.0 0.0 0.0|0.0001|2.082787585649064e-16|-10.896386416193097 -1.9997380343204427 -1.1009940492650787 -2.0044599105007788e-05 -2.0044599105007788e-05",
                "-30.0 -30.0 180.0|1.0 17.0 113.0 449.0 1298.0 2222.0 2956.0 1680.0|0.001|-2.493342431243141e-16|-24.142064467703744 -3.3162891023207943 -1.4294286343504583 -1.042981509419695 -0.002995504496627024 0.002002001334000267",
                "1.0 0.5|1.0 7.0 21.0 35.0 35.0 21.0 7.0 1.0|1e-06|1.3888875992069569e-39|-52.21832827465661 -5.541924944240711 -1.9999990714290026 -1.220170556566967 -1.0195242245607161 -4.999998750000208e-07",
                "10.0 23.0 56.0 15.0|1.0 19.7 162.9 995.3 4449.7 13157.7 25207.9 22926.8 -1722.0 -9000.0 0.0|1e-05|1.9840838298762075e-38|-110.30283183587063 -9.159449962149994 -2.86813900289946 -1.535268788561304 -1.1225519496515945 -1.0091484958271497 -1.000014999816667e-05 -1.000014999816667e-05 -2.9999955000045e-06",
                "1000.0 800.0 70.0|1.0 77.5 2277.5 33734.5 298107.5 1858024.0 8522674.0 24372792.0 37054368.0 25833600.0 6220800.0|1e-06|2.4801375937959325e-50|-229.5090160665946 -14.956527008272525 -4.1376278253180425 -1.999991477814092 -1.3187066826829434 -1.0716498420493927 -1.0043761203514587 -6.999997550000572e-07 -9.999999500000016e-08",
            })
    void keepsThirteenDigits(
            String numerator, String denominator, double period, double gain, String realPartsMinusOne) {
        ContinuousModel plant = tf(numbers(numerator), numbers(denominator));
        double[] want = numbers(realPartsMinusOne);
        for (ContinuousModel form : List.of(plant, ss(plant.a(), plant.b(), plant.c(), plant.d()))) {
            SamplingZeros got = SamplingZeros.of(form, period);
            assertThat(got.gain()).isCloseTo(gain, withinPercentage(1e-10));
            assertThat(got.zeros()).hasSize(want.length);
            for (int i = 0; i < want.length; i++) {
                SampledZero zero = got.zeros().get(i);
                assertThat(zero.minusOne().re())
                        .isCloseTo(want[i], within(1e-13 * zero.minusOne().abs()));
                assertThat(zero.kind()).isEqualTo(want[i] > -1 ? Kind.INTRINSIC : Kind.DISCRETIZATION);
            }
            assertThat(Discretization.zoh(form, period).zeros().get(0).re())
                    .isCloseTo(1 + want[0], withinPercentage(1e-11));
        }
    }

    @Test
    void anIntegratorChainHasTheEulerFrobeniusRoots() {
        assertThat(SamplingZeros.eulerFrobenius(4)).containsExactly(1, 11, 11, 1);
        assertThat(SamplingZeros.eulerFrobenius(8)).containsExactly(1, 247, 4293, 15619, 15619, 4293, 247, 1);
        for (int degree = 1; degree <= 8; degree++) {
            List<Complex> roots = Polynomials.roots(SamplingZeros.eulerFrobenius(degree));
            List<SampledZero> zeros =
                    SamplingZeros.of(tf("1/s^" + degree), 1e-6).zeros();
            assertThat(zeros).hasSameSizeAs(roots);
            for (int i = 0; i < roots.size(); i++) {
                assertThat(zeros.get(i).value().re()).isCloseTo(roots.get(i).re(), withinPercentage(1e-10));
                assertThat(zeros.get(i).limit()).isEqualTo(zeros.get(i).value());
            }
        }
    }

    @Test
    void aRepeatedZeroGivenByCoefficientsKeepsItsDigits() {
        List<SampledZero> zeros = SamplingZeros.of(tf(numbers("1 9 27 27"), numbers("1 4 6 4 1 0 0 0 0 0 0 0")), 1e-6)
                .zeros();
        assertThat(zeros.stream().filter(zero -> zero.kind() == Kind.INTRINSIC))
                .hasSize(3)
                .allSatisfy(zero -> assertThat(zero.minusOne()
                                .minus(Complex.real(Math.expm1(-3e-6)))
                                .abs())
                        .isLessThan(3e-19));
    }

    @ParameterizedTest
    @CsvSource({
        "100(s+5)/((s+1)(s+2)(s+3)(s+4)), 0",
        "(2s-3)/((s+1)(s+2)(s+3)), 0",
        "(s^2+s+9)/(s^2(s+1)^5), 0",
        "(s+4)/((s+1)^2(s-2)), 0.3",
        "(s+4)/(s+1), 1.6"
    })
    void theExpansionIsRightToSecondOrder(String plant, double delayInPeriods) {
        double period = 1e-5;
        assertThat(SamplingZeros.of(tf(plant).withDelay(delayInPeriods * period), period)
                        .zeros())
                .isNotEmpty()
                .allSatisfy(zero -> assertThat(
                                zero.value().minus(zero.firstOrder(period)).abs())
                        .isLessThan(20 * period * period * zero.value().abs()));
    }

    @Test
    void theZeroNearMinusOneMayHaveNoSlope() {
        SampledZero zero =
                SamplingZeros.of(tf("(s+6)/((s+1)(s+2)(s+3))"), 0.001).zeros().get(0);
        assertThat(zero.slope()).isEqualTo(Complex.ZERO);
        assertThat(zero.value().re() + 1).isCloseTo(2e-9, withinPercentage(0.01));
    }

    @Test
    void labelsFollowTheZerosToLongPeriods() {
        // The intrinsic zero passes through infinity and returns on the negative axis, where e^{γh} is no guide.
        assertThat(SamplingZeros.of(tf("(2s-3)/((s+1)(s+2)(s+3))"), 1.5).zeros())
                .extracting(SampledZero::kind)
                .containsExactly(Kind.INTRINSIC, Kind.DISCRETIZATION);
        assertThat(SamplingZeros.of(tf("100(s+5)/((s+1)(s+2)(s+3)(s+4))"), 1).zeros())
                .extracting(SampledZero::kind)
                .containsExactly(Kind.DISCRETIZATION, Kind.DISCRETIZATION, Kind.INTRINSIC);
        assertThat(SamplingZeros.of(tf("(s-1)/s^2"), 2).zeros()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "1/((s+1)(s+2)(s+3)), 0.9624236501192069",
        "100(s+5)/((s+1)(s+2)(s+3)(s+4)), 1.045219016",
        "(2s-3)/((s+1)(s+2)(s+3)), 1.9248473002"
    })
    void findsTheCriticalPeriod(String plant, double period) {
        ZeroLocus locus = ZeroLocus.of(tf(plant), 0.01, 3);
        assertThat(locus.criticalPeriods()).singleElement().satisfies(critical -> {
            assertThat(critical.period()).isCloseTo(period, within(1e-9));
            assertThat(critical.zero().re()).isCloseTo(-1, within(1e-9));
            assertThat(List.of(critical.outsideBelow(), critical.outsideAbove()))
                    .containsExactly(1, 0);
        });
        assertThat(locus.branches())
                .allSatisfy(branch -> assertThat(
                                branch.values().get(0).minus(branch.limit()).abs())
                        .isLessThan(0.06));
    }

    @Test
    void aZeroThatStaysOnTheCircleNeverCrossesIt() {
        assertThat(SamplingZeros.of(tf("1/(s^2+1)"), 0.3).zeros())
                .singleElement()
                .matches(SampledZero::isOnCircle);
        assertThat(ZeroLocus.around(tf("1/(s^2+1)"), 0.3).criticalPeriods()).isEmpty();
    }

    @Test
    void aZeroDirectionHidesAnOutputBetweenSamples() {
        ContinuousModel plant =
                ss(Matrix.diagonal(-1, -2, -3), Matrix.column(1, 1, 1), Matrix.row(0.5, -1, 0.5), Matrix.row(0));
        SamplingZeros zeros = SamplingZeros.of(plant, 0.5);
        ZeroDirection direction = zeros.direction(zeros.zeros().get(0));
        assertThat(direction.state().re(0, 0))
                .isCloseTo(-Math.expm1(-0.5) / (-1.8266687966780728 - Math.exp(-0.5)), within(1e-14));
        assertThat(direction.output(0.25).re()).isCloseTo(-0.0023334375269, within(1e-13));
        assertThat(direction.output(1.5).re()).isCloseTo(1.8266687967 * 0.0036502800837, within(1e-12));
        assertThat(direction.output(3).abs()).isLessThan(1e-14);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exp(-0.2s)/((s+1)(s+2))", "(s+1)/((s+1)(s+2)(s+3))", "(s^2+s+9)/(s^2(s+1))"})
    void everyDirectionVanishesAtTheSamples(String plant) {
        SamplingZeros zeros = SamplingZeros.of(tf(plant), 0.5);
        assertThat(zeros.zeros().stream().map(zeros::direction)).isNotEmpty().allSatisfy(direction -> {
            assertThat(direction.state().norm2()).isGreaterThan(0.01);
            assertThat(direction.output(2).abs()).isLessThan(1e-12);
        });
    }

    @Test
    void refusesWhatHasNoSamplingZeros() {
        assertThatThrownBy(() -> SamplingZeros.of(THIRD_ORDER.append(THIRD_ORDER), 1))
                .hasMessageContaining("one channel");
        assertThatThrownBy(() -> SamplingZeros.of(tf("s+1"), 1)).hasMessageContaining("add a lag");
        assertThatThrownBy(() -> SamplingZeros.of(tf("0/(s+1)"), 1)).hasMessageContaining("plant is zero");
        assertThatThrownBy(() -> SamplingZeros.of(tf("1/(s-1)^2"), 1000)).isInstanceOf(NoSolutionException.class);
        assertThatThrownBy(() -> ZeroLocus.of(THIRD_ORDER, 2, 1)).isInstanceOf(BadInputException.class);
    }
}
