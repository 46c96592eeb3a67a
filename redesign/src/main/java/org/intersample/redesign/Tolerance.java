package org.intersample.redesign;

import org.intersample.core.BadInputException;

/** The range of one parameter of the plant. */
public record Tolerance(String name, double low, double high) {
    public Tolerance {
        if (!(low <= high) || !Double.isFinite(high - low)) {
            throw new BadInputException(
                    "parameters",
                    "the range of " + name + " runs from " + low + " to " + high
                            + "; give two finite numbers, the lower one first");
        }
    }
}
