package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Bounds;
import org.intersample.core.fit.internal.FitWording;
import org.intersample.core.linalg.Complex;

/** Fits one sweep, and refuses or annotates the result. */
final class SweepFit {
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

    /** The rounds in which a sampled fit is adjusted to the images that its sum leaves out, and the steps of each. */
    private static final int ROUNDS = 6;

    private static final int STEPS = 10;

    /** Hum lies this many times the noise off the model, in a sweep of at least so many points. */
    private static final double HUM = 5;

    private static final int FEWEST_AROUND_HUM = 20;

    private final Setup setup;
    private final Constraints constraints;
    private final double tolerance;
    private final PlantData plant;

    private final List<String> notes;
    private Samples samples;
    private Estimate best;

    private SweepFit(PlantData plant, Setup setup, Constraints constraints, double tolerance) {
        this.plant = plant;
        this.setup = setup;
        this.constraints = constraints;
        this.tolerance = tolerance;
        notes = new ArrayList<>(plant.notes);
        samples = plant.samples;
        checkOrder();
        best = bestModel(samples);
    }

    /** A rough end of the band is noise, unless a model explains it, as one does where resonances crowd. */
    static Fit of(FrequencyResponse measured, Setup setup, Constraints constraints, double tolerance) {
        PlantData floored = new PlantData(measured, setup, true);
        if (!floored.roughEnds.isEmpty()) {
            SweepFit plain = new SweepFit(new PlantData(measured, setup, false), setup, constraints, tolerance);
            if (floored.roughEnds.stream().allMatch(plain::explains)) {
                return plain.fit();
            }
        }
        return new SweepFit(floored, setup, constraints, tolerance).fit();
    }

    private boolean explains(Screening.RoughEnd end) {
        double[] errors = IntStream.range(0, samples.size())
                .filter(i -> samples.frequency[i] >= end.from() / samples.unit
                        && samples.frequency[i] <= end.to() / samples.unit)
                .mapToDouble(i -> best.error(i).abs() / samples.weight[i])
                .toArray();
        double allowed = Math.min(end.scatter() / 4, 3 * Math.max(Screening.QUIET, Math.sqrt(best.noise())));
        // Enough roots match any noise, but its random phase takes pairs of zeros on the right, which plants seldom
        // have.
        return errors.length >= Screening.LAST + 2
                && Arrays.stream(errors).map(error -> error * error).average().orElseThrow() < allowed * allowed
                && best.model.zeros().stream().noneMatch(zero -> zero.im() > 0 && zero.re() > zero.im() / 50);
    }

    private Estimate bestModel(Samples points) {
        return setup.isSampled() ? searchThroughSampler(points) : search(points);
    }

    /** Hum on a curved part of the response passes the screening. It shows as a sharp resonance or an error that only its own points support. */
    private void leaveOutHum(double mains) {
        int above = -Arrays.binarySearch(samples.frequency, Math.nextUp(mains)) - 1;
        if (above < 3 || above + 3 > samples.size() || samples.size() < FEWEST_AROUND_HUM) {
            return;
        }
        double noise = Math.max(Math.sqrt(best.noise()), Screening.QUIET / 3);
        boolean disturbed =
                Math.max(best.error(above - 1).abs(), best.error(above).abs()) > HUM * noise;
        if (!disturbed && !isSharpNear(best.model, mains)) {
            return;
        }
        Samples rest = samples.only(IntStream.range(0, samples.size())
                .filter(i -> i != above - 1 && i != above)
                .toArray());
        Estimate without = bestModel(rest);
        Estimate against = refined(samples, without.model, 0);
        double size =
                Math.max(against.error(above - 1).abs(), against.error(above).abs());
        if (without.cost < 1.2 * best.cost
                && !isSharpNear(without.model, mains)
                && size > HUM * Math.sqrt(without.cost)) {
            notes.add(Screening.humNote(2, FitWording.frequency(mains * samples.unit)));
            samples = rest;
            best = without;
        }
    }

    private boolean isSharpNear(Factored model, double frequency) {
        double spacing = plant.samples.spacing(frequency);
        return model.poles().stream()
                .anyMatch(pole -> Math.abs(pole.im() - frequency) < 1.5 * spacing && Math.abs(pole.re()) < spacing);
    }

    private Fit fit() {
        for (double mains : Screening.mains()) {
            leaveOutHum(mains / samples.unit);
        }
        refuseHiddenInstability(plant.completed(samples, best.model), best);
        if (!(best.cost <= tolerance * tolerance)) {
            throw poorFit();
        }
        addNotes();
        if (best.model.relativeDegree() == 0 && constraints.order().isEmpty()) {
            // At the top of the band the pole costs a phase of half the error that the fit already has.
            double corner = samples.highest()
                    * Math.max(NEAREST_ROLL_OFF, Math.min(FURTHEST_ROLL_OFF, 2 / Math.sqrt(best.cost)));
            best = refined(
                    samples, best.model.withPoles(Simplifications.with(best.model.poles(), Complex.real(-corner))), 0);
            notes.add(
                    "the data do not fall off at high frequencies, as every real plant does in the end, so a pole was added far above them, at "
                            + FitWording.frequency(corner * samples.unit) + "; measure higher to find the true one");
        }
        return result();
    }

    private Fit result() {
        List<String> assumptions = new ArrayList<>(plant.assumptions);
        boolean reversed = setup.kind() == Setup.Kind.LOOP
                && setup.showsMinusL(best.model.model(samples.unit), assumptions, notes);
        Factored model = reversed ? best.model.negated() : best.model;
        Samples signed = samples.plus(i -> new Complex(0, reversed ? Math.PI : 0));
        return new Fit(
                new Fit.Sweep(plant.response(model, reversed)),
                model.roots(samples.unit),
                constraints.delay().orElse(model.delay() / samples.unit),
                Math.sqrt(best.cost),
                new Bounds(samples.lowest() * samples.unit, samples.highest() * samples.unit),
                new Fit.Remarks(notes, assumptions),
                () -> new SweepAlternatives(plant.completed(signed, model), model, constraints).all());
    }

    private Estimate search(Samples samples) {
        return OrderSearch.best(samples, constraints)
                .filter(found -> Double.isFinite(found.cost))
                .orElseThrow(() -> new BadInputException(
                        "no model could be fitted to the data; check their units, or keep a narrower \"band\""));
    }

    /** The search may spend roots on the images that the sum leaves out, so its model is simplified again by the exact sampled response. */
    private Estimate searchThroughSampler(Samples points) {
        Samples some = points.thinned(OrderSearch.MOST_POINTS);
        Factored chosen =
                OrderSearch.simplified(some, constraints, search(some).model, model -> adjusted(some, model)).model;
        return refined(points, some.size() < points.size() ? refined(points, chosen, STEPS).model : chosen, 0);
    }

    /** The best model of several rounds, with the errors of its exact sampled response. */
    private Estimate adjusted(Samples samples, Factored start) {
        Estimate best = refined(samples, start, 0);
        Factored model = start;
        for (int round = 0; round < ROUNDS; round++) {
            model = refined(samples, model, STEPS).model;
            Estimate exact = refined(samples, model, 0);
            boolean settled = Math.abs(exact.cost - best.cost) < 1e-3 * best.cost;
            best = exact.cost < best.cost ? exact : best;
            if (settled) {
                break;
            }
        }
        return best;
    }

    private Estimate refined(Samples samples, Factored model, int steps) {
        return constraints.refinement(plant.completed(samples, model), model).run(steps, Double.POSITIVE_INFINITY);
    }

    private void checkOrder() {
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
                            + FitWording.percent(Math.sqrt(stable.cost)) + ", and an unstable one of order "
                            + other.get().model.order() + " by "
                            + FitWording.percent(Math.sqrt(other.get().cost))
                            + "; add \"unstable: true\" if the plant is so, and otherwise check that a lag has a negative phase");
        }
    }

    private BadInputException poorFit() {
        String opening = "the fit is poor: the best model, of order " + best.model.order() + ", is off by "
                + FitWording.percent(Math.sqrt(best.cost)) + " where \"max_error\" allows "
                + FitWording.percent(tolerance)
                + ", and most near " + FitWording.frequency(samples.frequency[best.worstPoint()] * samples.unit);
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
                                + " linear with \"band\"" + setup.otherCause())
                : new BadInputException(
                        fixed, opening + "; change \"" + fixed + "\", or leave it out to have it chosen");
    }

    private void addNotes() {
        int worst = best.worstPoint();
        double local = best.localError(worst) / samples.weight[worst];
        if (local > NOTABLE && best.localError(worst) > 3 * Math.sqrt(best.noise())) {
            notes.add("the model is off the data by " + FitWording.percent(local) + " near "
                    + FitWording.frequency(samples.frequency[worst] * samples.unit)
                    + "; if the loop depends on that frequency, give a higher \"order\" or measure more points there");
        }
        if (setup.kind() == Setup.Kind.PLANT
                && best.model.gain() < 0
                && Factored.countOnTheRight(best.model.poles()) == 0) {
            notes.add("the plant's gain is negative at low frequencies; check that the measurement does not include"
                    + " the minus sign of the feedback");
        }
        if (constraints.order().isEmpty()
                && best.model.order() >= OrderSearch.mostOrder(samples) - 1
                && best.misfit() > SUSPECT * SUSPECT) {
            notes.add("the search for the order reached its limit of " + OrderSearch.mostOrder(samples)
                    + "; measure more points, or keep a narrower \"band\"");
        }
    }
}
