package org.intersample.lifting.internal.frame;

/**
 * A time, counted in ticks. The fraction stands apart, so that it keeps its digits in a long run and repeats exactly from frame to frame.
 *
 * @param fraction from 0 to below 1
 */
record Ticks(long whole, double fraction) implements Comparable<Ticks> {
    /** Fractions are multiples of 2⁻⁴⁰, so that events which rounding has parted fall together. */
    private static final double RESOLUTION = 0x1p40;

    static final Ticks ZERO = new Ticks(0, 0);

    /** A quotient such as 0.3/0.1 = 2.9999999999999996 counts as 3. */
    static Ticks of(double ticks) {
        double nearest = Math.rint(ticks);
        if (Math.abs(ticks - nearest) <= 1e-12 * Math.max(1, nearest)) {
            return new Ticks((long) nearest, 0);
        }
        return of((long) ticks, ticks - Math.floor(ticks));
    }

    static Ticks of(long whole, double fraction) {
        double rounded = Math.rint(fraction * RESOLUTION) / RESOLUTION;
        return rounded >= 1 ? new Ticks(whole + 1, rounded - 1) : new Ticks(whole, rounded);
    }

    Ticks plus(long ticks) {
        return new Ticks(whole + ticks, fraction);
    }

    double since(Ticks earlier) {
        return (whole - earlier.whole) + (fraction - earlier.fraction);
    }

    /** The first tick that is not before this time. */
    long ceiling() {
        return whole + (fraction > 0 ? 1 : 0);
    }

    @Override
    public int compareTo(Ticks other) {
        return whole != other.whole ? Long.compare(whole, other.whole) : Double.compare(fraction, other.fraction);
    }
}
