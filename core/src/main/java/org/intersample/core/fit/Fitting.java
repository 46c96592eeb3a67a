package org.intersample.core.fit;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Model;

/**
 * Fits a model of a plant, with integrators and a dead time, to a frequency response or to a log in time. Whatever is not fixed here is chosen
 * from the data: the simplest model wins that leaves only their noise. Unless the order is fixed, it has more poles than zeros.
 *
 * <pre>{@code
 * ContinuousModel plant = Fitting.of(response).withIntegrators(1).fit().model();
 * }</pre>
 *
 * <p>Least squares refines models of rising order, and Schwarz's criterion chooses among them. For a response they start from vector fitting
 * (Gustavsen and Semlyen, 1999). The search is local, so it can miss a model that exists. A poor fit is refused.
 */
public final class Fitting {
    private static final double DEFAULT_TOLERANCE = 0.1;
    private static final int MOST_INTEGRATORS = 4;

    private interface Fitter {
        Fit fit(Setup setup, Constraints constraints, double tolerance);
    }

    private final Fitter fitter;
    private final Setup setup;
    private final Constraints constraints;
    private final double tolerance;

    private Fitting(Fitter fitter, Setup setup, Constraints constraints, double tolerance) {
        this.fitter = fitter;
        this.setup = setup;
        this.constraints = constraints;
        this.tolerance = tolerance;
    }

    /** From the response of the plant itself. */
    public static Fitting of(FrequencyResponse data) {
        return of(data, Setup.BARE);
    }

    /**
     * From the gain of a running loop, as L or as −L. The sign is the one with which the measured loop is stable.
     *
     * @param controller the one that ran, which is divided out; a discrete one implies {@link #withSampling} at its period
     */
    public static Fitting ofLoop(FrequencyResponse data, Model<?> controller) {
        return of(data, Setup.of(Setup.Kind.LOOP, controller));
    }

    /** The same from L/(1 + L), the response of the closed loop from its reference to its output. */
    public static Fitting ofClosedLoop(FrequencyResponse data, Model<?> controller) {
        return of(data, Setup.of(Setup.Kind.CLOSED_LOOP, controller));
    }

    /** From a log of the plant's input and output. The plant must be stable, but for its integrators. */
    public static Fitting of(TimeLog log) {
        return new Fitting(
                (setup, constraints, tolerance) -> new LogFit(log, setup, constraints, tolerance).fit(),
                Setup.BARE,
                Constraints.NONE,
                DEFAULT_TOLERANCE);
    }

    private static Fitting of(FrequencyResponse data, Setup measured) {
        return new Fitting(
                (setup, constraints, tolerance) -> SweepFit.of(data, setup, constraints, tolerance),
                measured,
                Constraints.NONE,
                DEFAULT_TOLERANCE);
    }

    /**
     * For data that the firmware took from its own samples, which contain the hold and the computation delay. The model is the continuous plant
     * without them. An analog controller is taken to have run as its Tustin conversion. Both times are in seconds.
     */
    public Fitting withSampling(double period, double computationDelay) {
        return new Fitting(fitter, setup.withSampling(period, computationDelay), constraints, tolerance);
    }

    /** For a response that was measured through a known filter after the plant, such as that before the sampler. The model is without it. */
    public Fitting withFilter(ContinuousModel filter) {
        return new Fitting(fitter, setup.withFilter(filter), constraints, tolerance);
    }

    /** Fixes the number of poles, integrators included, at up to 40. */
    public Fitting withOrder(int order) {
        OptionalInt fixed = OptionalInt.of(Checks.inRange("order", order, 0, OrderSearch.MOST_ORDER));
        return with(new Constraints(fixed, constraints.integrators(), constraints.delay(), constraints.unstable()));
    }

    /** Fixes the number of poles at exactly 0, at up to 4. */
    public Fitting withIntegrators(int integrators) {
        OptionalInt fixed = OptionalInt.of(Checks.inRange("integrators", integrators, 0, MOST_INTEGRATORS));
        return with(new Constraints(constraints.order(), fixed, constraints.delay(), constraints.unstable()));
    }

    /** Fixes the dead time that the data contain. With 0 the model has none. */
    public Fitting withDelay(double seconds) {
        OptionalDouble fixed = OptionalDouble.of(Checks.nonNegative("delay", seconds));
        return with(new Constraints(constraints.order(), constraints.integrators(), fixed, constraints.unstable()));
    }

    /** Whether the model may have poles in the right half plane, as a plant measured in closed loop can. By default it may not. */
    public Fitting withUnstablePoles(boolean allowed) {
        return with(constraints.withUnstable(allowed));
    }

    /** The largest {@link Fit#error} that is accepted. The default is 0.1. */
    public Fitting withMaxError(double error) {
        return new Fitting(fitter, setup, constraints, Checks.positive("max_error", error));
    }

    private Fitting with(Constraints changed) {
        return new Fitting(fitter, setup, changed, tolerance);
    }

    /**
     * Finds the model. The same data always give the same one.
     *
     * @throws BadInputException if no model fits well enough. The message gives the likely cause and the setting to change.
     */
    public Fit fit() {
        return fitter.fit(setup, constraints, tolerance);
    }
}
