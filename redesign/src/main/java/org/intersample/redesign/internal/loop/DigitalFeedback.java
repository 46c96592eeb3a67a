package org.intersample.redesign.internal.loop;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.lifting.internal.MarginSearch;

/**
 * The loop that a digital controller closes on one plant, with exact delays and nothing else in it: no weight, and no analog loop.
 *
 * <pre>
 *        ┌────────┐  h ┌─────┐  ┌──────┐  ┌──────────┐  d ┌───────┐
 * r ─▶○─▶│ filter │─╱─▶│ K_d │─▶│ hold │─▶│ computing│─▶○─▶│ plant │──┬─▶ y
 *     ▲− └────────┘    └─────┘  └──────┘  └──────────┘    └───────┘  │
 *     └──────────────────────────────────────────────────────────────┘
 * </pre>
 */
public final class DigitalFeedback {
    /** A pole nearer than this to the unit circle cannot be told from one on it. */
    private static final double STABILITY_MARGIN = 1e-13;

    private final AnalogFeedback analog;
    private final Realization filter;
    private final double period;
    private final double computationDelay;
    private final Lazy<Realization> path;
    private final Lazy<Aliases> aliases;

    DigitalFeedback(AnalogFeedback analog, Realization filter, double period, double computationDelay) {
        this.analog = analog;
        this.filter = filter;
        this.period = period;
        this.computationDelay = computationDelay;
        SampleDelay.of(analog.plant().longestDelay() + computationDelay, period);
        this.path = new Lazy<>(() -> held(0).atSamples().times(-1));
        this.aliases = new Lazy<>(() -> new Aliases(analog.plant(), filter, period, computationDelay));
    }

    /** The analog loop on the same plant. */
    public AnalogFeedback analog() {
        return analog;
    }

    public Realization filter() {
        return filter;
    }

    public double period() {
        return period;
    }

    /** The whole periods by which the slowest path delays the control. */
    public int delayPeriods() {
        return (int) ((analog.plant().longestDelay() + computationDelay) / period);
    }

    private HeldSystem held(double addedDelay) {
        return new HeldSystem(
                analog.plant().later(computationDelay + addedDelay).then(filter), period);
    }

    /** −P_d: from the control to the sampled error, with the delays as states. */
    public Realization path() {
        return path.get();
    }

    public List<Complex> poles(DiscreteModel controller) {
        return LoopPoles.of(path(), controller);
    }

    public static boolean areStable(List<Complex> poles) {
        return Eigenvalues.largestModulus(poles) < 1 - STABILITY_MARGIN;
    }

    public Aliases aliases() {
        return aliases.get();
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
                    DoubleFunction<ComplexMatrix> plant = response(added);
                    return angle -> identity.plus(responses
                            .computeIfAbsent(angle, at -> Angles.response(controller, at))
                            .times(plant.apply(angle)));
                });
    }

    /** P_d at each angle. Whole periods of the added delay are a phase, so they count towards no limit. */
    private DoubleFunction<ComplexMatrix> response(double addedDelay) {
        double whole = Math.ceil(addedDelay / period);
        double rest = addedDelay - whole * period;
        double shortest = analog.plant().lanes().stream()
                        .mapToDouble(DelayedSystem.Lane::delay)
                        .min()
                        .orElse(0)
                + computationDelay;
        double borrowed = shortest + rest < 0 ? 1 : 0;
        HeldSystem held = held(rest + borrowed * period);
        Resolvent resolvent = Resolvent.discrete(held.onLanes(held.sampler()));
        return angle -> Angles.offPoles(angle, at -> resolvent.at(Resolvent.onCircle(at)))
                .times(held.lanesAt(angle, whole - borrowed));
    }

    public StepSimulator simulator(DiscreteModel controller) {
        DelayedSystem plant = analog.plant();
        int m = plant.inputs();
        int l = plant.outputs();
        Matrix all = Matrix.identity(2 * l + m);
        // [r; y; u] → [y; e; u] → [y; u; e] → [y; u; filtered e]
        Realization arranged = StepSimulator.outputAndError(l)
                .append(Realization.gain(Matrix.identity(m)))
                .then(Realization.gain(Matrix.stack(all.rows(0, l), all.rows(2 * l, 2 * l + m), all.rows(l, 2 * l))))
                .then(Realization.gain(Matrix.identity(l + m)).append(filter));
        return new StepSimulator(
                DelayedSystem.of(Realization.gain(Matrix.identity(l)), 0)
                        .append(plant.withLoad(computationDelay))
                        .showingLastInputs(m, computationDelay)
                        .then(arranged),
                controller,
                l);
    }
}
