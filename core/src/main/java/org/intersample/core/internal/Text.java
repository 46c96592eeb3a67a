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
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros();
        double size = Math.abs(value);
        return size == 0 || (size >= 1e-4 && size < 1e9)
                ? rounded.toPlainString()
                : rounded.toString().replace('E', 'e');
    }
}
