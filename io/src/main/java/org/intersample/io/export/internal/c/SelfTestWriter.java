package org.intersample.io.export.internal.c;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.io.export.internal.Shortfall;

/** Writes the self-tests as a C99 file that needs no library, so that it runs on any board. */
final class SelfTestWriter {
    private static final int WIDTH = 100;

    private final CNames names;
    private final RoutineWriter routine;
    private final SelfTest test;
    private final int samples;
    /** What the names of this routine's tables start with. */
    private final String prefix;

    private SelfTestWriter(CNames names, RoutineWriter routine, SelfTest test, int samples) {
        this.names = names;
        this.routine = routine;
        this.test = test;
        this.samples = samples;
        this.prefix = routine.routine
                .plan()
                .task()
                .map(task -> names.stem(task.name()) + "_")
                .orElse("");
    }

    static String source(CNames names, List<RoutineWriter> routines, List<SelfTest> tests) {
        int samples = tests.get(tests.size() - 1).outputs().size();
        List<SelfTestWriter> writers = IntStream.range(0, tests.size())
                .mapToObj(i -> new SelfTestWriter(names, routines.get(i), tests.get(i), samples))
                .toList();
        return names.filled(
                """
                /*
                 * Checks @name.c as it is compiled for your board.
                 * Call @name_selftest(), or compile with -D@NAME_SELFTEST_MAIN for a main function.
                 * It returns 0 if all is well, or else the number of the first wrong sample, counted from 1.
                 * %s
                 */
                #include "@name.h"

                %s
                int @name_selftest(void)
                {
                    static @name_state state;
                    @name_reset(&state);
                    for (int k = 0; k < %s; ++k) {
                        @word output[%s];
                %s    }
                    return 0;
                }

                #ifdef @NAME_SELFTEST_MAIN
                int main(void)
                {
                    return @name_selftest() != 0;
                }
                #endif
                """,
                writers.get(0).isExact()
                        ? "Every output must match to the count."
                        : "The tolerances allow for a compiler that fuses or reorders operations.",
                writers.stream().map(SelfTestWriter::tables).collect(Collectors.joining("\n")),
                samples,
                routines.get(0).outputs,
                writers.stream().map(SelfTestWriter::calls).collect(Collectors.joining()));
    }

    private boolean isExact() {
        return test.tolerances().isEmpty();
    }

    private String tables() {
        SelfTest.Script script = test.script();
        return table("inputs", script.inputs())
                + table("expected", test.outputs())
                + (isExact()
                        ? ""
                        : table(
                                "tolerances",
                                test.tolerances().stream()
                                        .map(row -> Arrays.stream(row)
                                                .map(value -> Double.parseDouble(Shortfall.figure(1.1 * value)))
                                                .toArray())
                                        .toList()))
                + constant("given", script.given().get(0))
                + script.narrowed()
                        .map(range -> constant("low", range.low()) + constant("high", range.high()))
                        .orElse("");
    }

    private String calls() {
        SelfTest.Script script = test.script();
        String first = routine.isScalar() ? "[0]" : "";
        String inputs = routine.isScalar()
                ? IntStream.range(0, routine.routine.plan().arguments())
                        .mapToObj(j -> ", " + prefix + "inputs[k][" + j + "]")
                        .collect(Collectors.joining())
                : ", inputs[k]";
        String output = routine.outputs == 1 ? "0" : "i";
        String check = names.filled(
                "    if ("
                        + (isExact()
                                ? "output[%2$s] != %1$sexpected[k][%2$s]"
                                : "!(output[%2$s] - %1$sexpected[k][%2$s] <= %1$stolerances[k][%2$s]\n"
                                        + "          && %1$sexpected[k][%2$s] - output[%2$s] <= %1$stolerances[k][%2$s])")
                        + ") {\n        return k + 1;\n    }\n",
                prefix,
                output);
        return ((script.narrowed().isEmpty()
                                ? ""
                                : names.filled(
                                        "    if (k == %1$s && !%2$s(&state, %3$slow%4$s, %3$shigh%4$s)) {\n        return k + 1;\n    }\n",
                                        script.narrowAt(), routine.function("set_limits"), prefix, first))
                        + names.filled(
                                "    if (k == %s) {\n        %s(&state%s, %sgiven%s);\n    }\n",
                                script.startAt() < samples ? script.startAt() : -1,
                                routine.function("start"),
                                inputs,
                                prefix,
                                first)
                        + names.filled(
                                routine.isScalar() ? "    output[0] = %s(&state%s);\n" : "    %s(&state%s, output);\n",
                                routine.function("step"),
                                inputs)
                        + (routine.outputs == 1 ? check : StateLayout.loop("i", routine.outputs, check)))
                .indent(4);
    }

    private String constant(String name, double value) {
        return names.filled(
                "static const @word %s[%s] = {%s};\n",
                prefix + name,
                routine.outputs,
                String.join(", ", Collections.nCopies(routine.outputs, routine.type.literal(value))));
    }

    private String table(String name, List<double[]> rows) {
        StringBuilder text = new StringBuilder(
                names.filled("static const @word %s[%s][%s] = {", prefix + name, samples, rows.get(0).length));
        int column = WIDTH;
        for (double[] row : rows.subList(0, samples)) {
            String item =
                    Arrays.stream(row).mapToObj(routine.type::literal).collect(Collectors.joining(", ", " {", "},"));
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
