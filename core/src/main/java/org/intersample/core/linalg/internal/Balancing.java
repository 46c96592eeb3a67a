package org.intersample.core.linalg.internal;

import java.util.Arrays;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;

/** Diagonal scalings by powers of two, which add no rounding (Parlett and Reinsch, Numer. Math. 13, 1969). */
public final class Balancing {
    // Any scaling is a valid one, so reaching this limit costs accuracy at worst.
    private static final int MAX_SWEEPS = 100;
    /** In decades. Sweeps that end at all after the longer drift have only run out of range. */
    private static final double UNSETTLED_DRIFT = 6;

    private static final double LONGEST_DRIFT = 40;

    private Balancing() {}

    /** The diagonal s for which diag(s)⁻¹·A·diag(s) has rows and columns of like size. */
    public static double[] scales(Matrix a) {
        return Lapack.balancingScales(a);
    }

    /** The same for a system. B and C count as one more column and row of A's size, so units and gains do not matter. */
    public static double[] scales(Matrix a, Matrix b, Matrix c) {
        return swept(a, b, c, true);
    }

    /**
     * If {@code following}, A's size is taken anew in each sweep. A chain of integrators has no size of its own, and where it is read at several
     * depths that size drifts without end. The sweeps are then made again with the size that it was given.
     */
    private static double[] swept(Matrix a, Matrix b, Matrix c, boolean following) {
        int n = a.rows();
        double[][] size = Matrix.of(n, n, (i, j) -> Math.abs(a.get(i, j))).toArray();
        double[] input = new double[n];
        double[] output = new double[n];
        double[] scales = new double[n];
        for (int i = 0; i < n; i++) {
            input[i] = b.rows(i, i + 1).norm1();
            output[i] = c.columns(i, i + 1).norm1();
            scales[i] = 1;
        }
        double given = typicalRowSum(size);
        double typical = given;
        double inputWeight = share(typical, input);
        double outputWeight = share(typical, output);
        boolean changed = true;
        for (int sweep = 0; sweep < MAX_SWEEPS && changed; sweep++) {
            changed = false;
            if (following && sweep > 0) {
                typical = typicalRowSum(size);
                inputWeight = share(typical, input);
                outputWeight = share(typical, output);
            }
            for (int i = 0; i < n; i++) {
                double row = inputWeight * input[i];
                double column = outputWeight * output[i];
                for (int j = 0; j < n; j++) {
                    row += size[i][j];
                    column += size[j][i];
                }
                double factor = nearestPowerOfTwo(
                        row == 0
                                ? Math.min(1, typical / column)
                                : column == 0 ? Math.max(1, row / typical) : Math.sqrt(row / column));
                if (factor != 1 && column * factor + row / factor < 0.95 * (column + row)) {
                    changed = true;
                    for (int j = 0; j < n; j++) {
                        size[i][j] /= factor;
                        size[j][i] *= factor;
                    }
                    input[i] /= factor;
                    output[i] *= factor;
                    scales[i] *= factor;
                }
            }
        }
        double drift = Math.abs(Math.log10(typical / given));
        if (following && !(drift < (changed ? UNSETTLED_DRIFT : LONGEST_DRIFT))) {
            return swept(a, b, c, false);
        }
        RowKernels.scale(
                scales,
                nearestPowerOfTwo(Math.sqrt(
                        Arrays.stream(input).sum() / Arrays.stream(output).sum())));
        return scales;
    }

    /** diag(s)⁻¹·A·diag(s). */
    public static Matrix apply(Matrix a, double[] scales) {
        return Matrix.of(a.rows(), a.rows(), (i, j) -> a.get(i, j) * (scales[j] / scales[i]));
    }

    /** The power of two nearest to a positive number; 1 for any other. */
    public static double nearestPowerOfTwo(double value) {
        return value > 0 && Double.isFinite(value) ? Math.scalb(1.0, Math.getExponent(value * Math.sqrt(2))) : 1;
    }

    /** The geometric mean of the rows' sums, which one stiff mode does not dominate. */
    private static double typicalRowSum(double[][] size) {
        return Math.exp(Arrays.stream(size)
                .mapToDouble(row -> Arrays.stream(row).sum())
                .filter(sum -> sum > 0)
                .map(Math::log)
                .average()
                .orElse(0));
    }

    private static double share(double total, double[] parts) {
        double sum = Arrays.stream(parts).sum();
        return sum > 0 ? total / sum : 0;
    }
}
