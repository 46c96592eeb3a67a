package org.intersample.io.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.io.bench.Benches.BUCK;
import static org.intersample.io.bench.Benches.run;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LimitCycleTest {
    private static final String LIMITED_BUCK = BUCK + "limits: {u: [0, 0.9]}\n";
    private static final String STEP = "scenario: {duration: 0.005, r: 3.3}\n";

    /** A level of the PWM must be at most the 1 mV of the sensor, and 12 V / 2¹⁴ is the first that is. */
    @Test
    void aCoarsePwmHuntsAndIsToldItsBits() {
        LimitCycle cycle = run(LIMITED_BUCK + STEP + "resolution: {y: 0.001, u: 1/256}")
                .limitCycle()
                .orElseThrow();
        assertThat(cycle.peakToPeak()).isBetween(0.002, 0.008);
        assertThat(cycle.cause()).contains("the resolution of u");
        assertThat(cycle.fix()).contains("14 bits in place of 8");
        assertThat(run(LIMITED_BUCK + STEP + "resolution: {y: 0.001, u: 2^-14}").limitCycle())
                .isEmpty();
    }

    /** An exact sensor shows the integrator every error, so it hunts at any step. */
    @Test
    void noBitsArePromisedWhereNoneEndIt() {
        LimitCycle coarse =
                run(LIMITED_BUCK + STEP + "resolution: {u: 1/256}").limitCycle().orElseThrow();
        assertThat(coarse.fix()).contains("give u more bits, each of which about halves");
        assertThat(run(LIMITED_BUCK + STEP + "resolution: {u: 1/4096}")
                        .limitCycle()
                        .orElseThrow()
                        .peakToPeak())
                .isCloseTo(coarse.peakToPeak() / 16, withinPercentage(50));
    }

    @Test
    void aReferenceBetweenTwoLevelsIsItsOwnCause() {
        LimitCycle cycle = run(LIMITED_BUCK + STEP.replace("3.3", "3.304") + "resolution: {y: 0.01}")
                .limitCycle()
                .orElseThrow();
        assertThat(cycle.cause()).contains("the reference r");
        assertThat(cycle.fix()).contains("round r to a multiple of 0.01");
    }

    /** The measured error is ±1/2, so y ramps at ±1 and turns 0.5 s after each crossing, and half a sample more on average. */
    @Test
    void aRelayLoopHasItsKnownSizeAndPeriod() {
        LimitCycle cycle = run("""
                plant: exp(-0.5s)/s
                controller: 2
                period: 0.01
                resolution: {y: 1}
                scenario: {duration: 30, r: 2.5}
                """).limitCycle().orElseThrow();
        assertThat(cycle.peakToPeak()).isCloseTo(1.01, within(0.011));
        assertThat(cycle.period()).isCloseTo(2.02, within(0.021));
    }

    /** The transient has a time constant of about 8 s, and the hunting a size of 2·10⁻⁴. */
    @ParameterizedTest
    @CsvSource({"30, false", "90, true"})
    void huntingCountsOnceTheTransientHasEnded(double duration, boolean counts) {
        BenchRun run = run(
                "plant: 1/(s + 1)\ncontroller: 1 + 0.25/s\nperiod: 0.1\nresolution: {u: 0.0021}\nscenario: {duration: "
                        + duration + ", r: 1}");
        assertThat(run.limitCycle().isPresent()).isEqualTo(counts);
        assertThat(run.toString().contains("goes on swinging by 0.00019")).isNotEqualTo(counts);
    }

    @Test
    void aCycleBeforeALaterStepIsFound() {
        // The second reference needs no duty cycle, so the loop rests there.
        assertThat(run(LIMITED_BUCK
                                + "resolution: {y: 0.001, u: 1/256}\nscenario: {duration: 0.01, r: [[0.001, 3.3], [0.005, 0]]}")
                        .limitCycle()
                        .orElseThrow()
                        .after())
                .isEqualTo(0.001);
    }

    /** The loop's damping ratio is about 0.002, so it rings for hundreds of periods. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "resolution: {y: 1e-6, u: 1e-6}",
                "limits: {u: [-0.9, 0.9]}",
                "limits: {u: [-0.5, 0.5]}\nnoise: {y: 0.01}"
            })
    void aTransientThatDiesSlowlyIsNone(String keys) {
        BenchRun run =
                run("plant: 1/(s(s + 0.009))\ncontroller: 1\nperiod: 0.01\nscenario: {duration: 60, r: 1}\n" + keys);
        assertThat(run.limitCycle()).isEmpty();
        assertThat(run.recovers()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"2^-16, 0.002, false", "2^-8, 0.0002, true", "2^-8, 0.02, false"})
    void noiseIsNoneAndCanDrownOne(String step, double noise, boolean hunts) {
        assertThat(run(LIMITED_BUCK + STEP + "resolution: {y: 0.001, u: " + step + "}\nnoise: {y: " + noise + "}")
                        .limitCycle()
                        .isPresent())
                .isEqualTo(hunts);
    }

    @Test
    void aRateLimitCanSustainOne() {
        BenchRun run = run(
                "plant: 1/(s(s + 1))\ncontroller: 8\nperiod: 0.02\nrate_limits: {u: 2}\nlimits: {u: [-4, 4]}\nscenario: {duration: 80, r: 5}");
        assertThat(run.limitCycle().orElseThrow().cause()).contains("the rate limit of u");
        assertThat(run.limitCycle().orElseThrow().fix()).contains("times as large");
    }

    /** The linear loop has its pole at −2, so u flips between its limits in every sample. */
    @Test
    void anUnstableDesignIsBlamedForItsOwn() {
        LimitCycle cycle =
                run("plant: 1/s\ncontroller: 30\nperiod: 0.1\nlimits: {u: [-1, 1]}\nscenario: {duration: 20, r: 1.05}")
                        .limitCycle()
                        .orElseThrow();
        assertThat(cycle.peakToPeak()).isCloseTo(0.1, within(1e-9));
        assertThat(cycle.period()).isCloseTo(0.2, within(1e-9));
        assertThat(cycle.cause()).contains("the linear loop");
    }
}
