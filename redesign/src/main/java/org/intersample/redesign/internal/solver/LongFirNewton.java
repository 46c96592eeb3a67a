package org.intersample.redesign.internal.solver;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.NewtonStep;
import org.intersample.core.linalg.internal.Symmetric;

/**
 * Newton's step for a long filter, without the dense Hessian. A {@link CauchyFactor} of the taps' block, bordered by the few other rows, is less accurate
 * than a dense factor, so it serves as the preconditioner of conjugate gradients. Not safe to share between threads.
 */
final class LongFirNewton {
    /** The factor is damped by at least this share of the diagonal, which rises with each failure and falls with each success. */
    private static final double LEAST_SHIFT = 1e-15;

    private static final double SHIFT_RISE = 5;
    private static final double SHIFT_FALL = 1.2;
    /** If this much damping does not make the matrix definite, rounding is not the cause. */
    private static final double MOST_SHIFT = 1e-10;

    private final CauchyFactor factor;
    private double shift = LEAST_SHIFT;

    LongFirNewton(int taps, int entries) {
        this.factor = new CauchyFactor(taps, entries);
    }

    /**
     * Empty if the damped Hessian is not positive definite.
     *
     * @param fixed rows whose products with the step must vanish
     * @param semidefinite whether only rounding can make the Hessian indefinite, so that more shift is worth trying
     */
    Optional<NewtonStep> solve(
            Barrier.Quadratic quadratic, TapHessian taps, double damping, double[][] fixed, boolean semidefinite) {
        factor.load(taps);
        double most = Math.max(semidefinite ? MOST_SHIFT : shift * SHIFT_RISE, damping);
        for (double tried = Math.max(shift, damping); tried <= most; tried *= SHIFT_RISE) {
            Optional<UnaryOperator<double[]>> inverse =
                    inverse(quadratic.hessian, taps, tried).flatMap(free -> within(fixed, free));
            if (inverse.isPresent()) {
                shift = Math.max(LEAST_SHIFT, Math.min(tried, MOST_SHIFT) / SHIFT_FALL);
                return NewtonStep.iterate(
                        x -> times(quadratic.hessian, taps, damping, x), inverse.get(), quadratic.gradient);
            }
        }
        return Optional.empty();
    }

    private static double[] times(double[][] rows, TapHessian taps, double damping, double[] x) {
        int count = taps.size();
        double[] product = Arrays.copyOf(taps.times(x), x.length);
        for (int i = 0; i < count; i++) {
            product[i] += damping * taps.scale(i / taps.taps) * x[i];
        }
        for (int r = count; r < x.length; r++) {
            product[r] = RowKernels.dot(rows[r], x) + damping * Math.abs(rows[r][r]) * x[r];
            for (int i = 0; i < count; i++) {
                product[i] += rows[r][i] * x[r];
            }
        }
        return product;
    }

    /** The approximate inverse of the whole Hessian, by the Schur complement of the taps' block. */
    private Optional<UnaryOperator<double[]>> inverse(double[][] rows, TapHessian taps, double damping) {
        if (!factor.factor(damping)) {
            return Optional.empty();
        }
        int count = taps.size();
        int others = rows.length - count;
        double[][] border = new double[others][];
        Arrays.setAll(border, r -> factor.whiten(rows[count + r]));
        Matrix complement = Matrix.of(others, others, (r, s) -> {
            double entry = rows[count + r][count + s];
            double damped = r != s ? entry : entry == 0 ? 1 : entry + damping * Math.abs(entry);
            return damped - RowKernels.dot(border[r], border[s]);
        });
        return inverseOf(complement).map(small -> x -> {
            double[] white = factor.whiten(x);
            double[] rest = new double[others];
            Arrays.setAll(rest, r -> x[count + r] - RowKernels.dot(border[r], white));
            double[] solved = small.apply(rest);
            for (int r = 0; r < others; r++) {
                RowKernels.add(white, 0, -solved[r], border[r]);
            }
            double[] result = Arrays.copyOf(factor.colour(white), x.length);
            System.arraycopy(solved, 0, result, count, others);
            return result;
        });
    }

    /** M⁻¹ − M⁻¹Aᵀ(AM⁻¹Aᵀ)⁻¹AM⁻¹, the inverse within the null space of the rows A. */
    private static Optional<UnaryOperator<double[]>> within(double[][] fixed, UnaryOperator<double[]> inverse) {
        if (fixed.length == 0) {
            return Optional.of(inverse);
        }
        double[][] moved = Arrays.stream(fixed).map(inverse).toArray(double[][]::new);
        return inverseOf(Matrix.of(fixed.length, fixed.length, (r, s) -> RowKernels.dot(fixed[r], moved[s])))
                .map(small -> x -> {
                    double[] result = inverse.apply(x);
                    double[] multipliers = small.apply(Arrays.stream(fixed)
                            .mapToDouble(row -> RowKernels.dot(row, result))
                            .toArray());
                    for (int r = 0; r < fixed.length; r++) {
                        RowKernels.add(result, 0, -multipliers[r], moved[r]);
                    }
                    return result;
                });
    }

    /** Empty unless the matrix is positive definite. */
    private static Optional<UnaryOperator<double[]>> inverseOf(Matrix small) {
        return Symmetric.whiten(small, Matrix.identity(small.rows()))
                .map(root -> x -> root.transpose().times(root.times(x)));
    }
}
