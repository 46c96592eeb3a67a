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

    /** The Hessian applied to the slope of one free position, as weights for {@link #project}. */
    ComplexRows weighted(Derivatives local, int position) {
        return local.weighted(e -> slopes.get(e).re[position], e -> slopes.get(e).im[position]);
    }
}
