package org.intersample.cli;

import org.intersample.io.ProblemFile;
import org.intersample.io.result.Result;
import org.intersample.io.result.Results;
import picocli.CommandLine.Command;

@Command(description = "Shows the zeros that sampling gives a plant, and how they move with the period.")
final class ZerosCommand extends FileCommand {
    @Override
    Result solve(ProblemFile file) {
        return Results.zeros(file.plant(), file.period()).withFits(file.fits());
    }
}
