package org.intersample.core;

/** Valid input for which no result was found. The message says why, and what to try. */
public final class NoSolutionException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public NoSolutionException(String message) {
        super(message);
    }
}
