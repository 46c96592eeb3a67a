package org.intersample.io.export.internal;

import org.intersample.core.NoSolutionException;

/** The limits of every output: in the user's units, or in counts for fixed-point code. */
public record ActuatorRange(double low, double high) {
    /** The larger magnitude. */
    public double size() {
        return Math.max(Math.abs(low), Math.abs(high));
    }

    /** The point that lies this share of the way from low to high. */
    public double at(double share) {
        return (1 - share) * low + share * high;
    }

    /** For code in double or float. They are rounded inwards, so that no output passes the true limits. */
    public ActuatorRange rounded(NumberType type) {
        if (type == NumberType.DOUBLE) {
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
