package org.intersample.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Progress;
import org.intersample.io.ProblemFile;
import org.intersample.io.bench.Bench;
import org.intersample.io.bench.Board;
import org.intersample.io.internal.ProblemKeys;
import org.intersample.io.report.OutputFolder;
import org.intersample.io.result.Result;
import org.intersample.io.result.Results;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What the commands on a problem file share: read, call, print, save. */
abstract class FileCommand implements Runnable {
    /** The least time before a progress line, and between two. */
    private static final long PATIENCE_NANOS = 1_500_000_000L;

    private static final int WIDTH = 100;

    private CommandSpec spec = CommandSpec.create();

    @Parameters(paramLabel = "FILE", description = "The problem, in YAML or JSON; - reads it from standard input.")
    private Path file = Path.of("");

    @Option(
            names = "--period",
            paramLabel = "H",
            description = "Replaces the file's period: 0.02, \"20 ms\" or \"50 Hz\".")
    private @Nullable String period;

    @Option(names = "--json", description = "Prints the result as JSON.")
    private boolean json;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Saves the report, plots, data and controllers under DIR.")
    private @Nullable Path out;

    @Option(names = "--quiet", description = "Prints no progress.")
    private boolean quiet;

    @Option(names = "--verbose", description = "Prints the full report, and not only its summary.")
    private boolean verbose;

    private Board board = Board.ideal();
    private final long start = System.nanoTime();
    private final AtomicLong lastLine = new AtomicLong(start);

    @Spec
    final void bind(CommandSpec command) {
        spec = command;
        // The command has no name yet, so the keys are looked up when the help is shown.
        command.usageMessage()
                .sectionMap()
                .put(
                        UsageMessageSpec.SECTION_KEY_EXIT_CODE_LIST,
                        help -> help.createHeading("%nKeys of the problem file: "
                                + String.join(", ", ProblemKeys.ofCommand(command.name())) + ".%n"));
    }

    /** Computes the result. Refusals that name a key of the file get its line. */
    abstract Result solve(ProblemFile problem);

    /** What the exported code is for. It is asked once, before any work. */
    Board board(ProblemFile problem) {
        return Board.ideal();
    }

    /** The file's bench, on that board. */
    final Bench bench(ProblemFile problem) {
        return problem.bench().withBoard(board);
    }

    @Override
    public final void run() {
        ProblemFile read = file.toString().equals("-")
                ? ProblemFile.read(System.in, Path.of("standard input"))
                : ProblemFile.read(file);
        ProblemFile problem = period == null ? read : read.withPeriod(Flags.period("--period", period));
        board = problem.locating(() -> board(problem));
        OutputFolder folder = out == null ? null : OutputFolder.open(out, spec.name());
        Result result;
        try {
            result = problem.locating(() -> solve(problem));
        } catch (BadInputException | NoSolutionException refusal) {
            showFits(problem);
            throw refusal;
        } finally {
            // A doubtful model is often the cause of a refusal.
            problem.warnings().forEach(this::warn);
        }
        PrintWriter printed = spec.commandLine().getOut();
        printed.print(problem.locating(() -> json ? result.json() : text(problem, result)));
        printed.flush();
        if (folder != null) {
            progress().report("drawing the plots and exporting");
            Result.Saved saved = problem.locating(() -> result.saveFor(folder, board));
            saved.warnings().forEach(this::warn);
            if (!quiet) {
                spec.commandLine().getErr().println("Saved " + saved.page());
            }
        }
    }

    final void warn(String warning) {
        spec.commandLine().getErr().println("Warning: " + warning);
    }

    /** Warns if any of these flags was given without {@code --out}. */
    final void warnIfUnsaved(String... flags) {
        List<String> given = Stream.of(flags)
                .filter(spec.commandLine().getParseResult()::hasMatchedOption)
                .toList();
        if (out == null && !given.isEmpty()) {
            warn(String.join(" and ", given) + (given.size() == 1 ? " has" : " have")
                    + " no effect without --out, and the printed figures are those of the unrounded linear controller;"
                    + " add --out results to export the C code and check it");
        }
    }

    /** A fit may be the cause of a refusal, so it is shown. Its page has a name of its own, and replaces no earlier result. */
    private void showFits(ProblemFile problem) {
        if (problem.fits().isEmpty()) {
            return;
        }
        PrintWriter err = spec.commandLine().getErr();
        problem.readings().forEach(err::println);
        try {
            err.println(
                    out == null
                            ? "For plots of the fit over its data, add --out results."
                            : "Saved the fit as "
                                    + Results.fits(problem.fits())
                                            .save(OutputFolder.open(out, "fit"))
                                            .page());
        } catch (BadInputException unwritable) {
            warn(String.valueOf(unwritable.getMessage()));
        }
    }

    private String text(ProblemFile problem, Result result) {
        String read = problem.readings().stream().map(line -> line + "\n").collect(Collectors.joining());
        return read + "\n" + (verbose ? result.report().text() : result.report().summary() + nextStep());
    }

    /** This command line with the flag that gives more. */
    private String nextStep() {
        if (out != null) {
            return "";
        }
        String typed = spec.commandLine().getParseResult().originalArgs().stream()
                .map(FileCommand::quoted)
                .collect(Collectors.joining(" "));
        String line = "For " + saves() + ": intersample " + typed + " --out results";
        return (line.length() <= WIDTH ? line : "For " + saves() + ", add --out results.") + "\n";
    }

    private static String quoted(String argument) {
        return argument.matches("[\\w./,=+:@%-]+")
                ? argument
                : "'" + argument.replace("'", "'\\''").replaceAll("\\p{Cc}", "?") + "'";
    }

    /** What {@code --out} adds. */
    String saves() {
        return "plots and details";
    }

    /** Whether more than the summary will be shown or saved. */
    final boolean needsDetails() {
        return verbose || json || out != null;
    }

    final Progress progress() {
        return message -> {
            long now = System.nanoTime();
            long last = lastLine.get();
            if (!quiet && now - last > PATIENCE_NANOS && lastLine.compareAndSet(last, now)) {
                spec.commandLine()
                        .getErr()
                        .println(String.format(Locale.ROOT, "[%5.1f s] %s", (now - start) / 1e9, message));
            }
        };
    }
}
