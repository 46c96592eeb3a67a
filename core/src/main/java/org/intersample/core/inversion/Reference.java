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
import org.intersample.core.inversion.internal.continuous.ZeroDynamics;
import org.intersample.core.inversion.internal.reference.PiecewisePolynomial;
import org.intersample.core.inversion.internal.reference.PolynomialSegment;
import org.intersample.core.inversion.internal.reference.Spline;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.zoh.internal.Plants;

/** The output that is wanted: a piecewise polynomial in time that rests before its first breakpoint and after its last. */
public final class Reference {
    private static final int MAX_SMOOTHNESS = 9;
    private static final int MAX_SAMPLES = 2_000_000;

    private final PiecewisePolynomial curve;

    /**
     * A polynomial in t − start, highest power first, that holds for start ≤ t &lt; end.
     *
     * @param end may be infinite for a constant
     */
    public record Piece(double start, double end, List<Double> coefficients) {
        public Piece {
            coefficients = List.copyOf(coefficients);
            if (coefficients.isEmpty() || coefficients.size() > PiecewisePolynomial.MAX_DEGREE + 1) {
                throw bad("a piece has " + coefficients.size() + " coefficients; give from 1 to "
                        + (PiecewisePolynomial.MAX_DEGREE + 1));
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

        private PolynomialSegment segment() {
            return new PolynomialSegment(
                    start,
                    IntStream.range(0, coefficients.size())
                            .mapToDouble(k -> coefficients.get(coefficients.size() - 1 - k))
                            .toArray());
        }
    }

    private Reference(PiecewisePolynomial curve) {
        this.curve = curve;
    }

    /** Polynomial pieces that do not overlap. The reference is 0 outside them. */
    public static Reference pieces(List<Piece> pieces) {
        List<Double> breaks = new ArrayList<>();
        List<PolynomialSegment> segments = new ArrayList<>(List.of(new PolynomialSegment(0, 0)));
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
            PolynomialSegment segment = piece.segment();
            breaks.add(piece.start);
            segments.add(segment);
            if (Double.isFinite(end)) {
                requireFinite("the end of a piece", segment.value(end));
                breaks.add(end);
                segments.add(new PolynomialSegment(0, 0));
            } else if (!segment.isConstant()) {
                throw bad("a piece without an end must be a constant; give it a finite end");
            }
        }
        return new Reference(PiecewisePolynomial.measured(
                breaks.stream().mapToDouble(time -> time).toArray(), segments));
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
        return new Reference(new PiecewisePolynomial(
                new double[] {start, start + duration / 2, end},
                List.of(
                        new PolynomialSegment(0, 0),
                        new PolynomialSegment(start, rise),
                        new PolynomialSegment(end, arrival),
                        new PolynomialSegment(0, distance)),
                s,
                start));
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
        return new Reference(new PiecewisePolynomial(
                times.clone(),
                Spline.through(times, values, Checks.inRange("smoothness", smoothness, 0, MAX_SMOOTHNESS)),
                smoothness,
                times[moving - 1]));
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
        return curve.value(time);
    }

    /** How many derivatives are continuous: −1 if the value itself jumps. */
    public int smoothness() {
        return curve.smoothness();
    }

    PiecewisePolynomial curve() {
        return curve;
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
