package org.intersample.redesign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.fit.Fit;
import org.intersample.core.fit.internal.FitWording;
import org.intersample.core.fit.internal.FittedLoops;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.redesign.fault.DesignFault;

/**
 * Tries loops on the {@link Fit#alternatives} of their plant, and words where a verdict or a figure changes. A relative change Δ of the plant
 * multiplies the sensitivity by 1/(1 + ΔT), so the peak of |ΔT| picks the few alternatives that are checked on the true sampled-data loop.
 */
final class FitDoubts {
    /** A figure that changes by this share is worth a warning. */
    private static final double NOTABLE = 0.2;
    /** Below this peak of |ΔT| no figure changes that much. */
    private static final double HARMLESS = 0.04;

    private static final int MOST_CHECKED = 8;
    private static final int MOST_CHECKED_AT_ONE_PLACE = 4;
    /** Two frequencies within this ratio are one place. */
    private static final double SAME_PLACE = 1.2;
    /** Gain margins above this are all alike to the user. */
    private static final double AMPLE_GAIN_MARGIN = 10;

    private record Figure(String name, ToDoubleFunction<Behaviour> value) {}

    private static final List<Figure> FIGURES = List.of(
            new Figure("peak sensitivity", loop -> loop.peakSensitivity().value()),
            new Figure("degradation", loop -> loop.degradation().value()),
            new Figure("noise ratio", loop -> loop.noiseRatio().value()),
            new Figure(
                    "gain margin",
                    loop -> Math.min(AMPLE_GAIN_MARGIN, loop.margins().gainIncrease())),
            new Figure("phase margin", loop -> Math.min(180, loop.margins().phase())));

    /** An alternative, with the peak of |ΔT| and its frequency. */
    private record Rival(ContinuousModel plant, double weight, double frequency) {}

    /** What an alternative does, as the end of a sentence. A changed verdict has an infinite size. */
    private record Change(String clause, double size) {}

    private final Fit fit;
    private final Function<ContinuousModel, Redesign> onPlant;
    private final Redesign fitted;
    private final List<Design> designs;

    /** The function gives the same problem on another plant alone. */
    FitDoubts(Fit fit, Function<ContinuousModel, Redesign> onPlant, List<Design> designs) {
        this.fit = fit;
        this.onPlant = onPlant;
        this.fitted = onPlant.apply(fit.model());
        this.designs = designs.stream()
                .map(design -> fitted.assess(design.method(), design.controller()))
                .toList();
    }

    /** One clause for each resonance that is in doubt, and at most one for the rest of the band. */
    List<String> warnings() {
        List<String> causes = new ArrayList<>();
        List<Change> changes = new ArrayList<>();
        List<Double> places = new ArrayList<>();
        for (Rival rival : rivals()) {
            OptionalDouble resonance = FittedLoops.resonanceNear(rival.plant(), rival.frequency());
            double place = resonance.orElse(0);
            int known = 0;
            while (known < places.size() && !isSamePlace(places.get(known), place)) {
                known++;
            }
            Optional<Change> change = known < places.size()
                            && Double.isInfinite(changes.get(known).size())
                    ? Optional.empty()
                    : change(rival.plant());
            if (change.isPresent() && known == places.size()) {
                places.add(place);
                causes.add(cause(resonance, rival.frequency()));
                changes.add(change.get());
            } else if (change.isPresent()
                    && change.get().size() > changes.get(known).size()) {
                changes.set(known, change.get());
            }
        }
        List<String> warnings = new ArrayList<>();
        for (int k = 0; k < causes.size(); k++) {
            warnings.add(causes.get(k) + ", and a plant that fits them as well "
                    + changes.get(k).clause() + "; "
                    + (fit.log().isPresent()
                            ? "log for longer, with larger steps or more of them"
                            : "measure more points there, with more averaging"));
        }
        return warnings;
    }

    private static boolean isSamePlace(double first, double second) {
        return first <= SAME_PLACE * second && second <= SAME_PLACE * first;
    }

    private String cause(OptionalDouble resonance, double frequency) {
        if (resonance.isEmpty()) {
            return fit.log().isPresent()
                    ? "the data are too noisy or too short to settle the model"
                    : "the data are too noisy or too few near " + FitWording.frequency(frequency);
        }
        OptionalDouble own = FittedLoops.resonanceNear(fit.model(), resonance.getAsDouble());
        return own.isPresent()
                ? "the data do not resolve the resonance at " + FitWording.frequency(own.getAsDouble())
                : "the data may hide a resonance near " + FitWording.frequency(resonance.getAsDouble());
    }

    /** Those that matter most, the gravest first. */
    private List<Rival> rivals() {
        List<Behaviour> loops = Stream.concat(
                        fitted.analogLoop().behaviours().stream(),
                        designs.stream().flatMap(design -> design.behaviours().stream()))
                .filter(Behaviour::isStable)
                .toList();
        double[] grid = DoubleStream.concat(
                        DoubleStream.iterate(
                                fitted.analogLoop().bandwidth() / 100,
                                w -> w < 4 * Math.PI / fitted.period(),
                                w -> w * 1.05),
                        fit.alternatives().stream()
                                .flatMap(plant -> plant.poles().stream())
                                .filter(pole -> pole.im() > 10 * Math.abs(pole.re()))
                                .mapToDouble(Complex::im))
                .toArray();
        Complex[] own = Arrays.stream(grid)
                .mapToObj(w -> fit.model().response(w).get(0, 0))
                .toArray(Complex[]::new);
        double[] closed =
                Arrays.stream(grid).map(w -> largestClosedGain(loops, w)).toArray();
        List<Rival> all = new ArrayList<>();
        for (ContinuousModel plant : fit.alternatives()) {
            Rival worst = new Rival(plant, 0, 0);
            for (int i = 0; i < grid.length; i++) {
                double weight = closed[i]
                        * plant.response(grid[i])
                                .get(0, 0)
                                .dividedBy(own[i])
                                .minus(Complex.ONE)
                                .abs();
                worst = weight > worst.weight() ? new Rival(plant, weight, grid[i]) : worst;
            }
            all.add(worst);
        }
        all.sort(Comparator.comparingDouble(Rival::weight).reversed());
        List<Rival> chosen = new ArrayList<>();
        for (Rival rival : all) {
            long there = chosen.stream()
                    .filter(other -> isSamePlace(other.frequency(), rival.frequency()))
                    .count();
            if (rival.weight() > HARMLESS && there < MOST_CHECKED_AT_ONE_PLACE && chosen.size() < MOST_CHECKED) {
                chosen.add(rival);
            }
        }
        return chosen;
    }

    /** |T| over the loops. The first is the analog one, which alone has a gain above the Nyquist frequency. */
    private double largestClosedGain(List<Behaviour> loops, double frequency) {
        return loops.stream()
                .limit(frequency < Math.PI / fitted.period() ? loops.size() : 1)
                .map(loop -> loop.loopGain(frequency).get(0, 0))
                .mapToDouble(gain -> gain.abs() / gain.plus(Complex.ONE).abs())
                .filter(Double::isFinite)
                .max()
                .orElse(1);
    }

    private Optional<Change> change(ContinuousModel plant) {
        List<Change> changes = new ArrayList<>();
        try {
            Redesign other = onPlant.apply(plant);
            for (Design design : designs) {
                compare(design, other.assess(design.method(), design.controller()))
                        .ifPresent(changes::add);
            }
            if (changes.isEmpty()) {
                largest(
                                "the analog loop",
                                fitted.analogLoop().behaviours().get(0),
                                other.analogLoop().behaviours().get(0),
                                FIGURES.subList(0, 1))
                        .ifPresent(changes::add);
            }
        } catch (BadInputException | NoSolutionException refused) {
            boolean stable = FittedLoops.isStable(plant, fitted.analogLoop().controller());
            changes.add(new Change(
                    stable ? "could not be checked" : "makes the analog loop unstable",
                    stable ? NOTABLE : Double.POSITIVE_INFINITY));
        }
        return changes.stream()
                .filter(change -> change.size() >= NOTABLE)
                .max(Comparator.comparingDouble(Change::size));
    }

    /** A tuned design sits right at its limits, so a new fault counts only with a figure that moves by half of what is notable. */
    private static Optional<Change> compare(Design own, Design other) {
        if (!own.isStable() || !other.isStable()) {
            return own.isStable() == other.isStable()
                    ? Optional.empty()
                    : Optional.of(new Change(
                            "makes the loop with " + own.method() + (other.isStable() ? " stable" : " unstable"),
                            Double.POSITIVE_INFINITY));
        }
        boolean newFault = !own.faultsWithKinds().stream()
                .map(DesignFault::kind)
                .toList()
                .containsAll(
                        other.faultsWithKinds().stream().map(DesignFault::kind).toList());
        return largest(own.method(), own.behaviours().get(0), other.behaviours().get(0), FIGURES)
                .map(change ->
                        newFault ? new Change(change.clause() + " and gives it a fault", 2 * change.size()) : change)
                .filter(change -> change.size() >= NOTABLE);
    }

    private static Optional<Change> largest(String name, Behaviour own, Behaviour other, List<Figure> figures) {
        return figures.stream()
                .map(figure -> {
                    double before = figure.value().applyAsDouble(own);
                    double after = figure.value().applyAsDouble(other);
                    return new Change(
                            "changes the " + figure.name() + " of " + name + " from " + Text.rough(before) + " to "
                                    + Text.rough(after),
                            Math.abs(after - before) / Math.min(before, after));
                })
                .filter(change -> !Double.isNaN(change.size()))
                .max(Comparator.comparingDouble(Change::size));
    }
}
