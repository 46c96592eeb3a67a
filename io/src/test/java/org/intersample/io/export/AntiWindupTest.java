package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.AntiWindup;
import org.intersample.io.export.internal.Limiter;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AntiWindupTest {
    private static final OutputLimits UNIT = new OutputLimits(-1, 1);

    @TempDir
    Path directory;

    static Stream<DiscreteModel> windingControllers() {
        return Stream.of(
                Controllers.tustin("2 + 3/s", 0.01),
                Controllers.tustin("2 + 3/s + 0.1s/(0.02s+1)", 0.01),
                Controllers.tustin("30/s", 0.01),
                Controllers.tustin("2(s+1)^2/s^2", 0.01),
                Controllers.tustin("2(s+1.5)/(s+0.01)", 0.01),
                Controllers.tustin("2(s+3)/(s-0.5)", 0.01),
                Models.fir(new double[] {3, -0.5, -0.5}, 0.01).plus(tf("0.03/(z - 1)", 0.01)));
    }

    /** The plant 1/(s + 1) cannot reach a reference of 3 with |u| ≤ 1. After 30 s the reference falls to 0.5. */
    @ParameterizedTest
    @MethodSource("windingControllers")
    void theOutputLeavesItsLimitAsSoonAsTheReferenceIsWithinReach(DiscreteModel controller) throws Exception {
        CCode code = ControllerExport.of("k", controller)
                .withPrecision(Precision.FLOAT)
                .withLimits(UNIT)
                .c();
        double[] u = CompiledController.run(directory, code, """
                real y = 0;
                for (int k = 0; k < 6000; ++k) {
                    real u = step(&state, (k < 3000 ? 3 : 0.5f) - y);
                    y += 0.00995f * (u - y);
                    print(u);
                }""");
        assertThat(Arrays.stream(u).map(Math::abs).max()).hasValue(1);
        assertThat(u[2999]).isEqualTo(1);
        assertThat(u[3005]).isLessThan(1);
        // In the steady state u = y = r·K(1)/(1 + K(1)).
        double gain = controller.response(1e-5).re(0, 0);
        assertThat(u[5999]).isCloseTo(controller.gain(1e-5) > 1e4 ? 0.5 : 0.5 * gain / (1 + gain), within(1e-3));
    }

    static Stream<DiscreteModel> otherControllers() {
        DiscreteModel pi = Controllers.tustin("2 + 3/s", 0.01);
        return Stream.of(
                tf("1/((z - 1.02)(z^2 - 1.9z + 1.05))", 0.01),
                Controllers.tustin("1 + 50s/(s^2 + 400)", 0.01),
                Controllers.dense(2, 2, 2, 5).then(pi.append(Controllers.tustin("(s+3)/(s-2)", 0.01))));
    }

    @ParameterizedTest
    @MethodSource("otherControllers")
    void statesStayBoundedAtTheLimits(DiscreteModel controller) throws Exception {
        String call = controller.isScalar() ? "step(&state, e[0]);" : "step(&state, e, e);";
        double[] largest = CompiledController.run(
                directory, ControllerExport.of("k", controller).withLimits(UNIT).c(), """
                for (int half = 0; half < 2; ++half) {
                    real largest = 0;
                    for (int k = 0; k < 100000; ++k) {
                        real e[2] = {k / 16 % 2 ? 5 : -1, 3};
                        CALL
                        for (size_t i = 0; i < sizeof state.x / sizeof(real); ++i)
                            if (!(state.x[i] * state.x[i] <= largest)) largest = state.x[i] * state.x[i];
                    }
                    print(largest);
                }""".replace("CALL", call));
        assertThat(largest[1]).isFinite().isPositive().isLessThan(1.01 * largest[0]);
    }

    /** Without anti-windup, the outputs would stay at their limits for as long again as they were driven into them. */
    @Test
    void coupledIntegratorsComeOffTheirLimitsAtOnce() throws Exception {
        DiscreteModel controller = Controllers.tustin("2 + 3/s", 0.01)
                .append(Controllers.tustin("0.2 + 1/s", 0.01))
                .then(Models.gain(Matrix.of(new double[][] {{1, 0.5}, {0.3, 1}}), 0.01));
        double[] inputs =
                IntStream.range(0, 4002).mapToDouble(k -> k < 4000 ? 1 : -0.1).toArray();
        double[] u = CompiledController.outputs(
                directory, ControllerExport.of("k", controller).withLimits(UNIT).c(), inputs);
        assertThat(Arrays.copyOfRange(u, 3998, 4000)).containsOnly(1);
        assertThat(Arrays.copyOfRange(u, 4000, 4002)).containsExactly(new double[] {0.79, 0.92}, within(0.03));
    }

    @Test
    void aPiTracksWithItsIntegralTime() {
        Structure pi = new Rounding(Controllers.tustin("2(1 + 1/(0.5s))", 0.001)).preferred();
        double perSample = pi.network()
                .realization()
                .c()
                .times(AntiWindup.of(
                                pi,
                                NumberType.DOUBLE,
                                new Limiter(Optional.of(new ActuatorRange(-1, 1)), Optional.empty(), false))
                        .gain())
                .get(0, 0);
        assertThat(0.001 / perSample).isCloseTo(0.5, withinPercentage(1));
    }

    @Test
    void limitsThatAreNotReachedChangeNothing() throws Exception {
        ControllerExport export = ControllerExport.of("k", Controllers.tustin("2 + 3/s + 0.1s/(0.02s+1)", 0.01))
                .withPrecision(Precision.FLOAT);
        double[] inputs = new Random(6).doubles(300, -1, 1).toArray();
        assertThat(CompiledController.outputs(
                        directory, export.withLimits(new OutputLimits(-50, 50)).c(), inputs))
                .containsExactly(CompiledController.outputs(directory, export.c(), inputs));
    }

    @Test
    void anFirIsOnlyClampedAndFloatLimitsRoundInwards() throws Exception {
        CCode code = ControllerExport.of("k", Models.fir(new double[] {1, 1}, 1))
                .withPrecision(Precision.FLOAT)
                .withLimits(new OutputLimits(-0.1, 0.1))
                .c();
        double limit = Math.nextDown(0.1f);
        assertThat(CompiledController.outputs(directory, code, new double[] {1, -1, 0, 0}))
                .containsExactly(limit, 0, -limit, 0);
    }

    @Test
    void whatCannotBeHeldIsRefused() {
        DiscreteModel hidden = ss(
                Matrix.of(new double[][] {{1.5, 0}, {0, 1.5}}),
                Matrix.identity(2),
                Matrix.row(1, 1),
                Matrix.row(1, 1),
                1);
        assertThat(ControllerExport.of("k", hidden).withLimits(UNIT).all().warnings())
                .singleElement()
                .asString()
                .contains("no anti-windup", "without limits");
        assertThatThrownBy(() -> new OutputLimits(1, -1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("lower one first");
    }
}
