package org.intersample.io.export.internal.c;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.intersample.core.internal.Text;
import org.intersample.io.export.internal.ControllerName;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.io.export.internal.routine.CheckedRoutines;
import org.intersample.io.export.internal.routine.Routine;
import org.intersample.io.report.OutputFile;

/** From checked routines to their C files, with all that is to be said about them. */
public final class CodeGenerator {
    private CodeGenerator() {}

    public static CFiles generate(ControllerName name, CheckedRoutines checked, DiagramTexts texts) {
        List<Routine> routines = checked.routines();
        NumberType type = routines.get(0).program().type();
        List<String> warnings = checked.faults().stream()
                .map(fault -> "In the " + type + " C code for " + name.name() + ", " + fault.clause() + "; "
                        + type.fix() + ".")
                .toList();
        List<String> notes = new ArrayList<>(List.of(checked.verdict().note()));
        List<String> comment = new ArrayList<>();
        Routine first = routines.get(0);
        if (first.plan().task().isEmpty()) {
            comment.addAll(name.introduction(first.plan().rounding().controller()));
            comment.add("Written by Intersample as " + first.structure().description() + ", in " + type + ". "
                    + cost(first));
            SignalRanges ranges = first.plan().ranges();
            first.notes()
                    .forEach(note -> notes.add("One count is " + Text.number(ranges.inputUnit(type))
                            + " at the input and " + Text.number(ranges.outputUnit(type)) + " at the output. " + note));
        } else {
            comment.add(
                    "Controller: " + name.name() + ". Written by Intersample in " + type + ". " + sharing(routines));
            routines.forEach(routine -> notes.add(String.join(
                            " ",
                            "The task " + routine.plan().name() + " is "
                                    + routine.structure().description() + ".",
                            cost(routine),
                            String.join(" ", routine.notes()))
                    .strip()));
        }
        comment.addAll(notes);
        warnings.forEach(warning -> comment.add("Warning: " + warning));
        CNames names = new CNames(name, type);
        List<RoutineWriter> writers = routines.stream()
                .map(routine -> RoutineWriter.of(names, routine, routines))
                .toList();
        return new CFiles(
                OutputFile.of(name.identifier() + ".h", new HeaderWriter(names, writers, texts).header(comment)),
                OutputFile.of(name.identifier() + ".c", SourceWriter.source(names, writers)),
                OutputFile.of(
                        name.identifier() + "_selftest.c",
                        SelfTestWriter.source(names, writers, SelfTest.of(routines))),
                routines,
                checked.verdict().error(),
                List.copyOf(notes),
                warnings);
    }

    private static String cost(Routine routine) {
        long steering = Arrays.stream(routine.program().antiWindup().gain().toArray())
                        .flatMapToDouble(Arrays::stream)
                        .filter(weight -> weight != 0)
                        .count()
                + routine.reaches().size();
        return "Multiplications per sample: " + routine.program().multiplications()
                + (steering == 0 ? "." : ", and " + steering + " for the anti-windup.");
    }

    private static String sharing(List<Routine> routines) {
        if (routines.size() == 1) {
            return "";
        }
        return "The tasks share one state, and all take their first samples at the same instant. One task's step may interrupt another's"
                + (routines.stream().allMatch(routine -> routine.reaches().isEmpty())
                        ? "."
                        : ", if the processor reads and writes one "
                                + routines.get(0).program().type().cType() + " in one piece.");
    }
}
