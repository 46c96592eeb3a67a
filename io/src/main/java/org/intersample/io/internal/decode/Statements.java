package org.intersample.io.internal.decode;

import java.nio.file.Path;
import java.util.function.Consumer;

/** Splits a MATLAB script into statements, without its comments and line continuations. */
final class Statements {
    /** {@code assignment} is the place of the = outside all brackets and strings, or −1. */
    record Statement(String text, int assignment, int line) {}

    private final String script;
    private final StringBuilder current = new StringBuilder();
    private int position;
    private int line = 1;
    private int firstLine = 1;
    private int depth;
    private int assignment = -1;

    private Statements(String script) {
        this.script = script;
    }

    static void forEach(Path file, String script, Consumer<Statement> action) {
        Statements splitter = new Statements(script + "\n\n");
        while (splitter.position < splitter.script.length()) {
            splitter.step(action);
        }
        if (splitter.depth > 0) {
            throw Messages.refusal(file, splitter.firstLine, "a bracket in this statement is not closed; add it");
        }
    }

    private void step(Consumer<Statement> action) {
        char c = script.charAt(position);
        if (c == '%' || c == '#') {
            skipComment();
        } else if (script.startsWith("...", position)) {
            position = script.indexOf('\n', position) + 1;
            line++;
            append(' ');
        } else if (c == '"' || (c == '\'' && !followsOperand())) {
            do {
                append(script.charAt(position++));
            } while (script.charAt(position) != '\n' && (script.charAt(position) != c || skipsDoubledQuote(c)));
            if (script.charAt(position) == c) {
                append(script.charAt(position++));
            }
        } else {
            position++;
            if (depth == 0 && (c == ';' || c == ',' || c == '\n')) {
                finish(action);
            } else {
                assignment = c == '=' && depth == 0 && assignment < 0 ? current.length() : assignment;
                depth = Math.max(0, depth + ("([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0));
                append(c);
            }
            line += c == '\n' ? 1 : 0;
        }
    }

    private boolean skipsDoubledQuote(char quote) {
        boolean doubled = script.charAt(position + 1) == quote;
        position += doubled ? 1 : 0;
        return doubled;
    }

    /** After an operand, ' transposes; elsewhere it opens a string. */
    private boolean followsOperand() {
        char last = current.isEmpty() ? ' ' : current.charAt(current.length() - 1);
        return Character.isLetterOrDigit(last) || ")]}'._".indexOf(last) >= 0;
    }

    /** Skips to the end of this line, or of the line that closes a block comment. */
    private void skipComment() {
        int open = 0;
        int start = script.lastIndexOf('\n', position) + 1;
        do {
            position = script.indexOf('\n', start);
            String content = script.substring(start, position).strip().replace('#', '%');
            open += content.equals("%{") ? 1 : content.equals("%}") ? -1 : 0;
            line += open > 0 ? 1 : 0;
            start = position + 1;
        } while (open > 0 && start < script.length());
    }

    private void append(char c) {
        if (current.isEmpty()) {
            firstLine = line;
        }
        if (!current.isEmpty() || !Character.isWhitespace(c)) {
            current.append(c);
        }
    }

    private void finish(Consumer<Statement> action) {
        if (!current.isEmpty()) {
            action.accept(new Statement(current.toString(), assignment, firstLine));
        }
        current.setLength(0);
        assignment = -1;
    }
}
