package org.intersample.core.linalg.internal;

import java.util.Arrays;
import java.util.List;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;

/** Real polynomials, highest power first. */
public final class Polynomials {
    private Polynomials() {}

    /** Without leading zeros; empty for the zero polynomial. */
    public static double[] trimmed(double[] p) {
        return Arrays.stream(p).dropWhile(c -> c == 0).toArray();
    }

    public static double[] product(double[] p, double[] q) {
        double[] product = new double[Math.max(0, p.length + q.length - 1)];
        for (int i = 0; i < p.length; i++) {
            for (int j = 0; j < q.length; j++) {
                product[i + j] += p[i] * q[j];
            }
        }
        return product;
    }

    public static double[] sum(double[] p, double[] q) {
        double[] sum = padded(p, Math.max(p.length, q.length));
        RowKernels.add(sum, 0, 1, padded(q, sum.length));
        return sum;
    }

    public static double[] scaled(double[] p, double factor) {
        double[] scaled = p.clone();
        RowKernels.scale(scaled, factor);
        return scaled;
    }

    /** With leading zeros up to the length. */
    public static double[] padded(double[] p, int length) {
        double[] padded = new double[length];
        System.arraycopy(p, 0, padded, length - p.length, p.length);
        return padded;
    }

    /** The monic polynomial with these roots, which must be closed under conjugation. */
    public static double[] fromRoots(List<Complex> roots) {
        double[] p = {1};
        for (Complex root : roots) {
            if (root.im() == 0) {
                p = product(p, new double[] {1, -root.re()});
            } else if (root.im() > 0) {
                p = product(p, new double[] {1, -2 * root.re(), root.re() * root.re() + root.im() * root.im()});
            }
        }
        return p;
    }

    /** The roots, sorted: eigenvalues of the balanced companion matrix. Roots at 0 are exact. */
    public static List<Complex> roots(double[] polynomial) {
        double[] p = trimmed(polynomial);
        return p.length <= 1 ? List.of() : Eigenvalues.of(companion(p));
    }

    /** The companion matrix with the coefficients in its first row. */
    public static Matrix companion(double[] p) {
        return Matrix.of(p.length - 1, p.length - 1, (i, j) -> i == 0 ? 0 - p[j + 1] / p[0] : i == j + 1 ? 1 : 0);
    }
}
