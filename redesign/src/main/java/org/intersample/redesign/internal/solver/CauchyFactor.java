package org.intersample.redesign.internal.solver;

import java.util.Arrays;

/**
 * The Cholesky factor of a {@link TapHessian} in n² steps. In the {@link CosineBasis}, with its eigenvalues μ, a Toeplitz-plus-Hankel matrix C is Cauchy-like:
 *
 * <pre>(μ_k − μ_p)·C_pk = Σ u_p·a_k − a_p·u_k,</pre>
 *
 * with one pair of generators u, a for each end of each entry's taps. Its Schur complements are so too, and elimination updates only the generators
 * (Gohberg, Kailath and Olshevsky, Math. Comp. 64(212), 1995). The blocks in which μ_k = μ_p are carried beside them. One instance serves many
 * matrices in turn, and is not safe to share between threads.
 */
final class CauchyFactor {
    private final int entries;
    private final int size;
    private final CosineBasis basis;
    /** Elimination runs from the last variable to the first, so column k has the k multipliers above its pivot. */
    private final double[][] columns;

    private final double[] pivots;
    /** At the last variable of each block, the last one of the block that was exchanged with it. */
    private final int[] exchanged;

    private final Remainder loaded;
    private final double[] scales;

    /** What is left to eliminate. */
    private final class Remainder {
        final double[] eigenvalues = basis.eigenvalues();
        final double[][] u = new double[2 * entries][];
        final double[][] a = new double[2 * entries][];
        /** blocks[f][p] is C between p and entry f at the same angle. */
        final double[][] blocks = new double[entries][];

        /** The blocks are what the other entries leave of the row sums, which a product gives with less rounding than a formula would. */
        void describe(TapHessian hessian) {
            for (int r = 0; r < u.length; r++) {
                u[r] = basis.ofEdge(r / 2, r % 2 == 1);
                a[r] = basis.coefficients(hessian.edge(r / 2, r % 2 == 1));
            }
            for (int f = 0; f < entries; f++) {
                double[] ones = new double[size];
                for (int p = f; p < size; p += entries) {
                    ones[p] = 1;
                }
                blocks[f] = basis.coefficients(hessian.times(basis.taps(ones)));
            }
            double[] column = new double[size];
            for (int k = entries; k < size; k++) {
                int first = k - k % entries;
                offBlock(k, first, column);
                subtract(blocks[k % entries], 1, column, first);
                for (int f = 0; f < entries; f++) {
                    blocks[f][k] -= sum(column, f, first, entries);
                }
            }
        }

        Remainder copy() {
            Remainder copy = new Remainder();
            Arrays.setAll(copy.u, r -> u[r].clone());
            Arrays.setAll(copy.a, r -> a[r].clone());
            Arrays.setAll(copy.blocks, f -> blocks[f].clone());
            return copy;
        }

        /** The first {@code count} entries of column k. */
        void offBlock(int k, int count, double[] column) {
            setCross(column, a[0][k], u[0], u[0][k], a[0], count);
            for (int r = 1; r < u.length; r++) {
                addCross(column, a[r][k], u[r], u[r][k], a[r], count);
            }
            divideByGaps(column, eigenvalues[k], eigenvalues, count);
        }

        /**
         * Moves the block with the largest diagonal to the one that ends at k, which keeps the generators from growing. One that is
         * not positive comes first, so that a failure costs little.
         */
        int pivotTo(int k) {
            double[] diagonal = blocks[entries - 1];
            int best = k;
            double largest = diagonal[k];
            for (int p = entries - 1; p < k; p += entries) {
                if (diagonal[p] > largest) {
                    largest = diagonal[p];
                    best = p;
                } else if (diagonal[p] <= 0) {
                    best = p;
                    break;
                }
            }
            exchange(eigenvalues, k, best);
            for (double[][] rows : new double[][][] {u, a, blocks}) {
                for (double[] row : rows) {
                    exchange(row, k, best);
                }
            }
            return best;
        }

        /** Writes the multipliers of variable k, and leaves the Schur complement. */
        void eliminate(int k, double pivot, double[] column) {
            int first = k - k % entries;
            offBlock(k, first, column);
            System.arraycopy(blocks[k % entries], first, column, first, k - first);
            double inverse = 1 / pivot;
            for (int p = 0; p < k; p++) {
                column[p] *= inverse;
            }
            for (int r = 0; r < u.length; r++) {
                subtract(u[r], u[r][k], column, k);
                subtract(a[r], a[r][k], column, k);
            }
            if (entries == 1) {
                subtractSquares(blocks[0], pivot, column, k);
                return;
            }
            for (int f = 0; f < entries; f++) {
                for (int block = 0; block + f < k; block += entries) {
                    for (int p = block; p < Math.min(k, block + entries); p++) {
                        blocks[f][p] -= pivot * column[p] * column[block + f];
                    }
                }
            }
        }
    }

    CauchyFactor(int taps, int entries) {
        this.entries = entries;
        this.size = taps * entries;
        this.basis = new CosineBasis(taps, entries);
        this.columns = new double[size][];
        Arrays.setAll(columns, double[]::new);
        this.pivots = new double[size];
        this.exchanged = new int[size];
        this.loaded = new Remainder();
        this.scales = new double[entries];
    }

    /** Takes in the next matrix. */
    void load(TapHessian hessian) {
        loaded.describe(hessian);
        Arrays.setAll(scales, hessian::scale);
    }

    /** Factors the loaded Hessian with damping·{@link TapHessian#scale} added to its diagonal. False if that is not positive definite, as far as rounding shows. */
    boolean factor(double damping) {
        Remainder rest = loaded.copy();
        for (int p = 0; p < size; p++) {
            double scale = scales[p % entries];
            rest.blocks[p % entries][p] += scale == 0 ? 1 : damping * scale;
        }
        for (int k = size - 1; k >= 0; k--) {
            exchanged[k] = k % entries == entries - 1 ? rest.pivotTo(k) : k;
            pivots[k] = rest.blocks[k % entries][k];
            if (!(pivots[k] > 0) || Double.isInfinite(pivots[k])) {
                return false;
            }
            rest.eliminate(k, pivots[k], columns[k]);
        }
        return true;
    }

    /** R⁻ᵀx for the taps at the start of x, where RᵀR is the matrix. */
    double[] whiten(double[] x) {
        double[] y = basis.coefficients(x);
        for (int k = size - 1; k >= 0; k--) {
            exchange(y, k, exchanged[k]);
            subtract(y, y[k], columns[k], k);
            y[k] /= Math.sqrt(pivots[k]);
        }
        return y;
    }

    /** R⁻¹y. */
    double[] colour(double[] y) {
        double[] x = new double[size];
        for (int k = 0; k < size; k++) {
            x[k] = y[k] / Math.sqrt(pivots[k]) - dot(columns[k], x);
            exchange(x, k, exchanged[k]);
        }
        return basis.taps(x);
    }

    /** Exchanges the blocks that end at two variables. */
    private void exchange(double[] row, int k, int other) {
        for (int e = 0; e < entries && k != other; e++) {
            double kept = row[k - e];
            row[k - e] = row[other - e];
            row[other - e] = kept;
        }
    }

    // Each of these loops has a method of its own, so that HotSpot vectorizes it.

    private static void setCross(double[] target, double first, double[] x, double second, double[] y, int count) {
        for (int p = 0; p < count; p++) {
            target[p] = first * x[p] - second * y[p];
        }
    }

    private static void addCross(double[] target, double first, double[] x, double second, double[] y, int count) {
        for (int p = 0; p < count; p++) {
            target[p] += first * x[p] - second * y[p];
        }
    }

    private static void divideByGaps(double[] target, double own, double[] others, int count) {
        for (int p = 0; p < count; p++) {
            target[p] /= own - others[p];
        }
    }

    private static void subtract(double[] target, double weight, double[] x, int count) {
        for (int p = 0; p < count; p++) {
            target[p] -= weight * x[p];
        }
    }

    private static void subtractSquares(double[] target, double weight, double[] x, int count) {
        for (int p = 0; p < count; p++) {
            target[p] -= weight * x[p] * x[p];
        }
    }

    /** Four terms at a time, so that few additions wait for the one before. */
    private static double sum(double[] x, int from, int to, int stride) {
        double sum = 0;
        int p = from;
        for (; p + 3 * stride < to; p += 4 * stride) {
            sum += (x[p] + x[p + stride]) + (x[p + 2 * stride] + x[p + 3 * stride]);
        }
        for (; p < to; p += stride) {
            sum += x[p];
        }
        return sum;
    }

    /** Likewise, over the length of x. */
    private static double dot(double[] x, double[] y) {
        double sum = 0;
        int p = 0;
        for (; p < x.length - 3; p += 4) {
            sum += (x[p] * y[p] + x[p + 1] * y[p + 1]) + (x[p + 2] * y[p + 2] + x[p + 3] * y[p + 3]);
        }
        for (; p < x.length; p++) {
            sum += x[p] * y[p];
        }
        return sum;
    }
}
