package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.intersample.core.linalg.Complex;

/**
 * Chooses the form of the model. The order grows until more poles no longer pay, and the best models are then simplified for as long as that
 * pays. What pays is decided by Schwarz's criterion (Ann. Statist. 6(2), 1978): ln(cost) plus a price for each parameter. The search is a
 * heuristic, and can miss the best form. It then returns a larger or a poorer model, whose error the caller checks.
 */
final class OrderSearch {
    static final int MOST_ORDER = 40;

    /** Errors well below this share are of no use to a design, and buy no parameter. */
    private static final double NEGLIGIBLE = 3e-3;
    /** A parameter must remove at least this share of the cost, however many points there are. */
    private static final double LEAST_PRICE = 0.01;
    /** The price when smooth errors remain. The points then err together, and are less evidence than their number suggests. */
    private static final double PRICE_UNDER_MISFIT = 0.06;
    /** Errors count as noise if their cost is at most this many times their scatter. */
    private static final double WHITE = 1.4;

    /** While the error beyond the noise is above this, the search goes on to the largest order. */
    private static final double POOR = 0.05;
    /** A pole and a zero nearly cancel if together they change the response by less than this share. */
    private static final double CANCELLING = 0.2;

    /** A damping ratio that no real resonance has. */
    private static final double UNDAMPED = 1e-4;

    /** Larger orders that are tried in vain before the search ends, when only noise is left and when more is. */
    private static final int PATIENCE = 2;

    private static final int PATIENCE_UNDER_MISFIT = 4;
    private static final int MODELS_SIMPLIFIED = 3;
    private static final int SIMPLIFICATIONS_TRIED = 12;
    private static final int STEPS = 25;
    private static final int FINAL_STEPS = 100;
    /** The search uses at most about so many points, and only the last refinement uses all. */
    static final int MOST_POINTS = 800;

    /** A simpler model, with the cost that it must reach and its first cost as a multiple of that. */
    private record Trial(Factored model, SweepRefinement refinement, double goal, double promise) {
        Estimate run() {
            return refinement.run(STEPS, goal);
        }
    }

    private final Samples all;
    private final Samples samples;
    private final Constraints constraints;
    private final boolean freeDelay;
    private double price;

    private OrderSearch(Samples all, Constraints constraints) {
        this.all = all;
        this.samples = all.thinned(MOST_POINTS);
        this.constraints = constraints;
        this.freeDelay = constraints.delay().isEmpty();
        // Twice Schwarz's price, since the search picks the luckiest of many places for each new root.
        this.price = Math.max(LEAST_PRICE, Math.log(2.0 * samples.size()) / samples.size());
    }

    /** Empty if no model that meets the constraints could be evaluated. */
    static Optional<Estimate> best(Samples samples, Constraints constraints) {
        return new OrderSearch(samples, constraints).best();
    }

    /** The simplest model within reach of this one, when each is refined in the given way. */
    static Estimate simplified(
            Samples samples, Constraints constraints, Factored start, Function<Factored, Estimate> refine) {
        return new OrderSearch(samples, constraints)
                .simplified(refine.apply(start), trial -> refine.apply(trial.model()));
    }

    /** At most half of the data's numbers may be spent on parameters. */
    static int mostOrder(Samples samples) {
        return Math.min(MOST_ORDER, (samples.size() - 2) / 2);
    }

    private Optional<Estimate> best() {
        List<Estimate> grown = grow();
        grown.removeIf(candidate -> !constraints.admit(candidate.model) || Double.isInfinite(candidate.cost));
        if (grown.isEmpty()) {
            return Optional.empty();
        }
        Comparator<Estimate> byScore = Comparator.comparingDouble(this::score);
        grown.sort(byScore);
        if (!isNoise(grown.get(0), grown.get(0).scatter())) {
            price = Math.max(price, PRICE_UNDER_MISFIT);
            grown.sort(byScore);
        }
        Estimate best = simplified(grown.get(0), Trial::run);
        for (Estimate other : grown.subList(1, Math.min(MODELS_SIMPLIFIED, grown.size()))) {
            // Simplifying never lowers the cost by much, so a model that fits far worse cannot win.
            if (other.cost < 2 * (best.cost + NEGLIGIBLE * NEGLIGIBLE)) {
                best = better(best, simplified(other, Trial::run));
            }
        }
        Factored polished = constraints.refinement(all, best.model).run(FINAL_STEPS, Double.POSITIVE_INFINITY).model;
        // Taken again from the roots, which may have been bounded, so that the errors are those of the model returned.
        return Optional.of(constraints.refinement(all, polished).run(0, 0));
    }

    /** The best model of each order that was tried. */
    private List<Estimate> grow() {
        List<Estimate> grown = new ArrayList<>();
        int least = Math.max(0, constraints.integrators().orElse(0));
        int most = constraints.order().orElse(mostOrder(samples));
        double delay = constraints.delay().orElse(0) * samples.unit;
        Estimate best = constraints
                .refinement(samples, new Factored(1, least, List.of(), List.of(), delay))
                .run(0, 0);
        grown.add(best);
        Estimate latest = best;
        int inVain = 0;
        for (int order = least; order < most; ) {
            // A plant with many modes gains nothing from a few more poles, so a poor model is outgrown in long strides.
            boolean poor = best.misfit() > Math.max(POOR * POOR, best.cost / 2);
            order = Math.min(most, order + (order < 4 ? 1 : poor ? 2 + order / 6 * 2 : 2));
            Optional<Estimate> next = ofOrder(order, latest);
            inVain++;
            if (next.isPresent()) {
                latest = next.get();
                grown.add(latest);
                if (score(latest) < score(best)) {
                    best = latest;
                    inVain = 0;
                }
            }
            boolean exact = best.cost < price * NEGLIGIBLE * NEGLIGIBLE;
            boolean stalled = !poor && inVain >= (isNoise(best, best.noise()) ? PATIENCE : PATIENCE_UNDER_MISFIT);
            if (constraints.order().isEmpty() && (exact || stalled)) {
                break;
            }
        }
        return grown;
    }

    /** The best of several starts: the poles of the model before with more where it errs most, and evenly spread poles at a few dead times. */
    private Optional<Estimate> ofOrder(int order, Estimate before) {
        List<Factored> starts = new ArrayList<>();
        new VectorFitting(samples, before.model.delay(), constraints.unstable())
                .from(morePoles(before, order))
                .ifPresent(starts::add);
        for (double delay : delays(order)) {
            new VectorFitting(samples, delay, constraints.unstable())
                    .from(VectorFitting.spreadPoles(samples, order))
                    .ifPresent(starts::add);
        }
        List<SweepRefinement> refinements = new ArrayList<>();
        for (Factored start : starts) {
            refinements.add(
                    new SweepRefinement(samples, withFixedIntegrators(start), freeDelay, constraints.unstable()));
        }
        refinements.sort(Comparator.comparingDouble(SweepRefinement::cost));
        Optional<Estimate> best = Optional.empty();
        for (SweepRefinement refinement : refinements) {
            double goal = best.isEmpty() ? Double.POSITIVE_INFINITY : best.get().cost;
            Estimate candidate = refinement.run(STEPS, goal);
            if (candidate.cost < goal) {
                best = Optional.of(candidate);
            }
        }
        return best;
    }

    /** Roots can make up for a dead time that is too short, but not for one that is too long. So the guesses lie below the group delay. */
    private List<Double> delays(int order) {
        if (!freeDelay) {
            return List.of(constraints.delay().orElseThrow() * samples.unit);
        }
        double radian = 1 / samples.highest();
        double upper = samples.finalGroupDelay() - radian / 2;
        double lower = Math.max(0, upper - Math.max(2, order / 2.0) * radian);
        return upper > radian / 2 ? List.of(upper, lower) : List.of(0.0);
    }

    private List<Complex> morePoles(Estimate before, int order) {
        List<Complex> poles = new ArrayList<>(before.model.poles());
        for (int k = 0; k < before.model.integrators(); k++) {
            poles.add(Complex.real(-samples.lowest() / (k + 2)));
        }
        double frequency = samples.frequency[before.worstPoint()];
        while (Factored.count(poles) < order) {
            poles.add(
                    Factored.count(poles) + 1 == order
                            ? Complex.real(-frequency)
                            : new Complex(-frequency / 50, frequency));
            frequency /= 2;
        }
        return poles;
    }

    /** The slowest poles become the integrators that the user asked for. */
    private Factored withFixedIntegrators(Factored model) {
        int integrators = constraints.integrators().orElse(0);
        List<Complex> poles = Simplifications.bySize(model.poles());
        for (int k = 0; k < integrators; k++) {
            Complex slowest = poles.remove(0);
            if (slowest.im() != 0) {
                poles.add(0, Simplifications.flattened(slowest));
            }
        }
        return model.withPoles(poles).withIntegrators(integrators);
    }

    /** Each round lowers the score, and takes the first simplification that does so, trying first those that change the response least. */
    private Estimate simplified(Estimate start, Function<Trial, Estimate> refine) {
        Estimate best = start;
        boolean improved = true;
        for (int round = 0; improved && round < 4 * MOST_ORDER; round++) {
            List<Trial> trials = new ArrayList<>();
            for (Factored model : Simplifications.of(best.model, samples, freeDelay)) {
                if (constraints.admit(model) && parameters(model) < parameters(best.model)) {
                    SweepRefinement refinement = constraints.refinement(samples, model);
                    double goal = Math.exp(score(best) - price * parameters(model)) - NEGLIGIBLE * NEGLIGIBLE;
                    trials.add(new Trial(model, refinement, goal, refinement.cost() / goal));
                }
            }
            trials.sort(Comparator.comparingDouble(Trial::promise));
            improved = false;
            for (int k = 0; !improved && k < Math.min(SIMPLIFICATIONS_TRIED, trials.size()); k++) {
                Estimate simpler = refine.apply(trials.get(k));
                improved = score(simpler) < score(best);
                best = better(best, simpler);
            }
        }
        return best;
    }

    private Estimate better(Estimate first, Estimate second) {
        return score(second) < score(first) ? second : first;
    }

    private double score(Estimate candidate) {
        return Math.log(candidate.cost + NEGLIGIBLE * NEGLIGIBLE) + price * parameters(candidate.model);
    }

    /**
     * The parameters, with surcharges that decide between forms that the data cannot tell apart: a lag is a pole before it is a dead time or a
     * zero on the right, and it takes clear evidence to keep an unstable pole, a root far below the band, or a pair that nearly cancels.
     */
    private double parameters(Factored model) {
        double doubtful = 0;
        for (Complex pole : model.poles()) {
            doubtful += pole.abs() < samples.lowest() / 3 ? 0.75 : 0;
            // Noise on two points is matched best by a resonance with no damping at all.
            doubtful += Math.abs(pole.re()) < UNDAMPED * pole.im() ? 3 : 0;
            // A sampler folds a resonance above the data onto them, where it can stand in for anything.
            doubtful += samples.images.count() > 1 && pole.im() > samples.highest() ? 3 : 0;
        }
        for (Complex zero : model.zeros()) {
            doubtful += zero.abs() < samples.lowest() / 3 ? 1 : 0;
            for (Complex pole : model.poles()) {
                doubtful += zero.minus(pole).abs() < CANCELLING * Math.abs(pole.re()) ? 1 : 0;
                doubtful += hidesBetweenPoints(zero, pole) ? 4 : 0;
            }
        }
        // The images of a response that does not fall off have no sum.
        doubtful += samples.images.count() > 1 && model.relativeDegree() == 0 ? 3 : 0;
        return doubtful
                + Factored.count(model.poles())
                + Factored.count(model.zeros())
                + (freeDelay && model.delay() > 0 ? 1.25 : 0)
                + 0.4 * Factored.countOnTheRight(model.zeros())
                + Factored.countOnTheRight(model.poles());
    }

    /** A resonance this narrow, next to its zero, is what the noise of one point looks like. Its peak would be pure invention. */
    private boolean hidesBetweenPoints(Complex zero, Complex pole) {
        double spacing = samples.spacing(pole.im());
        return pole.im() > 0
                && Math.abs(pole.re()) < spacing / 10
                && zero.minus(pole).abs() < spacing / 4;
    }

    private static boolean isNoise(Estimate candidate, double noise) {
        return candidate.cost <= WHITE * noise + LEAST_PRICE * NEGLIGIBLE * NEGLIGIBLE;
    }
}
