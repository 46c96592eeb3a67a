package org.intersample.io.internal.script.value;

import java.util.Arrays;
import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.MatrixEquations;

/** The gains K of u = −Kx that scripts compute on their way to a controller. Each is unique, so every tool finds the same. */
public final class StateFeedback {
    /** Ackermann's formula loses digits with the order, and tools then differ. */
    private static final int MOST_PLACED = 10;
    /** The characteristic polynomial or the Riccati equation must hold to this, relative to its terms. */
    private static final double RESIDUAL = 1e-8;

    private static final int MOST_SIGN_STEPS = 100;

    private StateFeedback() {}

    /** K = eₙᵀ·[B AB …]⁻¹·p(A) (Ackermann, Regelungstechnik 20, 1972). With several inputs, K depends on the tool. */
    static Numeric placing(Matrix a, Numeric input, Numeric poles, Budget budget) {
        int n = a.rows();
        if (input.rows() != n || input.columns() != 1 || poles.size() != n || n == 0 || n > MOST_PLACED) {
            throw new NotEvaluated("pole placement is evaluated for one input, and one pole for each of up to "
                    + MOST_PLACED + " states");
        }
        double[] wanted = NumericFunctions.polynomial(poles, budget).vector();
        Matrix b = input.matrix();
        Matrix[] powers = new Matrix[n];
        Arrays.setAll(powers, k -> k == 0 ? b : a.times(powers[k - 1]));
        Matrix last = Matrix.beside(powers)
                .transpose()
                .solve(Matrix.identity(n).columns(n - 1, n))
                .transpose();
        Matrix gain = last;
        for (int k = 1; k <= n; k++) {
            gain = gain.times(a).plus(last.times(wanted[k]));
        }
        double[] found = NumericFunctions.polynomial(Numeric.of(a.minus(b.times(gain))), budget)
                .vector();
        double rate = poles.entries().stream().mapToDouble(Complex::abs).max().orElseThrow();
        for (int k = 1; k <= n; k++) {
            if (!(Math.abs(found[k] - wanted[k]) <= RESIDUAL * Math.pow(rate == 0 ? 1 : rate, k))) {
                throw new NotEvaluated("these poles cannot be placed accurately");
            }
        }
        return Numeric.of(gain);
    }

    /**
     * K = R⁻¹BᵀX and the stabilizing X of AᵀX + XA − XBR⁻¹BᵀX + Q = 0, from the sign of the Hamiltonian (Roberts, Int. J. Control 32(4),
     * 1980) and two of Kleinman's Newton steps. Fails if the result does not satisfy the equation.
     */
    public static List<Numeric> regulator(Matrix a, Matrix b, Matrix q, Matrix r, Budget budget) {
        int n = a.rows();
        if (n == 0 || b.rows() != n || !q.shape().equals(a.shape()) || r.rows() != b.columns()) {
            throw new NotEvaluated("the sizes of A, B, Q and R do not fit together");
        }
        budget.cubic(8 * n);
        Matrix toGain = r.solve(b.transpose());
        Matrix g = b.times(toGain);
        Matrix sign = sign(Matrix.blocks(
                        a, g.times(-1), q.times(-1), a.transpose().times(-1)))
                .plus(Matrix.identity(2 * n));
        Matrix right = sign.columns(n, 2 * n);
        Matrix x = right.transpose()
                .times(right)
                .solve(right.transpose().times(sign.columns(0, n)))
                .times(-1);
        for (int step = 0; step < 2 && x.isFinite(); step++) {
            x = x.plus(x.transpose()).times(0.5);
            x = MatrixEquations.lyapunov(
                    a.minus(g.times(x)).transpose(), q.plus(x.times(g).times(x)));
        }
        Matrix drift = x.times(a);
        Matrix control = x.times(g).times(x);
        double residual = drift.plus(drift.transpose()).minus(control).plus(q).norm1();
        if (!(residual <= RESIDUAL * (drift.norm1() + control.norm1() + q.norm1()))) {
            throw new NotEvaluated("the Riccati equation cannot be solved accurately");
        }
        List<Complex> poles = Eigenvalues.of(a.minus(g.times(x)));
        if (poles.stream().anyMatch(pole -> pole.re() >= 0)) {
            throw new NotEvaluated("the Riccati equation has no stabilizing solution");
        }
        return List.of(Numeric.of(toGain.times(x)), Numeric.of(x), Numeric.roots(poles));
    }

    private static Matrix sign(Matrix hamiltonian) {
        Matrix sign = hamiltonian;
        for (int step = 0; step < MOST_SIGN_STEPS && sign.isFinite(); step++) {
            Matrix inverse = sign.solve(Matrix.identity(sign.rows()));
            double scale = Math.sqrt(inverse.norm1() / sign.norm1());
            Matrix next = sign.times(scale / 2).plus(inverse.times(0.5 / scale));
            if (next.minus(sign).norm1() <= RESIDUAL * next.norm1()) {
                return next;
            }
            sign = next;
        }
        throw new NotEvaluated("the Riccati equation was not solved in " + MOST_SIGN_STEPS + " steps");
    }
}
