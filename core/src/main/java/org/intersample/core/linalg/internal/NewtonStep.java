package org.intersample.core.linalg.internal;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;

/** A solution of (H + damping·diag H)·step = −gradient, and the squared Newton decrement −gradientᵀ·step. */
public final class NewtonStep {
    /** A squared decrement below this is of use for a bound, so conjugate gradients work harder on it. */
    private static final double NEAR_CENTRE = 0.1;
    /** They end when the preconditioned residual is this share of the squared decrement: near the centre, and far from it. */
    private static final double SETTLED = 1e-4;

    private static final double ROUGH = 0.03;
    /** They also end after so many products. */
    private static final int MOST_PRODUCTS = 150;

    private static final int MOST_ROUGH_PRODUCTS = 12;

    public final double[] step;
    public final double decrement;
    /** False if an iteration ended early. The step still descends, but the decrement may be too small. */
    public final boolean settled;

    private NewtonStep(double[] step, double decrement, boolean settled) {
        this.settled = settled;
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
        return Double.isFinite(decrement) ? Optional.of(new NewtonStep(step, decrement, true)) : Optional.empty();
    }

    /** The same within the span of some directions. */
    public static Optional<NewtonStep> solve(double[][] hessian, double[] gradient, double damping, Matrix directions) {
        Matrix turned = directions.transpose();
        return solve(
                        turned.times(turned.times(Matrix.of(hessian)).transpose())
                                .toArray(),
                        turned.times(gradient),
                        damping)
                .map(reduced -> new NewtonStep(directions.times(reduced.step), reduced.decrement, true));
    }

    /**
     * By preconditioned conjugate gradients (Golub and Van Loan, Matrix Computations, section 11.5), from products with the Hessian and with an
     * approximate inverse. Empty if they meet a direction without positive curvature.
     */
    public static Optional<NewtonStep> iterate(
            UnaryOperator<double[]> hessian, UnaryOperator<double[]> inverse, double[] gradient) {
        double[] step = new double[gradient.length];
        double[] residual = Polynomials.scaled(gradient, -1);
        double[] direction = inverse.apply(residual);
        double left = RowKernels.dot(residual, direction);
        double decrement = 0;
        for (int k = 0; needsMore(k, Math.abs(left), decrement); k++) {
            double[] product = hessian.apply(direction);
            double length = left / RowKernels.dot(direction, product);
            if (!(length > 0 && Double.isFinite(length))) {
                return Optional.empty();
            }
            RowKernels.add(step, 0, length, direction);
            RowKernels.add(residual, 0, -length, product);
            decrement += length * left;
            double[] next = inverse.apply(residual);
            double before = left;
            left = RowKernels.dot(residual, next);
            RowKernels.add(next, 0, left / before, direction);
            direction = next;
        }
        return Double.isFinite(left)
                ? Optional.of(new NewtonStep(step, decrement, Math.abs(left) <= SETTLED * decrement))
                : Optional.empty();
    }

    private static boolean needsMore(int products, double left, double decrement) {
        return decrement < NEAR_CENTRE
                ? products < MOST_PRODUCTS && left > SETTLED * decrement
                : products < MOST_ROUGH_PRODUCTS && left > ROUGH * decrement;
    }

    /**
     * For a self-concordant barrier of parameter ν and a decrement λ below 1, the objective lies within
     * (ν + (λ + √ν)·λ/(1 − λ))/t of its optimum (Nesterov, Introductory Lectures on Convex Optimization, theorem 4.2.7).
     */
    public double gap(double parameter, double weight) {
        double lambda = Math.sqrt(decrement);
        return settled && lambda < 0.9
                ? (parameter + (lambda + Math.sqrt(parameter)) * lambda / (1 - lambda)) / weight
                : Double.POSITIVE_INFINITY;
    }
}
