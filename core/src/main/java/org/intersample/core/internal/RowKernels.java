package org.intersample.core.internal;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Dense kernels on arrays of rows. Their inner loops index every array alike, which HotSpot vectorizes; EJML's flat
 * storage prevents that. {@code KernelBenchmark} measures both. Zero coefficients are skipped, so shift registers and block structure come cheap.
 */
public final class RowKernels {
    private static final long PARALLEL_WORK = 8_000_000;

    private static final int PANEL = 64;

    private RowKernels() {}

    /** target[j] += Σ weights[k]·rows[k][j] over k in [from, to), for j from {@code firstColumn} on. */
    public static void accumulate(
            double[] target, double[] weights, double[][] rows, int from, int to, int firstColumn) {
        int held = 0;
        int k0 = 0;
        int k1 = 0;
        int k2 = 0;
        for (int k = from; k < to; k++) {
            if (weights[k] == 0) {
                continue;
            }
            switch (held++) {
                case 0 -> k0 = k;
                case 1 -> k1 = k;
                case 2 -> k2 = k;
                default -> {
                    addFour(
                            target,
                            firstColumn,
                            weights[k0],
                            rows[k0],
                            weights[k1],
                            rows[k1],
                            weights[k2],
                            rows[k2],
                            weights[k],
                            rows[k]);
                    held = 0;
                }
            }
        }
        if (held > 0) {
            add(target, firstColumn, weights[k0], rows[k0]);
        }
        if (held > 1) {
            add(target, firstColumn, weights[k1], rows[k1]);
        }
        if (held > 2) {
            add(target, firstColumn, weights[k2], rows[k2]);
        }
    }

    /** target[j] += weight·row[j] for j from {@code first} on. */
    public static void add(double[] target, int first, double weight, double[] row) {
        for (int j = first; j < target.length; j++) {
            target[j] += weight * row[j];
        }
    }

    private static void addFour(
            double[] target,
            int first,
            double a,
            double[] p,
            double b,
            double[] q,
            double c,
            double[] r,
            double d,
            double[] s) {
        for (int j = first; j < target.length; j++) {
            target[j] += (a * p[j] + b * q[j]) + (c * r[j] + d * s[j]);
        }
    }

    public static void scale(double[] row, double factor) {
        for (int j = 0; j < row.length; j++) {
            row[j] *= factor;
        }
    }

    /** The product; each row is summed in a fixed order, so threads do not change it. */
    public static double[][] product(double[][] left, double[][] right, int columns) {
        double[][] result = new double[left.length][columns];
        // A band of the result against a panel of the right factor stays within the cache.
        IntConsumer band = first -> {
            for (int panel = 0; panel < right.length; panel += PANEL) {
                for (int i = first * PANEL; i < Math.min(left.length, (first + 1) * PANEL); i++) {
                    accumulate(result[i], left[i], right, panel, Math.min(right.length, panel + PANEL), 0);
                }
            }
        };
        int bands = (left.length + PANEL - 1) / PANEL;
        if ((long) left.length * right.length * columns >= PARALLEL_WORK) {
            IntStream.range(0, bands).parallel().forEach(band);
        } else {
            for (int first = 0; first < bands; first++) {
                band.accept(first);
            }
        }
        return result;
    }

    /** Overwrites b with the solution of a·x = b, by LU with partial pivoting; a is destroyed. False if a is singular. */
    public static boolean solve(double[][] a, double[][] b) {
        int n = a.length;
        // Multipliers are stored negated, ready for accumulate.
        for (int k = 0; k < n; k++) {
            int pivot = k;
            for (int i = k + 1; i < n; i++) {
                if (Math.abs(a[i][k]) > Math.abs(a[pivot][k])) {
                    pivot = i;
                }
            }
            if (!(Math.abs(a[pivot][k]) > 0)) {
                return false;
            }
            swap(a, k, pivot);
            swap(b, k, pivot);
            for (int i = k + 1; i < n; i++) {
                a[i][k] /= -a[k][k];
                if (a[i][k] != 0) {
                    add(a[i], k + 1, a[i][k], a[k]);
                }
            }
            accumulate(b[k], a[k], b, 0, k, 0);
        }
        for (int k = n - 1; k >= 0; k--) {
            scale(b[k], -1);
            accumulate(b[k], a[k], b, k + 1, n, 0);
            scale(b[k], -1 / a[k][k]);
        }
        return true;
    }

    /** Overwrites the upper triangle of a symmetric a with R, where a = RᵀR. False if a is not positive definite. */
    public static boolean cholesky(double[][] a) {
        double[] weights = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            for (int k = 0; k < i; k++) {
                weights[k] = -a[k][i];
            }
            accumulate(a[i], weights, a, 0, i, i);
            if (!(a[i][i] > 0) || Double.isInfinite(a[i][i])) {
                return false;
            }
            scale(a[i], 1 / Math.sqrt(a[i][i]));
            Arrays.fill(a[i], 0, i, 0);
        }
        return true;
    }

    /** Overwrites b with R⁻ᵀb for an upper triangular R. */
    public static void solveTransposed(double[][] r, double[][] b) {
        double[] weights = new double[r.length];
        for (int i = 0; i < r.length; i++) {
            for (int k = 0; k < i; k++) {
                weights[k] = -r[k][i];
            }
            accumulate(b[i], weights, b, 0, i, 0);
            scale(b[i], 1 / r[i][i]);
        }
    }

    public static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    public static void swap(double[][] rows, int i, int j) {
        double[] kept = rows[i];
        rows[i] = rows[j];
        rows[j] = kept;
    }
}
