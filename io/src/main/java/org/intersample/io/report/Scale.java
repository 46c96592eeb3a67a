package org.intersample.io.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import org.intersample.core.Bounds;

/** The stretch of values that an axis of an image spans. */
record Scale(double low, double high, boolean logarithmic) {
    /** Values beyond this size, or below its inverse on a log axis, run off the image. */
    private static final double LARGEST = 1e100;

    /** The axis's own range, or else that of the data. Less than a decade would have no labels on a log axis, so it is linear. */
    static Scale of(Axis axis, DoubleSummaryStatistics data) {
        Bounds range = axis.range()
                .orElse(data.getCount() == 0 ? new Bounds(1, 10) : new Bounds(data.getMin(), data.getMax()));
        double least = axis.logarithmic() ? 1 / LARGEST : -LARGEST;
        double low = Math.min(Math.max(range.lower(), least), LARGEST);
        double high = Math.min(Math.max(range.upper(), least), LARGEST);
        if (high - low <= 1e-9 * Math.abs(high) + 1 / LARGEST) {
            double margin = Math.abs(high) <= 1 / LARGEST ? 1 : Math.abs(high) / 10;
            return new Scale(low - margin, high + margin, false);
        }
        return new Scale(low, high, axis.logarithmic() && high >= 10 * low);
    }

    /** Where a value lies: 0 at the low end and 1 at the high end. */
    double fraction(double value) {
        return logarithmic ? (Math.log(value) - Math.log(low)) / Math.log(high / low) : (value - low) / (high - low);
    }

    /** The ends and a point between, in units of {@link #unit}. They are unevenly spaced, or XChart would put its ticks on them. */
    double[] span() {
        return new double[] {low / unit(), (0.7 * low + 0.3 * high) / unit(), high / unit()};
    }

    /** The label of a tick at a value in units of {@link #unit}. A log axis labels its decades and, if they are few, also 2 and 5. */
    String tick(double scaled) {
        if (!logarithmic && Math.abs(scaled) < 1e-9) {
            return "0";
        }
        BigDecimal value =
                BigDecimal.valueOf(scaled * unit()).round(new MathContext(12)).stripTrailingZeros();
        int digits = value.unscaledValue().intValue();
        if (logarithmic && digits != 1 && (high > 300 * low || (digits != 2 && digits != 5))) {
            return " ";
        }
        double size = logarithmic ? value.doubleValue() : Math.max(-low, high);
        return size >= 1e-3 && size < 1e6
                ? value.toPlainString()
                : String.format(Locale.ROOT, "%." + (value.precision() - 1) + "e", value)
                        .replaceFirst("e\\+?(-?)0?", "e$1");
    }

    /** XChart's linear ticks fail on very short ranges, so it is given the range in a power of ten near its length. */
    private double unit() {
        return logarithmic ? 1 : Math.pow(10, Math.floor(Math.log10(high - low)));
    }

    Scale widened(double factor) {
        double margin = Math.max(0, factor - 1) * (high - low) / 2;
        return new Scale(low - margin, high + margin, logarithmic);
    }
}
