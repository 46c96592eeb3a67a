package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.tf;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.io.export.internal.routine.Routine;
import org.intersample.io.export.internal.routine.RoutinePlan;
import org.intersample.io.export.internal.routine.RunningCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FloatingPointCodeTest {
    @TempDir
    Path directory;

    static Stream<Arguments> controllers() {
        DiscreteModel pi = Controllers.tustin("2 + 3/s", 0.01);
        return Stream.of(
                arguments("a gain", Models.gain(Matrix.row(-2.5), 0.01)),
                arguments("a gain", Models.gain(Matrix.row(0.1, 7), 0.01)),
                arguments("64 taps", Controllers.fir(64)),
                arguments(
                        "64 taps and 1 state in parallel sections",
                        Controllers.fir(64).plus(tf("0.03/(z - 1)", 0.01))),
                arguments(
                        "3 taps", Models.fir(List.of(Matrix.row(1, 2), Matrix.row(0.3, -4), Matrix.row(5, 0.6)), 0.01)),
                arguments("a gain and 2 states in parallel sections", Controllers.tustin("(s+1)^2/s^2", 0.01)),
                arguments(
                        "a gain and 5 states in cascaded sections",
                        Controllers.tustin("(s+3)(s^2+s+40)/(s+10)^5", 0.01)),
                arguments("a gain and 100 states in parallel sections", Controllers.dense(50, 1, 1, 2)),
                arguments("a gain and 12 states in parallel sections", Controllers.dense(6, 3, 2, 3)),
                arguments("a gain and 2 states in parallel sections", pi.append(pi)));
    }

    @ParameterizedTest
    @MethodSource("controllers")
    void compiledCodeFollowsTheController(String structure, DiscreteModel controller) throws Exception {
        double[] inputs =
                new Random(4).doubles(400L * controller.inputs(), -1, 2).toArray();
        double[] expected = Controllers.simulate(controller, inputs);
        double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        for (Precision precision : List.of(Precision.DOUBLE, Precision.FLOAT)) {
            CCode code = ControllerExport.of("k", controller)
                    .withPrecision(precision)
                    .c();
            assertThat(code.structure()).isEqualTo(structure);
            assertThat(code.warnings()).isEmpty();
            assertThat(code.multiplications()).isEqualTo(controller.multiplications());
            assertThat(CompiledController.outputs(directory, code, inputs))
                    .containsExactly(expected, within(size * (precision == Precision.FLOAT ? 1e-5 : 1e-11)));
        }
    }

    /** The bench runs this model, so it must round as the C code does, the carries and the limits included. */
    @ParameterizedTest
    @MethodSource("controllers")
    void theModelMatchesTheCodeToTheBit(String structure, DiscreteModel controller) throws Exception {
        int width = controller.inputs();
        double[] inputs = new Random(4)
                .doubles(400L * width, -1, 2)
                .map(value -> (float) value)
                .toArray();
        CCode code = ControllerExport.of("k", controller)
                .withPrecision(Precision.FLOAT)
                .withLimits(new OutputLimits(-0.7, 1.3))
                .withRateLimits(new OutputLimits(-30, 50))
                .c();
        RunningCode model = new RunningCode(Routine.of(
                List.of(RoutinePlan.lone(
                        new Rounding(controller),
                        new SignalRanges(OptionalDouble.empty(), Optional.of(new ActuatorRange(-0.7, 1.3))),
                        Optional.of(new ActuatorRange(-30, 50)))),
                NumberType.FLOAT));
        assertThat(CompiledController.outputs(directory, code, inputs))
                .as(structure)
                .containsExactly(
                        IntStream.range(0, 400)
                                .mapToObj(k -> model.step(0, Arrays.copyOfRange(inputs, k * width, (k + 1) * width)))
                                .flatMapToDouble(Arrays::stream)
                                .toArray(),
                        within(0.0));
    }

    @Test
    void aScalarControllerIsPlainStatements() {
        assertThat(ControllerExport.of("k", Controllers.tustin("2 + 4/s", 0.5))
                        .c()
                        .source()
                        .text())
                .contains("const double output = 3.0 * input + 2.0 * state->integral;", "state->integral += input;")
                .doesNotContain("for (", "[");
    }

    @Test
    void theDeployedModelHoldsTheCoefficientsAsRounded() {
        DiscreteModel deployed = ControllerExport.of(
                        "k", Models.fir(new double[] {0.1, 0.2}, 1).plus(tf("0.3/(z - 0.999)", 1)))
                .withPrecision(Precision.FLOAT)
                .c()
                .deployed();
        assertThat(deployed.taps()).containsExactly(Matrix.row(0.1f), Matrix.row(0.2f));
        assertThat(deployed.recursivePart().c()).isEqualTo(Matrix.row(0.3f));
        assertThat(deployed.recursivePart().a()).isEqualTo(Matrix.row(1 - (double) 0.001f));
    }
}
