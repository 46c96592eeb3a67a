package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.intersample.core.lti.DiscreteModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MultiplicationsTest {
    /** The count is read from the text of the step function: the size of the tap table, and each product of the recursive part. */
    @Test
    void theCodeDoesAsManyAsTheControllerStates() {
        for (int seed = 0; seed < 60; seed++) {
            DiscreteModel controller = RangedController.random(seed).controller();
            for (Precision precision : List.of(Precision.DOUBLE, Precision.FLOAT)) {
                CCode code = ControllerExport.of("k", controller)
                        .withPrecision(precision)
                        .c();
                String source = code.source().text();
                Matcher table =
                        Pattern.compile("taps\\[(\\d+)]\\[(\\d+)]\\[(\\d+)] =").matcher(source);
                assertThat(table.find()).isTrue();
                long taps = IntStream.of(1, 2, 3)
                        .mapToLong(group -> Long.parseLong(table.group(group)))
                        .reduce(1, (a, b) -> a * b);
                long products = Pattern.compile("[\\df] \\* (x|e|link)\\[")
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
