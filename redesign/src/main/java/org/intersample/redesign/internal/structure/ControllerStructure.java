package org.intersample.redesign.internal.structure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.jspecify.annotations.Nullable;

/**
 * The controllers K(z) = Σ taps[j]·z⁻ʲ + C(zI − A)⁻¹B that a design may choose from. A vector x holds the taps, entry by
 * entry, and then the free positions of [A − I, B; C, 0]. A is upper Hessenberg. {@link Structures} builds the kinds in use.
 */
public final class ControllerStructure {
    private final int taps;
    private final Realization recursion;
    private final List<Position> free;
    private final PoleRegion region;
    private final @Nullable Matrix dcGain;
    private final @Nullable Matrix lastSpan;
    private final @Nullable PinnedZeros zeros;
    private final double period;
    private final boolean linear;

    /** A position in [A − I, B; C, 0]. */
    public record Position(int row, int column) {}

    /**
     * A structure whose first member is the given recursive part.
     *
     * @param recursion strictly proper, with A − I in place of A
     * @param dcGain the gain to keep at z = 1, if any
     */
    ControllerStructure(
            int taps,
            Realization recursion,
            List<Position> free,
            PoleRegion region,
            @Nullable Matrix dcGain,
            double period) {
        this(taps, recursion, free, region, dcGain, null, null, period);
    }

    private ControllerStructure(
            int taps,
            Realization recursion,
            List<Position> free,
            PoleRegion region,
            @Nullable Matrix dcGain,
            @Nullable Matrix lastSpan,
            @Nullable PinnedZeros zeros,
            double period) {
        this.zeros = zeros;
        this.lastSpan = lastSpan;
        this.taps = taps;
        this.recursion = recursion;
        this.free = List.copyOf(free);
        this.region = region;
        this.dcGain = dcGain;
        this.period = period;
        this.linear = free.stream().allMatch(at -> at.row() >= states())
                || free.stream().allMatch(at -> at.column() >= states());
    }

    /** With the last free positions changing only along these columns. No DC gain is kept. */
    ControllerStructure withLastWithin(Matrix span) {
        return new ControllerStructure(taps, recursion, free, region, null, span, zeros, period);
    }

    ControllerStructure with(PinnedZeros pinned) {
        return new ControllerStructure(taps, recursion, free, region, null, lastSpan, pinned, period);
    }

    public boolean pinsZeros() {
        return zeros != null;
    }

    /** Whether this member of x is a tap or an entry of B. */
    boolean isInputGain(int index) {
        return index < entries() * taps || free.get(index - entries() * taps).column() >= states();
    }

    /** The derivatives in x of one entry of K: the real parts, and below them the imaginary ones. */
    Matrix slopesOfEntry(double[] x, double angle, int output, int input) {
        List<ComplexRows> slopes = slopesAt(x, angle);
        return Matrix.of(2, size(), (part, i) -> {
            Complex slope = slope(slopes, angle, i, output * inputs() + input);
            return part == 0 ? slope.re() : slope.im();
        });
    }

    public int taps() {
        return taps;
    }

    public int inputs() {
        return recursion.inputs();
    }

    public int outputs() {
        return recursion.outputs();
    }

    /** The entries of K, counted row by row. */
    public int entries() {
        return inputs() * outputs();
    }

    /** The length of x. */
    public int size() {
        return entries() * taps + free.size();
    }

    public List<Position> free() {
        return free;
    }

    public int states() {
        return recursion.order();
    }

    public PoleRegion region() {
        return region;
    }

    /** Whether K is linear in x, so that its poles stay where they are. */
    public boolean isLinear() {
        return linear;
    }

    /** The member with these taps, padded or cut, and the recursive part that the structure was made with. */
    public double[] member(List<Matrix> given) {
        double[] x = new double[size()];
        for (int e = 0; e < entries(); e++) {
            for (int j = 0; j < Math.min(taps, given.size()); j++) {
                x[e * taps + j] = given.get(j).get(e / inputs(), e % inputs());
            }
        }
        Matrix system = Matrix.blocks(recursion.a(), recursion.b(), recursion.c(), recursion.d());
        for (int k = 0; k < free.size(); k++) {
            x[entries() * taps + k] = system.get(free.get(k).row(), free.get(k).column());
        }
        return pinned(x);
    }

    /** The recursive part, with A − I in place of A. */
    public Realization recursion(double[] x) {
        int n = states();
        if (n == 0) {
            return recursion;
        }
        double[][] a = recursion.a().toArray();
        double[][] b = recursion.b().toArray();
        double[][] c = recursion.c().toArray();
        for (int k = 0; k < free.size(); k++) {
            int row = free.get(k).row();
            int column = free.get(k).column();
            double value = x[entries() * taps + k];
            if (row >= n) {
                c[row - n][column] = value;
            } else if (column >= n) {
                b[row][column - n] = value;
            } else {
                a[row][column] = value;
            }
        }
        return new Realization(Matrix.of(a), Matrix.of(b), Matrix.of(c), recursion.d());
    }

    public List<Matrix> tapsOf(double[] x) {
        return IntStream.range(0, taps)
                .mapToObj(j -> Matrix.of(outputs(), inputs(), (a, b) -> x[(a * inputs() + b) * taps + j]))
                .toList();
    }

    public DiscreteModel model(double[] x) {
        return Realizations.discrete(
                Realization.fir(tapsOf(x)).plus(recursion(x).shifted(1)), period);
    }

    public DiscreteModel firPart(double[] x) {
        return Models.fir(tapsOf(x), period);
    }

    /** With the first tap set so that K(1) is the DC gain, if one is kept, or with the pinned zeros in place. */
    public double[] pinned(double[] x) {
        if (dcGain == null) {
            return zeros == null ? x : zeros.pinned(this, x);
        }
        Matrix missing = tapsOf(x).stream().reduce(dcGain.minus(recursion(x).at(0)), Matrix::minus);
        double[] moved = x.clone();
        for (int e = 0; e < entries(); e++) {
            moved[e * taps] += missing.get(e / inputs(), e % inputs());
        }
        return moved;
    }

    /** With the taps multiplied by a factor. */
    public double[] scaled(double[] x, double factor) {
        return pinned(IntStream.range(0, x.length)
                .mapToDouble(i -> i < entries() * taps ? x[i] * factor : x[i])
                .toArray());
    }

    /** Columns that span the changes of x which are allowed; empty if all are. */
    public Optional<Matrix> directions(double[] x) {
        if (dcGain == null) {
            Optional<Matrix> allowed = Optional.ofNullable(lastSpan)
                    .map(span -> Matrix.blockDiagonal(Matrix.identity(size() - span.rows()), span));
            return zeros == null
                    ? allowed
                    : Optional.of(zeros.directions(this, x, allowed.orElseGet(() -> Matrix.identity(size()))));
        }
        List<ComplexRows> atDc = slopesAt(x, 0);
        int[] moving = IntStream.range(0, size())
                .filter(i -> i >= entries() * taps || i % taps != 0)
                .toArray();
        return Optional.of(Matrix.of(size(), moving.length, (i, k) -> {
            if (i >= entries() * taps || i % taps != 0) {
                return i == moving[k] ? 1 : 0;
            }
            return -slope(atDc, 0, moving[k], i / taps).re();
        }));
    }

    /** Whether {@link #keptSums} says all that limits the changes of x. */
    public boolean keepsOnlySums() {
        return lastSpan == null && zeros == null;
    }

    /** The gradients in x of the entries of a kept DC gain, padded with zeros to the length; none if it is free. */
    public double[][] keptSums(double[] x, int length) {
        if (dcGain == null) {
            return new double[0][];
        }
        List<ComplexRows> atDc = slopesAt(x, 0);
        double[][] rows = new double[entries()][length];
        for (int e = 0; e < entries(); e++) {
            for (int i = 0; i < size(); i++) {
                rows[e][i] = slope(atDc, 0, i, e).re();
            }
        }
        return rows;
    }

    /** The gradient in x of Re tr(weight·K) at the angle. */
    public double[] gradient(ComplexMatrix weight, double[] x, double angle) {
        List<ComplexRows> slopes = slopesAt(x, angle);
        double[] gradient = new double[size()];
        for (int i = 0; i < gradient.length; i++) {
            for (int e = 0; e < entries(); e++) {
                gradient[i] += weight.get(e % inputs(), e / inputs())
                        .times(slope(slopes, angle, i, e))
                        .re();
            }
        }
        return gradient;
    }

    /** For each entry of K, its derivatives in the free positions at the response's points. */
    public List<ComplexRows> slopes(GridResponse response) {
        List<ComplexRows> slopes = new ArrayList<>();
        for (int e = 0; e < entries(); e++) {
            slopes.add(response.slopes(e, free));
        }
        return slopes;
    }

    private List<ComplexRows> slopesAt(double[] x, double angle) {
        Complex point = Resolvent.onCircle(angle);
        ComplexRows at = new ComplexRows(1, 1);
        at.set(0, 0, point.re(), point.im());
        return slopes(new GridResponse(recursion(x), at));
    }

    /** ∂K_entry/∂x_index at one angle. */
    private Complex slope(List<ComplexRows> recursive, double angle, int index, int entry) {
        int position = index - entries() * taps;
        if (position < 0) {
            return index / taps == entry ? Complex.polar(1, -angle * (index % taps)) : Complex.ZERO;
        }
        return new Complex(recursive.get(entry).re[position][0], recursive.get(entry).im[position][0]);
    }

    /** The structure of K(radius·z). It keeps no DC gain and no zeros. */
    public ControllerStructure dilated(double radius) {
        Realization scaled = new Realization(
                recursion.shifted(1 - radius).a().times(1 / radius),
                recursion.b().times(1 / radius),
                recursion.c(),
                recursion.d());
        return new ControllerStructure(taps, scaled, free, region.dilated(radius), null, lastSpan, null, period);
    }

    /** The x of K(radius·z) in the {@link #dilated} structure. The reciprocal radius undoes it. */
    public double[] dilate(double[] x, double radius) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> {
                    if (i < entries() * taps) {
                        return x[i] * Math.pow(radius, -(i % taps));
                    }
                    Position at = free.get(i - entries() * taps);
                    return at.row() >= states() ? x[i] : (x[i] + (at.row() == at.column() ? 1 - radius : 0)) / radius;
                })
                .toArray();
    }
}
