package org.intersample.redesign.internal.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.redesign.internal.solver.DesignProblem;
import org.intersample.redesign.internal.solver.Solution;
import org.intersample.redesign.internal.structure.TunableController;
import org.intersample.redesign.internal.structure.TunedStructures;
import org.intersample.redesign.internal.verdict.Assessment;
import org.intersample.redesign.internal.verdict.Faults;

/**
 * Minimizes the degradation under the noise bound, over all plants. The search works on the plants that bind: it starts with a few, judges its
 * result on all, adds the worst, and goes on until none is worse than those it has.
 *
 * @param structures the controllers that may be reached from a start
 * @param gainLimit on the FIR part
 */
record WholeLoopSearch(
        DesignTask task, Function<TunableController, TunedStructures.Start> structures, double gainLimit) {
    private static final int MOST_ROUNDS = 24;

    /**
     * The best controller found, which may break the noise bound.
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

    /** From the nominal plant, and also along a path from a tight noise bound. Empty if no start could be made to stabilize every plant. */
    Optional<Found> fromConversions(List<TunableController> starts) {
        return run(starts, Set.of(0), Optional.of(starts.get(0)));
    }

    /** The same from starts that an earlier search found, with the plants that it needed. */
    Optional<Found> run(List<TunableController> starts, Set<Integer> firstPlants) {
        return run(starts, firstPlants, Optional.empty());
    }

    private Optional<Found> run(
            List<TunableController> starts, Set<Integer> firstPlants, Optional<TunableController> pathOrigin) {
        SampledProblem problem = task.problem();
        double bound = task.noiseBound();
        BindingPlants plants = new BindingPlants(problem, firstPlants);
        LocalDescent descent = new LocalDescent(plants, this::structure, bound, gainLimit);
        Optional<LocalDescent.End> best = descent.fromAll(Optional.empty(), starts);
        boolean fromAllStarts = true;
        boolean improved = false;
        for (int round = 0; best.isPresent(); round++) {
            LocalDescent.End now = best.get();
            Solution solution = now.solution();
            Assessment assessment =
                    problem.assessAndKeep(now.start().structure().model(solution.x()));
            if (round < MOST_ROUNDS
                    && plants.addWorst(
                            assessment,
                            (1 + LocalDescent.TOLERANCE) * solution.peak(),
                            bound * Math.max(1, solution.limitPeak()))) {
                task.settings()
                        .progress
                        .report("tuning on " + plants.indices().size() + " of "
                                + problem.wholeLoops().size() + " plants");
                descent = new LocalDescent(plants, this::structure, bound, gainLimit);
                best = plants.areStableWith(now.controller()) ? descent.from(now.controller()) : Optional.empty();
                fromAllStarts = best.isEmpty();
                improved = false;
                if (fromAllStarts) {
                    best = descent.fromAll(
                            best,
                            Stream.concat(Stream.of(now.controller()), starts.stream())
                                    .toList());
                }
            } else if (!fromAllStarts) {
                // The plants that bind are known now, and may favour another local minimum.
                best = descent.fromAll(best, starts);
                fromAllStarts = true;
            } else if (!improved) {
                improved = true;
                best = Optional.of(
                        descent.withMostMargin(descent.improved(now, pathOrigin), task.settings().sensitivityLimit));
            } else {
                return Optional.of(new Found(
                                now.controller(),
                                assessment,
                                now.posed(),
                                solution,
                                plants.indices(),
                                round < MOST_ROUNDS))
                        .filter(found -> assessment.isStable());
            }
        }
        return Optional.empty();
    }

    private TunedStructures.Start structure(TunableController start) {
        return structures
                .apply(start)
                .keeping(task.problem().parts().notches(), task.problem().period());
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
        double noise = task.noiseSpent(found.assessment());
        if (!Faults.meetsNoiseLimit(noise, task.noiseLimit())) {
            throw new NoSolutionException("the noise_limit of " + Text.number(task.noiseLimit())
                    + " cannot be met: the quietest controller " + kind
                    + " that was found has a noise ratio of " + Text.rough(noise)
                    + (noise > found.assessment().noiseRatio().value() ? " in a notch" : "")
                    + "; raise noise_limit, or shorten the period");
        }
        List<String> notes = new ArrayList<>();
        double bound = task.noiseBound();
        if (!Faults.meetsNoiseLimit(noise, bound)) {
            notes.add("No controller " + kind + " was found that is as quiet as Tustin's.");
        } else if (noise > 0.99 * bound) {
            notes.add((bound == task.noiseLimit()
                            ? "The noise limit of " + Text.number(bound) + " binds"
                            : "Its noise ratio is held to " + Text.rough(bound)
                                    + ", so as to be no noisier than Tustin's")
                    + "; a higher noise_limit may lower the degradation.");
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
