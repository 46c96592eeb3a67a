package org.intersample.cli;

import java.util.OptionalInt;
import org.intersample.io.ProblemFile;
import org.intersample.io.result.Result;
import org.intersample.io.result.Results;
import org.intersample.lifting.SampledLoop;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description =
                "Gives the exact norms, margins and aliases of a sampled-data loop, and the N that approximates it.")
final class AnalyzeCommand extends ExportingCommand {
    @Option(
            names = "--tolerance",
            paramLabel = "SHARE",
            description = "How near an approximant must come, as a share of the norm. Default: 0.01.")
    private double tolerance = 0.01;

    @Option(
            names = "--upsampling",
            paramLabel = "N",
            description = "The N of the approximant that --out saves. Default: the measured one.")
    private @Nullable Integer upsampling;

    @Override
    Result solve(ProblemFile file) {
        SampledLoop loop = file.loop();
        progress().report("computing the norms and the choice of N");
        return Results.analysis(loop, tolerance, upsampling == null ? OptionalInt.empty() : OptionalInt.of(upsampling));
    }
}
