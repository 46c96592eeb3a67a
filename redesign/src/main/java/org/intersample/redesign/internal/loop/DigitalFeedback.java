package org.intersample.redesign.internal.loop;

import java.util.List;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.MarginSearch;
import org.intersample.lifting.internal.frame.Aliases;
import org.intersample.lifting.internal.frame.OneRateLoop;
import org.intersample.lifting.task.Firmware;
import org.intersample.lifting.task.LoopRun;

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
    private final AnalogFeedback analog;
    private final Realization filter;
    private final ContinuousModel filterModel;
    private final double period;
    private final double computationDelay;
    private final OneRateLoop sampled;

    /** Its outputs are y and, if there is a filter, Fy. */
    private final Lazy<Aliases> aliases;

    /**
     * What a held control of one frequency does, in the terms of {@link Aliases}.
     *
     * @param plant P(jω) with its dead times, but without the computation delay
     * @param folded b, after the filter
     */
    public record Held(
            ComplexMatrix plant, ComplexMatrix filter, ComplexMatrix base, ComplexMatrix folded, ComplexMatrix ripple) {
        /** P_d, the discrete path. */
        public ComplexMatrix discrete() {
            return filter.times(base).plus(folded);
        }
    }

    DigitalFeedback(AnalogFeedback analog, Realization filter, double period, double computationDelay) {
        this.analog = analog;
        this.filter = filter;
        this.filterModel = Realizations.continuous(filter);
        this.period = period;
        this.computationDelay = computationDelay;
        DelayedSystem late = analog.plant().later(computationDelay);
        this.sampled = new OneRateLoop(late.then(filter.times(-1)), period);
        Matrix one = Matrix.identity(late.outputs());
        Realization both = Realization.gain(Matrix.stack(one, one))
                .then(Realization.gain(one).append(filter));
        this.aliases = new Lazy<>(() ->
                new Aliases(filter.equals(Realization.gain(one)) ? late : late.then(both), late.outputs(), period));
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
        return sampled.delayPeriods();
    }

    /** −P_d: from the control to the sampled error, with the delays as states. */
    public Realization path() {
        return sampled.path();
    }

    public List<Complex> poles(DiscreteModel controller) {
        return sampled.poles(controller);
    }

    public Held held(double angle) {
        Aliases.At parts = aliases.get().at(angle);
        int l = filter.outputs();
        int m = parts.base().columns();
        ComplexMatrix base = parts.base().block(0, l, 0, m);
        // a₀ = P·e^{−jωτ}·(1 − e^{−jθ})/(jθ).
        Complex hold = Resolvent.onCircle(-angle)
                .times(Complex.polar(1, -angle * computationDelay / period))
                .dividedBy(new Complex(0, -angle));
        int rows = parts.folded().rows();
        return new Held(
                base.times(Complex.ONE.dividedBy(hold)),
                filterModel.response(angle / period),
                base,
                parts.folded().block(rows - l, rows, 0, m),
                parts.ripple());
    }

    /** For a controller whose loop has these stable poles. */
    public MarginSearch.Found margins(DiscreteModel controller, List<Complex> poles) {
        return sampled.margins(controller, poles);
    }

    public LoopSteps steps(DiscreteModel controller) {
        return steps(LoopSteps.error(filter.inputs()).then(filter), controller);
    }

    /** For code that reads r and y apart, each after the filter. */
    public LoopRun run(Firmware firmware) {
        DiscreteModel idle = Models.gain(Matrix.zeros(analog.plant().inputs(), 2 * filter.outputs()), period);
        return steps(filter.append(filter), idle).run(firmware);
    }

    private LoopSteps steps(Realization reading, DiscreteModel controller) {
        return LoopSteps.of(LoopSteps.system(analog.plant().withLoad(0), reading), controller, computationDelay);
    }
}
