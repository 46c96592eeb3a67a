package org.intersample.cli;

import org.intersample.fastsample.Approximant;
import org.intersample.fastsample.Reading;
import org.intersample.io.ProblemFile;
import org.intersample.io.result.Result;
import org.intersample.io.result.Results;
import org.intersample.lifting.SampledPlant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Finds the H-infinity-optimal digital controller of a generalized plant.")
final class SynthesizeCommand extends ExportingCommand {
    @Option(
            names = "--upsampling",
            paramLabel = "N",
            description = "Designs on the N-step approximant in place of the exact lifting.")
    private @Nullable Integer upsampling;

    @Override
    Result solve(ProblemFile file) {
        SampledPlant plant = file.sampledPlant();
        return Results.synthesis(
                plant,
                upsampling == null
                        ? plant.synthesize(progress())
                        : Approximant.of(plant, upsampling, Reading.SAMPLED).synthesize(progress()));
    }
}
