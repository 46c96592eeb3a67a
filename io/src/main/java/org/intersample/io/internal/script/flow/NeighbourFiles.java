package org.intersample.io.internal.script.flow;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.intersample.core.BadInputException;
import org.intersample.io.internal.decode.Source;
import org.intersample.io.internal.script.value.Budget;

/** The files in a script's folder that it calls, imports or loads. No other folder is searched. */
public final class NeighbourFiles {
    /** For an expression in a problem file, beside which nothing is looked for. */
    public static final Path NO_FILE = Path.of("");

    private static final int MOST_FILES = 50;

    private final Path script;
    private final Function<String, List<Statement>> parser;
    private final Budget budget;
    private final Map<String, Optional<List<Statement>>> parsed = new HashMap<>();
    private int count;
    private boolean left;

    NeighbourFiles(Path script, Function<String, List<Statement>> parser, Budget budget) {
        this.script = script;
        this.parser = parser;
        this.budget = budget;
        this.left = script.equals(NO_FILE);
    }

    /** The script has changed its folder, so a name no longer means the file beside it. */
    public void leave() {
        left = true;
        parsed.clear();
    }

    /** A file other than the script. */
    public Optional<Path> find(String name) {
        if (left || name.isEmpty() || name.contains("/") || name.contains("\\")) {
            return Optional.empty();
        }
        try {
            return Optional.of(script.resolveSibling(name))
                    .filter(other -> !other.equals(script) && Files.isRegularFile(other));
        } catch (InvalidPathException fault) {
            return Optional.empty();
        }
    }

    /** If the file cannot be parsed, its statements are one that may change anything. */
    public Optional<List<Statement>> statementsOf(String name) {
        return parsed.computeIfAbsent(name, key -> find(name).map(this::statements));
    }

    private List<Statement> statements(Path other) {
        try {
            if (++count > MOST_FILES) {
                throw new SyntaxFault("the script uses more than " + MOST_FILES + " other files", 1, true);
            }
            String text = Source.read(other).text();
            budget.step(text.length() / 16);
            return parser.apply(text);
        } catch (SyntaxFault | BadInputException fault) {
            int line = fault instanceof SyntaxFault syntax ? syntax.line() : 1;
            return List.of(new Statement.Unparsed(String.valueOf(fault.getMessage()), List.of("*"), line));
        }
    }
}
