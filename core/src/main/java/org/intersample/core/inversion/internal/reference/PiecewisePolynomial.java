package org.intersample.core.inversion.internal.reference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A reference as the methods see it: polynomial segments between breakpoints, at rest before the first and after the last. */
public final class PiecewisePolynomial {
    public static final int MAX_DEGREE = 20;
    /** Typed coefficients are rounded, so a jump below this share of a derivative's size is none. */
    private static final double JUMP = 1e-7;

    private final double[] breaks;
    /** One more than the breakpoints; segment i ends at breakpoint i. */
    private final List<PolynomialSegment> segments;

    private final int smoothness;
    private final double onset;

    public PiecewisePolynomial(double[] breaks, List<PolynomialSegment> segments, int smoothness, double onset) {
        this.breaks = breaks;
        this.segments = segments;
        this.smoothness = smoothness;
        this.onset = onset;
    }

    /** At a jump, the value after it. */
    public double value(double time) {
        return segments.get(indexAt(time)).value(time);
    }

    /** How many derivatives are continuous: −1 if the value itself jumps. */
    public int smoothness() {
        return smoothness;
    }

    /** When the reference first leaves its resting value. */
    public double onset() {
        return onset;
    }

    public double initialValue() {
        return segments.get(0).value(0);
    }

    public int degree() {
        return segments.stream().mapToInt(PolynomialSegment::degree).max().orElseThrow();
    }

    public int breakCount() {
        return breaks.length;
    }

    /** The time at which this segment ends: infinite for the last, and minus infinity before the first. */
    public double end(int index) {
        return index < 0 ? Double.NEGATIVE_INFINITY : index < breaks.length ? breaks[index] : Double.POSITIVE_INFINITY;
    }

    public PolynomialSegment segment(int index) {
        return segments.get(index);
    }

    public int indexAt(double time) {
        int found = Arrays.binarySearch(breaks, reached(time));
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** The same, searching forward from a segment that is not later. */
    public int indexAt(double time, int from) {
        int index = from;
        while (end(index) <= reached(time)) {
            index++;
        }
        return index;
    }

    /** A breakpoint that k·h misses only by rounding counts as reached. */
    private static double reached(double time) {
        return time + 1e-14 * Math.abs(time) + 0.0;
    }

    /** r[k] for {@code count} samples from k = first. */
    public double[] sampled(double period, int first, int count) {
        double[] samples = new double[count];
        int index = indexAt(first * period);
        for (int k = 0; k < count; k++) {
            double time = (first + k) * period;
            index = indexAt(time, index);
            samples[k] = segments.get(index).value(time);
        }
        return samples;
    }

    /** A last constant piece that lasts to {@code time} is taken to last for good. */
    public PiecewisePolynomial heldFrom(double time) {
        int last = breaks.length - 1;
        if (last < 1
                || reached(breaks[last]) < time
                || breaks[last - 1] >= time
                || !segments.get(last).isConstant()
                || segments.get(last).value(time) == segments.get(last + 1).value(time)) {
            return this;
        }
        return measured(Arrays.copyOf(breaks, last), segments.subList(0, last + 1));
    }

    /** r(t + earlier) − rest. */
    public PiecewisePolynomial shifted(double earlier, double rest) {
        return earlier == 0 && rest == 0
                ? this
                : new PiecewisePolynomial(
                        Arrays.stream(breaks).map(time -> time - earlier).toArray(),
                        segments.stream()
                                .map(segment -> segment.shifted(earlier, rest))
                                .toList(),
                        smoothness,
                        onset - earlier);
    }

    /** The curve with the smoothness and the onset that its segments show. */
    public static PiecewisePolynomial measured(double[] breaks, List<PolynomialSegment> segments) {
        int count = MAX_DEGREE + 1;
        double[] size = new double[count];
        double[] jump = new double[count];
        double onset = Double.POSITIVE_INFINITY;
        for (int i = 0; i < breaks.length; i++) {
            double[] before = segments.get(i).derivatives(breaks[i], count);
            double[] after = segments.get(i + 1).derivatives(breaks[i], count);
            double[] inside =
                    segments.get(i).derivatives(breaks[i] - 0.382 * (breaks[i] - breaks[Math.max(0, i - 1)]), count);
            for (int order = 0; order < count; order++) {
                jump[order] = Math.max(jump[order], Math.abs(after[order] - before[order]));
                size[order] = Math.max(size[order], Math.max(Math.abs(inside[order]), Math.abs(after[order])));
                onset = after[order] == 0 ? onset : Math.min(onset, breaks[i]);
            }
        }
        int rough = IntStream.range(0, count)
                .filter(order -> jump[order] > JUMP * size[order])
                .findFirst()
                .orElse(Integer.MAX_VALUE);
        return new PiecewisePolynomial(breaks, List.copyOf(segments), rough - 1, onset);
    }
}
