package org.intersample.cli;

import java.util.EnumSet;
import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.Models;
import org.intersample.io.ProblemFile;
import org.intersample.io.bench.Board;
import org.intersample.io.export.ControllerExport;
import org.intersample.io.export.OutputLimits;
import org.intersample.io.export.Precision;
import org.intersample.io.internal.decode.Numerals;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command whose {@code --out} holds C code. */
abstract class ExportingCommand extends FileCommand {
    @Option(
            names = "--precision",
            paramLabel = "TYPE",
            description = "Of the C code: double (default), float, or the fixed-point q15 or q31.")
    private String precision = "double";

    @Option(
            names = "--limits",
            paramLabel = "LOW,HIGH",
            description = "Output limits of the C code, with anti-windup. They replace the file's.")
    private @Nullable String limits;

    @Option(
            names = "--input-range",
            paramLabel = "R",
            description =
                    "The controller's input stays within -R and R. Fixed point needs this, or limits in the file.")
    private @Nullable String inputRange;

    @Override
    String saves() {
        return "plots and C code";
    }

    /** Whether the flags of the C code also change what the command prints for this file. */
    boolean usesExportFlags(ProblemFile file) {
        return false;
    }

    final boolean isFixedPoint() {
        return EnumSet.of(Precision.Q15, Precision.Q31).contains(precision());
    }

    private Precision precision() {
        return Flags.choice("--precision", precision, List.of(Precision.values()));
    }

    @Override
    final Board board(ProblemFile file) {
        Board board = file.bench().board().withPrecision(precision());
        board = limits == null ? board : board.withOutputLimits(outputLimits(limits));
        String range = inputRange;
        Board ranged = range == null
                ? board
                : board.withInputRange(Flags.checked(
                        "--input-range", () -> Checks.positive("input_range", Numerals.number(range.strip()))));
        if (!file.isDiagram()) {
            // A missing range is refused now, and not after all the work.
            ranged.applyTo(ControllerExport.of("check", Models.gain(Matrix.row(1), 1)));
        }
        if (!usesExportFlags(file)) {
            warnIfUnsaved("--precision", "--limits", "--input-range");
        }
        return ranged;
    }

    private static OutputLimits outputLimits(String text) {
        String[] ends = text.split(",", -1);
        if (ends.length != 2) {
            throw new BadInputException("--limits: give two numbers with a comma between them, as in --limits=-10,10");
        }
        return Flags.checked(
                "--limits", () -> new OutputLimits(Numerals.number(ends[0].strip()), Numerals.number(ends[1].strip())));
    }
}
