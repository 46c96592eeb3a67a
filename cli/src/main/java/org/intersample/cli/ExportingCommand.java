package org.intersample.cli;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.io.export.ControllerExport;
import org.intersample.io.export.OutputLimits;
import org.intersample.io.export.Precision;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.io.internal.decode.Numerals;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command whose {@code --out} holds C code. */
abstract class ExportingCommand extends FileCommand {
    @Option(
            names = "--precision",
            paramLabel = "TYPE",
            description = "Of the C code under --out: double (default), float, or the fixed-point q15 or q31.")
    private String precision = "double";

    @Option(
            names = "--limits",
            paramLabel = "LOW,HIGH",
            description = "Output limits of the C code under --out, with anti-windup. Fixed point needs them.")
    private @Nullable String limits;

    @Option(
            names = "--input-range",
            paramLabel = "R",
            description = "The controller's input stays within -R and R. Fixed point needs it.")
    private @Nullable String inputRange;

    @Override
    String saves() {
        return "plots and C code";
    }

    /** Whether the flags of the C code also change what the command prints. */
    boolean usesExportFlags() {
        return false;
    }

    @Override
    final UnaryOperator<ControllerExport> exportOptions() {
        Precision type = Flags.choice("--precision", precision, List.of(Precision.values()));
        Optional<OutputLimits> outputs = Optional.ofNullable(limits).map(ExportingCommand::outputLimits);
        Optional<Double> inputs = Optional.ofNullable(inputRange)
                .map(text -> Flags.checked(
                        "--input-range", () -> Checks.positive("input_range", Numerals.number(text.strip()))));
        SignalRanges.require(
                NumberType.valueOf(type.name()),
                inputs.isPresent(),
                outputs.isPresent(),
                "--input-range 2.5",
                "--limits=0,0.9");
        if (!usesExportFlags()) {
            warnIfUnsaved("--precision", "--limits", "--input-range");
        }
        return export -> {
            ControllerExport limited = outputs.map(export::withLimits).orElse(export);
            return inputs.map(limited::withInputRange).orElse(limited).withPrecision(type);
        };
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
