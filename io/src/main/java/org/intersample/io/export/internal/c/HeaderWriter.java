package org.intersample.io.export.internal.c;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.intersample.core.internal.Text;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.BumplessStart;
import org.intersample.io.export.internal.ControllerName;
import org.intersample.io.export.internal.Limiter;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.routine.RoutinePlan;
import org.intersample.lifting.task.Task;

/** Writes the header: the constants, the state, and each function with when to call it. */
final class HeaderWriter {
    private final CNames names;
    private final List<RoutineWriter> routines;
    private final DiagramTexts texts;
    private final NumberType type;
    private final List<Task> tasks;

    HeaderWriter(CNames names, List<RoutineWriter> routines, DiagramTexts texts) {
        this.names = names;
        this.routines = routines;
        this.texts = texts;
        this.type = routines.get(0).type;
        this.tasks = routines.stream()
                .flatMap(writer -> writer.routine.plan().task().stream())
                .toList();
    }

    /** Each note is a paragraph of the opening comment. */
    String header(List<String> notes) {
        String members =
                routines.stream().map(writer -> writer.layout.declarations()).collect(Collectors.joining());
        return "/*\n" + ControllerName.commented(" *", notes) + " */\n"
                + names.filled(
                        """
                        #ifndef @NAME_CONTROLLER_H
                        #define @NAME_CONTROLLER_H
                        %s
                        #ifdef __cplusplus
                        extern "C" {
                        #endif
                        %s%s%s
                        typedef struct {
                        %s} @name_state;

                        /* Puts the controller at rest. Call it before any other function. */
                        void @name_reset(@name_state *state);
                        %s
                        /* Defined in @name_selftest.c. Returns 0 if this build computes what it should. */
                        int @name_selftest(void);

                        #ifdef __cplusplus
                        }
                        #endif

                        #endif
                        """,
                        type.isFixed() ? "\n#include <stdint.h>\n" : "",
                        routines.stream().map(this::constants).collect(Collectors.joining()),
                        units(),
                        gains(),
                        members.isEmpty() ? "    char unused; /* C has no empty struct */\n" : members,
                        routines.stream().map(this::functions).collect(Collectors.joining()));
    }

    private String constants(RoutineWriter writer) {
        RoutinePlan plan = writer.routine.plan();
        Limiter limiter = writer.routine.program().antiWindup().limiter();
        String counts = type.isFixed() ? "counts" : "";
        return "\n" + define(writer.macro("PERIOD"), real().literal(plan.period()), "seconds")
                + plan.task()
                        .map(task -> define(writer.macro("DELAY"), real().literal(task.delay()), "seconds"))
                        .orElseGet(() -> define(writer.macro("INPUTS"), plan.arguments(), "")
                                + define(writer.macro("OUTPUTS"), writer.outputs, ""))
                + limiter.range()
                        .map(range -> define(writer.macro("LOW"), "(" + type.literal(range.low()) + ")", counts)
                                + define(writer.macro("HIGH"), "(" + type.literal(range.high()) + ")", counts))
                        .orElse("")
                + limiter.perSample().map(changes -> rateLimit(writer, changes)).orElse("");
    }

    /** Fixed-point code holds these with the fraction bits of its sums. */
    private String rateLimit(RoutineWriter writer, ActuatorRange changes) {
        return type.isFixed()
                ? "/* The output falls by at most " + Text.number(-changes.low()) + " and rises by at most "
                        + Text.number(changes.high()) + " counts per sample. */\n"
                : define(writer.macro("MAX_FALL"), type.literal(-changes.low()), "per sample")
                        + define(writer.macro("MAX_RISE"), type.literal(changes.high()), "per sample");
    }

    private String units() {
        if (!type.isFixed()) {
            return "";
        }
        Map<String, Double> units = new LinkedHashMap<>();
        for (RoutineWriter writer : routines) {
            RoutinePlan plan = writer.routine.plan();
            List<String> inputs = plan.task().map(Task::inputs).orElse(List.of("input"));
            for (int j = 0; j < inputs.size(); j++) {
                units.put(inputs.get(j), Math.scalb(plan.scales().get(j), -type.bits()));
            }
            units.put(
                    plan.task().map(Task::name).orElse("output"), plan.ranges().outputUnit(type));
        }
        return "\n/* The value of one count. */\n"
                + units.entrySet().stream()
                        .map(unit -> define(names.macro(unit.getKey(), "UNIT"), unit.getValue(), ""))
                        .collect(Collectors.joining());
    }

    private String gains() {
        return texts.gains().isEmpty()
                ? ""
                : "\n/* The gains of this design. The code holds coefficients that were computed from them, so export\n"
                        + "   again to change one. */\n"
                        + texts.gains().entrySet().stream()
                                .map(gain -> define(
                                        names.macro(gain.getKey(), ""),
                                        "("
                                                + (Float.isFinite(gain.getValue()
                                                                        .floatValue())
                                                                ? real()
                                                                : NumberType.DOUBLE)
                                                        .literal(gain.getValue())
                                                + ")",
                                        ""))
                                .collect(Collectors.joining());
    }

    private String functions(RoutineWriter writer) {
        Optional<Task> task = writer.routine.plan().task();
        return comment(
                        task.map(this::calling)
                                .orElse(
                                        List.of(
                                                "Takes this sample's input and gives this sample's output. Call it once in every period.")))
                + writer.stepSignature() + ";\n"
                + comment(List.of("Starts without a bump: the next step, given "
                        + (task.isPresent() ? "these signals" : "this input") + ", gives this output."
                        + (writer.routine.program().fades()
                                ? " What no integrator holds of it fades over " + BumplessStart.FADE_SAMPLES
                                        + " samples."
                                : "")))
                + writer.startSignature() + ";\n"
                + writer.limitsSignature()
                        .map(signature ->
                                comment(List.of("Replaces the limits until the next reset, and returns 1. If a low"
                                                + " limit is above its high one, it changes nothing and returns 0."))
                                        + signature + ";\n")
                        .orElse("");
    }

    private List<String> calling(Task task) {
        List<String> paragraphs = new ArrayList<>();
        Optional.ofNullable(texts.equations().get(task.name())).ifPresent(paragraphs::add);
        StringBuilder when =
                new StringBuilder("Call it every " + Text.number(task.period()) + " s with fresh samples. The "
                        + task.name() + " that it returns is to take effect "
                        + (task.delay() == 0 ? "at once." : Text.number(task.delay()) + " s after those samples."));
        for (Task read : tasks) {
            if (task.inputs().contains(read.name())) {
                when.append(
                        read.delay() == 0
                                ? " Where both are due, call " + names.function(read.name(), "step")
                                        + " first, and pass its new result."
                                : " Pass the " + read.name()
                                        + " that is in effect, also if it takes effect just then.");
            }
        }
        paragraphs.add(when.toString());
        return paragraphs;
    }

    private static String comment(List<String> paragraphs) {
        return "\n/*" + ControllerName.commented("  ", paragraphs).substring(2).stripTrailing() + " */\n";
    }

    /** The type of the constants that are no counts. */
    private NumberType real() {
        return type.isFixed() ? NumberType.DOUBLE : type;
    }

    private static String define(String macro, Object value, String remark) {
        return "#define " + macro + " " + value + (remark.isEmpty() ? "" : " /* " + remark + " */") + "\n";
    }
}
