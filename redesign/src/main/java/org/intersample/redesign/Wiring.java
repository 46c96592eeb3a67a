package org.intersample.redesign;

import java.util.List;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;

/**
 * The checked parts of a loop, and the generalized plants that they form. In each, u = +K_d·y is the digital control.
 *
 * @param analogFilter the filter if it stands in the analog loop, else I
 * @param weights the weight on every channel
 */
record Wiring(
        ContinuousModel plant,
        DeadTime deadTime,
        ContinuousModel controller,
        Realization filter,
        Realization analogFilter,
        ContinuousModel weight,
        Realization weights,
        ContinuousModel closedLoop,
        double bandwidth,
        List<String> assumptions) {
    private static final int STEPS_IN_DEAD_TIME = 200;
    static final int MOST_STATES = 600;

    int controls() {
        return plant.inputs();
    }

    int measurements() {
        return plant.outputs();
    }

    /**
     * The exact error: z = T(K)Rw − Pu and y = F(Rw − Pu). The digital plant's state is replaced by its distance from the
     * analog plant's, so that a small error is not the difference of two large states.
     */
    ContinuousModel exactError() {
        int m = controls();
        int l = measurements();
        int n = plant.order();
        // [w; u] → [r; u] → [y_a; r; y_d] → [z; e] → [z; y]
        Realization reference =
                analog().then(gain(Matrix.blockDiagonal(Matrix.identity(l), Matrix.zeros(0, m), Matrix.identity(l))));
        Realization copies = weights.then(reference).append(Realizations.undelayed(plant));
        Matrix one = Matrix.identity(l);
        Matrix none = Matrix.zeros(l, l);
        Realization errors = copies.then(
                gain(Matrix.stack(Matrix.beside(one, none, one.times(-1)), Matrix.beside(none, one, one.times(-1)))));
        // The analog plant's states stand just before the digital plant's. This change of states is its own inverse.
        int digital = errors.order() - n;
        Matrix change = Matrix.of(
                errors.order(),
                errors.order(),
                (i, j) -> i == j ? (i < digital ? 1 : -1) : i >= digital && j == i - n ? 1 : 0);
        return Realizations.continuous(
                        errors.projected(change, change).then(gain(one).append(filter)))
                .withDelay(plant.delay());
    }

    /** The first-order error: z = W(KVRw − u) and y = FVRw, with V = (I + PK)⁻¹ and W = VP. */
    ContinuousModel firstOrderError() {
        int m = controls();
        int l = measurements();
        Matrix one = Matrix.identity(l);
        // r → [y_a; u_a; r] → [u_a; e]
        Realization signals = weights.then(analog())
                .then(gain(Matrix.stack(
                        Matrix.beside(Matrix.zeros(m, l), Matrix.identity(m), Matrix.zeros(m, l)),
                        Matrix.beside(one.times(-1), Matrix.zeros(l, m), one))));
        Realization w = Realizations.of(Realizations.continuous(deadTime.lag().then(Realizations.undelayed(plant)))
                .feedback(Realizations.continuous(analogFilter.then(Realizations.of(controller)))));
        Matrix mix = Matrix.stack(
                Matrix.beside(
                        Matrix.identity(m),
                        Matrix.zeros(m, l),
                        Matrix.identity(m).times(-1)),
                Matrix.beside(Matrix.zeros(l, m), one, Matrix.zeros(l, m)));
        Realization model =
                signals.append(gain(Matrix.identity(m))).then(gain(mix)).then(w.append(filter));
        // The feedthrough to y is zero but for rounding.
        return Realizations.continuous(
                model.withD(Matrix.stack(model.d().rows(0, l), Matrix.zeros(l, model.inputs()))));
    }

    /** The digital loop from the reference to the output: z = Pu and y = F(r − Pu). */
    ContinuousModel tracking() {
        Matrix one = Matrix.identity(measurements());
        return Realizations.continuous(gain(one)
                        .append(Realizations.undelayed(plant))
                        .then(gain(Matrix.blocks(one.times(0), one, one, one.times(-1))))
                        .then(gain(one).append(filter)))
                .withDelay(plant.delay());
    }

    /**
     * The analog loop from r to [y; u], as a sampled loop whose controller does nothing. A dead time that one Padé section cannot
     * follow would ring in a step response, so it becomes a finely sampled delay line instead.
     */
    SampledLoop analogAsSampled(double period) {
        if (deadTime.sections() > 1 && plant.d().isZero()) {
            int m = controls();
            Matrix one = Matrix.identity(measurements());
            // [r; delayed u] → [y; e] → [y; u] → [y; u; u]. The hold delays by half a step itself.
            Realization cut = gain(one)
                    .append(Realizations.undelayed(plant))
                    .then(gain(Matrix.blocks(one.times(0), one, one, one.times(-1))))
                    .then(gain(one)
                            .append(analogFilter
                                    .then(Realizations.of(controller))
                                    .then(gain(Matrix.stack(Matrix.identity(m), Matrix.identity(m))))));
            double step = plant.delay() / STEPS_IN_DEAD_TIME;
            SampledLoop line = SampledPlant.of(Realizations.continuous(cut), m, m, step)
                    .withDelay(plant.delay() - step / 2)
                    .close(Models.gain(Matrix.identity(m), step));
            if (line.isStable()) {
                return line;
            }
        }
        Realization outputs = analog().channels(0, measurements() + controls(), 0, measurements());
        return SampledPlant.of(Realizations.continuous(outputs.append(gain(Matrix.row(0)))), 1, 1, period)
                .close(Models.gain(Matrix.row(0), period));
    }

    /** The analog loop from r to [y; u; r]. The plant's own states come last. */
    private Realization analog() {
        int m = controls();
        int l = measurements();
        Realization lag = deadTime.lag();
        // e → [y; u]
        Realization open = analogFilter
                .then(Realizations.of(controller))
                .then(gain(Matrix.stack(Matrix.identity(m), Matrix.identity(m))))
                .then(lag.then(Realizations.undelayed(plant)).append(gain(Matrix.identity(m))));
        Realization closed =
                open.wired(Matrix.beside(Matrix.identity(l).times(-1), Matrix.zeros(l, m)), Matrix.identity(l));
        return new Realization(
                closed.a(),
                closed.b(),
                Matrix.stack(closed.c(), Matrix.zeros(l, closed.order())),
                Matrix.stack(closed.d(), Matrix.identity(l)));
    }

    private static Realization gain(Matrix matrix) {
        return Realization.gain(matrix);
    }
}
