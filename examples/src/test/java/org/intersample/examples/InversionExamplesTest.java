package org.intersample.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Pattern;
import org.intersample.io.report.Report;
import org.junit.jupiter.api.Test;

/** Each runner against its paper's printed figures, or against arithmetic with 50 digits or more where the paper has only a plot. */
class InversionExamplesTest {
    private static void assertShows(Report report, int plots, String... figures) {
        assertThat(report.text()).contains(figures);
        assertThat(Pattern.compile("<img ").matcher(report.html()).results()).hasSize(plots);
    }

    @Test
    void noncausalInversion() {
        assertShows(
                NoncausalInversionExample.report(),
                4,
                "1.11514",
                "-1.97947, -0.141486, 0.0822452",
                "0.19036",
                "-2.72296",
                "-51.2184, -4.54193, -1,",
                "647.285",
                "0.77887",
                "0.351411",
                "0.00489127");
    }

    @Test
    void finiteInterval() {
        Report report = FiniteIntervalExample.report();
        assertShows(report, 2, "0.375", "1.66667", "191.968", "14.1597", "1.28148", "15.0318", "221.628");
        assertThat(report.text()).containsPattern("discretization +-1 +2.5").containsPattern("intrinsic +1 +1.5");
    }

    @Test
    void balancedInversion() {
        Report report = BalancedInversionExample.report();
        assertShows(report, 5, "5.13046e-5", "-0.841969", "3.768e-07", "1.041e-08");
        assertThat(report.text()).containsPattern("3.855e-05 +1.489e-05 +2.121e-05 +1.394e-05 +9.655e-06");
    }

    @Test
    void liftedZeros() {
        Report report = LiftedZerosExample.report();
        assertShows(
                report,
                2,
                "1.64872",
                "-1.82667, -0.122151",
                "-3.73205",
                "0.962424",
                "-0.161709, -0.144021, -0.126333",
                "-0.00365028");
        assertThat(report.text()).containsPattern("that sample too\\W+none");
    }
}
