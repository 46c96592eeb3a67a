package org.intersample.core.internal;

/** Complex kernels on split real and imaginary arrays. EJML has no banded complex solver. */
public final class ComplexKernels {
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
}
