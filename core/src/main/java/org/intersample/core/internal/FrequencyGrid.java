package org.intersample.core.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Collects the frequencies, or the angles θ = ωh, between which a response is smooth: a regular part, and points around each pole that it would miss. */
public final class FrequencyGrid {
    /** In widths of a resonance, to either side. */
    private static final double[] ACROSS_PEAK = {0, 0.5, 1, 2, 4, 8};

    /** The least width. A pole nearer to the circle is on it. */
    private static final double ON_CIRCLE = 1e-12;

    private final DoubleStream.Builder points = DoubleStream.builder();

    /** Evenly spaced in the logarithm, with both ends. */
    public static double[] logarithmic(double from, double to, int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> i == count - 1 ? to : from * Math.pow(to / from, i / (count - 1.0)))
                .toArray();
    }

    public FrequencyGrid with(double... values) {
        Arrays.stream(values).forEach(points);
        return this;
    }

    /** From a start, each point this ratio above the last, while they are below an end. */
    public FrequencyGrid geometric(double from, double below, double ratio) {
        for (double point = from; point < below; point *= ratio) {
            points.add(point);
        }
        return this;
    }

    /** The multiples of a spacing, from the first given up to but without the last. */
    public FrequencyGrid uniform(double spacing, int first, int last) {
        IntStream.range(first, last).forEach(i -> points.add(i * spacing));
        return this;
    }

    /** Points at these offsets from a centre, each counted in widths. */
    public FrequencyGrid across(double centre, double width, double... offsets) {
        Arrays.stream(offsets).forEach(offset -> points.add(centre + offset * width));
        return this;
    }

    /** The angles across the resonance of a pole in z that a grid of this local spacing would miss, and from there outwards until that grid takes over. */
    public FrequencyGrid around(double modulus, double angle, double localSpacing) {
        double width = Math.max(ON_CIRCLE, Math.abs(1 - modulus));
        for (double offset : ACROSS_PEAK) {
            if (Math.max(1, offset) * width < localSpacing) {
                across(angle, width, -offset, offset);
            }
        }
        for (double distance = 32 * width; distance < localSpacing && width > ON_CIRCLE; distance *= 4) {
            across(angle, distance, -1, 1);
        }
        return this;
    }

    /** The points above the first value and up to the second, rising and each once. This ends the collection. */
    public double[] between(double above, double upTo) {
        double[] all =
                points.build().filter(point -> point > above && point <= upTo).toArray();
        Arrays.sort(all);
        int kept = 0;
        for (double point : all) {
            if (kept == 0 || point != all[kept - 1]) {
                all[kept++] = point;
            }
        }
        return Arrays.copyOf(all, kept);
    }

    /** The angles in (0, π], with π itself. */
    public double[] upToNyquist() {
        return with(Math.PI).between(0, Math.PI);
    }
}
