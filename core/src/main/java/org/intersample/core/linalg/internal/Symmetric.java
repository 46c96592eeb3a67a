package org.intersample.core.linalg.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;

/** Factors and eigenvalues of real symmetric matrices. */
public final class Symmetric {
    private static final double NOISE = 4e-15;

    private Symmetric() {}

    /** A = V·diag(values)·Vᵀ, in no particular order. */
    public record Eigen(List<Double> values, Matrix vectors) {}

    /** (A + Aᵀ)/2. */
    public static Matrix part(Matrix a) {
        return a.plus(a.transpose()).times(0.5);
    }

    /** AᵀA. */
    public static Matrix gram(Matrix a) {
        return a.transpose().times(a);
    }

    public static double trace(Matrix a) {
        return IntStream.range(0, a.rows()).mapToDouble(i -> a.get(i, i)).sum();
    }

    /** R⁻ᵀB, where A = RᵀR; empty if A is not positive definite. */
    public static Optional<Matrix> whiten(Matrix a, Matrix b) {
        double[][] factor = a.toArray();
        double[][] solution = b.toArray();
        if (!RowKernels.cholesky(factor)) {
            return Optional.empty();
        }
        RowKernels.solveTransposed(factor, solution);
        return Optional.of(solution.length == 0 ? b : Matrix.of(solution));
    }

    /**
     * An F with FᵀF = A and as few rows as A's numerical rank, for a semidefinite A: Cholesky with pivoting (Higham, Accuracy and
     * Stability of Numerical Algorithms, section 10.3). Pivots are judged against their own diagonal entry, so units do not matter.
     */
    public static Matrix factor(Matrix a) {
        int n = a.rows();
        double[][] source = a.toArray();
        double[][] rows = new double[n][];
        double[] left = new double[n];
        double[] weights = new double[n];
        for (int i = 0; i < n; i++) {
            left[i] = a.get(i, i);
        }
        int rank = 0;
        for (; rank < n; rank++) {
            int pivot = -1;
            for (int i = 0; i < n; i++) {
                if (left[i] > 0 && left[i] > NOISE * a.get(i, i) && (pivot < 0 || left[i] > left[pivot])) {
                    pivot = i;
                }
            }
            if (pivot < 0) {
                break;
            }
            for (int k = 0; k < rank; k++) {
                weights[k] = -rows[k][pivot];
            }
            double[] row = source[pivot];
            RowKernels.accumulate(row, weights, rows, 0, rank, 0);
            RowKernels.scale(row, 1 / Math.sqrt(left[pivot]));
            for (int i = 0; i < n; i++) {
                // No entry of a semidefinite factor exceeds this; rounding divided by a tiny pivot could.
                double most = Math.sqrt(Math.max(0, left[i]) + NOISE * Math.abs(a.get(i, i)));
                row[i] = Math.max(-most, Math.min(most, row[i]));
                left[i] -= row[i] * row[i];
            }
            left[pivot] = 0;
            rows[rank] = row;
        }
        return rank == 0 ? Matrix.zeros(0, n) : Matrix.of(Arrays.copyOf(rows, rank));
    }

    public static Eigen eigen(Matrix a) {
        int n = a.rows();
        if (n == 0) {
            return new Eigen(List.of(), a);
        }
        var decomposition = DecompositionFactory_DDRM.eig(n, true, true);
        if (!a.isFinite() || !decomposition.decompose(new DMatrixRMaj(a.toArray()))) {
            throw new NoSolutionException("a symmetric eigenvalue problem did not converge; rescale the model");
        }
        return new Eigen(
                IntStream.range(0, n)
                        .mapToObj(i -> decomposition.getEigenvalue(i).real)
                        .toList(),
                Matrix.of(
                        n,
                        n,
                        (i, j) -> Objects.requireNonNull(decomposition.getEigenVector(j))
                                .get(i)));
    }
}
