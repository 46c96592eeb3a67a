package org.intersample.io.result;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.intersample.core.diagram.Diagram;
import org.intersample.io.export.DiagramExport;
import org.intersample.io.export.LoopCheck;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.DiagramDesign;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.Method;
import org.intersample.redesign.fault.DesignFault;

/** The export of a diagram's design, which quotes its equations and gains, and checks the tasks as rounded on the same loop. */
final class DiagramExports {
    private DiagramExports() {}

    static DiagramExport of(DiagramRedesign problem, DiagramDesign design) {
        Diagram diagram = problem.diagram();
        boolean converted =
                Stream.of(Method.values()).anyMatch(method -> method.toString().equals(design.method()))
                        && !GainTable.isRetuned(design.method());
        Map<String, String> equations = new LinkedHashMap<>();
        for (Task task : design.tasks()) {
            String lead = "lead_" + task.name();
            Stream.concat(
                            converted ? Stream.empty() : diagram.digitalController().stream(),
                            diagram.controller().stream())
                    .filter(line -> line.split("=", 2)[0].strip().equals(task.name()))
                    .findFirst()
                    .ifPresent(line -> equations.put(
                            task.name(),
                            line
                                    + (design.parameters().containsKey(lead)
                                            ? ", followed by 1 + " + lead + "*(1 - 1/z)"
                                            : "")));
        }
        Map<String, Double> gains = new LinkedHashMap<>();
        Pattern.compile("[\\p{L}_][\\p{L}\\d_]*")
                .matcher(String.join(" ", equations.values()))
                .results()
                .map(MatchResult::group)
                .filter(diagram.parameters()::containsKey)
                .forEach(name -> gains.put(name, diagram.parameters().getOrDefault(name, 0.0)));
        gains.putAll(design.parameters());
        return DiagramExport.of(design.method(), design.tasks(), problem.references())
                .quoting(gains, equations)
                .judgedBy(rounded ->
                        check(rounded.equals(design.tasks()) ? design : problem.assess(design.method(), rounded)));
    }

    private static LoopCheck check(DiagramDesign design) {
        return new LoopCheck(
                design.isStable(),
                design.degradation().value(),
                design.noiseRatio().value(),
                design.tasks().stream()
                        .mapToDouble(task -> design.peakSensitivity(task.name()).value())
                        .max()
                        .orElseThrow(),
                design.behaviours().size() > 1 ? design.degradation().plant() : "",
                design.faults().stream().map(DesignFault::sentence).toList(),
                design.faults().stream().map(DesignFault::kind).toList());
    }
}
