package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.intersample.core.BadInputException;
import org.intersample.core.Bounds;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;

/**
 * Fits a model with integrators and a dead time to a frequency response. Whatever is not fixed here is chosen from the data: the simplest
 * model wins that leaves only their noise. Unless the order is fixed, it has more poles than zeros.
 *
 * <pre>{@code
 * ContinuousModel plant = Fitting.of(response).withIntegrators(1).fit().model();
 * }</pre>
 *
 * <p>Vector fitting (Gustavsen and Semlyen, 1999) gives first models of rising order, least squares on the relative error refines them, and
 * Schwarz's criterion chooses among them. The search is local, so it can miss a model that exists. A poor fit is refused.
 */
public final class Fitting {
    private static final double DEFAULT_TOLERANCE = 0.1;
    private static final int MOST_INTEGRATORS = 4;
    /** A stable model that errs smoothly by more than this is compared with an unstable one. */
    private static final double SUSPECT = 0.01;
    /** The unstable one must then leave this many times less of the squared error. */
    private static final double CLEARLY_BETTER = 25;
    /** Enough unstable poles can match any phase to any magnitude, so a larger model is no evidence. */
    private static final int PLAUSIBLE_ORDER = 10;
    /** A local error is worth a note above this share, if it is also far above the noise. */
    private static final double NOTABLE = 0.1;

    /** A pole that makes the model strictly proper lies between these multiples of the highest frequency. */
    private static final double NEAREST_ROLL_OFF = 50;

    private static final double FURTHEST_ROLL_OFF = 1000;

    private final FrequencyResponse data;
    private final Constraints constraints;
    private final double tolerance;

    private Fitting(FrequencyResponse data, Constraints constraints, double tolerance) {
        this.data = data;
        this.constraints = constraints;
        this.tolerance = tolerance;
    }

    public static Fitting of(FrequencyResponse data) {
        return new Fitting(data, Constraints.NONE, DEFAULT_TOLERANCE);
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
        return new Fitting(data, constraints, Checks.positive("max_error", error));
    }

    private Fitting with(Constraints changed) {
        return new Fitting(data, changed, tolerance);
    }

    /**
     * Finds the model. The same data always give the same one.
     *
     * @throws BadInputException if no model fits well enough. The message gives the likely cause and the setting to change.
     */
    public Fit fit() {
        Screening screening = new Screening(data);
        Samples samples = screening.samples;
        checkOrder(samples);
        Estimate best = OrderSearch.best(samples, constraints)
                .filter(found -> Double.isFinite(found.cost))
                .orElseThrow(() -> new BadInputException(
                        "no model could be fitted to the data; check their units, or keep a narrower \"band\""));
        refuseHiddenInstability(samples, best);
        if (best.cost > tolerance * tolerance) {
            throw poorFit(samples, best);
        }
        List<String> notes = new ArrayList<>(screening.notes);
        notes.addAll(notes(samples, best));
        if (best.model.relativeDegree() == 0 && constraints.order().isEmpty()) {
            // At the top of the band the pole costs a phase of half the error that the fit already has.
            double corner = samples.highest()
                    * Math.max(NEAREST_ROLL_OFF, Math.min(FURTHEST_ROLL_OFF, 2 / Math.sqrt(best.cost)));
            Factored falling = best.model.withPoles(Simplifications.with(best.model.poles(), Complex.real(-corner)));
            best = new Refinement(samples, falling, false, constraints.unstable()).run(0, 0);
            notes.add(
                    "the data do not fall off at high frequencies, as every real plant does in the end, so a pole was added far above them, at "
                            + Wording.frequency(corner * samples.unit) + "; measure higher to find the true one");
        }
        return new Fit(
                data,
                best.model.roots(samples.unit),
                constraints.delay().orElse(best.model.delay() / samples.unit),
                Math.sqrt(best.cost),
                new Bounds(samples.lowest() * samples.unit, samples.highest() * samples.unit),
                notes);
    }

    private void checkOrder(Samples samples) {
        int integrators = constraints.integrators().orElse(0);
        int order = constraints.order().orElse(integrators);
        if (order < integrators) {
            throw new BadInputException(
                    "order",
                    "the order " + order + " counts the " + integrators + " integrators too; give at least "
                            + integrators);
        }
        if (order > OrderSearch.mostOrder(samples)) {
            throw new BadInputException(
                    "order",
                    samples.size() + " points cannot determine a model of order " + order + "; give at most "
                            + OrderSearch.mostOrder(samples) + ", or measure more points");
        }
    }

    /** A stable model can pass the tolerance on an unstable plant's data, and every verdict on the loop would then be wrong. */
    private void refuseHiddenInstability(Samples samples, Estimate stable) {
        boolean misfit = stable.misfit() > Math.max(SUSPECT * SUSPECT, stable.cost / 2);
        // Integrators and a zero below the band can mimic a slow unstable pole.
        boolean mimics = stable.model.integrators() > 0
                && stable.model.zeros().stream().anyMatch(zero -> zero.abs() < samples.lowest());
        if (constraints.unstable() || !(misfit || mimics)) {
            return;
        }
        Optional<Estimate> other = OrderSearch.best(samples, constraints.withUnstable(true))
                .filter(found ->
                        Factored.countOnTheRight(found.model.poles()) > 0 && found.cost < tolerance * tolerance)
                .filter(found -> found.model.order() <= Math.max(PLAUSIBLE_ORDER, stable.model.order() + 2))
                .filter(found -> misfit
                        ? found.misfit() < stable.misfit() / CLEARLY_BETTER
                        : found.model.order() < stable.model.order() && found.cost < 1.05 * stable.cost);
        if (other.isPresent()) {
            throw new BadInputException(
                    "unstable",
                    "the data are those of an unstable plant: the best stable model, of order " + stable.model.order()
                            + ", is off by "
                            + Wording.percent(Math.sqrt(stable.cost)) + ", and an unstable one of order "
                            + other.get().model.order() + " by "
                            + Wording.percent(Math.sqrt(other.get().cost))
                            + "; add \"unstable: true\" if the plant is so, and otherwise check that a lag has a negative phase");
        }
    }

    private BadInputException poorFit(Samples samples, Estimate best) {
        String opening = "the fit is poor: the best model, of order " + best.model.order() + ", is off by "
                + Wording.percent(Math.sqrt(best.cost)) + " where \"max_error\" allows " + Wording.percent(tolerance)
                + ", and most near " + Wording.frequency(samples.frequency[best.worstPoint()] * samples.unit);
        if (best.noise() > best.cost / 2) {
            return new BadInputException(
                    "max_error",
                    opening + ". The error is mostly noise in the data; measure with more averaging, keep only the"
                            + " quiet frequencies with \"band\", or raise \"max_error\"");
        }
        String fixed = constraints.order().isPresent()
                ? "order"
                : constraints.delay().isPresent()
                        ? "delay"
                        : constraints.integrators().isPresent() ? "integrators" : "";
        return fixed.isEmpty()
                ? new BadInputException(
                        "max_error",
                        opening + ". The magnitude and the phase may not belong together; check \"phase_unit\","
                                + " \"magnitude_unit\" and \"columns\", or keep only the frequencies where the plant is"
                                + " linear with \"band\"")
                : new BadInputException(
                        fixed, opening + "; change \"" + fixed + "\", or leave it out to have it chosen");
    }

    private List<String> notes(Samples samples, Estimate best) {
        List<String> notes = new ArrayList<>();
        int worst = best.worstPoint();
        double local = best.localError(worst) / samples.weight[worst];
        if (local > NOTABLE && best.localError(worst) > 3 * Math.sqrt(best.noise())) {
            notes.add("the model is off the data by " + Wording.percent(local) + " near "
                    + Wording.frequency(samples.frequency[worst] * samples.unit)
                    + "; if the loop depends on that frequency, give a higher \"order\" or measure more points there");
        }
        if (best.model.gain() < 0 && Factored.countOnTheRight(best.model.poles()) == 0) {
            notes.add("the plant's gain is negative at low frequencies; check that the measurement does not include"
                    + " the minus sign of the feedback");
        }
        if (constraints.order().isEmpty()
                && best.model.order() >= OrderSearch.mostOrder(samples) - 1
                && best.misfit() > SUSPECT * SUSPECT) {
            notes.add("the search for the order reached its limit of " + OrderSearch.mostOrder(samples)
                    + "; measure more points, or keep a narrower \"band\"");
        }
        return notes;
    }
}
