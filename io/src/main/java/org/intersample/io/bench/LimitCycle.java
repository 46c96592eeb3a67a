package org.intersample.io.bench;

import org.intersample.core.internal.Text;

/**
 * An oscillation that goes on for ever while all inputs rest, and that the linear loop does not have. It is measured without noise.
 *
 * @param signal the error that shows it, by its text
 * @param period in seconds; the mean one, if the cycle is irregular
 * @param after the time of the last step before it, in seconds
 * @param until the time of the next step, or of the end
 * @param cause a sentence, and the fix likewise
 */
public record LimitCycle(
        String signal, double peakToPeak, double period, double after, double until, String cause, String fix) {
    /** Sentences with all of it. */
    @Override
    public String toString() {
        return "There is a limit cycle" + (after > 0 ? " after the step at " + Words.seconds(after) : "") + ": "
                + signal
                + " swings by " + Text.rough(peakToPeak) + " from peak to peak, with a period of about "
                + Words.seconds(period) + ". "
                + cause + " " + fix;
    }
}
