package org.intersample.cli;

import java.util.List;
import java.util.function.UnaryOperator;
import org.intersample.core.BadInputException;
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
            description = "Of the C code under --out: double (default) or float.")
    private String precision = "double";

    @Option(
            names = "--limits",
            paramLabel = "LOW,HIGH",
            description = "Output limits of the C code under --out, with anti-windup.")
    private @Nullable String limits;

    @Override
    final UnaryOperator<ControllerExport> exportOptions() {
        Precision type = Flags.choice("--precision", precision, List.of(Precision.values()));
        if (limits == null) {
            return export -> export.withPrecision(type);
        }
        String[] ends = limits.split(",", -1);
        if (ends.length != 2) {
            throw new BadInputException("--limits: give two numbers with a comma between them, as in --limits=-10,10");
        }
        OutputLimits range = Flags.checked(
                "--limits", () -> new OutputLimits(Numerals.number(ends[0].strip()), Numerals.number(ends[1].strip())));
        return export -> export.withPrecision(type).withLimits(range);
    }
}
