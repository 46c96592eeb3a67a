package org.intersample.core;

/**
 * Listens to long work, possibly from several threads. To stop the work, interrupt the thread that started it: the call
 * then throws {@link java.util.concurrent.CancellationException}.
 */
@FunctionalInterface
public interface Progress {
    /** Ignores every message. */
    Progress NONE = message -> {};

    void report(String message);
}
