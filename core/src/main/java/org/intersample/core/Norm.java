package org.intersample.core;

import java.util.Locale;

/**
 * Bounds on an induced norm, up to floating-point rounding.
 *
 * @param frequency where the gain peaks, in rad/s; infinite if the peak is only approached as the frequency grows
 */
public record Norm(double lower, double upper, double frequency) {
    @Override
    public String toString() {
        return String.format(Locale.ROOT, "[%.8g, %.8g] at %.5g rad/s", lower, upper, frequency);
    }
}
