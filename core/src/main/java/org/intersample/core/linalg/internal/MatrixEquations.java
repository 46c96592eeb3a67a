package org.intersample.core.linalg.internal;

import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;

/** Sylvester, Lyapunov and Stein equations. */
public final class MatrixEquations {
    private static final int MAX_DOUBLINGS = 70;

    private MatrixEquations() {}

    /** The X with A·X + X·B = C (Bartels and Stewart, CACM 15(9), 1972). */
    public static Matrix sylvester(Matrix a, Matrix b, Matrix c) {
        Schur left = Schur.of(a);
        Schur right = Schur.of(b);
        Matrix x = Lapack.sylvester(
                left.t(), right.t(), left.q().transpose().times(c).times(right.q()));
        return left.q().times(x).times(right.q().transpose());
    }

    /** The X with A·X + X·Aᵀ + Q = 0. */
    public static Matrix lyapunov(Matrix a, Matrix q) {
        return Symmetric.part(sylvester(a, a.transpose(), q.times(-1)));
    }

    /** The X with A·X·Aᵀ + Q = X for a stable A, by doubling (Smith, SIAM J. Appl. Math. 16(1), 1968), which keeps shift registers exact. */
    public static Matrix stein(Matrix a, Matrix q) {
        Matrix power = a;
        Matrix sum = q;
        for (int k = 0; k < MAX_DOUBLINGS && power.isFinite(); k++) {
            if (power.norm1() < 1e-20) {
                return Symmetric.part(sum);
            }
            sum = sum.plus(power.times(sum).times(power.transpose()));
            power = power.times(power);
        }
        throw new NoSolutionException("a Gramian did not converge in " + MAX_DOUBLINGS
                + " doublings: a pole lies on the unit circle to working precision");
    }
}
