package org.intersample.redesign.internal.solver;

import java.util.List;
import org.intersample.redesign.internal.structure.ComplexRows;
import org.intersample.redesign.internal.structure.ControllerStructure;
import org.intersample.redesign.internal.structure.GridResponse;

/** Carries {@link Derivatives} in the values of K at the points over to derivatives in the structure's vector x. */
final class ChainRule {
    private final ControllerStructure structure;
    private final ConstraintGrid grid;
    /** For each entry of K, its slopes in the free positions of the recursive part. */
    private final List<ComplexRows> slopes;

    ChainRule(ControllerStructure structure, ConstraintGrid grid, GridResponse response) {
        this.structure = structure;
        this.grid = grid;
        this.slopes = structure.slopes(response);
    }

    /** The first {@code count} entries, and at least the taps, of the gradient in x of Re Σ w_e·K_e over the grid. */
    double[] project(ComplexRows w, int count) {
        int taps = structure.taps();
        int tapCount = slopes.size() * taps;
        double[] result = new double[count];
        for (int e = 0; e < slopes.size(); e++) {
            System.arraycopy(grid.sums().moments(w.re[e], w.im[e]), 0, result, e * taps, taps);
            for (int r = 0; r < count - tapCount; r++) {
                result[tapCount + r] += realProduct(w.re[e], w.im[e], slopes.get(e).re[r], slopes.get(e).im[r]);
            }
        }
        return result;
    }

    /** Re Σ a·b. Two sums, so that each addition need not wait for the one before. */
    private static double realProduct(double[] aRe, double[] aIm, double[] bRe, double[] bIm) {
        double real = 0;
        double imaginary = 0;
        for (int p = 0; p < aRe.length; p++) {
            real += aRe[p] * bRe[p];
            imaginary += aIm[p] * bIm[p];
        }
        return real - imaginary;
    }

    /** The Hessian applied to the slope J of one free position, as weights for {@link #project}: conj(toeplitz·J) + hankel·J. */
    ComplexRows weighted(Derivatives local, int position) {
        int entries = slopes.size();
        ComplexRows w = new ComplexRows(entries, grid.size());
        for (int pair = 0; pair < entries * entries; pair++) {
            double[] re = slopes.get(pair % entries).re[position];
            double[] im = slopes.get(pair % entries).im[position];
            double[] toeplitzRe = local.toeplitz.re[pair];
            double[] toeplitzIm = local.toeplitz.im[pair];
            double[] hankelRe = local.hankel.re[pair];
            double[] hankelIm = local.hankel.im[pair];
            double[] sumRe = w.re[pair / entries];
            double[] sumIm = w.im[pair / entries];
            for (int p = 0; p < re.length; p++) {
                sumRe[p] += (toeplitzRe[p] + hankelRe[p]) * re[p] - (toeplitzIm[p] + hankelIm[p]) * im[p];
                sumIm[p] += (hankelRe[p] - toeplitzRe[p]) * im[p] + (hankelIm[p] - toeplitzIm[p]) * re[p];
            }
        }
        return w;
    }

    /** Between taps j and k the Hessian is Re Σ toeplitz·z^{j−k} + hankel·z^{−j−k}, so 3L sums over the grid give L² entries. */
    void fillTaps(double[][] hessian, Derivatives local) {
        int entries = slopes.size();
        int taps = structure.taps();
        double[][] toeplitz = new double[entries * entries][];
        for (int pair = 0; pair < toeplitz.length; pair++) {
            toeplitz[pair] = grid.sums().moments(local.toeplitz.re[pair], local.toeplitz.im[pair]);
        }
        for (int e = 0; e < entries; e++) {
            for (int f = e; f < entries; f++) {
                double[] hankel =
                        grid.sums().longMoments(local.hankel.re[e * entries + f], local.hankel.im[e * entries + f]);
                for (int j = 0; j < taps; j++) {
                    for (int k = 0; k < taps; k++) {
                        double value = hankel[j + k]
                                + (k >= j ? toeplitz[e * entries + f][k - j] : toeplitz[f * entries + e][j - k]);
                        hessian[e * taps + j][f * taps + k] = value;
                        if (e != f) {
                            hessian[f * taps + k][e * taps + j] = value;
                        }
                    }
                }
            }
        }
    }
}
