package org.intersample.redesign.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;

/** The barrier φ(x, γ) of the error and gain constraints on a grid, and its Newton system. The last variable is γ. */
final class Barrier {
    private final Grid grid;
    private final Family family;
    private final double gainLimit;
    private final Lmi gainLmi;

    /** The gradient and Hessian at one point of the search. */
    static final class Quadratic {
        final double[] gradient;
        final double[][] hessian;

        Quadratic(int size) {
            gradient = new double[size];
            hessian = new double[size][size];
        }
    }

    /** The gain limit may be infinite. */
    Barrier(Grid grid, Family family, double gainLimit) {
        this.grid = grid;
        this.family = family;
        this.gainLimit = gainLimit;
        this.gainLmi = Lmi.onGain(family.outputs(), family.inputs());
    }

    /** ν, for which the duality gap on the central path is at most ν/t. */
    double parameter() {
        return 1 + (double) grid.size() * (family.inputs() + family.outputs()) * (isLimited() ? 2 : 1);
    }

    private boolean isLimited() {
        return Double.isFinite(gainLimit);
    }

    private double pole() {
        double pole = 0;
        for (int p = 0; p < grid.size(); p++) {
            pole = Math.max(pole, grid.lmi(p).pole);
        }
        return pole;
    }

    /** φ, or infinity outside the constraints. */
    double value(Grid.Values values, double level) {
        double pole = pole();
        if (!(level > pole)) {
            return Double.POSITIVE_INFINITY;
        }
        double[] slacks = new double[grid.size()];
        grid.forEach(p -> slacks[p] = Math.max(0, grid.lmi(p).slack(level, values.total(), p))
                * (isLimited() ? Math.max(0, gainLmi.slack(gainLimit, values.fir(), p)) : 1));
        // One logarithm serves many factors.
        double sum =
                Math.log(level - pole) + (double) grid.size() * (family.inputs() + family.outputs()) * Math.log(level);
        sum += grid.hasFeedback()
                ? Math.log(grid.lmi(0).loopDeterminant(values.total(), 0).abs()) + values.logDenominator()
                : 0;
        double product = 1;
        for (double slack : slacks) {
            if (!(slack > 0)) {
                return Double.POSITIVE_INFINITY;
            }
            product *= slack;
            if (product < 1e-100) {
                sum += Math.log(product);
                product = 1;
            }
        }
        return -sum - Math.log(product);
    }

    Quadratic quadratic(double[] x, Grid.Values values, double level, boolean full) {
        int entries = family.entries();
        int size = family.size();
        int tapCount = entries * family.taps();
        Derivatives local = new Derivatives(entries, grid.size(), full);
        grid.forEach(p -> grid.lmi(p).differentiate(level, values.total(), p, local));

        Slopes slopes = new Slopes(x);
        Quadratic result = new Quadratic(size + 1);
        System.arraycopy(slopes.project(local.gradient), 0, result.gradient, 0, size);
        setRow(result.hessian, size, slopes.project(local.mixed));
        IntStream free = IntStream.range(tapCount, size);
        List<double[]> rows = (size - tapCount > 16 ? free.parallel() : free)
                .mapToObj(index -> slopes.project(slopes.weighted(local, index - tapCount)))
                .toList();
        for (int index = tapCount; index < size; index++) {
            setRow(result.hessian, index, rows.get(index - tapCount));
        }
        double edge = 1 / (level - pole());
        result.gradient[size] = Arrays.stream(local.slope).sum() - edge;
        result.hessian[size][size] = Arrays.stream(local.curvature).sum() + edge * edge;
        if (isLimited()) {
            Derivatives limit = new Derivatives(entries, grid.size(), false);
            grid.forEach(p -> gainLmi.differentiate(gainLimit, values.fir(), p, limit));
            double[] push = slopes.project(limit.gradient);
            for (int i = 0; i < tapCount; i++) {
                result.gradient[i] += push[i];
            }
            local.toeplitz.add(limit.toeplitz);
            local.hankel.add(limit.hankel);
        }
        fillTaps(result.hessian, local);
        if (grid.hasFeedback()) {
            guardDc(x, values, result);
        }
        return result;
    }

    /**
     * Adds −log|χ(1)|, where χ = det(zI − A)·det(I − K·G₂₂) has the loop's poles as its roots. The error does not see a pole that cancels at
     * z = 1, so without this term the search would run into the edge of stability and jam there. Near that edge its Hessian is the square of its gradient.
     */
    private void guardDc(double[] x, Grid.Values values, Quadratic result) {
        ErrorModel.Sample sample = grid.sample(0);
        ComplexMatrix weight = sample.blocks
                .g22()
                .times(sample.throughLoop(
                        values.total().matrix(family.outputs(), 0),
                        ComplexMatrix.of(Matrix.identity(family.outputs()))));
        Realization recursion = family.recursion(x);
        double[] slope = Arrays.copyOf(family.slopes(weight, recursion, grid.angle(0)), result.gradient.length);
        if (!family.isLinear()) {
            int n = family.states();
            ComplexMatrix resolvent = family.respond(
                            new Realization(recursion.a(), Matrix.identity(n), Matrix.zeros(0, n), Matrix.zeros(0, n)),
                            grid.angle(0),
                            false)
                    .right();
            for (int r = 0; r < family.free().size(); r++) {
                Family.Entry entry = family.free().get(r);
                slope[x.length - family.free().size() + r] +=
                        entry.row() < n && entry.column() < n ? resolvent.re(entry.column(), entry.row()) : 0;
            }
        }
        RowKernels.add(result.gradient, 0, 1, slope);
        for (int i = 0; i < x.length; i++) {
            RowKernels.add(result.hessian[i], 0, slope[i], slope);
        }
    }

    private static void setRow(double[][] hessian, int index, double[] row) {
        for (int i = 0; i < row.length; i++) {
            hessian[index][i] = row[i];
            hessian[i][index] = row[i];
        }
    }

    /** Between taps j and k the Hessian is Re Σ toeplitz·z^{j−k} + hankel·z^{−j−k}, so 3L sums over the grid give L² entries. */
    private void fillTaps(double[][] hessian, Derivatives local) {
        int entries = family.entries();
        int taps = family.taps();
        double[][] toeplitz = IntStream.range(0, entries * entries)
                .mapToObj(pair -> grid.moments(local.toeplitz.re[pair], local.toeplitz.im[pair]))
                .toArray(double[][]::new);
        for (int e = 0; e < entries; e++) {
            for (int f = e; f < entries; f++) {
                double[] hankel = grid.longMoments(local.hankel.re[e * entries + f], local.hankel.im[e * entries + f]);
                for (int j = 0; j < taps; j++) {
                    for (int k = 0; k < taps; k++) {
                        double value = hankel[j + k]
                                + (k >= j ? toeplitz[e * entries + f][k - j] : toeplitz[f * entries + e][j - k]);
                        hessian[e * taps + j][f * taps + k] = value;
                        if (e != f) {
                            hessian[f * taps + k][e * taps + j] = value;
                        }
                    }
                }
            }
        }
    }

    /** The slopes of K in the free entries of the recursive part, indexed by [entry of K][point][free entry]. */
    private final class Slopes {
        private final int count = family.free().size();
        private final List<Field> byEntry = IntStream.range(0, family.entries())
                .mapToObj(e -> new Field(count == 0 ? 0 : grid.size(), count))
                .toList();

        Slopes(double[] x) {
            if (count == 0) {
                return;
            }
            Realization recursion = family.recursion(x);
            grid.forEach(p -> {
                Family.Response response = family.respond(recursion, grid.angle(p), true);
                for (int e = 0; e < byEntry.size(); e++) {
                    for (int r = 0; r < count; r++) {
                        Complex slope = family.slope(response, grid.angle(p), family.size() - count + r, e);
                        byEntry.get(e).set(p, r, slope.re(), slope.im());
                    }
                }
            });
        }

        /** The gradient in x of Re Σ w_e·K_e over the grid. */
        double[] project(Field w) {
            double[] result = new double[family.size()];
            double[] real = new double[count];
            double[] imaginary = new double[count];
            for (int e = 0; e < byEntry.size(); e++) {
                System.arraycopy(grid.moments(w.re[e], w.im[e]), 0, result, e * family.taps(), family.taps());
                Field slopes = byEntry.get(e);
                RowKernels.accumulate(real, w.re[e], slopes.re, 0, slopes.re.length, 0);
                RowKernels.accumulate(imaginary, w.im[e], slopes.im, 0, slopes.im.length, 0);
            }
            for (int r = 0; r < count; r++) {
                result[result.length - count + r] = real[r] - imaginary[r];
            }
            return result;
        }

        /** The Hessian applied to one slope J, as weights for {@link #project}: conj(toeplitz·J) + hankel·J. */
        Field weighted(Derivatives local, int index) {
            int entries = byEntry.size();
            Field w = new Field(entries, grid.size());
            for (int pair = 0; pair < entries * entries; pair++) {
                Field slopes = byEntry.get(pair % entries);
                for (int p = 0; p < grid.size(); p++) {
                    double re = slopes.re[p][index];
                    double im = slopes.im[p][index];
                    w.re[pair / entries][p] += (local.toeplitz.re[pair][p] + local.hankel.re[pair][p]) * re
                            - (local.toeplitz.im[pair][p] + local.hankel.im[pair][p]) * im;
                    w.im[pair / entries][p] += (local.hankel.re[pair][p] - local.toeplitz.re[pair][p]) * im
                            + (local.hankel.im[pair][p] - local.toeplitz.im[pair][p]) * re;
                }
            }
            return w;
        }
    }
}
