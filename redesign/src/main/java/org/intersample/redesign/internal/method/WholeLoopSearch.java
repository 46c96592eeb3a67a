package org.intersample.redesign.internal.method;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.redesign.internal.objective.FourBlock;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.objective.WholeLoop;
import org.intersample.redesign.internal.solver.BarrierSolver;
import org.intersample.redesign.internal.solver.DesignProblem;
import org.intersample.redesign.internal.solver.EarlierSearches;
import org.intersample.redesign.internal.solver.Solution;
import org.intersample.redesign.internal.solver.Stabilizer;
import org.intersample.redesign.internal.structure.TunableController;
import org.intersample.redesign.internal.structure.TunedStructures;
import org.intersample.redesign.internal.verdict.Assessment;
import org.intersample.redesign.internal.verdict.Faults;

/**
 * Minimizes the degradation under the noise limit, over all plants and from several starts. The search works on the plants that
 * bind: it starts with the nominal one, judges its result on all, adds the worst, and goes on until none is worse than those it has.
 */
final class WholeLoopSearch {
    private static final double TOLERANCE = 1e-3;
    private static final int MOST_STEPS = 400;
    /** A step costs the cube of the order, so above this order a search gets fewer. */
    private static final int HIGH_ORDER = 32;

    private static final int MOST_STEPS_AT_HIGH_ORDER = 120;
    /** Up to this multiple of the noise limit, less gain is tried. */
    private static final double NEARLY_QUIET = 1.2;

    private static final int MOST_ROUNDS = 24;
    /** The factors on a start's gain that are tried, in turn, until the loop stops getting better. */
    private static final double[] GAINS = {1, 0.7, 0.5, 0.35, 0.2, 0.1, 0.03, 0.01};

    private final DesignTask task;
    private final SampledProblem problem;
    private final double noiseLimit;
    private final double gainLimit;
    private final Function<TunableController, TunedStructures.Start> structures;
    private final Set<Integer> active;
    private final List<Objective> objectives = new ArrayList<>();
    private final List<Objective> limits = new ArrayList<>();
    /** On the plants in use. */
    private EarlierSearches earlier = new EarlierSearches();

    /**
     * The best controller found, which may break the noise limit.
     *
     * @param active the indices of the plants that the search needed
     */
    record Found(
            TunableController controller,
            Assessment assessment,
            DesignProblem posed,
            Solution solution,
            Set<Integer> active,
            boolean settled) {}

    private record Refined(TunedStructures.Start start, DesignProblem posed, Solution solution) {
        TunableController controller() {
            return start.controller(solution.x());
        }
    }

    WholeLoopSearch(
            DesignTask task,
            Function<TunableController, TunedStructures.Start> structures,
            double gainLimit,
            Set<Integer> plants) {
        this.task = task;
        this.problem = task.problem();
        this.noiseLimit = task.noiseLimit();
        this.gainLimit = gainLimit;
        this.structures = structures;
        this.active = new TreeSet<>();
        new TreeSet<>(plants).forEach(this::activate);
    }

    private boolean activate(int plant) {
        if (!active.add(plant)) {
            return false;
        }
        earlier = new EarlierSearches();
        WholeLoop loop = problem.wholeLoops().get(plant);
        objectives.add(loop.degradation());
        if (!problem.controller().isScalar()) {
            objectives.add(loop.sensitivity()
                    .over(loop.loop().analog().peakSensitivity().value()));
        }
        limits.add(loop.noise().over(noiseLimit));
        return true;
    }

    /** Empty if no start could be made to stabilize every plant. */
    Optional<Found> run(List<TunableController> starts) {
        Optional<Refined> best = fromAll(starts);
        boolean fromAllStarts = true;
        for (int round = 0; best.isPresent(); round++) {
            Refined now = best.get();
            Assessment assessment = problem.assessAndKeep(
                    now.start().structure().model(now.solution().x()));
            boolean grew = round < MOST_ROUNDS && activateWorst(assessment, now.solution());
            if (grew) {
                task.settings()
                        .progress
                        .report("tuning on " + active.size() + " of "
                                + problem.wholeLoops().size() + " plants");
                best = stabilizes(now.controller()) ? refine(now.controller()) : Optional.empty();
                fromAllStarts = best.isEmpty();
                best = best.or(() -> fromAll(Stream.concat(Stream.of(now.controller()), starts.stream())
                        .toList()));
            } else if (!fromAllStarts) {
                // The plants that bind are known now, and may favour another local minimum.
                for (TunableController start : starts) {
                    best = better(best, start);
                }
                fromAllStarts = true;
            } else {
                return Optional.of(new Found(
                                now.controller(),
                                assessment,
                                now.posed(),
                                now.solution(),
                                Set.copyOf(active),
                                round < MOST_ROUNDS))
                        .filter(found -> assessment.isStable());
            }
        }
        return Optional.empty();
    }

    /** Adds the plants with the worst objective and the worst noise, if they are worse than the search knew. True if either was new. */
    private boolean activateWorst(Assessment assessment, Solution solution) {
        Assessment.OnPlant worst = assessment.judged().stream()
                .max(Comparator.comparingDouble(Assessment.OnPlant::objective)
                        .thenComparingDouble(plant -> Eigenvalues.largestModulus(plant.poles())))
                .orElseThrow();
        boolean grew = worst.objective() > (1 + TOLERANCE) * solution.peak() && activate(worst.index());
        Assessment.Worst noise = assessment.noiseRatio();
        boolean noisy =
                Double.isFinite(noise.value()) && noise.value() > noiseLimit * Math.max(1, solution.limitPeak());
        return (noisy && activate(noise.plant())) || grew;
    }

    private Optional<Refined> fromAll(List<TunableController> starts) {
        Optional<Refined> best = Optional.empty();
        for (TunableController start : starts) {
            best = better(best, start);
        }
        for (int i = 0;
                i < starts.size()
                        && best.filter(found -> found.solution().meetsLimits()).isEmpty();
                i++) {
            if (atBestGain(starts.get(i)).isEmpty()) {
                best = lesser(best, stabilized(starts.get(i)).flatMap(this::refine));
            }
        }
        return best;
    }

    private Optional<Refined> better(Optional<Refined> best, TunableController start) {
        return lesser(best, atBestGain(start).flatMap(this::refine));
    }

    private static Optional<Refined> lesser(Optional<Refined> first, Optional<Refined> second) {
        return Stream.concat(first.stream(), second.stream())
                .min(Comparator.comparing(Refined::solution, Solution.BEST_FIRST));
    }

    /** The start with its gain lowered until the loop is stable and no longer improves; empty if it is unstable at every gain. */
    private Optional<TunableController> atBestGain(TunableController start) {
        Optional<TunableController> best = Optional.empty();
        double least = Double.POSITIVE_INFINITY;
        for (double gain : GAINS) {
            double cost = cost(start.times(gain));
            if (best.isPresent() && !(cost < least)) {
                break;
            }
            if (cost < least) {
                least = cost;
                best = Optional.of(start.times(gain));
            }
        }
        return best;
    }

    /** The objective on the plants in use, made dearer by noise past the limit; infinite if a loop is unstable. */
    private double cost(TunableController controller) {
        List<Assessment.OnPlant> plants = activePlants(controller);
        if (!plants.stream().allMatch(Assessment.OnPlant::isStable)) {
            return Double.POSITIVE_INFINITY;
        }
        return plants.stream()
                .mapToDouble(plant -> plant.objective()
                        * Math.max(1, plant.figures().noiseRatio().value() / noiseLimit))
                .max()
                .orElseThrow();
    }

    private boolean stabilizes(TunableController controller) {
        return activePlants(controller).stream().allMatch(Assessment.OnPlant::isStable);
    }

    private List<Assessment.OnPlant> activePlants(TunableController controller) {
        return active.stream()
                .map(problem.assess(problem.loop().discrete(controller.whole())).plants()::get)
                .toList();
    }

    private DesignProblem posed(TunedStructures.Start start) {
        return DesignProblem.minimizing(start.structure(), List.copyOf(objectives))
                .withLimits(List.copyOf(limits))
                .withGainLimit(gainLimit);
    }

    private Optional<Refined> refine(TunableController controller) {
        int steps = problem.controller().order() > HIGH_ORDER ? MOST_STEPS_AT_HIGH_ORDER : MOST_STEPS;
        return refine(controller, steps).map(this::quietened);
    }

    private Optional<Refined> refine(TunableController controller, int steps) {
        TunedStructures.Start start = structures.apply(controller);
        DesignProblem posed = posed(start);
        return BarrierSolver.minimize(posed, start.x(), new BarrierSolver.Stop(TOLERANCE, 0, steps).after(earlier))
                .map(solution -> new Refined(start, posed, solution));
    }

    /** A search that runs out of steps may end just past the noise limit, where a little less gain meets it. */
    private Refined quietened(Refined found) {
        Solution solution = found.solution();
        if (solution.meetsLimits() || solution.converged() || solution.limitPeak() > NEARLY_QUIET) {
            return found;
        }
        return DoubleStream.of(0.5, 1, 2)
                .map(power -> (1 - TOLERANCE) * Math.pow(solution.limitPeak(), -power))
                .mapToObj(gain -> refine(found.controller().times(gain), 0))
                .flatMap(Optional::stream)
                .filter(quieter -> quieter.solution().meetsLimits())
                .findFirst()
                .orElse(found);
    }

    private Optional<TunableController> stabilized(TunableController controller) {
        TunedStructures.Start start = structures.apply(controller);
        double typicalGain =
                problem.controller().gain(Math.PI / 3 * problem.loop().analog().bandwidth());
        return Stabilizer.find(
                        posed(start),
                        radius -> active.stream()
                                .map(plant -> FourBlock.dilated(
                                        problem.loop().plants().get(plant).path(), typicalGain, radius))
                                .toList(),
                        start.x())
                .map(start::controller);
    }

    /**
     * The result as a draft.
     *
     * @param kind the controllers that were searched, as in "of order 2"
     * @throws NoSolutionException if there is none, or it breaks the noise limit
     */
    static Draft draft(DesignTask task, Optional<Found> result, String kind) {
        int plants = task.problem().wholeLoops().size();
        Found found =
                result.orElseThrow(() -> new NoSolutionException("no controller " + kind + " was found that stabilizes "
                        + (plants > 1 ? "every plant" : "the loop") + "; shorten the period or the computation delay"));
        double limit = task.noiseLimit();
        double noise = found.assessment().noiseRatio().value();
        if (!Faults.meetsNoiseLimit(noise, limit)) {
            throw new NoSolutionException("the noise_limit of " + Text.number(limit)
                    + " cannot be met: the quietest controller " + kind + " that was found has a noise ratio of "
                    + Text.rough(noise) + "; raise noise_limit, or shorten the period");
        }
        List<String> notes = new ArrayList<>();
        if (noise > 0.99 * limit) {
            notes.add("The noise limit of " + Text.number(limit)
                    + " binds; a higher noise_limit may lower the degradation.");
        }
        if (plants > 1) {
            notes.add("It was tuned on the " + found.active().size() + " of " + plants
                    + " plants that bind, and judged on all.");
        }
        if (!found.solution().converged() || !found.settled()) {
            notes.add(Incumbent.STOPPED_SHORT);
        }
        return Draft.of(found.assessment().controller(), notes);
    }
}
