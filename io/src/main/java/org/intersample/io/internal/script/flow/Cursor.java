package org.intersample.io.internal.script.flow;

import java.util.function.Supplier;
import org.intersample.core.internal.Checks;
import org.intersample.io.internal.decode.Messages;

/** A place in the text of a script, with what both parsers need to move it. */
public final class Cursor {
    /** Brackets and blocks inside each other. */
    private static final int DEEPEST = 60;
    /** Operands in a script, apart from the plain numbers in MATLAB's brackets. */
    private static final int MOST_OPERANDS = 1_000_000;

    public final String text;
    public int position;
    private int depth;
    private int operands;
    private int countedTo;
    private int countedLine = 1;

    public Cursor(String text) {
        this.text = text;
    }

    public boolean atEnd() {
        return position >= text.length();
    }

    /** A line break past either end. */
    public char peek(int offset) {
        int index = position + offset;
        return index < 0 || index >= text.length() ? '\n' : text.charAt(index);
    }

    public char peek() {
        return peek(0);
    }

    public boolean at(String symbol) {
        return text.startsWith(symbol, position);
    }

    public boolean take(String symbol) {
        boolean found = at(symbol);
        position += found ? symbol.length() : 0;
        return found;
    }

    /** The first of these that stands here, which is consumed, or "". */
    public String takeAny(String... symbols) {
        for (String symbol : symbols) {
            if (take(symbol)) {
                return symbol;
            }
        }
        return "";
    }

    /** The name that starts here, which is not consumed, or "". */
    public String word() {
        int length = 0;
        if (Character.isLetter(peek()) || peek() == '_') {
            while (Character.isLetterOrDigit(peek(length)) || peek(length) == '_') {
                length++;
            }
        }
        return length == 0 ? "" : text.substring(position, position + length);
    }

    public boolean takeWord(String keyword) {
        return at(keyword) && word().equals(keyword) && take(keyword);
    }

    public String name() {
        String name = word();
        if (name.isEmpty()) {
            throw unexpected();
        }
        position += name.length();
        return name;
    }

    public boolean atDigit(int offset) {
        return peek(offset) >= '0' && peek(offset) <= '9';
    }

    public void skipLine() {
        int end = text.indexOf('\n', position);
        position = end < 0 ? Math.max(position, text.length()) : end;
    }

    public int line() {
        for (; countedTo < Math.min(position, text.length()); countedTo++) {
            countedLine += text.charAt(countedTo) == '\n' ? 1 : 0;
        }
        for (; countedTo > position; countedTo--) {
            countedLine -= text.charAt(countedTo - 1) == '\n' ? 1 : 0;
        }
        return countedLine;
    }

    public <T> T nested(Supplier<T> part) {
        if (depth >= DEEPEST) {
            throw new SyntaxFault("brackets and blocks are nested past the limit of " + DEEPEST, line(), true);
        }
        depth++;
        try {
            return part.get();
        } finally {
            depth--;
        }
    }

    public void countOperand() {
        Checks.notInterrupted();
        if (++operands > MOST_OPERANDS) {
            throw new SyntaxFault(
                    "the script is past the limit of " + MOST_OPERANDS + " names and numbers", line(), true);
        }
    }

    public SyntaxFault fault(String message) {
        return new SyntaxFault(message, line(), false);
    }

    public SyntaxFault unexpected() {
        String found = word().isEmpty() ? String.valueOf(peek()) : word();
        return fault(peek() == '\n' ? "the line ends too early" : Messages.quoted(found) + " is not expected here");
    }
}
