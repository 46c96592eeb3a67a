package org.intersample.io.export.internal;

import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;

/** The limits of every output: in the user's units, or in counts for fixed-point code. */
public record ActuatorRange(double low, double high) {
    public static final ActuatorRange UNLIMITED = new ActuatorRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** The fastest fall and rise of a signal. */
    public static ActuatorRange ofRates(double fall, double rise) {
        if (!(fall < 0 && rise > 0)) {
            throw new BadInputException("the rate limits are " + Text.number(fall) + " and " + Text.number(rise)
                    + "; give the fastest fall as a number below 0, and then the fastest rise above 0");
        }
        return new ActuatorRange(fall, rise);
    }

    public ActuatorRange times(double factor) {
        return new ActuatorRange(low * factor, high * factor);
    }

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
