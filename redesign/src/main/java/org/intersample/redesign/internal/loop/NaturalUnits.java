package org.intersample.redesign.internal.loop;

import java.util.Arrays;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Svd;

/**
 * Factors that take each output and each control of a loop to units in which its closed-loop gains are as near to 1 as they can be. Ratios of
 * norms that are taken in these units do not depend on the units given.
 *
 * @param outputs diagonal: the natural outputs are this times the given ones
 * @param controls the same for the controls
 */
public record NaturalUnits(Matrix outputs, Matrix controls) {
    /** The graph's Laplacian has whole entries, so its other singular values lie far above this. */
    private static final double ZERO = 1e-9;

    /**
     * From the peak gain of each entry. Entries that are zero are left out.
     *
     * @param toOutputs from the controls to the outputs
     * @param toControls from the outputs to the controls; all zero if only the rows and columns of the first are to be scaled
     */
    public static NaturalUnits ofPeaks(Matrix toOutputs, Matrix toControls) {
        int l = toOutputs.rows();
        int m = toOutputs.columns();
        Matrix all = balance(Matrix.blocks(Matrix.zeros(l, l), toOutputs, toControls, Matrix.zeros(m, m)));
        return new NaturalUnits(all.block(0, l, 0, l), all.block(l, l + m, l, l + m));
    }

    /** For the peak gains from signal j to signal i, the diagonal s that minimizes Σ log²(sᵢ·peakᵢⱼ/sⱼ) over the peaks that are not zero. */
    public static Matrix balance(Matrix peaks) {
        int n = peaks.rows();
        double[][] laplacian = new double[n][n];
        double[] right = new double[n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                if (i != j && peaks.get(i, j) > 0) {
                    laplacian[i][i]++;
                    laplacian[j][j]++;
                    laplacian[i][j]--;
                    laplacian[j][i]--;
                    right[i] -= Math.log(peaks.get(i, j));
                    right[j] += Math.log(peaks.get(i, j));
                }
            }
        }
        // A factor on all signals that are connected changes no gain, so the solution of least norm serves.
        Svd svd = Svd.of(Matrix.of(laplacian));
        int rank = svd.rank(ZERO);
        Matrix inverse =
                Matrix.of(n, n, (i, j) -> i == j && i < rank ? 1 / svd.values().get(i) : 0);
        return Matrix.diagonal(
                Arrays.stream(svd.v().times(inverse).times(svd.u().transpose()).times(right))
                        .map(Math::exp)
                        .toArray());
    }

    /** Those of a loop with one output and one control, which has no others. */
    static NaturalUnits scalar() {
        return new NaturalUnits(Matrix.identity(1), Matrix.identity(1));
    }

    /** The factors that lead back. */
    public NaturalUnits inverse() {
        return new NaturalUnits(reciprocal(outputs), reciprocal(controls));
    }

    /** A model from the outputs to the controls, in these units. */
    public Realization controller(Realization given) {
        return between(outputs, given, controls);
    }

    /** A plant in these units. */
    DelayedSystem plant(DelayedSystem given) {
        Matrix onLanes = Matrix.diagonal(given.lanes().stream()
                .mapToDouble(lane -> controls.get(lane.input(), lane.input()))
                .toArray());
        return given.withRational(between(onLanes, given.rational(), outputs).balanced());
    }

    /** A controller's response in these units. */
    public ComplexMatrix controller(ComplexMatrix given) {
        return given.rows() * given.columns() == 1
                ? given
                : ComplexMatrix.of(controls).times(given).times(ComplexMatrix.of(reciprocal(outputs)));
    }

    /** A model whose inputs and outputs are multiplied by these diagonal factors. */
    static Realization between(Matrix inputs, Realization given, Matrix outputs) {
        return Realization.gain(reciprocal(inputs)).then(given).then(Realization.gain(outputs));
    }

    private static Matrix reciprocal(Matrix diagonal) {
        return Matrix.of(diagonal.rows(), diagonal.rows(), (i, j) -> i == j ? 1 / diagonal.get(i, i) : 0);
    }
}
