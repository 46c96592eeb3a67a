package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.stream.DoubleStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.junit.jupiter.api.Test;

class LoopCheckTest {
    /** With the plant g/z and the gain k, the loop has its pole at −gk, and its sensitivity peaks at 1/(1 − gk). */
    private static LoopCheck onTwoPlants(DiscreteModel controller) {
        double peak = DoubleStream.of(0.5, 1)
                .map(g -> Models.gain(Matrix.row(1), 1)
                        .feedback(controller.then(tf("1/z", 1)).times(g))
                        .hinfNorm()
                        .lower())
                .max()
                .orElseThrow();
        List<String> faults = peak > 1.6e7 ? List.of("The peak is " + peak + ".") : List.of();
        return new LoopCheck(Double.isFinite(peak), peak, 1, peak, "light", faults);
    }

    private static ControllerExport gain(double k) {
        return ControllerExport.of("k", Models.gain(Matrix.row(k), 1))
                .withPrecision(Precision.FLOAT)
                .judgedBy(LoopCheckTest::onTwoPlants);
    }

    @Test
    void theFiguresAreReportedBeforeAndAfterRounding() {
        CCode code = gain(0.9).c();
        assertThat(code.warnings()).isEmpty();
        assertThat(code.error()).isEmpty();
        assertThat(Controllers.prose(code.header())).contains("degradation 10 (10)", "on the plant light");
    }

    /** The floats below 1 are 5.96e-8 apart. */
    @Test
    void aSmallRiseWarnsAndALargeOneRefuses() {
        assertThat(gain(1 - 6.3e-8).c().warnings())
                .hasSize(3)
                .anyMatch(text -> text.contains("raises the loop's degradation from 15873000 to 16777200"))
                .anyMatch(text -> text.contains("adds a fault (The peak is"));
        assertThat(gain(1 - 6.1e-8).c().warnings()).noneMatch(text -> text.contains("adds a fault"));
        assertThatThrownBy(gain(1 - 8e-8)::c).hasMessageContainingAll("raises the loop's degradation", "in double");
    }

    @Test
    void anUnstableLoopIsRefusedWithItsPlant() {
        assertThatThrownBy(gain(1 - 1e-9)::c).hasMessageContaining("float makes the loop unstable on the plant light");
        assertThatThrownBy(gain(1.5)::c).hasMessageContaining("unstable with this controller on the plant light");
    }

    @Test
    void withoutALoopTheHeaderSaysSo() {
        assertThat(Controllers.prose(
                        ControllerExport.of("k", Controllers.fir(2)).c().header()))
                .contains("The loop was not checked");
    }
}
