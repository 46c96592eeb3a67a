package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ComparisonTest {
    @Test
    void failureIsARowAndNeverAnUnstableFir() {
        Redesign hopeless = Redesign.of(tf("1/(s-1)"), tf("3"))
                .period(0.1)
                .withGainLimit(0.5)
                .withTaps(2);
        assertThatThrownBy(() -> hopeless.fir(2))
                .isInstanceOf(NoSolutionException.class)
                .hasMessageContaining("gain_limit");
        Comparison comparison = hopeless.compare(List.of(Method.FIR, Method.TUSTIN));
        assertThat(comparison.outcomes().get(0)).isInstanceOf(Outcome.Failure.class);
        assertThat(comparison.recommendation().orElseThrow().method()).isEqualTo("tustin");
    }

    @Test
    void equalCostsAreEqual() {
        assertThat(Problems.motor().equalCosts())
                .isNotEmpty()
                .allSatisfy(pair -> assertThat(((Design) pair.fir()).multiplications())
                        .isEqualTo(((Design) pair.truncation()).multiplications()));
    }

    @Test
    void parallelAndSerialResultsAreIdentical() {
        for (Outcome outcome : Problems.servo(0.314)
                .compare(List.of(Method.FIR, Method.IIR, Method.LOW_ORDER))
                .outcomes()) {
            Method method =
                    Method.valueOf(outcome.method().toUpperCase(Locale.ROOT).replace('-', '_'));
            assertThat(((Design) outcome).controller().c())
                    .isEqualTo(Problems.servo(0.314).design(method).controller().c());
        }
    }

    @Test
    void interruptionStopsAComparison() {
        Thread caller = Thread.currentThread();
        try {
            assertThatThrownBy(() -> Problems.coupled()
                            .withProgress(message -> caller.interrupt())
                            .compare(List.of(Method.FIR)))
                    .isInstanceOf(CancellationException.class);
        } finally {
            Thread.interrupted();
        }
    }

    private static Redesign lag() {
        return Redesign.of(tf("1/(s+1)"), tf("2 + 2/s")).period(0.5);
    }

    /** With a = e^−½, the poles are the roots of (z − 1)(z − a) + (1 − a)(2.5z − 1.5). */
    @Test
    void spectralRadiusLeavesOutTheWeight() {
        double a = Math.exp(-0.5);
        double half = (1 + a - 2.5 * (1 - a)) / 2;
        double expected = half + Math.sqrt(half * half - (a - 1.5 * (1 - a)));
        assertThat(lag().tustin().spectralRadius())
                .isCloseTo(expected, within(1e-12))
                .isCloseTo(0.595438, within(1e-6));
    }

    @Test
    void ratioIsToTheUnconstrainedOptimum() {
        double optimum = lag().iir().error().lower();
        Comparison kept = lag().withKeepDcGain(true).compare(List.of(Method.FIR, Method.IIR));
        Design fir = kept.outcomes().get(0).stableDesign().orElseThrow();
        assertThat(optimum).isCloseTo(0.3196, within(1e-4));
        assertThat(kept.ratioToOptimum(fir).orElseThrow())
                .isCloseTo(fir.error().lower() / optimum, within(1e-4))
                .isGreaterThan(1.03);
    }

    @Test
    void aNameDoesNotMakeADesignTheOptimum() {
        Redesign problem = lag();
        Design own = problem.assess("iir", problem.tustin().controller());
        assertThat(problem.compare(own).ratioToOptimum(own)).isEmpty();
    }

    static Stream<Redesign> otherProblems() {
        return Stream.of(
                lag().withPeriod(0.25),
                lag().withComputationDelay(0.1),
                Redesign.of(tf("exp(-0.1s)/(s+1)"), tf("2 + 2/s")).period(0.5),
                Redesign.of(tf("1/(s+1)"), tf("2 + 2/s"))
                        .withWeight(tf("4/(s+0.02)"))
                        .period(0.5),
                Redesign.of(tf("1/(s+1)"), tf("2 + 2/s"))
                        .withVariant("slow", tf("1/(2s+1)"))
                        .period(0.5));
    }

    @ParameterizedTest
    @MethodSource("otherProblems")
    void designsOfAnotherProblemAreRefused(Redesign other) {
        Comparison comparison = lag().compare(List.of(Method.TUSTIN));
        assertThat(comparison.with(lag().withTaps(3).zoh()).outcomes()).hasSize(2);
        assertThatThrownBy(() -> comparison.with(other.tustin())).hasMessageContaining("different loops");
    }
}
