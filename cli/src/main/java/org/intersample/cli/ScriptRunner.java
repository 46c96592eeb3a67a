package org.intersample.cli;

import java.io.File;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;

/** Runs a script in this JVM. Unlike the jshell tool it stops at the first error, and lets a chained call begin a line. */
final class ScriptRunner {
    private static final List<String> IMPORTS = List.of(
            "java.util.*",
            "java.nio.file.*",
            "static org.intersample.core.lti.Models.*",
            "org.intersample.core.*",
            "org.intersample.core.linalg.*",
            "org.intersample.core.lti.*",
            "org.intersample.core.zoh.*",
            "org.intersample.core.fit.*",
            "org.intersample.core.diagram.*",
            "org.intersample.core.inversion.*",
            "org.intersample.lifting.*",
            "org.intersample.lifting.task.*",
            "org.intersample.fastsample.*",
            "org.intersample.redesign.*",
            "org.intersample.redesign.fault.*",
            "org.intersample.io.*",
            "org.intersample.io.bench.*",
            "org.intersample.io.export.*",
            "org.intersample.io.report.*",
            "org.intersample.io.result.*");

    private ScriptRunner() {}

    static void run(String name, String script) {
        try (JShell shell = JShell.builder().executionEngine("local").build()) {
            Pattern.compile(File.pathSeparator)
                    .splitAsStream(System.getProperty("java.class.path", ""))
                    .forEach(shell::addToClasspath);
            IMPORTS.forEach(imported -> shell.eval("import " + imported + ";"));
            for (String rest = script; !rest.isBlank(); ) {
                String place = name + ", line "
                        + (script.substring(
                                                0,
                                                script.length()
                                                        - rest.stripLeading().length())
                                        .chars()
                                        .filter(c -> c == '\n')
                                        .count()
                                + 1)
                        + ": ";
                SourceCodeAnalysis.CompletionInfo next =
                        shell.sourceCodeAnalysis().analyzeCompletion(rest);
                if (next.completeness() == SourceCodeAnalysis.Completeness.EMPTY) {
                    return;
                }
                if (!next.completeness().isComplete()) {
                    throw new BadInputException(
                            place + "the statement does not end; close its brackets and add a semicolon");
                }
                for (SnippetEvent event : shell.eval(next.source())) {
                    check(shell, event, place);
                }
                rest = next.remaining();
            }
        }
    }

    private static void check(JShell shell, SnippetEvent event, String place) {
        if (event.status() == Snippet.Status.REJECTED) {
            throw new BadInputException(place
                    + shell.diagnostics(event.snippet())
                            .map(found -> found.getMessage(Locale.ROOT))
                            .collect(Collectors.joining("; ")));
        }
        if (event.exception() instanceof EvalException thrown) {
            if (thrown.getExceptionClassName().equals(NoSolutionException.class.getName())) {
                throw new NoSolutionException(place + thrown.getMessage());
            }
            throw new BadInputException(place
                    + (thrown.getExceptionClassName().equals(BadInputException.class.getName())
                            ? ""
                            : thrown.getExceptionClassName() + ": ")
                    + thrown.getMessage());
        }
        if (event.exception() != null) {
            throw new BadInputException(place + event.exception().getMessage());
        }
    }
}
