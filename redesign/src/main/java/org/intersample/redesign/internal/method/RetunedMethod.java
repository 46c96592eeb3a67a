package org.intersample.redesign.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Parallel;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;
import org.intersample.redesign.internal.objective.RatioKind;
import org.intersample.redesign.internal.solver.MinimaxSearch;
import org.intersample.redesign.internal.structure.NamedGains;
import org.intersample.redesign.internal.verdict.JudgedPlant;

/**
 * New values for a firmware's gains, in a plain loop or a diagram. They minimize the larger of the degradation and each task's peak sensitivity over its
 * analog one, on all plants. The noise ratio meets its bound, and no peak sensitivity rises above both its limit and its present value.
 *
 * <p>The search sees a few plants and frequencies. After each round the true loop is judged on all plants, and what binds there joins them.
 */
public final class RetunedMethod {
    static final String NO_GAINS =
            "it changes only the gains that the firmware takes, and none is named; list them under tune";

    /** The limits are searched this much tighter, in the logarithm, so that they still hold between the frequencies and after rounding. */
    private static final double MARGIN = 2e-3;

    private static final int MOST_ROUNDS = 12;

    /** A round is the last if the true loop is within this of what the search saw. */
    private static final double AGREEMENT = 3e-3;

    /** Of the frequencies at which nothing comes within this of binding, only some are watched. */
    private static final double NEAR_BINDING = 0.3;

    private static final int WATCHED_ONE_IN = 6;
    private static final int MOST_STABILIZING_STEPS = 40;
    private static final int DIGITS = 4;

    private final NamedGains gains;
    private final Function<Map<String, Double>, List<? extends JudgedPlant>> judge;
    private final double noiseBound;
    private final double[] sensitivityBounds;
    private final boolean costly;
    private final Map<Integer, TreeSet<Double>> watched = new TreeMap<>();
    private final List<String> notes = new ArrayList<>();

    /** The new gains and leads, and what a user should know. */
    public record Retuned(Map<String, Double> values, List<String> notes) {}

    private record Probe(int plant, double frequency) {}

    /**
     * Prepares a search.
     *
     * @param judge the loop on every plant, for values of the gains and leads
     * @param present the loop on every plant, as it is now
     * @param costly whether one frequency takes long enough to share the work between threads
     */
    public RetunedMethod(
            NamedGains gains,
            Function<Map<String, Double>, List<? extends JudgedPlant>> judge,
            List<? extends JudgedPlant> present,
            double noiseBound,
            double sensitivityLimit,
            boolean costly) {
        this.gains = gains;
        this.judge = judge;
        this.noiseBound = noiseBound;
        this.costly = costly;
        this.sensitivityBounds = present.get(0).kinds().stream()
                .filter(kind -> kind.figure() == RatioKind.Figure.SENSITIVITY)
                .mapToDouble(kind -> present.stream()
                        .mapToDouble(plant -> plant.peak(kind).value())
                        .reduce(sensitivityLimit, Math::max))
                .toArray();
    }

    /** Whether Tustin's conversion has a fault that no gain can fix: it has moved a resonator or a notch. */
    static boolean needsPrewarping(List<DesignFault> ofTustin) {
        return ofTustin.stream()
                .anyMatch(fault -> fault.kind() == FaultKind.LOST_RESONATOR || fault.kind() == FaultKind.LOST_NOTCH);
    }

    static String prewarpingNote(List<Double> frequencies) {
        return "These gains need Tustin's conversion prewarped at " + NarrowSection.inHertz(frequencies)
                + ", since the plain one moves a resonator or a notch.";
    }

    /**
     * Never worse than these values, if their loop is stable.
     *
     * @throws NoSolutionException if no gains are found that make the loop stable
     */
    public Retuned from(Map<String, Double> start) {
        double[] best = stabilized(gains.variables(start));
        List<? extends JudgedPlant> loops = judge.apply(gains.values(best));
        List<? extends JudgedPlant> bestLoops = loops;
        double bestMerit = merit(best, loops, MARGIN);
        gains.stuck().ifPresent(notes::add);
        watch(loops);
        boolean settled = false;
        for (int round = 0; round < MOST_ROUNDS && !settled; round++) {

            MinimaxSearch.End end = new MinimaxSearch(new Watched()).from(best);
            loops = judge.apply(gains.values(end.variables()));
            double merit = merit(end.variables(), loops, MARGIN);
            boolean gained = merit < bestMerit - AGREEMENT;
            if (merit < bestMerit) {
                best = end.variables();
                bestMerit = merit;
                bestLoops = loops;
            }
            settled = merit < end.merit() + AGREEMENT && !(end.ranOut() && gained);
            watch(loops);
        }
        if (!settled) {
            notes.add("The search reached its limit of " + MOST_ROUNDS + " rounds, so better gains may exist.");
        }
        return new Retuned(typeable(best, bestLoops, gains.variables(start)), List.copyOf(notes));
    }

    /** The fewest digits that cost next to nothing and break no limit, or the start if it is as good. The loops are those of what was found. */
    private Map<String, Double> typeable(double[] found, List<? extends JudgedPlant> loops, double[] start) {
        double merit = merit(found, loops, 0);
        for (Map<String, Double> values : new LinkedHashSet<>(List.of(
                gains.rounded(start, 15, false),
                gains.rounded(found, DIGITS, true),
                gains.rounded(found, DIGITS, false),
                gains.rounded(found, 2 * DIGITS, false)))) {
            List<? extends JudgedPlant> rounded = judge.apply(values);
            if (merit(gains.variables(values), rounded, 0) < merit + MARGIN / 2
                    && (excess(rounded) <= 0 || excess(loops) > 0)) {
                return values;
            }
        }
        return gains.values(found);
    }

    private Optional<List<? extends JudgedPlant>> tried(double[] variables) {
        try {
            return Optional.of(judge.apply(gains.values(variables)));
        } catch (BadInputException | NoSolutionException noController) {
            return Optional.empty();
        }
    }

    /** Lowers the spectral radius by a pattern search, until it is below 1. */
    private double[] stabilized(double[] start) {
        double[] best = start;
        double radius = radius(best);
        double length = Math.log(2);
        for (int count = 0; count < MOST_STABILIZING_STEPS && radius >= 1 - 1e-9 && length > 0.01; count++) {
            Checks.notInterrupted();
            double[] centre = best;
            int n = gains.present().size();
            // Each gain up and down, and then all of them together.
            for (int move = 0; move < 2 * n + 2; move++) {
                double[] trial = centre.clone();
                for (int k = 0; k < n; k++) {
                    trial[k] += move / 2 == k || move / 2 == n ? (move % 2 == 0 ? -length : length) : 0;
                }
                double value = radius(trial);
                if (value < radius) {
                    best = trial;
                    radius = value;
                }
            }
            length = Arrays.equals(best, centre) ? length / 2 : length;
        }
        if (radius >= 1 - 1e-9 && !judge.apply(gains.values(best)).stream().allMatch(JudgedPlant::isStable)) {
            throw new NoSolutionException(
                    "no values of " + String.join(", ", gains.present().keySet())
                            + " were found that make the loop stable; shorten the periods or the delays, or let more gains be tuned");
        }
        return best;
    }

    private double radius(double[] variables) {
        return tried(variables)
                .map(loops -> loops.stream()
                        .mapToDouble(JudgedPlant::spectralRadius)
                        .max()
                        .orElseThrow())
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The logarithm of a ratio as a cost, or negative infinity if it is none. */
    private static double cost(JudgedPlant loop, RatioKind kind, double ratio) {
        return switch (kind.figure()) {
            case DEGRADATION -> Math.log(ratio);
            case NOISE -> Double.NEGATIVE_INFINITY;
            case SENSITIVITY -> Math.log(ratio / loop.analogSensitivity(kind.task()));
        };
    }

    /** The same as a limit, which holds at or below 0. */
    private double limit(RatioKind kind, double ratio) {
        return switch (kind.figure()) {
            case DEGRADATION -> Double.NEGATIVE_INFINITY;
            case NOISE -> Math.log(ratio / noiseBound);
            case SENSITIVITY -> Math.log(ratio / sensitivityBounds[kind.task()]);
        };
    }

    private static double cost(JudgedPlant loop) {
        return loop.kinds().stream()
                .mapToDouble(kind -> cost(loop, kind, loop.peak(kind).value()))
                .max()
                .orElseThrow();
    }

    private double excess(List<? extends JudgedPlant> loops) {
        return loops.stream()
                .flatMapToDouble(loop -> loop.kinds().stream()
                        .mapToDouble(kind ->
                                loop.isStable() ? limit(kind, loop.peak(kind).value()) : Double.POSITIVE_INFINITY))
                .max()
                .orElseThrow();
    }

    private double merit(double[] variables, List<? extends JudgedPlant> loops, double margin) {
        if (!loops.stream().allMatch(JudgedPlant::isStable)) {
            return Double.POSITIVE_INFINITY;
        }
        double cost = Parallel.indices(loops.size(), loops.size() > 2)
                .mapToDouble(k -> cost(loops.get(k)))
                .max()
                .orElseThrow();
        return MinimaxSearch.merit(cost + gains.reluctance(variables), excess(loops) + margin);
    }

    /** Adds the plants on which a figure is worst, or the loop unstable, with the frequencies that matter on each. */
    private void watch(List<? extends JudgedPlant> loops) {
        Comparator<Integer> byRadius =
                Comparator.comparingDouble(k -> loops.get(k).spectralRadius());
        List<Integer> all = IntStream.range(0, loops.size()).boxed().toList();
        if (!loops.stream().allMatch(JudgedPlant::isStable)) {
            int plant = Collections.max(all, byRadius);
            watched.computeIfAbsent(plant, unseen -> new TreeSet<>())
                    .addAll(Arrays.stream(loops.get(plant).frequencies())
                            .boxed()
                            .toList());
            return;
        }
        Set<Integer> binding = new TreeSet<>(watched.keySet());
        for (RatioKind kind : loops.get(0).kinds()) {
            binding.add(Collections.max(
                    all, Comparator.comparingDouble(k -> loops.get(k).peak(kind).value())));
        }
        binding.add(Collections.max(all, Comparator.comparingDouble(k -> cost(loops.get(k)))));
        double cost = loops.stream().mapToDouble(RetunedMethod::cost).max().orElseThrow();
        for (int plant : binding) {
            JudgedPlant loop = loops.get(plant);
            TreeSet<Double> frequencies = watched.computeIfAbsent(plant, unseen -> new TreeSet<>());
            double[] grid = loop.frequencies();
            for (int k = 0; k < grid.length; k++) {
                if (k % WATCHED_ONE_IN == 0 || k == grid.length - 1 || nearlyBinds(values(loop, grid[k], -cost))) {
                    add(frequencies, grid[k], 0.05);
                }
            }
            loop.kinds()
                    .forEach(kind ->
                            add(frequencies, Math.max(grid[0], loop.peak(kind).at()), 0));
        }
    }

    private static boolean nearlyBinds(double[] values) {
        return Arrays.stream(values).anyMatch(value -> value > -NEAR_BINDING);
    }

    /** Unless one is already watched within this share of the frequency. */
    private static void add(NavigableSet<Double> frequencies, double frequency, double share) {
        if (frequencies
                .subSet(frequency * (1 - share), true, frequency * (1 + share), true)
                .isEmpty()) {
            frequencies.add(frequency);
        }
    }

    /** The costs, with an offset, and then the limits. */
    private double[] values(JudgedPlant loop, double frequency, double offset) {
        double[] ratios = loop.ratios(frequency);
        double[] values = new double[2 * ratios.length];
        for (int k = 0; k < ratios.length; k++) {
            values[k] = cost(loop, loop.kinds().get(k), ratios[k]) + offset;
            values[ratios.length + k] = limit(loop.kinds().get(k), ratios[k]) + MARGIN;
        }
        return values;
    }

    /** The plants and frequencies that are watched now. */
    private final class Watched implements MinimaxSearch.Landscape {
        private final List<Integer> plants = List.copyOf(watched.keySet());
        private final List<Probe> probes = watched.entrySet().stream()
                .flatMap(plant -> plant.getValue().stream().map(frequency -> new Probe(plant.getKey(), frequency)))
                .toList();

        @Override
        public int probes() {
            return probes.size();
        }

        @Override
        public Optional<MinimaxSearch.Spot> at(double[] variables) {
            double reluctance = gains.reluctance(variables);
            return tried(variables).map(loops -> new MinimaxSearch.Spot() {
                @Override
                public double[] values(int probe) {
                    return RetunedMethod.this.values(
                            loops.get(probes.get(probe).plant()),
                            probes.get(probe).frequency(),
                            reluctance);
                }

                @Override
                public boolean isAllowed() {
                    return plants.stream().allMatch(plant -> loops.get(plant).isStable());
                }
            });
        }

        @Override
        public double lowerBound(int variable) {
            return gains.lowerBound(variable);
        }

        @Override
        public boolean isCostly() {
            return costly;
        }
    }
}
