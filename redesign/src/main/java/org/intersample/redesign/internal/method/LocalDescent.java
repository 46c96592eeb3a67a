package org.intersample.redesign.internal.method;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.intersample.redesign.internal.solver.BarrierSolver;
import org.intersample.redesign.internal.solver.DesignProblem;
import org.intersample.redesign.internal.solver.EarlierSearches;
import org.intersample.redesign.internal.solver.Solution;
import org.intersample.redesign.internal.solver.Stabilizer;
import org.intersample.redesign.internal.structure.TunableController;
import org.intersample.redesign.internal.structure.TunedStructures;

/** Local searches on the plants that bind now, with the policies that get them started and past local minima. Not safe to share between threads. */
final class LocalDescent {
    static final double TOLERANCE = 1e-3;

    private static final int MOST_STEPS = 400;
    /** A step costs the cube of the order, so above this order a search gets fewer. */
    private static final int HIGH_ORDER = 32;

    private static final int MOST_STEPS_AT_HIGH_ORDER = 120;
    /** Up to this multiple of the noise bound, less gain is tried. */
    private static final double NEARLY_QUIET = 1.2;
    /** The factors on a start's gain that are tried, in turn, until the loop stops getting better. */
    private static final double[] GAINS = {1, 0.7, 0.5, 0.35, 0.2, 0.1, 0.03, 0.01};

    /** An objective below this leaves nothing to gain. */
    private static final double NEARLY_ANALOG = 1.01;
    /** The tight bound allows this share of the rise in noise that the true one does. A true one below the next figure is tight already. */
    private static final double TIGHT_SHARE = 0.25;

    private static final double TIGHT_ENOUGH = 1.1;
    private static final double GAP_ON_PATH = 0.1;
    /** The first end is given up only for this share of the objective. */
    private static final double WORTH_LEAVING = 0.005;

    /** In turn. One that centres far from its start finds more, but may need more room to come back within the limits. */
    private static final List<MarginTrial> MARGIN_TRIALS = List.of(
            new MarginTrial(0.003, 0.95, 1), new MarginTrial(0.003, 0.95, GAP_ON_PATH), new MarginTrial(0.01, 0.7, 1));

    private static final int MOST_RESTARTS = 4;
    private static final BarrierSolver.Stop ROUGHLY = new BarrierSolver.Stop(0.02, 0, 120);
    private static final BarrierSolver.Stop NEARBY = new BarrierSolver.Stop(TOLERANCE, 0, 200).withFirstGap(0.033);

    private final BindingPlants plants;
    private final Function<TunableController, TunedStructures.Start> structures;
    private final double noiseBound;
    private final double gainLimit;
    private final EarlierSearches earlier = new EarlierSearches();

    /** A search for a lower peak sensitivity, which may spend a share of the objective if it takes that peak below the worthy share of what it was. */
    private record MarginTrial(double share, double worthy, double firstGap) {}

    /** Where a search ended. */
    record End(TunedStructures.Start start, DesignProblem posed, Solution solution) {
        TunableController controller() {
            return start.controller(solution.x());
        }
    }

    LocalDescent(
            BindingPlants plants,
            Function<TunableController, TunedStructures.Start> structures,
            double noiseBound,
            double gainLimit) {
        this.plants = plants;
        this.structures = structures;
        this.noiseBound = noiseBound;
        this.gainLimit = gainLimit;
    }

    private static Optional<End> lesser(Optional<End> first, Optional<End> second) {
        return Stream.concat(first.stream(), second.stream())
                .min(Comparator.comparing(End::solution, Solution.BEST_FIRST));
    }

    /** The best end from all starts. Those that no lower gain makes stable are costly, so they are used only while the limits are not met. */
    Optional<End> fromAll(Optional<End> known, List<TunableController> starts) {
        Optional<End> best = known;
        List<TunableController> unstable = new ArrayList<>();
        for (TunableController start : starts) {
            Optional<TunableController> lowered = withGainLowered(withNotchesPinned(start));
            best = lesser(best, lowered.flatMap(this::from));
            if (lowered.isEmpty()) {
                unstable.add(start);
            }
        }
        for (TunableController start : unstable) {
            if (best.filter(end -> end.solution().meetsLimits()).isEmpty()) {
                best = lesser(best, withPolesPulledIn(start).flatMap(this::from));
            }
        }
        return best;
    }

    /**
     * Tries to get past the end of the searches from the starts. At a high order, or with little left to gain, that is not worth its time.
     *
     * @param origin a start for the path from a tight noise bound, if that is to be tried
     */
    End improved(End end, Optional<TunableController> origin) {
        if (plants.analogOrder() > HIGH_ORDER || end.solution().peak() < NEARLY_ANALOG) {
            return end;
        }
        End best = restarted(lesser(
                        Optional.of(end),
                        origin.filter(start -> noiseBound > TIGHT_ENOUGH).flatMap(this::fromTightBound))
                .orElseThrow());
        // The first end lies at the centre of the optimal face, with the most room in the figures that do not bind.
        return end.solution().meetsLimits() && !gains(best, end, WORTH_LEAVING) ? end : best;
    }

    private static boolean gains(End after, End before, double share) {
        return after.solution().peak() < (1 - share) * before.solution().peak();
    }

    /**
     * With several channels, controllers of nearly the same objective can differ widely in peak sensitivity. Where that is above the limit, a
     * trifle of the objective is spent on lowering it.
     */
    End withMostMargin(End end, double sensitivityLimit) {
        if (!plants.haveSeveralChannels() || !end.solution().meetsLimits() || plants.analogOrder() > HIGH_ORDER) {
            return end;
        }
        double before = plants.peakSensitivity(end.controller());
        if (before <= Math.max(sensitivityLimit, plants.analogPeakSensitivity())) {
            return end;
        }
        TunedStructures.Start start = structures.apply(end.controller());
        return MARGIN_TRIALS.stream()
                .map(trial -> BarrierSolver.minimize(
                                plants.forMargin(
                                                start.structure(),
                                                noiseBound,
                                                (1 + trial.share())
                                                        * end.solution().peak())
                                        .withGainLimit(gainLimit),
                                start.x(),
                                new BarrierSolver.Stop(5 * TOLERANCE, 0, 200).withFirstGap(trial.firstGap()))
                        .filter(found -> found.meetsLimits() && found.peak() < trial.worthy() * before))
                .flatMap(Optional::stream)
                .findFirst()
                .flatMap(found -> minimize(
                        start.controller(found.x()),
                        noiseBound,
                        new BarrierSolver.Stop(TOLERANCE, Double.POSITIVE_INFINITY, 0)))
                .filter(found -> found.solution().meetsLimits())
                .orElse(end);
    }

    /** A tight noise bound keeps the controller near the analog one. Loosening it from there follows a valley that a direct search can miss. */
    private Optional<End> fromTightBound(TunableController start) {
        return withGainLowered(withNotchesPinned(start))
                .flatMap(lowered -> minimize(lowered, 1 + TIGHT_SHARE * (noiseBound - 1), ROUGHLY))
                .flatMap(tight -> minimize(
                        tight.controller(),
                        noiseBound,
                        new BarrierSolver.Stop(TOLERANCE, 0, MOST_STEPS)
                                .withFirstGap(GAP_ON_PATH)
                                .after(earlier)));
    }

    /** A search can stall in a curved valley, or where two poles of different sections meet. A restart pairs the poles anew and goes on. */
    private End restarted(End end) {
        End best = end;
        for (int restart = 0; restart < MOST_RESTARTS; restart++) {
            End before = best;
            best = lesser(Optional.of(best), minimize(best.controller(), noiseBound, NEARBY))
                    .orElseThrow();
            if (!gains(best, before, 2 * TOLERANCE)) {
                break;
            }
        }
        return best;
    }

    /** From a controller that stabilizes the plants. */
    Optional<End> from(TunableController controller) {
        int steps = plants.analogOrder() > HIGH_ORDER ? MOST_STEPS_AT_HIGH_ORDER : MOST_STEPS;
        return minimize(controller, noiseBound, new BarrierSolver.Stop(TOLERANCE, 0, steps).after(earlier))
                .map(this::quietened);
    }

    private Optional<End> minimize(TunableController controller, double bound, BarrierSolver.Stop stop) {
        TunedStructures.Start start = structures.apply(controller);
        DesignProblem posed = plants.posed(start.structure(), bound).withGainLimit(gainLimit);
        return BarrierSolver.minimize(posed, start.x(), stop).map(solution -> new End(start, posed, solution));
    }

    private TunableController withNotchesPinned(TunableController controller) {
        TunedStructures.Start start = structures.apply(controller);
        return start.structure().pinsZeros() ? start.controller(start.x()) : controller;
    }

    /** The start with its gain lowered until the loop is stable and no longer improves; empty if it is unstable at every gain. */
    private Optional<TunableController> withGainLowered(TunableController start) {
        Optional<TunableController> best = Optional.empty();
        double least = Double.POSITIVE_INFINITY;
        for (double gain : GAINS) {
            double cost = plants.cost(start.times(gain), noiseBound);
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

    private Optional<TunableController> withPolesPulledIn(TunableController controller) {
        TunedStructures.Start start = structures.apply(controller);
        return Stabilizer.find(
                        plants.posed(start.structure(), noiseBound).withGainLimit(gainLimit),
                        plants::dilated,
                        start.x())
                .map(start::controller);
    }

    /** A search that runs out of steps may end just past the noise bound, where a little less gain meets it. */
    private End quietened(End found) {
        Solution solution = found.solution();
        if (solution.meetsLimits() || solution.converged() || solution.limitPeak() > NEARLY_QUIET) {
            return found;
        }
        return DoubleStream.of(0.5, 1, 2)
                .map(power -> (1 - TOLERANCE) * Math.pow(solution.limitPeak(), -power))
                .mapToObj(gain ->
                        minimize(found.controller().times(gain), noiseBound, new BarrierSolver.Stop(TOLERANCE, 0, 0)))
                .flatMap(Optional::stream)
                .filter(quieter -> quieter.solution().meetsLimits())
                .findFirst()
                .orElse(found);
    }
}
