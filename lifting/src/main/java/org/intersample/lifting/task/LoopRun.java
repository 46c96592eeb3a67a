package org.intersample.lifting.task;

import java.util.List;

/**
 * A loop that starts at rest at the time 0. Its plant is stepped exactly from each event to the next, dead times included. It keeps no samples, and
 * belongs to one thread. Times are in seconds.
 */
public interface LoopRun {
    /** The names of the signals that come from outside. Their places in this list are their numbers. */
    List<String> inputs();

    /** The same for the signals that can be read. */
    List<String> signals();

    /**
     * Gives an input this value from this time on. The steps of one input come in order, and before the run has reached their time. A task that
     * samples at that very time sees the new value.
     */
    void step(int input, double time, double value);

    /** Runs up to this time, with all that happens at it. */
    void advanceTo(double time);

    /** A signal's present value. It is not finite once an unstable loop has overflowed. */
    double value(int signal);
}
