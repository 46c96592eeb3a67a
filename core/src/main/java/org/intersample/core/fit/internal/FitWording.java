package org.intersample.core.fit.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import org.intersample.core.internal.Text;

/** Figures for the notes and refusals of a fit. */
public final class FitWording {
    private FitWording() {}

    /** In both units, since the user's data may be in either. */
    public static String frequency(double radiansPerSecond) {
        return rounded(radiansPerSecond, 3) + " rad/s (" + rounded(radiansPerSecond / (2 * Math.PI), 3) + " Hz)";
    }

    public static String percent(double share) {
        return rounded(100 * share, 2) + "%";
    }

    private static String rounded(double value, int digits) {
        return Double.isFinite(value)
                ? Text.decimal(
                        new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros())
                : Text.number(value);
    }
}
