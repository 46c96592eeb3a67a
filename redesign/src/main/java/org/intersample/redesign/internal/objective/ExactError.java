package org.intersample.redesign.internal.objective;

import java.util.List;
import org.intersample.core.NoSolutionException;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.fastsample.internal.FastSteps;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.HeldPlant;
import org.intersample.lifting.internal.ParrottBound;
import org.intersample.redesign.internal.loop.CheckedLoop;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.jspecify.annotations.Nullable;

/**
 * The L2-induced norm of the difference between the analog and the digital closed loop on the nominal plant, with the behaviour between samples.
 *
 * <pre>
 *          r   ┌──────┐ y_a
 * w ─▶ R ──┬──▶│ T(K) │────▶○──▶ z
 *          │   └──────┘     ▲−
 * u ─▶ P ──│────────┬───────┘ y_d
 *          └──▶○◀───┘
 *              │ −
 *              └──▶ F ──▶ y            u = +K_d·y
 * </pre>
 */
public final class ExactError {
    private final SampledPlant plant;
    private final HeldPlant held;
    private final Lazy<Objective> objective;
    private final Lazy<Double> floor;
    private volatile @Nullable SampledLoop lastLoop;

    /**
     * Builds the generalized plant.
     *
     * @throws NoSolutionException if the plant's entries have different dead times, or no Padé approximant follows its dead time
     */
    public ExactError(LoopAtPeriod loop) {
        loop.analog().nominal().standIn().objection().ifPresent(reason -> {
            throw new NoSolutionException(reason);
        });
        this.plant = loop.sampled(model(loop.analog()));
        this.held = FastSteps.held(plant);
        this.objective = new Lazy<>(() -> Objective.of(held.coarse()));
        this.floor = new Lazy<>(() -> ParrottBound.of(held.coarse()));
    }

    /** The digital plant's state is replaced by its distance from the analog plant's, so that a small error is not the difference of two large states. */
    private static ContinuousModel model(CheckedLoop loop) {
        DelayedSystem delayed = loop.nominal().plant();
        Realization plant = delayed.withOneDelayLeftOut();
        int l = loop.measurements();
        int n = plant.order();
        Matrix one = Matrix.identity(l);
        Matrix none = Matrix.zeros(l, l);
        // [w; u] → [r; u] → [y_a; r; y_d] → [z; e] → [z; y]
        Realization reference = Realization.gain(Matrix.stack(one, one))
                .then(loop.nominal().fromReference().channels(0, l, 0, l).append(Realization.gain(one)));
        Realization errors = loop.weights()
                .then(reference)
                .append(plant)
                .then(Realization.gain(Matrix.stack(
                        Matrix.beside(one, none, one.times(-1)), Matrix.beside(none, one, one.times(-1)))));
        // The analog plant's states stand just before the digital plant's, and this change of states is its own
        // inverse:
        // [I  0  0]
        // [0  I  0]
        // [0  I −I]
        Matrix change = Matrix.blockDiagonal(
                Matrix.identity(errors.order() - 2 * n),
                Matrix.blocks(
                        Matrix.identity(n),
                        Matrix.zeros(n, n),
                        Matrix.identity(n),
                        Matrix.identity(n).times(-1)));
        return Realizations.continuous(errors.projected(change, change)
                        .then(Realization.gain(one).append(loop.filter())))
                .withDelay(delayed.longestDelay());
    }

    public SampledPlant plant() {
        return plant;
    }

    public HeldPlant held() {
        return held;
    }

    public Objective objective() {
        return objective.get();
    }

    /** The objective with radius·z in place of z. */
    public List<Objective> dilated(double radius) {
        return List.of(Objective.of(held.coarse().dilated(radius)));
    }

    /** Parrott's lower bound for every controller. */
    public double floor() {
        return floor.get();
    }

    /** The true loop. The last one is kept: the optimizer's final check and the certificate need the same poles, which are costly for a long FIR. */
    public SampledLoop close(DiscreteModel controller) {
        SampledLoop known = lastLoop;
        if (known == null
                || known.controller().period() != controller.period()
                || !Realizations.of(known.controller()).equals(Realizations.of(controller))) {
            known = plant.close(controller);
            lastLoop = known;
        }
        return known;
    }

    /** The error without its certificate; infinite for an unstable loop. */
    public double estimate(DiscreteModel controller) {
        return new ClosedLoop(held, controller).estimate();
    }
}
