package org.intersample.io.internal.script.flow;

/** Text that a parser cannot follow. */
public final class SyntaxFault extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int line;
    private final boolean fatal;

    /** {@code fatal} says that the statements after it cannot be told apart either. */
    public SyntaxFault(String message, int line, boolean fatal) {
        super(message, null, false, false);
        this.line = line;
        this.fatal = fatal;
    }

    public int line() {
        return line;
    }

    public boolean isFatal() {
        return fatal;
    }
}
