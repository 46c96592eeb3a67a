package org.intersample.core.linalg.internal;

import java.util.ArrayList;
import java.util.List;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.ComplexMatrix;

/**
 * The eigenvectors and eigenvalues of D*D for a small complex D, by one-sided Jacobi rotations (Hestenes, J. SIAM 6(1), 1958).
 * The values come in no particular order, and are accurate to the rounding of the largest.
 */
public record RightSingularVectors(ComplexMatrix vectors, List<Double> squares) {
    private static final int MAX_SWEEPS = 60;

    /** Two columns count as orthogonal below this share of ‖D‖², where a rotation would only move rounding. */
    private static final double ORTHOGONAL = 1e-14;

    /**
     * Decomposes D.
     *
     * @throws NoSolutionException if the rotations do not settle within the limit of sweeps
     */
    public static RightSingularVectors of(ComplexMatrix d) {
        int rows = d.rows();
        int n = d.columns();
        // Column j of [D; I].
        double[][] re = new double[n][rows + n];
        double[][] im = new double[n][rows + n];
        double total = 0;
        for (int j = 0; j < n; j++) {
            for (int i = 0; i < rows; i++) {
                re[j][i] = d.re(i, j);
                im[j][i] = d.im(i, j);
                total += re[j][i] * re[j][i] + im[j][i] * im[j][i];
            }
            re[j][rows + j] = 1;
        }
        boolean turned = true;
        for (int sweep = 0; turned; sweep++) {
            if (sweep == MAX_SWEEPS) {
                throw new NoSolutionException(
                        "a singular value decomposition did not converge in " + MAX_SWEEPS + " sweeps");
            }
            turned = false;
            for (int p = 0; p < n; p++) {
                for (int q = p + 1; q < n; q++) {
                    turned |= rotate(re[p], im[p], re[q], im[q], rows, ORTHOGONAL * total);
                }
            }
        }
        double[] vectorsRe = new double[n * n];
        double[] vectorsIm = new double[n * n];
        List<Double> squares = new ArrayList<>();
        for (int j = 0; j < n; j++) {
            double square = 0;
            for (int i = 0; i < rows; i++) {
                square += re[j][i] * re[j][i] + im[j][i] * im[j][i];
            }
            squares.add(square);
            for (int i = 0; i < n; i++) {
                vectorsRe[i * n + j] = re[j][rows + i];
                vectorsIm[i * n + j] = im[j][rows + i];
            }
        }
        return new RightSingularVectors(ComplexMatrix.of(n, n, vectorsRe, vectorsIm), squares);
    }

    /** Makes the first {@code rows} entries of two columns orthogonal; false if they are already. */
    private static boolean rotate(double[] pRe, double[] pIm, double[] qRe, double[] qIm, int rows, double negligible) {
        double difference = 0;
        double overlapRe = 0;
        double overlapIm = 0;
        for (int i = 0; i < rows; i++) {
            difference += qRe[i] * qRe[i] + qIm[i] * qIm[i] - pRe[i] * pRe[i] - pIm[i] * pIm[i];
            overlapRe += pRe[i] * qRe[i] + pIm[i] * qIm[i];
            overlapIm += pRe[i] * qIm[i] - pIm[i] * qRe[i];
        }
        double overlap = Math.sqrt(overlapRe * overlapRe + overlapIm * overlapIm);
        if (!(overlap > negligible)) {
            return false;
        }
        double ratio = difference / (2 * overlap);
        double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
        double cosine = 1 / Math.sqrt(1 + tangent * tangent);
        double sineRe = cosine * tangent * overlapRe / overlap;
        double sineIm = cosine * tangent * overlapIm / overlap;
        for (int i = 0; i < pRe.length; i++) {
            double a = pRe[i];
            double b = pIm[i];
            pRe[i] = cosine * a - sineRe * qRe[i] - sineIm * qIm[i];
            pIm[i] = cosine * b - sineRe * qIm[i] + sineIm * qRe[i];
            qRe[i] = cosine * qRe[i] + sineRe * a - sineIm * b;
            qIm[i] = cosine * qIm[i] + sineRe * b + sineIm * a;
        }
        return true;
    }
}
