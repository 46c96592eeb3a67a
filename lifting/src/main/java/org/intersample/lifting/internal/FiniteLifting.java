package org.intersample.lifting.internal;

import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.DiscreteModel;

/** A discrete stand-in for the lifted plant, with finitely many coefficients of w and z in each period. Angles are θ = ωh. */
public final class FiniteLifting {
    private final HeldPlant plant;
    private final Realization period;
    private final Realization model;
    private final Lazy<Resolvent> resolvent;

    /** The response at one angle: z = G₁₁w + G₁₂u, y = G₂₁w + G₂₂u. */
    public record Blocks(ComplexMatrix g11, ComplexMatrix g12, ComplexMatrix g21, ComplexMatrix g22) {}

    /** From the map of one period on ξ. */
    public FiniteLifting(HeldPlant plant, Realization period) {
        plant.requireFiltered();
        this.plant = plant;
        this.period = period;
        int n = plant.carried();
        int size = period.order();
        if (!period.a().isFinite()) {
            throw new NoSolutionException("an unstable mode overflows within one period; shorten the period");
        }
        Matrix direct = Matrix.beside(period.d(), period.c().columns(n, size));
        this.model = new Realization(
                period.a().block(0, n, 0, n),
                Matrix.beside(period.b().rows(0, n), period.a().block(0, n, n, size)),
                Matrix.stack(period.c().columns(0, n), plant.sampler()),
                HeldPlant.padded(direct, direct.rows() + plant.measurements(), direct.columns()));
        this.resolvent = new Lazy<>(() -> Resolvent.discrete(model));
    }

    public HeldPlant plant() {
        return plant;
    }

    /** The model from [w; u] to [z; y], with the whole periods of delay as states. */
    public Realization model() {
        return Realization.gain(Matrix.identity(period.inputs()))
                .append(Realization.delay(plant.delay().whole(), plant.controls()))
                .then(model);
    }

    /** G(radius·z). With K(radius·z) it forms a stable loop exactly when the poles of G and K's loop lie within the radius. */
    public FiniteLifting dilated(double radius) {
        int n = plant.carried();
        Matrix lag = Matrix.diagonal(IntStream.range(0, period.order())
                .mapToDouble(i -> i < n ? 1 : Math.pow(radius, -plant.delay().whole()))
                .toArray());
        return new FiniteLifting(
                plant,
                new Realization(
                        period.a().times(lag).times(1 / radius),
                        period.b().times(1 / radius),
                        period.c().times(lag),
                        period.d()));
    }

    public Optional<ScatteringTriple> triple(double level) {
        return ScatteringTriple.ofStep(period, level);
    }

    public Blocks blocks(double angle) {
        ComplexMatrix all = Angles.offPoles(angle, at -> resolvent.get().at(Resolvent.onCircle(at)));
        int z = period.outputs();
        int w = period.inputs();
        Complex lag = Angles.lag(plant, angle);
        return new Blocks(
                all.block(0, z, 0, w),
                all.block(0, z, w, all.columns()).times(lag),
                all.block(z, all.rows(), 0, w),
                all.block(z, all.rows(), w, all.columns()).times(lag));
    }

    /** The response of the loop closed by the controller; empty at a closed-loop pole. */
    Optional<ComplexMatrix> response(DiscreteModel controller, double angle) {
        return resolvent
                .get()
                .closedAt(
                        Resolvent.onCircle(angle),
                        Angles.response(controller, angle).times(Angles.lag(plant, angle)));
    }

    /** σ̄ of the loop closed by the controller. */
    public double gain(DiscreteModel controller, double angle) {
        return response(controller, angle).map(ComplexMatrix::norm2).orElse(Double.POSITIVE_INFINITY);
    }
}
