package org.intersample.fastsample;

import java.util.ArrayList;
import java.util.List;
import org.intersample.core.Norm;
import org.intersample.core.Progress;
import org.intersample.core.internal.Checks;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.fastsample.internal.FastSteps;
import org.intersample.lifting.OptimalController;
import org.intersample.lifting.SampledPlant;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.lifting.internal.HeldPlant;
import org.intersample.lifting.internal.ParrottBound;
import org.intersample.lifting.internal.Synthesis;

/** The discrete model of a sampled plant in which w is held, and z is read, N times in each period. Delays stay exact. */
public final class Approximant {
    private final SampledPlant plant;
    private final int upsampling;
    private final FiniteLifting lifting;

    Approximant(SampledPlant plant, HeldPlant held, int upsampling, Reading reading) {
        this.plant = plant;
        this.upsampling = upsampling;
        this.lifting = FastSteps.lifting(held, upsampling, reading == Reading.AVERAGED);
    }

    public static Approximant of(SampledPlant plant, int upsampling, Reading reading) {
        return new Approximant(plant, FastSteps.held(plant), upsampling, reading);
    }

    /** N. */
    public int upsampling() {
        return upsampling;
    }

    /** An ordinary discrete model with inputs [w₁ … w_N, u] and outputs [z₁ … z_N, y], scaled so that its norms approximate the true ones. */
    public DiscreteModel model() {
        return Realizations.discrete(lifting.model(), plant.period());
    }

    /** The model from [w₁ … w_N] to [z₁ … z_N] under u = +K·y. */
    public DiscreteModel close(DiscreteModel controller) {
        return Realizations.discrete(
                lifting.model().closedBy(Realizations.of(loop(controller).controller())), plant.period());
    }

    /** The gain of {@link #close} at a frequency in rad/s. */
    public double gain(DiscreteModel controller, double frequency) {
        Checks.finite("the frequency", frequency);
        return lifting.gain(plant.close(controller).controller(), frequency * plant.period());
    }

    /** The H∞ norm of {@link #close}, to 1e-6 relative; infinite for an unstable loop. */
    public Norm hinfNorm(DiscreteModel controller) {
        return loop(controller).norm(lifting, 1e-6);
    }

    /** The controller that is H∞-optimal for this approximant. The norm and the floor in the result are those of the true loop. */
    public OptimalController synthesize(Progress progress) {
        Synthesis.Result result = Synthesis.on(lifting, progress);
        List<String> notes = new ArrayList<>(result.notes());
        notes.add("Designed on the fast-sampled plant with N = " + upsampling + ".");
        return new OptimalController(
                result.controller(),
                plant.close(result.controller()).hinfNorm(),
                ParrottBound.of(lifting.plant().coarse()),
                notes);
    }

    private ClosedLoop loop(DiscreteModel controller) {
        return new ClosedLoop(lifting.plant(), plant.close(controller).controller());
    }
}
