package org.intersample.core.linalg.internal;

import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;

/** Square roots of small Hermitian matrices. */
public final class Hermitian {
    /** A pivot below this share of its diagonal entry is rounding. */
    private static final double NOISE = 1e-15;

    private Hermitian() {}

    /**
     * An upper triangular R with RᴴR = A, for a semidefinite A: Cholesky's factor (Higham, Accuracy and Stability of Numerical Algorithms,
     * chapter 10). A pivot that rounding has made negative or tiny gives a row of zeros, so it never fails.
     */
    public static ComplexMatrix root(ComplexMatrix a) {
        int n = a.rows();
        double[] re = new double[n * n];
        double[] im = new double[n * n];
        double[] left = new double[n];
        for (int i = 0; i < n; i++) {
            left[i] = a.re(i, i);
        }
        for (int i = 0; i < n; i++) {
            if (!(left[i] > NOISE * Math.abs(a.re(i, i)))) {
                continue;
            }
            double pivot = Math.sqrt(left[i]);
            re[i * n + i] = pivot;
            for (int j = i + 1; j < n; j++) {
                Complex entry = a.get(i, j);
                for (int k = 0; k < i; k++) {
                    entry = entry.minus(new Complex(re[k * n + i], -im[k * n + i])
                            .times(new Complex(re[k * n + j], im[k * n + j])));
                }
                // No entry of a semidefinite factor exceeds the root of what is left of its diagonal.
                double scale =
                        Math.min(1 / pivot, Math.sqrt(Math.max(0, left[j])) / Math.max(entry.abs(), Double.MIN_NORMAL));
                re[i * n + j] = scale * entry.re();
                im[i * n + j] = scale * entry.im();
                left[j] -= re[i * n + j] * re[i * n + j] + im[i * n + j] * im[i * n + j];
            }
        }
        return ComplexMatrix.of(n, n, re, im);
    }

    /** R⁻¹ for RᴴR = A + floor·I. The floor is raised to the rounding of A where it lies below that, so R is regular. */
    public static ComplexMatrix inverseRoot(ComplexMatrix a, double floor) {
        int n = a.rows();
        Matrix raised = Matrix.of(n, n, (i, j) -> i == j ? Math.max(floor, 10 * n * NOISE * a.re(i, i)) : 0);
        return root(a.plus(ComplexMatrix.of(raised))).solve(ComplexMatrix.of(Matrix.identity(n)));
    }

    /** AᴴA. */
    public static ComplexMatrix gram(ComplexMatrix a) {
        return a.adjoint().times(a);
    }
}
