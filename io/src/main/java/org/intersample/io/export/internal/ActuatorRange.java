package org.intersample.io.export.internal;

import org.intersample.core.NoSolutionException;

/** The limits of every output, in the user's units. */
public record ActuatorRange(double low, double high) {
    /** Rounded inwards, so that no output passes the true limits. */
    ActuatorRange rounded(NumberType precision) {
        if (precision == NumberType.DOUBLE) {
            return this;
        }
        float lowest = (float) low < low ? Math.nextUp((float) low) : (float) low;
        float highest = (float) high > high ? Math.nextDown((float) high) : (float) high;
        if (!(lowest < highest)) {
            throw new NoSolutionException(
                    "no two floats lie between the output limits; widen them, or export in double precision");
        }
        return new ActuatorRange(lowest, highest);
    }
}
