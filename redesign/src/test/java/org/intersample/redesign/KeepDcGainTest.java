package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import org.intersample.core.linalg.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KeepDcGainTest {
    @ParameterizedTest
    @EnumSource(names = {"FIR_FIRST_ORDER", "FIR", "IIR", "TRUNCATION", "LOW_ORDER"})
    void dcGainIsKeptOnRequest(Method method) {
        assertThat(Problems.servo(0.157)
                        .withKeepDcGain(true)
                        .design(method)
                        .controller()
                        .response(0)
                        .re(0, 0))
                .isCloseTo(1, within(1e-9));
        assertThat(Problems.motor()
                                .withTaps(4)
                                .withKeepDcGain(true)
                                .design(method)
                                .controller()
                                .gain(1e-4)
                        * 1e-4)
                .isCloseTo(500, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @EnumSource(names = {"FIR_FIRST_ORDER", "FIR", "IIR", "TRUNCATION", "LOW_ORDER"})
    void resonatorsAreKeptToo(Method method) {
        Design design = Redesign.of(tf("1/(s+0.1)"), tf("(1 + 0.1/s + 0.2s/(s^2+0.09))/(0.2s+1)"))
                .period(0.2)
                .withTaps(4)
                .withOrder(4)
                .withKeepDcGain(true)
                .design(method);
        assertThat(design.controller().poles())
                .anyMatch(pole -> pole.minus(Complex.polar(1, 0.06)).abs() < 1e-12)
                .anyMatch(pole -> pole.minus(Complex.ONE).abs() < 1e-12);
    }
}
