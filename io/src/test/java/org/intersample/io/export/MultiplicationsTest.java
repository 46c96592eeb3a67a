package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.intersample.core.lti.DiscreteModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MultiplicationsTest {
    /** The count is read from the text of the step function: each product that is written out, and each tap that is in a table or needs none. */
    @Test
    void theCodeDoesAsManyAsTheControllerStates() {
        for (int seed = 0; seed < 60; seed++) {
            DiscreteModel controller = RangedController.random(seed).controller();
            for (Precision precision : List.of(Precision.DOUBLE, Precision.FLOAT)) {
                CCode code = ControllerExport.of("k", controller)
                        .withPrecision(precision)
                        .c();
                String source = code.source().text();
                long taps = controller.taps().size() > 1
                        ? (long) controller.taps().size() * controller.inputs() * controller.outputs()
                        : Arrays.stream(code.deployed().d().toArray())
                                .flatMapToDouble(Arrays::stream)
                                .filter(tap -> tap == 0 || Math.abs(tap) == 1)
                                .count();
                long products = Pattern.compile("[\\df] \\* (state->|input|link)")
                        .matcher(source.substring(source.indexOf("k_step"), source.indexOf("k_start")))
                        .results()
                        .count();
                assertThat(taps + products)
                        .as("seed %s", seed)
                        .isEqualTo(controller.multiplications())
                        .isEqualTo(code.multiplications());
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"2 + 3/s, 2", "(s+1)/(s+5), 3", "2 + 3/s + s/(0.1s+1), 4", "1 + 50s/(s^2 + 400), 5"})
    void commonControllersCostTheSameInEveryPrecision(String expression, int count) {
        DiscreteModel controller = Controllers.tustin(expression, 0.01);
        assertThat(controller.multiplications()).isEqualTo(count);
        for (Precision precision : Precision.values()) {
            assertThat(new RangedController("k", controller, 1, new OutputLimits(-3, 3))
                            .export(precision)
                            .c()
                            .multiplications())
                    .isEqualTo(count);
        }
    }
}
