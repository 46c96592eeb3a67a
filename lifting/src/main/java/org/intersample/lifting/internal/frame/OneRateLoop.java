package org.intersample.lifting.internal.frame;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.lifting.internal.MarginSearch;

/**
 * A plant under one controller, u = +K·y. Its frame is one tick, so the samples see a time-invariant loop. That makes its poles cheap for a long FIR
 * filter, and its margins exact.
 */
public final class OneRateLoop {
    private final DelayedSystem plant;
    private final double period;
    private final Lazy<Realization> path;

    /** The plant leads from u to y, with all delays in it. */
    public OneRateLoop(DelayedSystem plant, double period) {
        SampleDelay.of(plant.longestDelay(), period);
        this.plant = plant;
        this.period = period;
        this.path = new Lazy<>(() -> new HeldSystem(plant, period).atSamples());
    }

    /** From u to y at the samples, with the delays as states. */
    public Realization path() {
        return path.get();
    }

    /** The whole periods by which the slowest path delays the control. */
    public int delayPeriods() {
        return (int) (plant.longestDelay() / period);
    }

    public List<Complex> poles(DiscreteModel controller) {
        return LoopPoles.of(path(), controller);
    }

    /** For a controller whose loop has these stable poles. */
    public MarginSearch.Found margins(DiscreteModel controller, List<Complex> poles) {
        Map<Double, ComplexMatrix> responses = new HashMap<>();
        ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(controller.outputs()));
        return MarginSearch.sampled(
                Angles.grid(
                        poles,
                        32 + 3 * (LoopPoles.withoutIdleTaps(controller).taps().size() + delayPeriods())),
                period,
                added -> {
                    DoubleFunction<ComplexMatrix> later = response(added);
                    return angle -> identity.minus(responses
                            .computeIfAbsent(angle, at -> Angles.response(controller, at))
                            .times(later.apply(angle)));
                });
    }

    /** The {@link #path} at each angle. Whole periods of the added delay are a phase, so they count towards no limit. */
    public DoubleFunction<ComplexMatrix> response(double addedDelay) {
        HeldSystem held = new HeldSystem(plant.later(addedDelay), period);
        Resolvent resolvent = Resolvent.discrete(held.onLanes(held.sampler()));
        return angle -> Angles.offPoles(angle, at -> resolvent.at(Resolvent.onCircle(at)))
                .times(held.lanesAt(angle));
    }
}
