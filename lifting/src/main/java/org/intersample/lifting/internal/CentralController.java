package org.intersample.lifting.internal;

import java.util.Optional;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;

/**
 * The central H∞ controller of a discrete plant x⁺ = Ax + X^½w + Bu, y = Cx + N^½v with cost [x; u]ᵀY[x; u], at level 1, by
 * certainty equivalence (Başar and Bernhard, H∞-Optimal Control and Related Minimax Design Problems, 1995, chapter 6).
 * The control may use the current measurement.
 */
record CentralController(Realization path, Matrix x, Matrix y, Matrix noise) {
    private static final int PLAIN_STEPS = 3;

    /** Empty if no controller keeps the gain below 1. */
    Optional<Realization> find(int delaySamples) {
        int n = path.order();
        GameRiccati control = new GameRiccati(path.a(), Symmetric.factor(x).transpose(), path.b(), y);
        GameRiccati filter = new GameRiccati(
                path.a().transpose(),
                Symmetric.factor(y.block(0, n, 0, n)).transpose(),
                path.c().transpose(),
                Matrix.blockDiagonal(x, noise));
        try {
            return control.solve(PLAIN_STEPS + delaySamples)
                    .flatMap(control::costToGo)
                    .flatMap(costToGo -> filter.solve(PLAIN_STEPS).flatMap(prior -> combine(costToGo, prior)));
        } catch (NoSolutionException singular) {
            return Optional.empty();
        }
    }

    private Optional<Realization> combine(Matrix costToGo, Matrix prior) {
        int n = path.order();
        int size = y.rows();
        Matrix identity = Matrix.identity(n);
        Matrix seen = path.c().times(prior);
        Matrix gain = noise.plus(seen.times(path.c().transpose())).solve(seen).transpose();
        Matrix kept = identity.minus(gain.times(path.c()));
        // Joseph's form keeps Σ semidefinite when the measurement is nearly exact.
        Matrix sigma = Symmetric.part(
                kept.times(prior).times(kept.transpose()).plus(gain.times(noise).times(gain.transpose())));
        Matrix root = Symmetric.factor(sigma);
        // The two solutions couple: the cost must be concave in the unknown state for a fixed control.
        if (Symmetric.whiten(
                        Matrix.identity(root.rows())
                                .minus(root.times(costToGo.block(0, n, 0, n)).times(root.transpose())),
                        root)
                .isEmpty()) {
            return Optional.empty();
        }
        Matrix feedback = costToGo.block(n, size, n, size)
                .solve(costToGo.block(n, size, 0, n))
                .times(-1);
        Matrix p = costToGo.block(0, n, 0, n).plus(costToGo.block(0, n, n, size).times(feedback));
        // From the updated estimate x̂: u = F(I − ΣP)⁻¹x̂, and the next prior is A(I − ΣQ)⁻¹(x̂ + ΣSu) + Bu.
        Matrix control = feedback.times(identity.minus(sigma.times(p)).solve(identity));
        Matrix next = path.a()
                .times(identity.minus(sigma.times(y.block(0, n, 0, n)))
                        .solve(identity.plus(sigma.times(y.block(0, n, n, size)).times(control))))
                .plus(path.b().times(control));
        Realization controller =
                new Realization(next.times(kept), next.times(gain), control.times(kept), control.times(gain));
        return controller.a().isFinite() && controller.b().isFinite()
                ? Optional.of(controller.balanced())
                : Optional.empty();
    }
}
