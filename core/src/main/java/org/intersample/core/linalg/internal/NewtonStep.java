package org.intersample.core.linalg.internal;

import java.util.Optional;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;

/** A solution of (H + damping·diag H)·step = −gradient, and the squared Newton decrement −gradientᵀ·step. */
public final class NewtonStep {
    public final double[] step;
    public final double decrement;

    private NewtonStep(double[] step, double decrement) {
        this.step = step;
        this.decrement = decrement;
    }

    /** Empty if the damped Hessian is not positive definite. */
    public static Optional<NewtonStep> solve(double[][] hessian, double[] gradient, double damping) {
        int n = gradient.length;
        double[][] factor = new double[n][];
        for (int i = 0; i < n; i++) {
            factor[i] = hessian[i].clone();
            // A variable that has no effect yet stays where it is.
            factor[i][i] = hessian[i][i] == 0 ? 1 : hessian[i][i] + damping * Math.abs(hessian[i][i]);
        }
        if (!RowKernels.cholesky(factor)) {
            return Optional.empty();
        }
        double[] step = Polynomials.scaled(gradient, -1);
        for (int i = 0; i < n; i++) {
            step[i] /= factor[i][i];
            RowKernels.add(step, i + 1, -step[i], factor[i]);
        }
        double decrement = RowKernels.dot(step, step);
        for (int i = n - 1; i >= 0; i--) {
            double rest = step[i];
            for (int j = i + 1; j < n; j++) {
                rest -= factor[i][j] * step[j];
            }
            step[i] = rest / factor[i][i];
        }
        return Double.isFinite(decrement) ? Optional.of(new NewtonStep(step, decrement)) : Optional.empty();
    }

    /** The same within the span of some directions. */
    public static Optional<NewtonStep> solve(double[][] hessian, double[] gradient, double damping, Matrix directions) {
        Matrix turned = directions.transpose();
        return solve(
                        turned.times(turned.times(Matrix.of(hessian)).transpose())
                                .toArray(),
                        turned.times(gradient),
                        damping)
                .map(reduced -> new NewtonStep(directions.times(reduced.step), reduced.decrement));
    }

    /**
     * For a self-concordant barrier of parameter ν and a decrement λ below 1, the objective lies within
     * (ν + (λ + √ν)·λ/(1 − λ))/t of its optimum (Nesterov, Introductory Lectures on Convex Optimization, theorem 4.2.7).
     */
    public double gap(double parameter, double weight) {
        double lambda = Math.sqrt(decrement);
        return lambda < 0.9
                ? (parameter + (lambda + Math.sqrt(parameter)) * lambda / (1 - lambda)) / weight
                : Double.POSITIVE_INFINITY;
    }
}
