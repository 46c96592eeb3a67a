package org.intersample.io.export;

import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;

/** The range of the actuator, which applies to every output of a controller. */
public record OutputLimits(double low, double high) {
    public OutputLimits {
        if (!(low < high) || Double.isInfinite(low) || Double.isInfinite(high)) {
            throw new BadInputException("the output limits are " + Text.number(low) + " and " + Text.number(high)
                    + "; give two finite numbers, the lower one first");
        }
    }

    /** Rounded inwards, so that no output passes the true limits. */
    OutputLimits rounded(Precision precision) {
        if (precision == Precision.DOUBLE) {
            return this;
        }
        float lowest = (float) low < low ? Math.nextUp((float) low) : (float) low;
        float highest = (float) high > high ? Math.nextDown((float) high) : (float) high;
        if (!(lowest < highest)) {
            throw new NoSolutionException(
                    "no two floats lie between the output limits; widen them, or export in double precision");
        }
        return new OutputLimits(lowest, highest);
    }
}
