package org.intersample.core.linalg.internal;

import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;

/**
 * The matrix exponential by scaling and squaring a Taylor polynomial (Moler and Van Loan, SIAM Review 45(1), 2003).
 * The squaring carries each diagonal entry both as it is and minus one, so that a stiff matrix loses neither its
 * slow modes nor its decayed ones.
 */
public final class Exponential {
    private static final int BLOCK = 5;
    private static final int BLOCKS = 5;

    private Exponential() {}

    public static Matrix of(Matrix a) {
        return compute(a, false);
    }

    /** exp(A) − I, accurate for small A. */
    public static Matrix minusIdentity(Matrix a) {
        return compute(a, true);
    }

    /** The least k ≥ 0 with norm/2ᵏ ≤ ½. */
    public static int halvings(double norm) {
        if (!Double.isFinite(norm)) {
            throw overflow();
        }
        return Math.max(0, Math.getExponent(norm) + 2);
    }

    /** ∫₀ᵗ e^{Aτ}·Q·e^{Aᵀτ} dτ for a symmetric Q: Van Loan's block exponential (IEEE TAC 23(3), 1978) on a short step, then doubling. */
    public static Matrix gramian(Matrix a, Matrix q, double time) {
        int n = a.rows();
        int halvings = halvings(a.norm1() * time);
        double step = Math.scalb(time, -halvings);
        Matrix block = taylor(
                Matrix.blocks(a, q, Matrix.zeros(n, n), a.transpose().times(-1)).times(step));
        Matrix change = block.block(0, n, 0, n);
        Matrix sum = block.block(0, n, n, 2 * n)
                .times(change.plus(Matrix.identity(n)).transpose());
        for (int k = 0; k < halvings; k++) {
            Matrix flow = change.plus(Matrix.identity(n));
            sum = sum.plus(flow.times(sum).times(flow.transpose()));
            change = change.times(change).plus(change.times(2));
        }
        return Symmetric.part(sum);
    }

    private static Matrix compute(Matrix a, boolean minusIdentity) {
        int n = a.rows();
        int halvings = halvings(
                Math.min(a.norm1(), Balancing.apply(a, Balancing.scales(a)).norm1()));
        double[][] off = taylor(a.times(Math.scalb(1.0, -halvings))).toArray();
        double[] change = new double[n];
        double[] diagonal = new double[n];
        for (int i = 0; i < n; i++) {
            change[i] = off[i][i];
            diagonal[i] = 1 + change[i];
            off[i][i] = 0;
        }
        for (int k = 0; k < halvings; k++) {
            off = square(off, diagonal, change);
        }
        for (int i = 0; i < n; i++) {
            off[i][i] = minusIdentity ? change[i] : diagonal[i];
        }
        Matrix result = Matrix.of(off);
        if (!result.isFinite()) {
            throw overflow();
        }
        return result;
    }

    private static double[][] square(double[][] off, double[] diagonal, double[] change) {
        int n = off.length;
        double[][] next = RowKernels.product(off, off, n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                next[i][j] += (diagonal[i] + diagonal[j]) * off[i][j];
            }
        }
        for (int i = 0; i < n; i++) {
            change[i] = change[i] * (diagonal[i] + 1) + next[i][i];
            if (Math.abs(change[i]) < 0.5) {
                diagonal[i] = 1 + change[i];
            } else {
                diagonal[i] = diagonal[i] * diagonal[i] + next[i][i];
                change[i] = diagonal[i] - 1;
            }
            next[i][i] = 0;
        }
        return next;
    }

    /** Σ Xᵏ/k! for k = 1…25 (Paterson and Stockmeyer). The length is fixed: a test on the norm would drop small entries that matter. */
    private static Matrix taylor(Matrix x) {
        Matrix[] powers = new Matrix[BLOCK];
        powers[0] = x;
        for (int k = 1; k < BLOCK; k++) {
            powers[k] = powers[k - 1].times(x);
        }
        double[] coefficients = new double[BLOCK * BLOCKS];
        coefficients[0] = 1;
        for (int k = 1; k < coefficients.length; k++) {
            coefficients[k] = coefficients[k - 1] / (k + 1);
        }
        Matrix sum = Matrix.zeros(x.rows(), x.rows());
        for (int block = BLOCKS - 1; block >= 0; block--) {
            sum = sum.times(powers[BLOCK - 1]);
            for (int k = BLOCK - 1; k >= 0; k--) {
                sum = sum.plus(powers[k].times(coefficients[block * BLOCK + k]));
            }
        }
        return sum;
    }

    private static NoSolutionException overflow() {
        return new NoSolutionException(
                "a matrix exponential overflowed: an unstable mode grows too much in one period; shorten the period");
    }
}
