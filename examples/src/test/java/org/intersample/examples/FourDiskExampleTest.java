package org.intersample.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Comparator;
import org.intersample.io.ProblemFile;
import org.intersample.io.report.Report;
import org.intersample.redesign.Design;
import org.intersample.redesign.Redesign;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The reference figures were computed in NumPy. To have an error again, take the peak over ω of the largest singular value of the two loops'
 * difference, as a matrix on the aliases ω + 2πk/h. The optima minimize that peak over the controller's coefficients.
 */
class FourDiskExampleTest {
    private static final Redesign PROBLEM = FourDiskExample.problem();
    private static final double OPTIMUM = 0.232391;

    @Test
    void runnerAndProblemFileHoldTheSameLoop() {
        double error = ProblemFile.read(Path.of("examples/problems/four-disk.yaml"))
                .redesign()
                .tustin()
                .error()
                .lower();
        assertThat(PROBLEM.tustin().error().lower())
                .isCloseTo(error, within(1e-12))
                .isCloseTo(0.23640936, within(1e-8));
    }

    @Test
    void firstOrderDesignBeatsThePapersFigure() {
        Design design = PROBLEM.firFirstOrder(64);
        // Parrott's bound at 0.09325 rad/s, which the design attains, is 0.22856696 when rounded to eight digits.
        assertThat(design.objective().orElseThrow().lower()).isBetween(0.2285, 0.228566965);
        assertThat(design.objective().orElseThrow().upper()).isBetween(0.228566955, 0.2286);
        assertThat(design.error().upper()).isCloseTo(0.2363, within(2e-4)).isLessThan(0.260);
    }

    @Test
    void refinedFirAndOptimalIirReachTheFloor() {
        assertThat(PROBLEM.floor()).isCloseTo(OPTIMUM, within(1e-6));
        assertThat(PROBLEM.fir(64).error().upper()).isCloseTo(OPTIMUM, within(2e-6));
        assertThat(PROBLEM.iir().error().upper()).isCloseTo(OPTIMUM, within(2e-5));
    }

    @ParameterizedTest
    @CsvSource({"2, 0.24487083", "4, 0.23805407", "6, 0.23856321"})
    void truncationIsNoWorseThanThatOfTheHoldModel(int order, double error) {
        Design design = PROBLEM.truncation(order);
        assertThat(design.controller().order()).isEqualTo(order);
        assertThat(design.hankelValues()).hasSize(8).isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(design.error().upper()).isBetween(OPTIMUM, error * 1.002);
    }

    @Test
    void runnersReportTheirFigures() {
        Report report = FourDiskExample.report();
        assertThat(report.text()).contains("0.23239", "0.23641");
        assertThat(report.html()).contains("Figure 5", "Figure 6");
        assertThat(ServoExample.report().text())
                .containsPattern("tustin +UNSTABLE")
                .containsPattern("fir +stable");
    }
}
