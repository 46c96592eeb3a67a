package org.intersample.core.fit;

import java.util.List;
import java.util.function.DoubleFunction;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.internal.FittedLoops;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.zoh.Discretization;

/**
 * What stood around the plant while it was measured. Times are in seconds, and frequencies in rad/s.
 *
 * @param controller 1 if the plant itself was measured
 * @param period 0 if the measurement was not sampled
 */
record Setup(Kind kind, Model<?> controller, ContinuousModel filter, double period, double computationDelay) {
    private static final ContinuousModel ONE = Models.gain(Matrix.row(1));
    static final Setup BARE = new Setup(Kind.PLANT, ONE, ONE, 0, 0);

    enum Kind {
        PLANT,
        LOOP,
        CLOSED_LOOP
    }

    static Setup of(Kind kind, Model<?> controller) {
        requireScalar("controller", controller);
        return new Setup(kind, controller, ONE, controller instanceof DiscreteModel digital ? digital.period() : 0, 0);
    }

    private static void requireScalar(String key, Model<?> model) {
        if (!model.isScalar() || model.zeroPoleGain().gain() == 0) {
            throw new BadInputException(
                    key,
                    "the " + key + " is "
                            + (model.isScalar() ? "zero" : model.d().shape())
                            + ", so it cannot be divided out of the measurement; give the one that ran, with one input and one output");
        }
    }

    Setup withSampling(double seconds, double delay) {
        Checks.positive("period", seconds);
        if (controller instanceof DiscreteModel digital && !Checks.samePeriod(digital.period(), seconds)) {
            throw new BadInputException(
                    "period",
                    "the controller ran at " + Text.number(digital.period()) + " s but the measurement at "
                            + Text.number(seconds) + " s; give both the same period");
        }
        return new Setup(kind, controller, filter, seconds, Checks.nonNegative("computation_delay", delay));
    }

    Setup withFilter(ContinuousModel known) {
        requireScalar("filter", known);
        return new Setup(kind, controller, known, period, computationDelay);
    }

    boolean isSampled() {
        return period > 0;
    }

    boolean hasFilter() {
        return !filter.equals(ONE);
    }

    /** Whether an analog controller stands for its Tustin conversion. */
    boolean convertsController() {
        return kind != Kind.PLANT && isSampled() && controller instanceof ContinuousModel;
    }

    /** The controller as it ran. */
    Model<?> running() {
        return convertsController() ? Discretization.tustin((ContinuousModel) controller, period) : controller;
    }

    /** The response of the filter and, if sampled, of the hold and the computation delay, at a frequency of either sign. */
    DoubleFunction<Complex> path() {
        DoubleFunction<Complex> filtered = response(filter);
        return frequency -> {
            double half = frequency * period / 2;
            return filtered.apply(frequency)
                    .times(Complex.polar(half == 0 ? 1 : Math.sin(half) / half, -half - frequency * computationDelay));
        };
    }

    /** The plant with the filter and the computation delay. */
    ContinuousModel surrounded(ContinuousModel plant) {
        ContinuousModel filtered = plant.then(filter);
        return filtered.withDelay(filtered.delay() + computationDelay);
    }

    /** The exact response from the control's samples to those of the filtered output. */
    DoubleFunction<Complex> sampled(ContinuousModel plant) {
        ContinuousModel whole = surrounded(plant);
        // Whole periods of delay would each cost a state.
        double periods = Math.floor(whole.delay() / period) * period;
        DiscreteModel held = Discretization.zoh(whole.withDelay(Math.max(0, whole.delay() - periods)), period);
        return frequency -> held.response(frequency).get(0, 0).times(Complex.polar(1, -frequency * periods));
    }

    /** From the roots, which is fast and holds for negative frequencies too. */
    static DoubleFunction<Complex> response(Model<?> model) {
        ZeroPoleGain roots = model.zeroPoleGain();
        double delay = model instanceof ContinuousModel analog ? analog.delay() : 0;
        return frequency -> {
            Complex at = model instanceof DiscreteModel digital
                    ? Complex.polar(1, frequency * digital.period())
                    : new Complex(0, frequency);
            Complex value = Complex.polar(roots.gain(), -frequency * delay);
            for (int k = 0; k < Math.max(roots.zeros().size(), roots.poles().size()); k++) {
                value = k < roots.zeros().size()
                        ? value.times(at.minus(roots.zeros().get(k)))
                        : value;
                value = k < roots.poles().size()
                        ? value.dividedBy(at.minus(roots.poles().get(k)))
                        : value;
            }
            return value;
        };
    }

    /**
     * Whether a loop gain that gave this plant was shown as −L, which is added to the assumptions. Where stability does not decide, the feedback is
     * taken to be negative at low frequencies, with a note.
     */
    boolean showsMinusL(ContinuousModel plant, List<String> assumptions, List<String> notes) {
        Model<?> ran = running();
        boolean asShown = FittedLoops.isStable(surrounded(plant), ran);
        boolean reversed = FittedLoops.isStable(surrounded(plant.times(-1)), ran);
        if (asShown != reversed) {
            assumptions.add("the data are " + (reversed ? "-L" : "L")
                    + ", since the measured loop is stable only with that sign");
            return reversed;
        }
        boolean negative = startsNegative(plant) ^ startsNegative(filter) ^ startsNegative(controller);
        notes.add("the measured loop is " + (asShown ? "stable" : "unstable")
                + " with either sign, so the data were taken as "
                + (negative ? "-L" : "L") + ", which makes the feedback negative at low frequencies"
                + (asShown ? "" : "; check \"measures\", and add \"unstable: true\" if the plant is so"));
        return negative;
    }

    /** The sign of the first term of the series at s = 0 or z = 1. */
    private static boolean startsNegative(Model<?> model) {
        double origin = model instanceof DiscreteModel ? 1 + 1e-9 : 0;
        ZeroPoleGain roots = model.zeroPoleGain();
        long beyond = roots.zeros().stream().filter(root -> root.re() > origin).count()
                + roots.poles().stream().filter(root -> root.re() > origin).count();
        return (roots.gain() < 0) ^ (beyond % 2 == 1);
    }

    /** A further cause of a poor fit, as the end of a sentence. */
    String otherCause() {
        return (kind == Kind.PLANT ? "" : "; check too that the controller is the one that ran")
                + (isSampled()
                        ? "; check too that the period and the computation delay are those of the measurement"
                        : "");
    }
}
