package org.intersample.core.internal;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers for messages, the same in every locale. */
public final class Text {
    private Text() {}

    /** Six significant digits, without trailing zeros. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        return decimal(new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros());
    }

    /** Every digit of the number, with an exponent if it is very small or large. */
    public static String decimal(BigDecimal value) {
        int exponent = value.precision() - value.scale() - 1;
        return value.signum() == 0 || (exponent >= -4 && exponent < 9)
                ? value.toPlainString()
                : value.movePointLeft(exponent).toPlainString() + "e" + exponent;
    }

    /** A time in seconds, with the prefix that suits it, as in 250 us. */
    public static String time(double seconds) {
        return seconds >= 1 || seconds == 0
                ? number(seconds) + " s"
                : seconds >= 1e-3 ? number(1e3 * seconds) + " ms" : number(1e6 * seconds) + " us";
    }

    /** The rate of a period in seconds, as in 10 kHz. One below 1 Hz is given as its period. */
    public static String rate(double period) {
        return period > 1 ? time(period) : period > 1e-3 ? number(1 / period) + " Hz" : number(1e-3 / period) + " kHz";
    }

    /** Three significant digits, for a figure in a sentence. */
    public static String rough(double value) {
        return Double.isFinite(value)
                ? number(new BigDecimal(value).round(new MathContext(3)).doubleValue())
                : number(value);
    }
}
