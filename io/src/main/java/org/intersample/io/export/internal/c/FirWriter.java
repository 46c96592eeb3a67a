package org.intersample.io.export.internal.c;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.routine.RoutinePlan;

/** Writes a routine's table of taps and its ring of inputs. A single tap needs neither, and all texts are then empty. */
final class FirWriter {
    private final RoutineWriter routine;
    private final RoutinePlan plan;
    private final CNames names;
    private final NumberType type;
    private final int taps;
    private final int inputs;
    private final int outputs;

    FirWriter(RoutineWriter routine) {
        this.routine = routine;
        this.plan = routine.routine.plan();
        this.names = routine.names;
        this.type = routine.type;
        this.taps = routine.tapValues().size();
        this.inputs = plan.sums().rows();
        this.outputs = routine.outputs;
    }

    /** Statements that fill the ring with the present inputs. */
    String start() {
        return taps == 1
                ? ""
                : StateLayout.loop(
                        "tap",
                        taps,
                        RoutineWriter.each(inputs, j -> "    " + past("tap", j) + " = " + routine.input(j) + ";\n"));
    }

    private String tableName() {
        return plan.task().isEmpty() ? "taps" : names.stem(plan.name()) + "_taps";
    }

    String table() {
        if (taps == 1) {
            return "";
        }
        NumberType literals = type.isFixed() ? NumberType.Q31 : type;
        return names.filled(
                "\n/* The weights of the inputs, by delay in samples%s%s. */\nstatic const %s %s[%s]%s%s = {\n%s\n};\n",
                outputs > 1 ? ", by output" : "",
                inputs > 1 ? ", by input" : "",
                literals.cType(),
                tableName(),
                taps,
                StateLayout.at(outputs, outputs),
                StateLayout.at(inputs, inputs),
                routine.tapValues().stream()
                        .map(tap -> "    "
                                + braced(Arrays.stream(tap.toArray())
                                        .map(row -> braced(Arrays.stream(row).mapToObj(literals::literal)))))
                        .collect(Collectors.joining(",\n")));
    }

    /** One item needs no braces. */
    private static String braced(Stream<String> items) {
        List<String> list = items.toList();
        return list.size() == 1 ? list.get(0) : "{" + String.join(", ", list) + "}";
    }

    /** Statements that store the inputs and leave the sum of the taps in {@code fir}. */
    String step() {
        if (taps == 1) {
            return "";
        }
        String row = StateLayout.at(outputs, "channel");
        String products = RoutineWriter.each(
                inputs,
                j -> "    fir" + row + " += " + (type.isFixed() ? "(int64_t)" : "") + tableName() + "[tap]" + row
                        + StateLayout.at(inputs, j) + " * " + past("slot", j) + ";\n");
        return names.filled(
                        "    %s fir%s = %s;\n    int slot = %4$s = (%4$s == 0 ? %5$s : %4$s) - 1;\n",
                        routine.sumType(),
                        StateLayout.at(outputs, outputs),
                        outputs == 1 ? "0" : "{0}",
                        routine.layout.member("newest"),
                        taps)
                + RoutineWriter.each(inputs, j -> "    " + past("slot", j) + " = " + routine.input(j) + ";\n")
                + StateLayout.loop(
                        "tap",
                        taps,
                        (outputs == 1 ? products : StateLayout.loop("channel", outputs, products))
                                + "    slot = slot + 1 == " + taps + " ? 0 : slot + 1;\n");
    }

    private String past(String slot, int j) {
        return routine.layout.member("past") + "[" + slot + "]" + StateLayout.at(inputs, j);
    }
}
