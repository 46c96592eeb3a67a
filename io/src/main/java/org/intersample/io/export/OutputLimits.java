package org.intersample.io.export;

import org.intersample.core.BadInputException;
import org.intersample.core.internal.Text;
import org.intersample.io.export.internal.ActuatorRange;

/** The range of the actuator, which applies to every output of a controller. */
public record OutputLimits(double low, double high) {
    public OutputLimits {
        if (!(low < high) || Double.isInfinite(low) || Double.isInfinite(high)) {
            throw new BadInputException("the output limits are " + Text.number(low) + " and " + Text.number(high)
                    + "; give two finite numbers, the lower one first");
        }
    }

    ActuatorRange asRange() {
        return new ActuatorRange(low, high);
    }

    ActuatorRange asRates() {
        return ActuatorRange.ofRates(low, high);
    }
}
