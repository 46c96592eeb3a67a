package org.intersample.core.linalg.internal;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;

/** The full singular value decomposition A = U·diag(values)·Vᵀ, largest value first. */
public record Svd(Matrix u, List<Double> values, Matrix v) {
    public static Svd of(Matrix a) {
        int rows = a.rows();
        int columns = a.columns();
        int count = Math.min(rows, columns);
        if (a.isZero()) {
            return new Svd(Matrix.identity(rows), Collections.nCopies(count, 0.0), Matrix.identity(columns));
        }
        var svd = DecompositionFactory_DDRM.svd(rows, columns, true, true, false);
        double scale = Balancing.nearestPowerOfTwo(a.norm1());
        if (!a.isFinite() || !svd.decompose(new DMatrixRMaj(a.times(1 / scale).toArray()))) {
            throw new NoSolutionException("a singular value decomposition did not converge; rescale the model");
        }
        DMatrixRMaj u = svd.getU(null, false);
        DMatrixRMaj w = svd.getW(null);
        DMatrixRMaj v = svd.getV(null, false);
        SingularOps_DDRM.descendingOrder(u, false, w, v, false);
        return new Svd(
                Matrix.of(rows, rows, u::get),
                IntStream.range(0, count).mapToObj(i -> scale * w.get(i, i)).toList(),
                Matrix.of(columns, columns, v::get));
    }

    /** How many singular values exceed the threshold. */
    public int rank(double threshold) {
        return (int) values.stream().filter(value -> value > threshold).count();
    }
}
