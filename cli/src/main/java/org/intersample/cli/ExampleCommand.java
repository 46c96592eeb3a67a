package org.intersample.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(description = "Lists the example problems, or prints one to start your own from.")
final class ExampleCommand implements Runnable {
    static final List<String> NAMES = List.of(
            "drive",
            "multicopter",
            "buck",
            "buck-tolerances",
            "wood-berry",
            "servo",
            "four-disk",
            "motor-pid",
            "lag-loop",
            "motor-synthesis",
            "pid",
            "sampling-zeros",
            "motion");

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The example to print.")
    private @Nullable String name;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        if (name != null) {
            out.print(text(Flags.choice("example", name, NAMES)));
            return;
        }
        for (String example : NAMES) {
            // Each file opens with its command and then its description.
            List<String> lines = text(example).lines().toList();
            out.println(String.format(
                    Locale.ROOT,
                    "%-16s %-11s %s",
                    example,
                    command(text(example)),
                    lines.get(1).substring(2)));
        }
        out.println("\nTry: intersample example buck > buck.yaml, then intersample redesign buck.yaml");
    }

    /** The command that an example's text is for. */
    static String command(String text) {
        return text.split(" ", 4)[2];
    }

    static String text(String example) {
        try (InputStream stream =
                Objects.requireNonNull(ExampleCommand.class.getResourceAsStream("examples/" + example + ".yaml"))) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
