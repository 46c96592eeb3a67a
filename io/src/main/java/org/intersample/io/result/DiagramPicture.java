package org.intersample.io.result;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.diagram.internal.Equation;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Graphs;
import org.intersample.core.internal.Text;
import org.intersample.io.report.BlockDiagram;
import org.intersample.redesign.DiagramRedesign;

/** A diagram as boxes, in the order of its signals' flow: the tasks from the outermost in, then the plant from its actuators on, then the errors. */
final class DiagramPicture {
    private DiagramPicture() {}

    static BlockDiagram of(DiagramRedesign problem) {
        Diagram values = problem.diagram();
        ParsedDiagram diagram = new ParsedDiagram(values);
        List<Equation> tasks = diagram.tasks();
        List<BlockDiagram.Box> boxes = new ArrayList<>();
        Graphs.sorted(
                        tasks.size(),
                        (task, other) -> tasks.get(task)
                                .inputs()
                                .contains(tasks.get(other).name()))
                .orElseGet(() -> IntStream.range(0, tasks.size()).boxed().toList())
                .forEach(k ->
                        boxes.add(box("task " + timing(problem, tasks.get(k).name()), true, tasks.get(k), values)));
        inFlow(diagram).forEach(equation -> boxes.add(box("plant", false, equation, values)));
        diagram.errors().forEach(error -> boxes.add(box("error", false, error, values)));
        return new BlockDiagram(boxes);
    }

    /** Such as "at 10 kHz, 0.0001 s late". */
    static String timing(DiagramRedesign problem, String task) {
        double delay = problem.computationDelay(task);
        return "at " + Text.rate(problem.period(task)) + (delay == 0 ? ", no delay" : ", delay " + Text.time(delay));
    }

    /** Each equation as soon as it reads a signal that is already drawn, the latest first. */
    private static List<Equation> inFlow(ParsedDiagram diagram) {
        List<Equation> rest = new ArrayList<>(diagram.plant());
        List<Equation> ordered = new ArrayList<>();
        Deque<String> drawn = new ArrayDeque<>();
        diagram.taskNames().forEach(drawn::push);
        while (!rest.isEmpty()) {
            Equation next = drawn.stream()
                    .flatMap(signal ->
                            rest.stream().filter(equation -> equation.reads().contains(signal)))
                    .findFirst()
                    .orElse(rest.get(0));
            rest.remove(next);
            ordered.add(next);
            next.line().outputs().forEach(drawn::push);
        }
        return ordered;
    }

    private static BlockDiagram.Box box(String label, boolean digital, Equation equation, Diagram values) {
        return new BlockDiagram.Box(
                label, equation.line().text(), digital, equation.line().outputs(), equation.signs(values));
    }
}
