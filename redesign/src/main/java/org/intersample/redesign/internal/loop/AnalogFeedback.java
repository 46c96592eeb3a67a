package org.intersample.redesign.internal.loop;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.lifting.internal.MarginSearch;
import org.intersample.lifting.internal.frame.FramePoles;
import org.intersample.lifting.internal.frame.StepResponses;
import org.intersample.lifting.internal.frame.Wiring;

/**
 * The analog controller in the loop with one plant. Responses at a frequency use the exact dead times, and matrices the Padé stand-in.
 *
 * <pre>
 *        e ┌─────────┐ u  d ┌───────┐
 * r ─▶○───▶│ control │──▶○─▶│ plant │──┬─▶ y
 *     ▲−   └─────────┘      └───────┘  │
 *     └────────────────────────────────┘
 * </pre>
 */
public final class AnalogFeedback {
    /** The steps of a simulated delay line. The hold makes the loop's error of the order of their inverse square. */
    private static final int STEPS_IN_DEAD_TIME = 200;

    private static final double WORTH_REFINING = 0.9;
    private static final double PEAK_RESOLUTION = 1e-4;

    private final DelayedSystem plant;
    private final ContinuousModel control;
    private final PadeStandIn standIn;
    private final ContinuousModel closed;
    private final DelayedSystem open;
    private final Lazy<double[]> grid;
    private final Lazy<PeakSearch.Peak> peakSensitivity =
            new Lazy<>(() -> peakSensitivity(this::sensitivity, frequencies()));

    /** S = (I + PK)⁻¹ and U = KS at one frequency. */
    public record Response(ComplexMatrix sensitivity, ComplexMatrix control) {}

    /** The control is the controller, after the filter if that stands in the analog loop. */
    AnalogFeedback(DelayedSystem plant, ContinuousModel control, PadeStandIn standIn) {
        this.plant = plant;
        this.control = control;
        this.standIn = standIn;
        this.closed = LoopChecks.closed(
                Realizations.continuous(Realizations.of(control).then(rationalPlant())));
        this.open = plant.then(Realizations.of(control));
        this.grid = new Lazy<>(() -> PadeStandIn.grid(open, closed));
    }

    public DelayedSystem plant() {
        return plant;
    }

    public ContinuousModel control() {
        return control;
    }

    public PadeStandIn standIn() {
        return standIn;
    }

    /** From r to y. */
    public ContinuousModel closed() {
        return closed;
    }

    /** The plant with the stand-in for its dead times. The plant's own states come last. */
    public Realization rationalPlant() {
        return standIn.lag().then(plant.rational());
    }

    /** From r to [y; u]. The plant's own states come last. */
    public Realization fromReference() {
        int m = plant.inputs();
        int l = plant.outputs();
        return Realizations.of(control)
                .then(Realization.gain(Matrix.stack(Matrix.identity(m), Matrix.identity(m))))
                .then(rationalPlant().append(Realization.gain(Matrix.identity(m))))
                .wired(Matrix.beside(Matrix.identity(l).times(-1), Matrix.zeros(l, m)), Matrix.identity(l));
    }

    /** Given the plant's response there. The smaller of I + PK and I + KP is inverted, since the larger has poles in some directions only. */
    public Response at(double frequency, ComplexMatrix p) {
        ComplexMatrix k = DelayedSystem.beside(control, frequency);
        ComplexMatrix outputs = ComplexMatrix.of(Matrix.identity(p.rows()));
        if (p.rows() <= p.columns()) {
            ComplexMatrix sensitivity = outputs.plus(p.times(k)).solve(outputs);
            return new Response(sensitivity, k.times(sensitivity));
        }
        ComplexMatrix u =
                ComplexMatrix.of(Matrix.identity(p.columns())).plus(k.times(p)).solve(k);
        return new Response(outputs.minus(p.times(u)), u);
    }

    /** KP, the loop gain at the plant's input. */
    public ComplexMatrix loopGain(double frequency) {
        return open.response(frequency);
    }

    /** σ̄((I + KP)⁻¹). */
    public double sensitivity(double frequency) {
        ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(plant.inputs()));
        return identity.plus(loopGain(frequency)).solve(identity).norm2();
    }

    /** The highest {@link #sensitivity} that a search finds, or 1 at an infinite frequency if that is higher. */
    public PeakSearch.Peak peakSensitivity() {
        return peakSensitivity.get();
    }

    static PeakSearch.Peak peakSensitivity(DoubleUnaryOperator sensitivity, double[] frequencies) {
        PeakSearch.Peak peak = PeakSearch.peaks(
                        sensitivity,
                        frequencies,
                        Arrays.stream(frequencies).map(sensitivity).toArray(),
                        WORTH_REFINING,
                        4,
                        PEAK_RESOLUTION)
                .get(0);
        return peak.value() > 1 + 1e-9 ? peak : new PeakSearch.Peak(Double.POSITIVE_INFINITY, 1);
    }

    /** Rising frequencies that resolve the loop. */
    public double[] frequencies() {
        return grid.get().clone();
    }

    public MarginSearch.Found margins() {
        Map<Double, ComplexMatrix> gains = new HashMap<>();
        ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(plant.inputs()));
        return MarginSearch.analog(
                grid.get(),
                added -> frequency -> identity.plus(
                        gains.computeIfAbsent(frequency, this::loopGain).times(Complex.polar(1, -frequency * added))));
    }

    /**
     * Steps on r and d, at about this spacing in seconds. A dead time that one Padé section cannot follow would ring in a step response, so it becomes
     * a finely sampled delay line instead.
     */
    public LoopSteps steps(double spacing) {
        int m = plant.inputs();
        int l = plant.outputs();
        Realization law = LoopSteps.error(l).then(Realizations.of(control));
        // The last outputs are u itself, which takes the place of its held copy among the signals.
        Matrix all = Matrix.identity(3 * (l + m));
        Matrix u = all.rows(all.rows() - m, all.rows());
        Realization showingLaw = Realization.gain(Matrix.stack(all.rows(0, 3 * l + m), u, u));
        if (standIn.sections() > 1 && plant.rational().d().isZero()) {
            double step = plant.longestDelay() / STEPS_IN_DEAD_TIME;
            // The hold delays by half a step itself.
            LoopSteps line = LoopSteps.of(
                    LoopSteps.system(plant.withLoad(-step / 2), law).then(showingLaw),
                    Models.gain(Matrix.identity(m), step),
                    0);
            if (LoopPoles.areStable(FramePoles.of(line.responses().wiring()))) {
                return line;
            }
        }
        Matrix one = Matrix.identity(m);
        DelayedSystem loaded =
                DelayedSystem.of(Realization.gain(Matrix.beside(one, one)).then(rationalPlant()), 0);
        Realization whole = LoopSteps.system(loaded, law).withoutDelays().closedBy(Realization.gain(one));
        return new LoopSteps(new StepResponses(Wiring.analog(whole, spacing)), l, m);
    }
}
