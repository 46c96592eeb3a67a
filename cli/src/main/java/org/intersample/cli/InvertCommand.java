package org.intersample.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.intersample.core.NoSolutionException;
import org.intersample.core.inversion.Inversion;
import org.intersample.core.inversion.InversionMethod;
import org.intersample.core.inversion.Ranking;
import org.intersample.io.ProblemFile;
import org.intersample.io.result.Result;
import org.intersample.io.result.Results;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Finds feedforward inputs for a reference, and ranks them by the error between samples.")
final class InvertCommand extends FileCommand {
    @Option(
            names = "--method",
            split = ",",
            paramLabel = "NAME",
            description =
                    "Any of causal, stable, multirate, balanced, zpetc, zmetc, npz-ignore, optimal. Default: all.")
    private List<String> methods = new ArrayList<>();

    @Override
    Result solve(ProblemFile file) {
        List<InversionMethod> all = List.of(InversionMethod.values());
        List<InversionMethod> chosen = methods.isEmpty() ? all : Flags.choices("--method", methods, all);
        Inversion inversion = file.inversion();
        Ranking ranking = inversion.rank(chosen, progress());
        if (ranking.ranked().isEmpty()) {
            throw new NoSolutionException(ranking.refused().stream()
                    .map(refusal -> refusal.method() + ": " + refusal.reason())
                    .collect(Collectors.joining("\n")));
        }
        return Results.inversion(inversion, ranking).withFits(file.fits());
    }
}
