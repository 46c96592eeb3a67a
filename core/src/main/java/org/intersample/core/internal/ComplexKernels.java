package org.intersample.core.internal;

import org.intersample.core.NoSolutionException;

/** Complex kernels on split real and imaginary arrays. EJML has no banded complex solver and no complex SVD. */
public final class ComplexKernels {
    private static final int MAX_LAGUERRE_STEPS = 100;

    private ComplexKernels() {}

    /**
     * Solves the system whose augmented rows [M | b] are given, by elimination with partial pivoting. The solution replaces b.
     *
     * @param subdiagonals how many diagonals of M below the main one are not zero
     * @return false if M is singular
     */
    public static boolean solve(double[][] re, double[][] im, int subdiagonals) {
        if (!triangularize(re, im, subdiagonals)) {
            return false;
        }
        substituteBack(re, im);
        return true;
    }

    /**
     * For augmented rows [M | b] as in {@link #solve}, turns each further row [c | d] into one that ends in d − c·M⁻¹·b. It
     * eliminates along the rows, which vectorizes, where back substitution does not.
     */
    public static boolean complement(
            double[][] re, double[][] im, int subdiagonals, double[][] furtherRe, double[][] furtherIm) {
        if (!triangularize(re, im, subdiagonals)) {
            return false;
        }
        for (int k = 0; k < re.length; k++) {
            for (int i = 0; i < furtherRe.length; i++) {
                eliminate(furtherRe[i], furtherIm[i], re[k], im[k], k);
            }
        }
        return true;
    }

    /** Clears column k of a row by the pivot row, whose entry there is the pivot's reciprocal. */
    private static void eliminate(double[] re, double[] im, double[] pivotRe, double[] pivotIm, int k) {
        double a = re[k] * pivotRe[k] - im[k] * pivotIm[k];
        double b = re[k] * pivotIm[k] + im[k] * pivotRe[k];
        for (int j = k + 1; j < re.length; j++) {
            double c = pivotRe[j];
            double d = pivotIm[j];
            re[j] -= a * c - b * d;
            im[j] -= a * d + b * c;
        }
    }

    private static boolean triangularize(double[][] re, double[][] im, int subdiagonals) {
        int n = re.length;
        for (int k = 0; k < n; k++) {
            int last = Math.min(n - 1, k + subdiagonals);
            int pivot = k;
            for (int i = k + 1; i <= last; i++) {
                if (Math.abs(re[i][k]) + Math.abs(im[i][k]) > Math.abs(re[pivot][k]) + Math.abs(im[pivot][k])) {
                    pivot = i;
                }
            }
            RowKernels.swap(re, k, pivot);
            RowKernels.swap(im, k, pivot);
            double size = Math.abs(re[k][k]) + Math.abs(im[k][k]);
            if (!(size > 0)) {
                return false;
            }
            double a = re[k][k] / size;
            double b = im[k][k] / size;
            double scale = 1 / (size * (a * a + b * b));
            // The diagonal keeps the pivot's reciprocal.
            re[k][k] = a * scale;
            im[k][k] = -b * scale;
            for (int i = k + 1; i <= last; i++) {
                eliminate(re[i], im[i], re[k], im[k], k);
            }
        }
        return true;
    }

    private static void substituteBack(double[][] re, double[][] im) {
        int n = re.length;
        double[] xRe = new double[n];
        double[] xIm = new double[n];
        for (int column = n; n > 0 && column < re[0].length; column++) {
            for (int k = n - 1; k >= 0; k--) {
                double[] rowRe = re[k];
                double[] rowIm = im[k];
                double a = rowRe[column];
                double b = rowIm[column];
                for (int j = k + 1; j < n; j++) {
                    a -= rowRe[j] * xRe[j] - rowIm[j] * xIm[j];
                    b -= rowRe[j] * xIm[j] + rowIm[j] * xRe[j];
                }
                xRe[k] = a * rowRe[k] - b * rowIm[k];
                xIm[k] = a * rowIm[k] + b * rowRe[k];
                rowRe[column] = xRe[k];
                rowIm[column] = xIm[k];
            }
        }
    }

    /** σ̄ of a matrix listed row by row, from the tridiagonal form of its Gram matrix (Golub and Van Loan, Matrix Computations, section 8.3). */
    public static double largestSingularValue(int rows, int n, double[] re, double[] im) {
        double size = 0;
        for (int k = 0; k < re.length; k++) {
            size += Math.abs(re[k]) + Math.abs(im[k]);
        }
        if (!Double.isFinite(size)) {
            return Double.POSITIVE_INFINITY;
        }
        if (size < Double.MIN_NORMAL) {
            return size;
        }
        double[] gramRe = new double[n * n];
        double[] gramIm = new double[n * n];
        double scale = 1 / size;
        for (int k = 0; k < rows; k++) {
            for (int i = 0; i < n; i++) {
                double a = re[k * n + i] * scale;
                double b = -im[k * n + i] * scale;
                for (int j = 0; j < n; j++) {
                    double c = re[k * n + j] * scale;
                    double d = im[k * n + j] * scale;
                    gramRe[i * n + j] += a * c - b * d;
                    gramIm[i * n + j] += a * d + b * c;
                }
            }
        }
        double[] diagonal = new double[n];
        double[] squaredOff = new double[n];
        tridiagonalize(n, gramRe, gramIm, diagonal, squaredOff);
        return size * Math.sqrt(largestEigenvalue(diagonal, squaredOff));
    }

    private static void tridiagonalize(int n, double[] re, double[] im, double[] diagonal, double[] squaredOff) {
        double[] vRe = new double[n];
        double[] vIm = new double[n];
        double[] pRe = new double[n];
        double[] pIm = new double[n];
        for (int k = 0; k < n; k++) {
            diagonal[k] = re[k * n + k];
            for (int i = k + 1; i < n; i++) {
                vRe[i] = re[i * n + k];
                vIm[i] = im[i * n + k];
                squaredOff[k] += vRe[i] * vRe[i] + vIm[i] * vIm[i];
            }
            if (k >= n - 2 || squaredOff[k] < 1e-100) {
                continue;
            }
            double norm = Math.sqrt(squaredOff[k]);
            double head = Math.sqrt(vRe[k + 1] * vRe[k + 1] + vIm[k + 1] * vIm[k + 1]);
            if (head < 1e-120) {
                vRe[k + 1] = norm;
            } else {
                vRe[k + 1] *= 1 + norm / head;
                vIm[k + 1] *= 1 + norm / head;
            }
            double beta = 1 / (norm * (norm + head));
            // A ← A − v·p* − p·v*, with p = βAv − (β²/2)(v*Av)v.
            double overlap = 0;
            for (int i = k + 1; i < n; i++) {
                double a = 0;
                double b = 0;
                for (int j = k + 1; j < n; j++) {
                    a += re[i * n + j] * vRe[j] - im[i * n + j] * vIm[j];
                    b += re[i * n + j] * vIm[j] + im[i * n + j] * vRe[j];
                }
                pRe[i] = beta * a;
                pIm[i] = beta * b;
                overlap += vRe[i] * pRe[i] + vIm[i] * pIm[i];
            }
            for (int i = k + 1; i < n; i++) {
                pRe[i] -= beta * overlap / 2 * vRe[i];
                pIm[i] -= beta * overlap / 2 * vIm[i];
            }
            for (int i = k + 1; i < n; i++) {
                for (int j = k + 1; j < n; j++) {
                    re[i * n + j] -= vRe[i] * pRe[j] + vIm[i] * pIm[j] + pRe[i] * vRe[j] + pIm[i] * vIm[j];
                    im[i * n + j] -= vIm[i] * pRe[j] - vRe[i] * pIm[j] + pIm[i] * vRe[j] - pRe[i] * vIm[j];
                }
            }
        }
    }

    /** Laguerre's iteration from above, which falls monotonically because every root is real. */
    private static double largestEigenvalue(double[] diagonal, double[] squaredOff) {
        int n = diagonal.length;
        double x = 0;
        for (int i = 0; i < n; i++) {
            x = Math.max(x, diagonal[i] + Math.sqrt(squaredOff[i]) + (i > 0 ? Math.sqrt(squaredOff[i - 1]) : 0));
        }
        for (int iteration = 0; iteration < MAX_LAGUERRE_STEPS; iteration++) {
            // With pivots q of xI − T: first = Σ1/(x−λ) = Σq′/q and second = Σ1/(x−λ)² = Σ(q′/q)² − q″/q.
            double pivot = 1;
            double slope = 0;
            double curvature = 0;
            double first = 0;
            double second = 0;
            for (int i = 0; i < n; i++) {
                double coupling = i > 0 ? squaredOff[i - 1] / pivot : 0;
                pivot = x - diagonal[i] - coupling;
                if (!(pivot > 0)) {
                    return x;
                }
                curvature = coupling * (curvature - 2 * slope * slope) / pivot;
                slope = (1 + coupling * slope) / pivot;
                first += slope;
                second += slope * slope - curvature;
            }
            double step = n / (first + Math.sqrt(Math.max(0, (n - 1) * (n * second - first * first))));
            if (!(step > 4e-16 * x)) {
                return x;
            }
            x -= step;
        }
        throw new NoSolutionException(
                "the largest singular value did not converge in " + MAX_LAGUERRE_STEPS + " steps");
    }
}
