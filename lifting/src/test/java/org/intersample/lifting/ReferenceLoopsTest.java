package org.intersample.lifting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import org.intersample.core.BadInputException;
import org.intersample.core.Norm;
import org.intersample.core.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The figures were computed in NumPy, and agree with those published for the loops. To have a norm or a gain again, cut the period into N held
 * steps, lift that discrete loop, and let N grow. A truncated gain is the largest singular value of the loop's matrix on the aliases −M to M.
 */
class ReferenceLoopsTest {
    @ParameterizedTest
    @CsvSource({
        "lag-slow, 3.791199093",
        "lag-fast, 1.004681183",
        "motor, 0.00921200538",
        "control-weight, 1.740324567",
        "unstable-static, 1.835997409",
        "ship-in-waves, 0.09540635102",
        "fractional-delay, 1.370052866",
        "stiff, 0.3990915986",
        "two-by-two-feedthrough, 1.690882289"
    })
    void boundsEncloseTheNorm(String name, double expected) {
        Norm norm = Loops.named(name).hinfNorm();
        assertThat(norm.lower()).isLessThanOrEqualTo(expected * (1 + 1e-8));
        assertThat(norm.upper()).isBetween(expected, norm.lower() * (1 + 1e-6));
    }

    @ParameterizedTest
    @CsvSource({
        "lag-slow, 1.573762645",
        "lag-fast, 0.8884821518",
        "motor, 0.02866711477",
        "control-weight, 0.8152558339",
        "unstable-static, 1.553168715",
        "ship-in-waves, 0.0190054851"
    })
    void h2Norm(String name, double expected) {
        assertThat(Loops.named(name).h2Norm()).isCloseTo(expected, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @CsvSource({
        "lag-slow, 0.04188790205, 1.01895",
        "lag-slow, 0.4188790205, 1.15061",
        "lag-slow, 1.256637061, 3.55054",
        "lag-slow, 2.513274123, 0.393925",
        "lag-slow, 4.188790205, 0.236707",
        "motor, 0.3141592654, 0.00905082",
        "motor, 3.141592654, 0.00905826",
        "motor, 9.424777961, 0.00911359",
        "motor, 18.84955592, 0.00921197",
        "motor, 31.41592654, 0.0084817"
    })
    void liftedGain(String name, double frequency, double expected) {
        SampledLoop loop = Loops.named(name);
        assertThat(loop.gain(frequency)).isCloseTo(expected, withinPercentage(1e-3));
        assertThat(loop.gains(new double[] {frequency})[0]).isCloseTo(expected, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource({
        "lag-slow, 1.256637061, 0, 3.485484293",
        "lag-slow, 1.256637061, 1, 3.535101114",
        "lag-slow, 1.256637061, 3, 3.547588887",
        "lag-slow, 1.256637061, 10, 3.55037698",
        "motor, 9.424777961, 0, 0.009088403562",
        "motor, 9.424777961, 1, 0.009112003021",
        "motor, 9.424777961, 3, 0.009113448823",
        "motor, 9.424777961, 10, 0.00911358164"
    })
    void truncatedFrGain(String name, double frequency, int aliases, double expected) {
        assertThat(Loops.named(name).frOperator(frequency).gain(aliases)).isCloseTo(expected, withinPercentage(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"motor, 0.009076795541", "control-weight, 1.225025654"})
    void synthesisReachesTheBestKnownNorm(String name, double best) {
        OptimalController optimal = Loops.named(name).plant().synthesize(Progress.NONE);
        assertThat(optimal.norm().upper()).isBetween(optimal.floor(), best * 1.001);
    }

    @Test
    void unstableLoopHasNoFiniteNorm() {
        SampledLoop loop = Loops.named("unstable-loop");
        assertThat(loop.spectralRadius()).isGreaterThan(1);
        assertThat(loop.hinfNorm().lower()).isInfinite();
        assertThat(loop.h2Norm()).isInfinite();
        assertThatThrownBy(() -> loop.gain(1)).hasMessageContaining("unstable");
    }

    @Test
    void controllerOfAnotherPeriodIsRefused() {
        assertThatThrownBy(() -> Loops.named("motor").plant().close(tf("1", 0.2)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("period");
    }
}
