package org.intersample.io.internal.model;

import org.intersample.core.internal.expression.Dimension;

/**
 * One typed value. A unit scales it by its prefix and gives its dimension, so 50 Hz has the value 50.
 *
 * @param prefixed whether it was typed as a number with an SI prefix
 * @param bare whether it was typed as digits alone
 * @param literal whether it was typed as one number, with or without a prefix or a unit
 */
record Quantity(double value, Dimension dimension, boolean prefixed, boolean bare, boolean literal) {
    static Quantity computed(double value, Dimension dimension) {
        return new Quantity(value, dimension, false, false, false);
    }
}
