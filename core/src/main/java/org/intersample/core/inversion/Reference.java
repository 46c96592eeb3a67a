package org.intersample.core.inversion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.zoh.internal.Plants;

/** The output that is wanted: a piecewise polynomial in time that rests before its first breakpoint and after its last. */
public final class Reference {
    private static final int MAX_SMOOTHNESS = 9;
    private static final int MAX_DEGREE = 20;
    private static final int MAX_SAMPLES = 2_000_000;
    /** Typed coefficients are rounded, so a jump below this share of a derivative's size is none. */
    private static final double JUMP = 1e-7;

    private final double[] breaks;
    /** One more than the breakpoints; segment i ends at breakpoint i. */
    private final List<Segment> segments;

    private final int smoothness;
    private final double onset;

    /**
     * A polynomial in t − start, highest power first, that holds for start ≤ t &lt; end.
     *
     * @param end may be infinite for a constant
     */
    public record Piece(double start, double end, List<Double> coefficients) {
        public Piece {
            coefficients = List.copyOf(coefficients);
            if (coefficients.isEmpty() || coefficients.size() > MAX_DEGREE + 1) {
                throw bad("a piece has " + coefficients.size() + " coefficients; give from 1 to " + (MAX_DEGREE + 1));
            }
            requireFinite(
                    "a piece",
                    DoubleStream.concat(
                                    DoubleStream.of(start),
                                    coefficients.stream().mapToDouble(c -> c))
                            .toArray());
            if (!(end > start)) {
                throw bad("a piece starts at " + Text.number(start) + " s and ends at " + Text.number(end)
                        + " s; let it end after it starts");
            }
        }

        public static Piece of(double start, double end, double... coefficients) {
            return new Piece(start, end, Arrays.stream(coefficients).boxed().toList());
        }

        private Segment segment() {
            return new Segment(
                    start,
                    IntStream.range(0, coefficients.size())
                            .mapToDouble(k -> coefficients.get(coefficients.size() - 1 - k))
                            .toArray());
        }
    }

    private Reference(double[] breaks, List<Segment> segments, int smoothness, double onset) {
        this.breaks = breaks;
        this.segments = segments;
        this.smoothness = smoothness;
        this.onset = onset;
    }

    /** Polynomial pieces that do not overlap. The reference is 0 outside them. */
    public static Reference pieces(List<Piece> pieces) {
        List<Double> breaks = new ArrayList<>();
        List<Segment> segments = new ArrayList<>(List.of(new Segment(0, 0)));
        double end = Double.NEGATIVE_INFINITY;
        for (Piece piece :
                pieces.stream().sorted(Comparator.comparingDouble(Piece::start)).toList()) {
            if (Math.abs(piece.start - end) <= 1e-12 * Math.abs(piece.start)) {
                breaks.remove(breaks.size() - 1);
                segments.remove(segments.size() - 1);
            } else if (piece.start < end) {
                throw bad("a piece starts at " + Text.number(piece.start) + " s, before the one before it ends at "
                        + Text.number(end) + " s; make the pieces follow each other");
            }
            end = piece.end;
            Segment segment = piece.segment();
            breaks.add(piece.start);
            segments.add(segment);
            if (Double.isFinite(end)) {
                requireFinite("the end of a piece", segment.value(end));
                breaks.add(end);
                segments.add(new Segment(0, 0));
            } else if (!segment.isConstant()) {
                throw bad("a piece without an end must be a constant; give it a finite end");
            }
        }
        return measured(breaks.stream().mapToDouble(time -> time).toArray(), segments);
    }

    public static Reference pieces(Piece... pieces) {
        return pieces(List.of(pieces));
    }

    /**
     * A move from rest at 0 to rest at {@code distance}, along the polynomial of degree 2·smoothness + 1.
     *
     * @param smoothness the number of continuous derivatives, at most 9; see {@link #smoothnessFor}
     */
    public static Reference move(double start, double duration, double distance, int smoothness) {
        requireFinite("the move", start, duration, distance);
        if (!(start + duration / 2 > start)) {
            throw bad("the move lasts " + Text.number(duration) + " s; give it a duration above 0");
        }
        int s = Checks.inRange("smoothness", smoothness, 0, MAX_SMOOTHNESS);
        // The slope is xˢ(1 − x)ˢ·(2s + 1)!/(s!)². Each half is expanded about its own end, where that keeps its
        // digits.
        double term = distance;
        for (int k = 1; k <= s; k++) {
            term *= (s + k) / (double) k;
        }
        term *= 2 * s + 1;
        double[] rise = new double[2 * s + 2];
        double[] arrival = new double[rise.length];
        arrival[0] = distance;
        for (int k = 0; k <= s; k++) {
            int power = s + 1 + k;
            rise[power] = term / power / Math.pow(duration, power);
            arrival[power] = power % 2 == 0 ? -rise[power] : rise[power];
            term *= -(s - k) / (k + 1.0);
        }
        requireFinite("the move", rise);
        double end = start + duration;
        return new Reference(
                new double[] {start, start + duration / 2, end},
                List.of(
                        new Segment(0, 0),
                        new Segment(start, rise),
                        new Segment(end, arrival),
                        new Segment(0, distance)),
                s,
                start);
    }

    /**
     * The spline of degree 2·smoothness + 1 through the samples that rests at the first value before them and at the last after them. It follows noise
     * too, so filter measured data first.
     *
     * @param smoothness the number of continuous derivatives, at most 9; see {@link #smoothnessFor}
     */
    public static Reference spline(double[] times, double[] values, int smoothness) {
        if (times.length != values.length || times.length < 2 || times.length > MAX_SAMPLES) {
            throw bad("the reference has " + times.length + " times and " + values.length
                    + " values; give equally many, from 2 to " + MAX_SAMPLES);
        }
        requireFinite("the column of times", times);
        requireFinite("the column of values", values);
        for (int i = 1; i < times.length; i++) {
            if (times[i] <= times[i - 1]) {
                throw bad("sample " + (i + 1) + " is at " + Text.number(times[i])
                        + " s, not after the one before it; sort the samples and remove repeated times");
            }
        }
        int moving = IntStream.range(1, values.length)
                .filter(i -> values[i] != values[0])
                .findFirst()
                .orElse(values.length);
        return new Reference(
                times.clone(),
                Spline.through(times, values, Checks.inRange("smoothness", smoothness, 0, MAX_SMOOTHNESS)),
                smoothness,
                times[moving - 1]);
    }

    /** A smoothness that gives this plant a continuous input: its relative degree, but from 3 to 9. */
    public static int smoothnessFor(ContinuousModel plant) {
        Plants.requireUsable(plant);
        int degree = plant.isScalar()
                ? plant.order() - plant.zeros().size()
                : ZeroDynamics.continuous(plant).map(ZeroDynamics::derivatives).orElse(0);
        return Math.max(3, Math.min(MAX_SMOOTHNESS, degree));
    }

    /** The value at a time in seconds; at a jump, the value after it. */
    public double value(double time) {
        Checks.finite("the time", time);
        return segments.get(indexAt(time)).value(time);
    }

    /** How many derivatives are continuous: −1 if the value itself jumps. */
    public int smoothness() {
        return smoothness;
    }

    /** When the reference first leaves its resting value. */
    double onset() {
        return onset;
    }

    double initialValue() {
        return segments.get(0).value(0);
    }

    int degree() {
        return segments.stream().mapToInt(Segment::degree).max().orElseThrow();
    }

    int breakCount() {
        return breaks.length;
    }

    /** The time at which this segment ends: infinite for the last, and minus infinity before the first. */
    double end(int index) {
        return index < 0 ? Double.NEGATIVE_INFINITY : index < breaks.length ? breaks[index] : Double.POSITIVE_INFINITY;
    }

    Segment segment(int index) {
        return segments.get(index);
    }

    int indexAt(double time) {
        int found = Arrays.binarySearch(breaks, reached(time));
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** The same, searching forward from a segment that is not later. */
    int indexAt(double time, int from) {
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
    double[] sampled(double period, int first, int count) {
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
    Reference heldFrom(double time) {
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
    Reference shifted(double earlier, double rest) {
        return earlier == 0 && rest == 0
                ? this
                : new Reference(
                        Arrays.stream(breaks).map(time -> time - earlier).toArray(),
                        segments.stream()
                                .map(segment -> segment.shifted(earlier, rest))
                                .toList(),
                        smoothness,
                        onset - earlier);
    }

    private static Reference measured(double[] breaks, List<Segment> segments) {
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
        return new Reference(breaks, List.copyOf(segments), rough - 1, onset);
    }

    private static void requireFinite(String what, double... values) {
        if (!Arrays.stream(values).allMatch(Double::isFinite)) {
            throw bad(
                    what + " holds a number that is not finite; give finite numbers of a size that does not overflow");
        }
    }

    private static BadInputException bad(String message) {
        return new BadInputException("reference", message);
    }
}
