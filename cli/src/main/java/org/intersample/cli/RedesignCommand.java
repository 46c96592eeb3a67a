package org.intersample.cli;

import java.util.List;
import java.util.stream.Collectors;
import org.intersample.core.NoSolutionException;
import org.intersample.io.ProblemFile;
import org.intersample.io.result.Result;
import org.intersample.io.result.Results;
import org.intersample.redesign.Comparison;
import org.intersample.redesign.Design;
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
            throw new NoSolutionException(comparison.outcomes().stream()
                    .map(outcome -> outcome.method() + ": " + ((Outcome.Failure) outcome).reason())
                    .collect(Collectors.joining("\n")));
        }
        return Results.redesign(problem, comparison.with(own), List.of());
    }
}
