package org.intersample.cli;

import java.util.List;
import java.util.stream.Collectors;
import org.intersample.core.NoSolutionException;
import org.intersample.io.ProblemFile;
import org.intersample.io.result.Result;
import org.intersample.io.result.Results;
import org.intersample.redesign.Comparison;
import org.intersample.redesign.Design;
import org.intersample.redesign.DiagramComparison;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.EqualCost;
import org.intersample.redesign.Method;
import org.intersample.redesign.Outcome;
import org.intersample.redesign.Redesign;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Finds digital controllers for an analog loop, compares them, and recommends one.")
final class RedesignCommand extends ExportingCommand {
    @Mixin
    private RedesignOptions options = new RedesignOptions();

    @Override
    boolean usesExportFlags(ProblemFile file) {
        return file.hasBench();
    }

    @Override
    Result solve(ProblemFile file) {
        return file.diagram()
                .map(diagram -> ofDiagram(file, options.apply(diagram, progress())))
                .orElseGet(() -> ofPlainLoop(file));
    }

    private Result ofDiagram(ProblemFile file, DiagramRedesign problem) {
        List<Method> methods = options.methods();
        if (file.hasBench() || isFixedPoint()) {
            bench(file).check(problem);
        }
        DiagramComparison comparison = methods.isEmpty() ? problem.compare() : problem.compare(methods);
        if (comparison.designs().isEmpty()) {
            throw noDesign(comparison.failures());
        }
        return file.hasBench()
                ? Results.diagram(comparison, file.fits(), bench(file))
                : Results.diagram(comparison, file.fits());
    }

    private Result ofPlainLoop(ProblemFile file) {
        List<Method> methods = options.methods();
        Redesign problem = options.apply(file.redesign(), progress());
        if (file.hasBench()) {
            bench(file).check(problem);
        }
        Design[] own =
                file.digitalController().map(controller -> problem.assess("digital_controller", controller)).stream()
                        .toArray(Design[]::new);
        Comparison comparison = !methods.isEmpty()
                ? ofMethods(problem, methods).with(own)
                : needsDetails() ? problem.compare().with(own) : problem.compareCandidates(own);
        List<EqualCost> equalCosts = methods.isEmpty() && needsDetails() ? problem.equalCosts() : List.of();
        return file.hasBench()
                ? Results.redesign(problem, comparison, equalCosts, bench(file))
                : Results.redesign(problem, comparison, equalCosts);
    }

    private static Comparison ofMethods(Redesign problem, List<Method> methods) {
        // Asked for alone, a method's failure is the command's.
        Comparison comparison =
                methods.size() == 1 ? problem.compare(problem.design(methods.get(0))) : problem.compare(methods);
        if (comparison.outcomes().stream().noneMatch(Design.class::isInstance)) {
            throw noDesign(comparison.outcomes());
        }
        return comparison;
    }

    private static NoSolutionException noDesign(List<? extends Outcome> failures) {
        return new NoSolutionException(failures.stream()
                .map(outcome -> outcome.method() + ": " + ((Outcome.Failure) outcome).reason())
                .collect(Collectors.joining("\n")));
    }
}
