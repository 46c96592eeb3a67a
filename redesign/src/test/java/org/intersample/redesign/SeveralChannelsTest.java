package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeveralChannelsTest {
    private static Matrix matrix(double[]... rows) {
        return Matrix.of(rows);
    }

    private static double[] row(double... values) {
        return values;
    }

    /** Each output and each control is multiplied by its factor. */
    private static Redesign inUnits(
            ContinuousModel plant, ContinuousModel controller, double period, double[] outputs, double[] controls) {
        UnaryOperator<double[]> inverse =
                factors -> Arrays.stream(factors).map(factor -> 1 / factor).toArray();
        Function<double[], ContinuousModel> gain = factors -> Models.gain(Matrix.diagonal(factors));
        return Redesign.of(
                        gain.apply(inverse.apply(controls)).then(plant).then(gain.apply(outputs)),
                        gain.apply(inverse.apply(outputs)).then(controller).then(gain.apply(controls)))
                .period(period)
                .withComputationDelay(period);
    }

    private static void assertAlike(Redesign first, Redesign second) {
        List<Method> methods = List.of(Method.TUSTIN, Method.TUNED);
        Comparison one = first.compare(methods);
        Comparison other = second.compare(methods);
        assertThat(other.recommendation().orElseThrow().method())
                .isEqualTo(one.recommendation().orElseThrow().method());
        assertThat(second.tustin().degradation().value())
                .isCloseTo(first.tustin().degradation().value(), withinPercentage(1e-3));
        assertThat(second.tustin().noiseRatio().value())
                .isCloseTo(first.tustin().noiseRatio().value(), withinPercentage(1e-3));
        assertThat(second.tustin().peakSensitivity().value())
                .isCloseTo(first.tustin().peakSensitivity().value(), withinPercentage(1e-3));
        assertThat(second.tuned().degradation().value())
                .isCloseTo(first.tuned().degradation().value(), withinPercentage(0.3));
        assertThat(second.tuned().multiplications()).isEqualTo(first.tuned().multiplications());
    }

    @ParameterizedTest
    @CsvSource({"1, 60, 1", "1e6, 1e-4, 1e5"})
    void unitsOfAnAxisChangeNothing(double position, double speed, double torque) {
        ContinuousModel axis = ss(
                matrix(row(0, 1, 0), row(0, 0, 637), row(0, 0, -1000)),
                Matrix.column(0, 0, 1000),
                Matrix.identity(3).rows(0, 2),
                Matrix.zeros(2, 1));
        ContinuousModel cascade = ss(Matrix.row(0), Matrix.row(20, 1), Matrix.row(0.254), Matrix.row(2.54, 0.127));
        assertAlike(
                inUnits(axis, cascade, 1.25e-4, row(1, 1), row(1)),
                inUnits(axis, cascade, 1.25e-4, row(position, speed), row(torque)));
    }

    /** The second output does not feel the first control, and the turned states hide that zero in rounding. */
    @Test
    void unitsOfATriangularPlantChangeNothing() {
        Matrix turn = matrix(row(0.6, 0.8), row(-0.8, 0.6));
        ContinuousModel plant = ss(
                turn.times(matrix(row(-1, 0.7), row(0, -2))).times(turn.transpose()),
                turn,
                turn.transpose(),
                Matrix.zeros(2, 2));
        ContinuousModel controller = tf("3 + 4/s").append(tf("2 + 5/s"));
        assertAlike(
                inUnits(plant, controller, 0.1, row(1, 1), row(1, 1)),
                inUnits(plant, controller, 0.1, row(1e3, 0.02), row(7, 1e4)));
    }

    private static Redesign voltageAndCurrent() {
        return Redesign.of(
                        ss(
                                matrix(row(-5000, 50000), row(-1000, -50)),
                                Matrix.column(0, 1000),
                                Matrix.identity(2),
                                Matrix.zeros(2, 1)),
                        ss(Matrix.row(0), Matrix.row(1, 0), Matrix.row(1200), Matrix.row(0.3, 6)))
                .period(5e-5)
                .withComputationDelay(5e-5);
    }

    @Test
    void anIntegratorKeepsTheSignalThatItSums() {
        Redesign problem = voltageAndCurrent();
        for (Design design : List.of(
                problem.tuned(),
                problem.tunedLead(),
                problem.withFirObjective(FirObjective.DEGRADATION).fir(2))) {
            assertThat(design.faults()).isEmpty();
            assertThat(design.behaviours().get(0).stepFigures(0).finalValue()).isCloseTo(1, within(1e-9));
            assertThat(design.degradation().value())
                    .isLessThan(0.95 * problem.tustin().degradation().value());
        }
    }

    /** The load draws i = v/10, so summing e_v − i·1.25 settles where v = 1/(1 − 0.125). */
    @Test
    void summingAnotherSignalIsAFault() {
        Design mixed = voltageAndCurrent()
                .assess("own", ss(Matrix.row(1), Matrix.row(1, -1.25), Matrix.row(0.03), Matrix.row(0.1, 4), 5e-5));
        assertThat(mixed.behaviours().get(0).stepFigures(0).finalValue()).isCloseTo(8.0 / 7, within(1e-9));
        assertThat(mixed.faultsWithKinds()).extracting(DesignFault::kind).contains(FaultKind.STEADY_ERROR);
    }

    /** An integrator on the first error and a resonator on the second, in a coupled plant. */
    @Test
    void eachKeptPoleKeepsItsOwnRowAndColumn() {
        ContinuousModel plant = ss(
                matrix(row(-1, 0.5), row(-0.4, -2)),
                matrix(row(1, 0.3), row(-0.2, 2)),
                Matrix.identity(2),
                Matrix.zeros(2, 2));
        Redesign problem = Redesign.of(plant, tf("3 + 2/s").append(tf("2 + s/(s^2+1)")))
                .period(0.1)
                .withComputationDelay(0.1);
        Design tuned = problem.tuned();
        assertThat(tuned.faults()).isEmpty();
        assertThat(tuned.notes()).noneMatch(note -> note.contains("nothing better"));
        for (int kept = 0; kept < 2; kept++) {
            ComplexMatrix response = tuned.controller().response(kept + 1e-8);
            for (int entry = 0; entry < 4; entry++) {
                assertThat(response.get(entry / 2, entry % 2).abs() > 1e3).isEqualTo(entry == 3 * kept);
            }
        }
        DiscreteModel prewarped = problem.design(Method.TUSTIN_PREWARPED).controller();
        DiscreteModel mixed = Models.gain(matrix(row(1, 0), row(0.2, 1)), 0.1).then(prewarped);
        assertThat(problem.assess("own", prewarped).faults()).isEmpty();
        assertThat(problem.assess("own", mixed).faults())
                .anyMatch(fault -> fault.contains("sinusoidal reference of 0.159 Hz"));
    }

    @Test
    void aNotchInOneEntryIsKept() {
        ContinuousModel plant = ss(
                matrix(row(-1, 0.5), row(-0.4, -2)),
                matrix(row(1, 0.3), row(-0.2, 2)),
                Matrix.identity(2),
                Matrix.zeros(2, 2));
        ContinuousModel controller = tf("3 + 2/s").append(tf("(1 + 1/s)(s^2 + 0.1s + 144)/(s^2 + 8s + 144)"));
        Design tuned = Redesign.of(plant, controller)
                .period(0.1)
                .withComputationDelay(0.1)
                .tuned();
        assertThat(tuned.notes()).noneMatch(note -> note.contains("nothing better"));
        assertThat(tuned.controller().channel(1, 1).gain(12))
                .isLessThan(2 * controller.channel(1, 1).gain(12));
    }

    @Test
    void unitsDoNotMoveTheFilterOfAnIdealDerivative() {
        ContinuousModel plant =
                tf("1/(s+1)^2").append(tf("2/(s+2)^2")).then(Models.gain(matrix(row(1, 0.4), row(-0.3, 1))));
        ContinuousModel pid = tf("3 + 2/s").append(tf("4 + 3/s")).withDerivative(Matrix.diagonal(1, 0.5));
        assertThat(inUnits(plant, pid, 0.02, row(500, 1), row(1, 0.01))
                        .analogLoop()
                        .assumptions())
                .isEqualTo(inUnits(plant, pid, 0.02, row(1, 1), row(1, 1))
                        .analogLoop()
                        .assumptions())
                .hasSize(1);
    }
}
