package org.intersample.core.zoh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.junit.jupiter.api.Test;

class PrewarpingTest {
    private static final double H = 1e-3;

    private static String notch(double frequency, double damping) {
        return "(s^2 + " + frequency * frequency + ")/(s^2 + " + 2 * damping * frequency + "s + "
                + frequency * frequency + ")";
    }

    private static void assertSame(DiscreteModel found, DiscreteModel expected) {
        assertThat(found.order()).isEqualTo(expected.order());
        for (double frequency : new double[] {3, 170, 777, 2900}) {
            assertThat(found.response(frequency)
                            .minus(expected.response(frequency))
                            .norm2())
                    .isLessThan(1e-8 * expected.gain(frequency));
        }
    }

    private static DiscreteModel at(String section, double frequency) {
        return Discretization.tustin(tf(section), H, frequency);
    }

    @Test
    void oneFrequencyIsFoundAndWarpsTheWhole() {
        for (String controller :
                List.of("(2 + 30/s)" + notch(600, 0.3), "2 + 50s/(s^2 + 600^2)", "2 + 50s/(s^2 + 6s + 600^2)")) {
            assertSame(Discretization.tustinPrewarped(tf(controller), H), at(controller, 600));
        }
        assertSame(Discretization.tustinPrewarped(tf("2 + 9/s + 3/s^2"), H), at("2 + 9/s + 3/s^2", 0));
    }

    @Test
    void resonatorsAreWarpedAsASum() {
        assertSame(
                Discretization.tustinPrewarped(tf("2 + 9/s + 80s/(s^2 + 300^2) + 50s/(s^2 + 1500^2)"), H),
                at("2 + 9/s", 0).plus(at("80s/(s^2 + 300^2)", 300)).plus(at("50s/(s^2 + 1500^2)", 1500)));
    }

    /** The notches lie an octave apart, and the second is so wide that its poles are real. */
    @Test
    void notchesAreWarpedAsAProduct() {
        ContinuousModel analog = tf("(2 + 30/s)" + notch(600, 0.3) + "*" + notch(1200, 1.5));
        DiscreteModel expected =
                at("2 + 30/s", 0).then(at(notch(600, 0.3), 600)).then(at(notch(1200, 1.5), 1200));
        assertSame(Discretization.tustinPrewarped(analog, H), expected);
        // Two inputs share the same sections, which must not be repeated.
        Matrix sum = Matrix.row(1, -3);
        assertSame(
                Discretization.tustinPrewarped(Models.gain(sum).then(analog), H),
                Models.gain(sum, H).then(expected));
    }

    @Test
    void aSectionAboveNyquistGetsAWarning() {
        ContinuousModel analog = tf("1 + 50s/(s^2 + 4000^2)");
        assertThat(Discretization.warnings(analog, Discretization.tustinPrewarped(analog, H)))
                .anyMatch(warning -> warning.contains("resonator at 637 Hz") && warning.contains("500 Hz"));
    }
}
