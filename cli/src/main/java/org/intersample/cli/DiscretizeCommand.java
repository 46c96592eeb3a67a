package org.intersample.cli;

import java.util.List;
import java.util.Optional;
import org.intersample.core.BadInputException;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.zoh.Discretization;
import org.intersample.io.ProblemFile;
import org.intersample.io.result.Result;
import org.intersample.io.result.Results;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Converts a controller alone, with no regard to its loop.")
final class DiscretizeCommand extends ExportingCommand {
    @Option(
            names = "--method",
            paramLabel = "NAME",
            description =
                    "One of zoh, foh, tustin (default), tustin-prewarped, matched, backward-euler, forward-euler.")
    private String method = "tustin";

    @Option(
            names = "--prewarp",
            paramLabel = "W",
            description =
                    "Replaces the file's prewarp: the frequency at which tustin is exact, in rad/s or as in 50Hz.")
    private @Nullable String prewarp;

    @Override
    Result solve(ProblemFile file) {
        String name = Flags.choice(
                "--method",
                method,
                List.of("zoh", "foh", "tustin", "tustin-prewarped", "matched", "backward-euler", "forward-euler"));
        if (prewarp != null && !name.equals("tustin")) {
            throw new BadInputException(
                    "--prewarp: only tustin takes a frequency; drop the flag, or use --method tustin");
        }
        ContinuousModel analog = file.controller();
        double period = file.period();
        DiscreteModel discrete = switch (name) {
            case "zoh" -> Discretization.zoh(analog, period);
            case "foh" -> Discretization.foh(analog, period);
            case "tustin-prewarped" -> Discretization.tustinPrewarped(analog, period);
            case "matched" -> Discretization.matched(analog, period);
            case "backward-euler" -> Discretization.backwardEuler(analog, period);
            case "forward-euler" -> Discretization.forwardEuler(analog, period);
            default ->
                Optional.ofNullable(prewarp)
                        .map(text -> Flags.frequency("--prewarp", text))
                        .or(file::prewarp)
                        .map(frequency -> Discretization.tustin(analog, period, frequency))
                        .orElseGet(() -> Discretization.tustin(analog, period));
        };
        return Results.discretization(name, analog, discrete);
    }
}
