package org.intersample.redesign.internal.objective;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.fastsample.internal.FastSteps;
import org.intersample.lifting.SampledPlant;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.lifting.internal.HeldPlant;
import org.intersample.redesign.internal.loop.AnalogFeedback;
import org.intersample.redesign.internal.loop.CheckedLoop;
import org.intersample.redesign.internal.loop.LoopAtPeriod;

/**
 * The exact error to first order in the difference of the controllers, W(K − K′)VR, which is affine in K_d. Here V = (I + PK)⁻¹ and W = VP.
 *
 * <pre>
 *                 e   ┌───┐ u_a
 * w ─▶ R ─▶ V ──┬────▶│ K │────▶○──▶ W ──▶ z
 *               │     └───┘     ▲−
 *               └──▶ F ──▶ y    u          u = +K_d·y
 * </pre>
 */
public final class FirstOrderError {
    private final SampledPlant plant;
    private final Lazy<HeldPlant> held;
    private final Map<Integer, Lazy<FastSampled>> approximants = new ConcurrentHashMap<>();

    /** The generalized plant under fast sampling, and its norm as an objective. */
    public record FastSampled(FiniteLifting lifting, Objective objective) {}

    public FirstOrderError(LoopAtPeriod loop) {
        this.plant = loop.sampled(model(loop.analog()));
        this.held = new Lazy<>(() -> FastSteps.held(plant));
    }

    private static ContinuousModel model(CheckedLoop loop) {
        int m = loop.controls();
        int l = loop.measurements();
        Matrix one = Matrix.identity(l);
        AnalogFeedback analog = loop.nominal();
        // r → [y_a; u_a; r] → [u_a; e]
        Realization signals = loop.weights()
                .then(Realization.gain(Matrix.stack(one, one))
                        .then(analog.fromReference().append(Realization.gain(one))))
                .then(Realization.gain(Matrix.stack(
                        Matrix.beside(Matrix.zeros(m, l), Matrix.identity(m), Matrix.zeros(m, l)),
                        Matrix.beside(one.times(-1), Matrix.zeros(l, m), one))));
        Realization w =
                Realizations.of(Realizations.continuous(analog.rationalPlant()).feedback(analog.control()));
        // [u_a; e; u] → [u_a − u; e]
        Matrix mix = Matrix.stack(
                Matrix.beside(
                        Matrix.identity(m),
                        Matrix.zeros(m, l),
                        Matrix.identity(m).times(-1)),
                Matrix.beside(Matrix.zeros(l, m), one, Matrix.zeros(l, m)));
        Realization model = signals.append(Realization.gain(Matrix.identity(m)))
                .then(Realization.gain(mix))
                .then(w.append(loop.filter()));
        // The feedthrough to y is zero but for rounding.
        return Realizations.continuous(
                model.withD(Matrix.stack(model.d().rows(0, l), Matrix.zeros(l, model.inputs()))));
    }

    public SampledPlant plant() {
        return plant;
    }

    /** With this many fast steps in each period. */
    public FastSampled fastSampled(int steps) {
        return approximants
                .computeIfAbsent(
                        steps,
                        n -> new Lazy<>(() -> {
                            FiniteLifting lifting = FastSteps.lifting(held.get(), n, false);
                            return new FastSampled(lifting, Objective.of(lifting));
                        }))
                .get();
    }
}
