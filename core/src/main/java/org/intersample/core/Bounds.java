package org.intersample.core;

import java.util.Locale;

/** An interval that contains a true value, up to floating-point rounding. */
public record Bounds(double lower, double upper) {
    @Override
    public String toString() {
        return String.format(Locale.ROOT, "[%.8g, %.8g]", lower, upper);
    }
}
