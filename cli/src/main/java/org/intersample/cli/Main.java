package org.intersample.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. */
@Command(
        name = "intersample",
        description =
                "Digital redesign, sampled-data analysis and inversion, with the behaviour between samples included.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = CommandLine.ScopeType.INHERIT,
        synopsisSubcommandLabel = "COMMAND",
        footer = {"", "Exit status: 0 done, 2 bad input, 3 no solution. Start with: intersample example"})
public final class Main {
    private static final int FAULT = 1;
    private static final int BAD_INPUT = 2;
    private static final int NO_SOLUTION = 3;
    /** What a shell reports after Ctrl-C. */
    private static final int INTERRUPTED = 130;

    private Main() {}

    public static void main(String[] arguments) {
        System.setProperty("java.awt.headless", "true");
        // JOptimizer would log to standard error.
        System.setProperty("org.apache.commons.logging.Log", "org.apache.commons.logging.impl.NoOpLog");
        System.exit(run(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                arguments));
    }

    /** Runs one command line and returns its exit status. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        // Reading the commands' annotations takes longer than starting Java.
        if (arguments.length == 1 && arguments[0].equals("--version")) {
            out.println(new Version().getVersion()[0]);
            out.flush();
            return 0;
        }
        CommandLine line = new CommandLine(new Main());
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("redesign", RedesignCommand::new);
        commands.put("sweep", SweepCommand::new);
        commands.put("simulate", SimulateCommand::new);
        commands.put("analyze", AnalyzeCommand::new);
        commands.put("synthesize", SynthesizeCommand::new);
        commands.put("discretize", DiscretizeCommand::new);
        commands.put("zeros", ZerosCommand::new);
        commands.put("invert", InvertCommand::new);
        commands.put("example", ExampleCommand::new);
        commands.put("script", ScriptCommand::new);
        // Reading a command's annotations takes time, so the others are left out once one is named.
        boolean named = arguments.length > 0 && commands.containsKey(arguments[0]);
        commands.forEach((name, command) -> {
            if (!named || name.equals(arguments[0])) {
                line.addSubcommand(name, command.get());
            }
        });
        line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((fault, ignored) -> {
                    err.println("intersample: " + fault.getMessage());
                    if (!CommandLine.UnmatchedArgumentException.printSuggestions(fault, err)) {
                        err.println(
                                "See " + fault.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
                    }
                    return BAD_INPUT;
                })
                .setExecutionExceptionHandler((fault, ignored, parsed) -> report(err, fault));
        try {
            return line.execute(arguments);
        } catch (OutOfMemoryError exhausted) {
            err.println(
                    "intersample: out of memory; give Java more, as in JAVA_OPTS=-Xmx8g, or make the problem smaller");
            return NO_SOLUTION;
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int report(PrintWriter err, Exception fault) {
        int status = fault instanceof CancellationException
                ? INTERRUPTED
                : fault instanceof BadInputException
                        ? BAD_INPUT
                        : fault instanceof NoSolutionException ? NO_SOLUTION : FAULT;
        err.println("intersample: "
                + (status == FAULT
                        ? "a fault in the program, not in your input; please report it with the problem file: " + fault
                                + Stream.of(fault.getStackTrace())
                                        .findFirst()
                                        .map(place -> " in " + place)
                                        .orElse("")
                        : fault.getMessage()));
        return status;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "intersample "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
