package org.intersample.cli;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.intersample.core.NoSolutionException;
import org.intersample.io.ProblemFile;
import org.intersample.io.result.Result;
import org.intersample.io.result.Results;
import org.intersample.redesign.Comparison;
import org.intersample.redesign.Design;
import org.intersample.redesign.DiagramComparison;
import org.intersample.redesign.DiagramRedesign;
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
    Result solve(ProblemFile file) {
        List<Method> methods = options.methods();
        Optional<DiagramRedesign> diagram = file.diagram().map(fromFile -> options.apply(fromFile, progress()));
        if (diagram.isPresent()) {
            DiagramComparison comparison =
                    methods.isEmpty() ? diagram.get().compare() : diagram.get().compare(methods);
            if (comparison.designs().isEmpty()) {
                throw noDesign(comparison.failures());
            }
            return Results.diagram(comparison, file.fits());
        }
        Redesign problem = options.apply(file.redesign(), progress());
        Design[] own =
                file.digitalController().map(controller -> problem.assess("digital_controller", controller)).stream()
                        .toArray(Design[]::new);
        if (methods.isEmpty()) {
            return Results.redesign(
                    problem, problem.compare().with(own), needsDetails() ? problem.equalCosts() : List.of());
        }
        // Asked for alone, a method's failure is the command's.
        Comparison comparison =
                methods.size() == 1 ? problem.compare(problem.design(methods.get(0))) : problem.compare(methods);
        if (comparison.outcomes().stream().noneMatch(Design.class::isInstance)) {
            throw noDesign(comparison.outcomes());
        }
        return Results.redesign(problem, comparison.with(own), List.of());
    }

    private static NoSolutionException noDesign(List<? extends Outcome> failures) {
        return new NoSolutionException(failures.stream()
                .map(outcome -> outcome.method() + ": " + ((Outcome.Failure) outcome).reason())
                .collect(Collectors.joining("\n")));
    }
}
