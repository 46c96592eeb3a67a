package org.intersample.core.inversion.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;

/**
 * The space that [B, AB, A²B, …] spans, by Arnoldi's process.
 *
 * @param basis orthonormal rows, in the order in which they were reached
 * @param steps how many blocks reach all of it
 * @param volume the product of the lengths of the new directions
 */
public record ReachableSubspace(Matrix basis, int steps, double volume) {
    public static ReachableSubspace of(UnaryOperator<double[]> a, Matrix b, double tolerance) {
        List<double[]> basis = new ArrayList<>();
        List<double[]> block = List.of(b.transpose().toArray());
        int steps = 0;
        double volume = 1;
        while (!block.isEmpty() && basis.size() < b.rows()) {
            List<double[]> next = new ArrayList<>();
            for (double[] vector : block) {
                double before = Math.sqrt(RowKernels.dot(vector, vector));
                // A third pass is for a vector of which only rounding is left after the first.
                for (int pass = 0; pass < 3; pass++) {
                    basis.forEach(known -> RowKernels.add(vector, 0, -RowKernels.dot(known, vector), known));
                }
                double length = Math.sqrt(RowKernels.dot(vector, vector));
                if (length > tolerance * before && basis.size() < b.rows()) {
                    RowKernels.scale(vector, 1 / length);
                    basis.add(vector);
                    next.add(a.apply(vector));
                    volume *= length;
                }
            }
            steps += next.isEmpty() ? 0 : 1;
            block = next;
        }
        return new ReachableSubspace(Matrix.of(basis.size(), b.rows(), (i, j) -> basis.get(i)[j]), steps, volume);
    }

    /** Orthonormal rows that span the columns of a matrix. */
    public static Matrix basisOf(Matrix columns) {
        return of(vector -> new double[vector.length], columns, 1e-17).basis;
    }

    /** Of the hold model, which must reach every state. */
    public static ReachableSubspace sampled(TrackingProblem problem) {
        ReachableSubspace held = of(problem.step().a()::times, problem.step().b(), 1e-11);
        if (held.basis.rows() < problem.order()) {
            throw new NoSolutionException(
                    "held inputs cannot steer every state at this period: two poles alias, or die out within it; shorten the period, or use optimal");
        }
        return held;
    }
}
