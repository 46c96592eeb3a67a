package org.intersample.io.export.internal.c;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.intersample.io.export.internal.Fault;
import org.intersample.io.export.internal.NumberType;

/** Writes a self-test as a C99 file that needs no library, so that it runs on any board. */
final class SelfTestWriter {
    private static final int WIDTH = 100;

    private SelfTestWriter() {}

    static String source(CInterface c, NumberType type, SelfTest test) {
        SelfTest.Script script = test.script();
        int samples = test.outputs().size();
        int outputs = test.outputs().get(0).length;
        boolean exact = test.tolerances().isEmpty();
        String first = c.isScalar() ? "[0]" : "";
        String constants = constant(c, type, "given", script.given(), outputs)
                + script.narrowed()
                        .map(range -> constant(c, type, "low", range.low(), outputs)
                                + constant(c, type, "high", range.high(), outputs))
                        .orElse("");
        return c.filled(
                """
                /*
                 * Checks @name.c as it is compiled for your board.
                 * Call @name_selftest(), or compile with -D@NAME_SELFTEST_MAIN for a main function.
                 * It returns 0 if all is well, or else the number of the first wrong sample, counted from 1.
                 * %s
                 */
                #include "@name.h"

                %s%s%s%s
                int @name_selftest(void)
                {
                    static @name_state state;
                    @name_reset(&state);
                    for (int k = 0; k < %s; ++k) {
                        @word output[@NAME_OUTPUTS];
                %s        if (k == %s) {
                            @name_start(&state, inputs[k]%s, given%s);
                        }
                        %s
                        for (int i = 0; i < @NAME_OUTPUTS; ++i) {
                            if (%s) {
                                return k + 1;
                            }
                        }
                    }
                    return 0;
                }

                #ifdef @NAME_SELFTEST_MAIN
                int main(void)
                {
                    return @name_selftest() != 0;
                }
                #endif
                """,
                exact
                        ? "Every output must match to the count."
                        : "The tolerances allow for a compiler that fuses or reorders operations.",
                table(c, type, "inputs", script.inputs().subList(0, samples)),
                table(c, type, "expected", test.outputs()),
                exact
                        ? ""
                        : table(
                                c,
                                type,
                                "tolerances",
                                test.tolerances().stream()
                                        .map(row -> Arrays.stream(row)
                                                .map(value -> Double.parseDouble(Fault.figure(1.1 * value)))
                                                .toArray())
                                        .toList()),
                constants,
                samples,
                script.narrowed().isEmpty()
                        ? ""
                        : c.filled(
                                "        if (k == %1$s && !@name_set_limits(&state, low%2$s, high%2$s)) {\n            return k + 1;\n        }\n",
                                script.narrowAt(), first),
                script.startAt() < samples ? script.startAt() : -1,
                first,
                first,
                c.filled(
                        c.isScalar()
                                ? "output[0] = @name_step(&state, inputs[k][0]);"
                                : "@name_step(&state, inputs[k], output);"),
                exact
                        ? "output[i] != expected[k][i]"
                        : "!(output[i] - expected[k][i] <= tolerances[k][i] && expected[k][i] - output[i] <= tolerances[k][i])");
    }

    private static String constant(CInterface c, NumberType type, String name, double value, int length) {
        return c.filled(
                "static const @word %s[%s] = %s;\n",
                name, length, CInterface.braced(Collections.nCopies(length, type.literal(value)).stream()));
    }

    private static String table(CInterface c, NumberType type, String name, List<double[]> rows) {
        StringBuilder text =
                new StringBuilder(c.filled("static const @word %s[%s][%s] = {", name, rows.size(), rows.get(0).length));
        int column = WIDTH;
        for (double[] row : rows) {
            String item = " " + CInterface.braced(Arrays.stream(row).mapToObj(type::literal)) + ",";
            if (column + item.length() > WIDTH) {
                text.append("\n   ");
                column = 3;
            }
            text.append(item);
            column += item.length();
        }
        return text.append("\n};\n\n").toString();
    }
}
