package org.intersample.lifting.internal;

import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Symmetric;

/**
 * The stabilizing solution of P = Q + AᵀPA − (AᵀPB + S)(R + BᵀPB)⁻¹(AᵀPB + S)ᵀ for a minimizing input B₂ and a maximizing
 * one B₁ of weight −I, by structure-preserving doubling (Chu, Fan, Lin and Wang, Int. J. Control 77(8), 2004).
 *
 * @param cost [Q S; Sᵀ R₂], on the state and the minimizing input
 */
record GameRiccati(Matrix a, Matrix maximizer, Matrix minimizer, Matrix cost) {
    private static final int MAX_DOUBLINGS = 50;

    /**
     * The cost to go on [state; minimizing input; v] when P is paid next on [state; v], for any further variables v. Empty if the maximizer
     * can make it infinite.
     */
    Optional<Matrix> costToGo(Matrix p) {
        int n = a.rows();
        int further = p.rows() - n;
        Matrix seen = maximizer.transpose().times(p.rows(0, n));
        Matrix turned = Matrix.beside(a, minimizer).transpose();
        return Symmetric.whiten(
                        Matrix.identity(seen.rows()).minus(seen.columns(0, n).times(maximizer)), seen)
                .map(worst -> {
                    Matrix total = p.plus(Symmetric.gram(worst));
                    Matrix top = turned.times(total.rows(0, n));
                    Matrix corner = Symmetric.part(
                            cost.plus(turned.times(top.columns(0, n).transpose())));
                    Matrix side = top.columns(n, n + further);
                    return Matrix.blocks(corner, side, side.transpose(), total.block(n, n + further, n, n + further));
                });
    }

    /**
     * Empty if there is no semidefinite stabilizing solution.
     *
     * @param plainSteps steps of the recursion before doubling. They make R + BᵀPB well conditioned however small R₂ is.
     */
    Optional<Matrix> solve(int plainSteps) {
        int n = a.rows();
        Optional<Matrix> start = Optional.of(Matrix.zeros(n, n));
        for (int k = 0; k < plainSteps; k++) {
            start = start.flatMap(this::step);
        }
        return start.flatMap(this::doubleFrom)
                .filter(GameRiccati::isSemidefinite)
                .filter(p -> step(p).isPresent());
    }

    /** One step of the recursion. The minimizer moves last here, which is the weaker condition and all that a filter needs. */
    private Optional<Matrix> step(Matrix p) {
        int n = a.rows();
        int w = maximizer.columns();
        int size = cost.rows() + w;
        Matrix move = Matrix.beside(maximizer, a, minimizer);
        Matrix total = Matrix.blockDiagonal(Matrix.identity(w).times(-1), cost).plus(congruent(p, move));
        return Symmetric.whiten(total.block(w + n, size, w + n, size), total.block(w + n, size, 0, w + n))
                .map(saved -> total.block(0, w + n, 0, w + n).minus(Symmetric.gram(saved)))
                .flatMap(rest -> Symmetric.whiten(rest.block(0, w, 0, w).times(-1), rest.block(0, w, w, w + n))
                        .map(lost ->
                                Symmetric.part(rest.block(w, w + n, w, w + n).plus(Symmetric.gram(lost)))));
    }

    /** Solves for P − start, whose equation has the same form. */
    private Optional<Matrix> doubleFrom(Matrix start) {
        int n = a.rows();
        int size = cost.rows();
        int w = maximizer.columns();
        Matrix b = Matrix.beside(maximizer, minimizer);
        Matrix r = Matrix.blockDiagonal(Matrix.identity(w).times(-1), cost.block(n, size, n, size))
                .plus(b.transpose().times(start).times(b));
        Matrix cross = Matrix.stack(Matrix.zeros(w, n), cost.block(n, size, 0, n))
                .plus(b.transpose().times(start).times(a));
        // Scaled to a unit diagonal, so that pivoting does not depend on the units of the inputs.
        Matrix unit = Matrix.diagonal(IntStream.range(0, r.rows())
                .mapToDouble(i -> i < w ? 1 : Balancing.nearestPowerOfTwo(1 / Math.sqrt(r.get(i, i))))
                .toArray());
        try {
            Matrix gains = unit.times(unit.times(r).times(unit).solve(unit.times(Matrix.beside(cross, b.transpose()))));
            Matrix e = a.minus(b.times(gains.columns(0, n)));
            Matrix g = Symmetric.part(b.times(gains.columns(n, 2 * n)));
            Matrix h = Symmetric.part(cost.block(0, n, 0, n)
                    .plus(a.transpose().times(start).times(a))
                    .minus(start)
                    .minus(cross.transpose().times(gains.columns(0, n))));
            for (int k = 0; k < MAX_DOUBLINGS && e.isFinite(); k++) {
                Checks.notInterrupted();
                if (e.norm1() < 1e-12) {
                    return Optional.of(start.plus(h));
                }
                Matrix solved = Matrix.identity(n).plus(g.times(h)).solve(Matrix.beside(e, g));
                Matrix moved = e.times(solved);
                h = Symmetric.part(h.plus(e.transpose().times(h.times(solved.columns(0, n)))));
                g = Symmetric.part(g.plus(moved.columns(n, 2 * n).times(e.transpose())));
                e = moved.columns(0, n);
                // The cost over 2ᵏ steps only grows while the game has a value.
                if (!isSemidefinite(start.plus(h))) {
                    return Optional.empty();
                }
            }
            return Optional.empty();
        } catch (NoSolutionException singular) {
            return Optional.empty();
        }
    }

    /** MᵀPM for a symmetric P. */
    private static Matrix congruent(Matrix p, Matrix m) {
        Matrix turned = m.transpose();
        return turned.times(turned.times(p).transpose());
    }

    private static boolean isSemidefinite(Matrix p) {
        return p.isZero()
                || Symmetric.whiten(
                                p.plus(Matrix.identity(p.rows()).times(1e-7 * p.norm1())), Matrix.zeros(p.rows(), 0))
                        .isPresent();
    }
}
