package org.intersample.lifting.internal;

import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;

/**
 * The central H∞ controller of a discrete plant x⁺ = Ax + X^½w + Bu, y = Cx + N^½v with cost [x; u]ᵀY[x; u], at level 1, by
 * certainty equivalence (Başar and Bernhard, H∞-Optimal Control and Related Minimax Design Problems, 1995, chapter 6).
 * The control may use the current measurement, and acts after some samples of delay.
 *
 * <p>Both Riccati equations are solved without the delay. The filter knows the controls that are under way. The game has the value of the undelayed one, preceded
 * by steps in which only the disturbance moves, since a saddle point does not depend on who knows what. So only the controller itself has the delay's states.
 */
record CentralController(Realization path, Matrix x, Matrix y, Matrix noise, int delaySamples) {
    private static final int PLAIN_STEPS = 3;

    /** Empty if no controller keeps the gain below 1. The controller is built only when asked for, and is itself empty if rounding spoils it. */
    Optional<Supplier<Optional<Realization>>> find() {
        int n = path.order();
        GameRiccati control = new GameRiccati(path.a(), Symmetric.factor(x).transpose(), path.b(), y);
        GameRiccati filter = new GameRiccati(
                path.a().transpose(),
                Symmetric.factor(y.block(0, n, 0, n)).transpose(),
                path.c().transpose(),
                Matrix.blockDiagonal(x, noise));
        try {
            Optional<Matrix> value = control.solve(PLAIN_STEPS);
            Optional<Matrix> onState = value;
            for (int k = 0; k <= delaySamples; k++) {
                onState = onState.flatMap(control::costToGo).map(cost -> cost.block(0, n, 0, n));
            }
            return onState.flatMap(cost -> filter.solve(PLAIN_STEPS)
                            .map(this::updated)
                            .filter(estimate -> couples(estimate.sigma(), cost)))
                    .map(estimate -> () -> build(control, value.orElseThrow(), estimate));
        } catch (NoSolutionException singular) {
            return Optional.empty();
        }
    }

    /** The filter's gain, and the spread Σ of the state after a measurement. */
    private record Estimate(Matrix gain, Matrix sigma) {}

    private Estimate updated(Matrix prior) {
        Matrix seen = path.c().times(prior);
        Matrix gain = noise.plus(seen.times(path.c().transpose())).solve(seen).transpose();
        Matrix kept = Matrix.identity(path.order()).minus(gain.times(path.c()));
        // Joseph's form keeps Σ semidefinite when the measurement is nearly exact.
        return new Estimate(
                gain,
                Symmetric.part(kept.times(prior)
                        .times(kept.transpose())
                        .plus(gain.times(noise).times(gain.transpose()))));
    }

    /** The two solutions couple: the cost must be concave in the unknown state for fixed controls. */
    private static boolean couples(Matrix sigma, Matrix onState) {
        Matrix root = Symmetric.factor(sigma);
        return Symmetric.whiten(
                        Matrix.identity(root.rows()).minus(root.times(onState).times(root.transpose())), root)
                .isPresent();
    }

    /** In the states [controls under way, newest first; x]. */
    private Optional<Realization> build(GameRiccati control, Matrix value, Estimate estimate) {
        int n = path.order();
        int m = path.inputs();
        int lag = delaySamples * m;
        Optional<Matrix> costToGo = Optional.of(value);
        for (int k = 0; k <= delaySamples; k++) {
            costToGo = costToGo.flatMap(control::costToGo);
        }
        // The cost to go is on [x; controls, oldest first; new control].
        IntUnaryOperator place = i -> i < lag ? n + (delaySamples - 1 - i / m) * m + i % m : i < lag + n ? i - lag : i;
        int size = lag + n + m;
        Matrix stage = HeldPlant.padded(y, size, size);
        try {
            return costToGo.flatMap(cost -> combine(
                    Realization.delay(delaySamples, m).then(path),
                    Matrix.of(size, size, (i, j) -> stage.get(place.applyAsInt(i), place.applyAsInt(j))),
                    Matrix.of(size, size, (i, j) -> cost.get(place.applyAsInt(i), place.applyAsInt(j))),
                    new Estimate(
                            Matrix.stack(Matrix.zeros(lag, path.outputs()), estimate.gain()),
                            Matrix.blockDiagonal(Matrix.zeros(lag, lag), estimate.sigma()))));
        } catch (NoSolutionException singular) {
            return Optional.empty();
        }
    }

    private static Optional<Realization> combine(Realization path, Matrix y, Matrix costToGo, Estimate estimate) {
        int n = path.order();
        int size = y.rows();
        Matrix identity = Matrix.identity(n);
        Matrix gain = estimate.gain();
        Matrix sigma = estimate.sigma();
        Matrix kept = identity.minus(gain.times(path.c()));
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
