package org.intersample.redesign.internal.structure;

import java.util.Arrays;
import java.util.List;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;

/**
 * C(sI − H)⁻¹B for an upper Hessenberg H at many points s at once. This is Gaussian elimination by columns, from the last to the
 * first, so only one is held at a time, and every inner loop runs over the points. There is no pivoting: digits are lost
 * at a point next to an eigenvalue of a trailing block of H, and exactly on one the result is NaN, which the solvers take for an infeasible step.
 */
public final class GridResponse {
    private final Realization model;
    private final double[] pointRe;
    private final double[] pointIm;
    private final int points;
    /** (sI − H)⁻¹B, with row i·inputs + j for state i and input j. */
    private final ComplexRows right;

    private final Lazy<ComplexRows> left;
    private double logDeterminant;

    /** The first row of {@code at} holds the points. */
    public GridResponse(Realization model, ComplexRows at) {
        this.model = model;
        this.pointRe = at.re[0];
        this.pointIm = at.im[0];
        this.points = pointRe.length;
        int n = model.order();
        this.right = solve(model.a(), model.b());
        // The transpose is Hessenberg too, once its states are reversed.
        this.left = new Lazy<>(() -> solve(
                Matrix.of(n, n, (i, j) -> model.a().get(n - 1 - j, n - 1 - i)),
                Matrix.of(n, model.outputs(), (i, j) -> model.c().get(j, n - 1 - i))));
    }

    /** log|det(sI − H)| at the first point. */
    public double logDeterminant() {
        return logDeterminant;
    }

    /** The response, with one row for each entry of it. */
    public ComplexRows values() {
        int inputs = model.inputs();
        ComplexRows values = new ComplexRows(model.outputs() * inputs, points);
        for (int entry = 0; entry < values.re.length; entry++) {
            for (int i = 0; i < model.order(); i++) {
                double weight = model.c().get(entry / inputs, i);
                RowKernels.add(values.re[entry], 0, weight, right.re[i * inputs + entry % inputs]);
                RowKernels.add(values.im[entry], 0, weight, right.im[i * inputs + entry % inputs]);
            }
        }
        return values;
    }

    /**
     * The derivatives of one entry of the response, with one row for each position in [H, B; C, 0]. A change at (i, j) adds
     * [C(sI − H)⁻¹, I][:, i] · [(sI − H)⁻¹B; I][j, :].
     */
    public ComplexRows slopes(int entry, List<ControllerStructure.Position> positions) {
        int n = model.order();
        int output = entry / model.inputs();
        int input = entry % model.inputs();
        ComplexRows slopes = new ComplexRows(positions.size(), points);
        for (int r = 0; r < positions.size(); r++) {
            int row = positions.get(r).row();
            int column = positions.get(r).column();
            if ((row >= n && row - n != output) || (column >= n && column - n != input)) {
                continue;
            }
            int before = (n - 1 - row) * model.outputs() + output;
            int after = column * model.inputs() + input;
            if (row >= n || column >= n) {
                ComplexRows factor = row >= n ? right : left.get();
                slopes.re[r] = factor.re[row >= n ? after : before];
                slopes.im[r] = factor.im[row >= n ? after : before];
            } else {
                addProduct(
                        slopes.re[r],
                        slopes.im[r],
                        1,
                        left.get().re[before],
                        left.get().im[before],
                        right.re[after],
                        right.im[after]);
            }
        }
        return slopes;
    }

    private ComplexRows solve(Matrix h, Matrix side) {
        int n = h.rows();
        int width = side.columns();
        ComplexRows x = new ComplexRows(n * width, points);
        for (int row = 0; row < n * width; row++) {
            Arrays.fill(x.re[row], side.get(row / width, row % width));
        }
        ComplexRows column = new ComplexRows(n, points);
        ComplexRows multipliers = new ComplexRows(n, points);
        double determinant = 0;
        for (int k = n - 1; k >= 0; k--) {
            // Column k of sI − H, less the multiple of column k + 1 that clears its subdiagonal entry.
            boolean coupled = k + 1 < n && h.get(k + 1, k) != 0;
            for (int i = 0; i <= k; i++) {
                if (coupled) {
                    multiply(column.re[i], column.im[i], multipliers.re[k + 1], multipliers.im[k + 1], -h.get(i, k));
                } else {
                    Arrays.fill(column.re[i], -h.get(i, k));
                    Arrays.fill(column.im[i], 0);
                }
            }
            RowKernels.add(column.re[k], 0, 1, pointRe);
            RowKernels.add(column.im[k], 0, 1, pointIm);
            determinant += Math.log(Math.hypot(column.re[k][0], column.im[k][0]));
            invert(column.re[k], column.im[k]);
            for (int j = 0; j < width; j++) {
                int solved = k * width + j;
                multiply(x.re[solved], x.im[solved], column.re[k], column.im[k], 0);
                for (int i = 0; i < k; i++) {
                    if (coupled || h.get(i, k) != 0) {
                        addProduct(
                                x.re[i * width + j],
                                x.im[i * width + j],
                                -1,
                                column.re[i],
                                column.im[i],
                                x.re[solved],
                                x.im[solved]);
                    }
                }
            }
            if (k > 0) {
                RowKernels.add(multipliers.re[k], 0, h.get(k, k - 1), column.re[k]);
                RowKernels.add(multipliers.im[k], 0, h.get(k, k - 1), column.im[k]);
            }
        }
        // Undoes the column operations.
        for (int row = width; row < n * width; row++) {
            int k = row / width;
            if (h.get(k, k - 1) != 0) {
                addProduct(
                        x.re[row],
                        x.im[row],
                        1,
                        multipliers.re[k],
                        multipliers.im[k],
                        x.re[row - width],
                        x.im[row - width]);
            }
        }
        logDeterminant = determinant;
        return x;
    }

    /** value ← value·factor + constant, at every point. */
    public static void multiply(double[] re, double[] im, double[] factorRe, double[] factorIm, double constant) {
        for (int p = 0; p < re.length; p++) {
            double real = re[p] * factorRe[p] - im[p] * factorIm[p] + constant;
            im[p] = re[p] * factorIm[p] + im[p] * factorRe[p];
            re[p] = real;
        }
    }

    private static void addProduct(
            double[] re, double[] im, double sign, double[] aRe, double[] aIm, double[] bRe, double[] bIm) {
        for (int p = 0; p < re.length; p++) {
            re[p] += sign * (aRe[p] * bRe[p] - aIm[p] * bIm[p]);
            im[p] += sign * (aRe[p] * bIm[p] + aIm[p] * bRe[p]);
        }
    }

    private static void invert(double[] re, double[] im) {
        for (int p = 0; p < re.length; p++) {
            double scale = 1 / (re[p] * re[p] + im[p] * im[p]);
            re[p] *= scale;
            im[p] *= -scale;
        }
    }
}
