package org.intersample.core.linalg.internal;

import java.util.ArrayList;
import java.util.List;
import org.intersample.core.internal.GramTridiagonal;
import org.intersample.core.linalg.ComplexMatrix;

/**
 * The eigenvalues of DᴴD for a small complex D, in no particular order, and some rows in the basis of its eigenvectors V.
 *
 * @param turned the given rows times V
 */
public record RightSingularVectors(ComplexMatrix turned, List<Double> squares) {
    /**
     * The identity as the rows gives V itself. A few rows cost far less.
     *
     * @throws org.intersample.core.NoSolutionException if D is not finite
     */
    public static RightSingularVectors of(ComplexMatrix d, ComplexMatrix rows) {
        int n = d.columns();
        double[] re = new double[d.rows() * n];
        double[] im = new double[re.length];
        for (int k = 0; k < re.length; k++) {
            re[k] = d.re(k / n, k % n);
            im[k] = d.im(k / n, k % n);
        }
        double[][] rowsRe = new double[rows.rows()][n];
        double[][] rowsIm = new double[rows.rows()][n];
        for (int i = 0; i < rowsRe.length; i++) {
            for (int j = 0; j < n; j++) {
                rowsRe[i][j] = rows.re(i, j);
                rowsIm[i][j] = rows.im(i, j);
            }
        }
        List<Double> squares = new ArrayList<>(n);
        for (double square : new GramTridiagonal(n, re, im, rowsRe, rowsIm).diagonalize()) {
            squares.add(square);
        }
        double[] turnedRe = new double[rowsRe.length * n];
        double[] turnedIm = new double[turnedRe.length];
        for (int i = 0; i < rowsRe.length; i++) {
            System.arraycopy(rowsRe[i], 0, turnedRe, i * n, n);
            System.arraycopy(rowsIm[i], 0, turnedIm, i * n, n);
        }
        return new RightSingularVectors(ComplexMatrix.of(rowsRe.length, n, turnedRe, turnedIm), squares);
    }
}
