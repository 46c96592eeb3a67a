package org.intersample.core.internal;

import org.intersample.core.BadInputException;
import org.intersample.core.Limits;

/**
 * A delay split into whole periods and a remainder.
 *
 * @param remainder in seconds, from 0 to below one period
 */
public record SampleDelay(int whole, double remainder) {
    /** Splits a delay whose whole periods become states, and refuses one past the limit. */
    public static SampleDelay of(double delay, double period) {
        double samples = delay / period;
        if (samples > Limits.delaySamples()) {
            throw new BadInputException(
                    "period",
                    "the delay of " + Text.number(delay) + " s spans " + Text.number(samples)
                            + " periods, past the limit of " + Limits.delaySamples()
                            + "; use a longer period or a shorter delay");
        }
        return split(delay, period);
    }

    /** The same with no limit. A quotient such as 0.3/0.1 = 2.9999999999999996 counts as 3. */
    public static SampleDelay split(double delay, double period) {
        double samples = delay / period;
        double nearest = Math.rint(samples);
        if (Math.abs(samples - nearest) <= 1e-12 * Math.max(1, nearest)) {
            return new SampleDelay((int) nearest, 0);
        }
        int whole = (int) samples;
        return new SampleDelay(whole, delay - whole * period);
    }
}
