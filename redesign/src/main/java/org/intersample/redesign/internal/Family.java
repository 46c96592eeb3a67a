package org.intersample.redesign.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.internal.ComplexKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.linalg.internal.Schur;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.jspecify.annotations.Nullable;

/**
 * The controllers K(z) = Σ taps[j]·z⁻ʲ + C(zI − A)⁻¹B that a design may choose from. A vector x holds the taps, entry by
 * entry, and then the free entries of [A − I, B; C, 0]. A is upper Hessenberg.
 */
public final class Family {
    private final int taps;
    private final Realization recursion;
    private final List<Entry> free;
    private final @Nullable Matrix dcGain;
    private final double period;

    /** A position in [A − I, B; C, 0]. */
    record Entry(int row, int column) {}

    /** The recursive part at one angle: its value is C·right, and a change in entry (i, j) adds left[:, i]·right[j, :]. */
    record Response(ComplexMatrix value, ComplexMatrix left, ComplexMatrix right) {}

    private Family(int taps, Realization recursion, List<Entry> free, @Nullable Matrix dcGain, double period) {
        this.taps = taps;
        this.recursion = recursion;
        this.free = free;
        this.dcGain = dcGain;
        this.period = period;
    }

    /** FIR filters beside fixed poles. The output matrix of {@code adjustable} is free too, so K is linear in x. */
    public static Family fir(
            int taps, Realization adjustable, Realization fixed, @Nullable Matrix dcGain, double period) {
        Realization both = hessenberg(adjustable).plus(hessenberg(fixed));
        List<Entry> free = new ArrayList<>();
        addAll(free, both.order(), both.order() + both.outputs(), 0, adjustable.order());
        return new Family(taps, both, free, dcGain, period);
    }

    /** All controllers near the start with its order: in Schur form, the poles move with A's diagonal and subdiagonal. */
    public static Family around(Realization start, Realization fixed, @Nullable Matrix dcGain, double period) {
        Realization both = hessenberg(start).plus(hessenberg(fixed));
        int n = start.order();
        int size = both.order();
        List<Entry> free = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            addAll(free, i, i + 1, Math.max(0, i - 1), i + 1);
        }
        // With one input, C alone reaches every numerator.
        addAll(free, 0, start.inputs() > 1 ? n : 0, size, size + start.inputs());
        addAll(free, size, size + start.outputs(), 0, n);
        return new Family(1, both, free, dcGain, period);
    }

    private static void addAll(List<Entry> free, int fromRow, int toRow, int fromColumn, int toColumn) {
        for (int i = fromRow; i < toRow; i++) {
            for (int j = fromColumn; j < toColumn; j++) {
                free.add(new Entry(i, j));
            }
        }
    }

    /** The strictly proper part in Schur form, with A − I in place of A. */
    private static Realization hessenberg(Realization model) {
        Realization centred = model.shifted(-1);
        Schur schur = Schur.of(centred.a());
        return new Realization(
                schur.t(),
                schur.q().transpose().times(model.b()),
                model.c().times(schur.q()),
                Matrix.zeros(model.outputs(), model.inputs()));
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
    int entries() {
        return inputs() * outputs();
    }

    /** The length of x. */
    public int size() {
        return entries() * taps + free.size();
    }

    List<Entry> free() {
        return free;
    }

    int states() {
        return recursion.order();
    }

    boolean isLinear() {
        return free.stream().allMatch(entry -> entry.row() >= states());
    }

    /** The member with these taps, padded or cut, and the recursive part that the family was made with. */
    public double[] member(List<Matrix> given) {
        double[] x = new double[size()];
        for (int e = 0; e < entries(); e++) {
            for (int j = 0; j < Math.min(taps, given.size()); j++) {
                x[e * taps + j] = given.get(j).get(e / inputs(), e % inputs());
            }
        }
        Matrix system = system();
        for (int k = 0; k < free.size(); k++) {
            x[entries() * taps + k] = system.get(free.get(k).row(), free.get(k).column());
        }
        return pinned(x);
    }

    private Matrix system() {
        return Matrix.blocks(recursion.a(), recursion.b(), recursion.c(), recursion.d());
    }

    /** The recursive part, with A − I in place of A. */
    Realization recursion(double[] x) {
        double[][] entries = system().toArray();
        for (int k = 0; k < free.size(); k++) {
            entries[free.get(k).row()][free.get(k).column()] = x[entries() * taps + k];
        }
        Matrix system = Matrix.of(entries);
        int n = states();
        return new Realization(
                system.block(0, n, 0, n),
                system.block(0, n, n, system.columns()),
                system.block(n, system.rows(), 0, n),
                recursion.d());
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

    DiscreteModel firPart(double[] x) {
        return Models.fir(tapsOf(x), period);
    }

    /** With the first tap set so that K(1) is the DC gain, if one is kept. */
    public double[] pinned(double[] x) {
        if (dcGain == null) {
            return x;
        }
        Matrix missing = tapsOf(x).stream().reduce(dcGain.minus(recursion(x).at(0)), Matrix::minus);
        double[] moved = x.clone();
        for (int e = 0; e < entries(); e++) {
            moved[e * taps] += missing.get(e / inputs(), e % inputs());
        }
        return moved;
    }

    /** With the taps multiplied by a factor. */
    double[] scaled(double[] x, double factor) {
        return pinned(IntStream.range(0, x.length)
                .mapToDouble(i -> i < entries() * taps ? x[i] * factor : x[i])
                .toArray());
    }

    /** Columns that span the changes of x which keep the DC gain; empty if none is kept. */
    Optional<Matrix> directions(double[] x) {
        if (dcGain == null) {
            return Optional.empty();
        }
        Response atDc = respond(recursion(x), 0, true);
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

    /** ∂K_entry/∂x_index at the angle. */
    Complex slope(Response response, double angle, int index, int entry) {
        if (index < entries() * taps) {
            return index / taps == entry ? Complex.polar(1, -angle * (index % taps)) : Complex.ZERO;
        }
        Entry at = free.get(index - entries() * taps);
        int a = entry / inputs();
        int b = entry % inputs();
        int n = states();
        Complex left = at.row() < n ? response.left().get(a, at.row()) : Complex.real(at.row() - n == a ? 1 : 0);
        return at.column() < n
                ? left.times(response.right().get(at.column(), b))
                : left.times(at.column() - n == b ? 1 : 0);
    }

    /** The gradient in x of Re tr(weight·K) at the angle. */
    double[] slopes(ComplexMatrix weight, Realization part, double angle) {
        Response response = respond(part, angle, true);
        double[] slopes = new double[size()];
        for (int i = 0; i < slopes.length; i++) {
            for (int e = 0; e < entries(); e++) {
                slopes[i] += weight.get(e % inputs(), e / inputs())
                        .times(slope(response, angle, i, e))
                        .re();
            }
        }
        return slopes;
    }

    /** The left factor is computed only for slopes in A and B. */
    Response respond(Realization part, double angle, boolean withSlopes) {
        Complex point = Resolvent.onCircle(angle);
        ComplexMatrix right = solve(part.a(), part.b(), point, false);
        return new Response(
                ComplexMatrix.of(part.c()).times(right),
                withSlopes && !isLinear() ? solve(part.a(), part.c(), point, true) : right,
                right);
    }

    /** (sI − H)⁻¹·side, or side·(sI − H)⁻¹: the transpose is Hessenberg too once its order is reversed. NaN at a pole. */
    private static ComplexMatrix solve(Matrix h, Matrix side, Complex s, boolean fromLeft) {
        int n = h.rows();
        int width = fromLeft ? side.rows() : side.columns();
        double[][] re = new double[n][n + width];
        double[][] im = new double[n][n + width];
        for (int i = 0; i < n; i++) {
            for (int j = Math.max(0, i - 1); j < n; j++) {
                re[i][j] = fromLeft ? -h.get(n - 1 - j, n - 1 - i) : -h.get(i, j);
            }
            for (int k = 0; k < width; k++) {
                re[i][n + k] = fromLeft ? side.get(k, n - 1 - i) : side.get(i, k);
            }
            re[i][i] += s.re();
            im[i][i] = s.im();
        }
        double valid = ComplexKernels.solve(re, im, 1) ? 1 : Double.NaN;
        double[] outRe = new double[n * width];
        double[] outIm = new double[n * width];
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < width; k++) {
                int index = fromLeft ? k * n + n - 1 - i : i * width + k;
                outRe[index] = valid * re[i][n + k];
                outIm[index] = im[i][n + k];
            }
        }
        return ComplexMatrix.of(fromLeft ? width : n, fromLeft ? n : width, outRe, outIm);
    }

    /** The family of K(radius·z). It keeps no DC gain. */
    Family dilated(double radius) {
        Realization scaled = new Realization(
                recursion.shifted(1 - radius).a().times(1 / radius),
                recursion.b().times(1 / radius),
                recursion.c(),
                recursion.d());
        return new Family(taps, scaled, free, null, period);
    }

    /** The x of K(radius·z) in the {@link #dilated} family. The reciprocal radius undoes it. */
    double[] dilate(double[] x, double radius) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> {
                    if (i < entries() * taps) {
                        return x[i] * Math.pow(radius, -(i % taps));
                    }
                    Entry at = free.get(i - entries() * taps);
                    return at.row() >= states() ? x[i] : (x[i] + (at.row() == at.column() ? 1 - radius : 0)) / radius;
                })
                .toArray();
    }
}
