package org.intersample.io.internal.script;

/** Text that a parser cannot follow. */
final class SyntaxFault extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int line;
    private final boolean fatal;

    /** {@code fatal} says that the statements after it cannot be told apart either. */
    SyntaxFault(String message, int line, boolean fatal) {
        super(message, null, false, false);
        this.line = line;
        this.fatal = fatal;
    }

    int line() {
        return line;
    }

    boolean isFatal() {
        return fatal;
    }
}
