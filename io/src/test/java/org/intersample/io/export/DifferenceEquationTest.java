package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.io.export.internal.DifferenceEquation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DifferenceEquationTest {
    private static final Pattern TERM =
            Pattern.compile("(-)? ?(?:(\\d[\\d.]*(?:e-?\\d+)?)\\*)?([euxw]\\d*)\\[k(-\\d+)?]");

    static Stream<DiscreteModel> controllers() {
        return Stream.of(
                Controllers.tustin("2 + 3/s", 0.01),
                Controllers.typeThree(),
                Controllers.tustin("8/(s^3 + 4s^2 + 8s + 8)", 1e-5),
                Controllers.tustin("(s+3)(s^2+s+40)/(s+10)^5", 0.01),
                Controllers.fir(30).plus(tf("0.03/(z - 1)", 0.01)),
                Controllers.dense(3, 2, 3, 7),
                Models.gain(Matrix.row(0), 1));
    }

    @ParameterizedTest
    @MethodSource("controllers")
    void theTextComputesTheController(DiscreteModel controller) {
        List<String> lines = DifferenceEquation.lines(controller);
        assertThat(lines).allMatch(line -> line.length() <= 100);
        double[] inputs =
                new Random(2).doubles(200L * controller.inputs(), -1, 2).toArray();
        double[] expected = Controllers.simulate(controller, inputs);
        double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        assertThat(evaluated(lines, controller, inputs)).containsExactly(expected, within(1e-8 * size));
    }

    @Test
    void aPiIsOneLine() {
        assertThat(DifferenceEquation.lines(tf("(2.5z - 1.25)/(z - 1)", 1)))
                .containsExactly("u[k] = u[k-1] + 2.5*e[k] - 1.25*e[k-1]");
    }

    private static double[] evaluated(List<String> lines, DiscreteModel controller, double[] inputs) {
        List<String> equations =
                String.join("\n", lines).replace("\n ", " ").lines().toList();
        Map<String, Double> values = new TreeMap<>();
        DoubleStream.Builder outputs = DoubleStream.builder();
        for (int k = 0; k < inputs.length / controller.inputs(); k++) {
            for (int j = 0; j < controller.inputs(); j++) {
                values.put(
                        (controller.inputs() == 1 ? "e" : "e" + (j + 1)) + "@" + k,
                        inputs[k * controller.inputs() + j]);
            }
            for (String equation : equations) {
                double sum = 0;
                for (Matcher term = TERM.matcher(equation.substring(equation.indexOf('='))); term.find(); ) {
                    int time = k + (term.group(4) == null ? 0 : Integer.parseInt(term.group(4)));
                    sum += (term.group(1) == null ? 1 : -1)
                            * (term.group(2) == null ? 1 : Double.parseDouble(term.group(2)))
                            * values.getOrDefault(term.group(3) + "@" + time, 0.0);
                }
                values.put(
                        equation.substring(0, equation.indexOf('[')) + "@" + (equation.startsWith("x") ? k + 1 : k),
                        sum);
                if (equation.startsWith("u")) {
                    outputs.add(sum);
                }
            }
        }
        return outputs.build().toArray();
    }
}
