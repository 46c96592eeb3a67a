package org.intersample.redesign.internal.solver;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.intersample.core.lti.DiscreteModel;

/**
 * Minimizes the largest objective by a barrier method (Boyd and Vandenberghe, Convex Optimization, section 11.3). Each stage is a {@link Centring}
 * and a {@link FrequencyExchange}. Then the {@link GapSchedule} and the {@link LimitPrice} set up the next one, or the search retreats if a loop
 * has become unstable. It ends at the centre of the optimal face, never at a vertex.
 *
 * <p>With feedback or free poles it is a local method that keeps every loop stable. It can end in a local minimum, with a limit
 * still broken, or out of steps; the {@link Solution} says which of the last two happened.
 */
public final class BarrierSolver {
    private static final int MAX_STAGES = 40;
    /** How often a stage may be undone because a pole slipped through the grid. */
    private static final int MAX_RETREATS = 6;
    /** The share of the gain limit at which a start is put: well inside for a convex problem, and as it is for a local search. */
    private static final double CONVEX_START = 0.9;

    private static final double LOCAL_START = 0.999;
    /** The levels start above the peaks by this share of the first gap, and at this multiple of them after a retreat. */
    private static final double FIRST_HEADROOM = 0.2;

    private static final double RETREAT_HEADROOM = 1.1;

    private final DesignProblem problem;
    private final Stop stop;
    private final PeakFinder finder;
    private final Barrier barrier;
    private final Centring state;
    private final FrequencyExchange exchange;
    private final GapSchedule gaps;
    private final LimitPrice price;

    /** Where a stage began. */
    private static final class Checkpoint {
        final double[] x;
        final double level;
        final double limitLevel;

        Checkpoint(double[] x, double level, double limitLevel) {
            this.x = x;
            this.level = level;
            this.limitLevel = limitLevel;
        }
    }

    /**
     * When a search ends.
     *
     * @param tolerance the relative gap at which to stop
     * @param goal an objective at which to stop early
     * @param earlier the searches of the same problem from other starts, which this one joins
     * @param firstGap the share of the start's objective that is taken as the first gap; at 1 the search begins by centring far from its start, and below that it stays in the start's valley
     * @param useless a convex search gives up once its optimum is proven to lie above this
     * @param patience a search gives up after so many stages in a row that neither reach their centre nor improve on its best
     */
    public record Stop(
            double tolerance,
            double goal,
            int maxSteps,
            Optional<EarlierSearches> earlier,
            double firstGap,
            double useless,
            int patience) {
        public Stop(double tolerance, double goal, int maxSteps) {
            this(tolerance, goal, maxSteps, Optional.empty(), 1, Double.POSITIVE_INFINITY, MAX_STAGES);
        }

        public Stop after(EarlierSearches searches) {
            return new Stop(tolerance, goal, maxSteps, Optional.of(searches), firstGap, useless, patience);
        }

        public Stop withFirstGap(double share) {
            return new Stop(tolerance, goal, maxSteps, earlier, share, useless, patience);
        }

        public Stop givingUpAbove(double level) {
            return new Stop(tolerance, goal, maxSteps, earlier, firstGap, level, patience);
        }

        public Stop withPatience(int stages) {
            return new Stop(tolerance, goal, maxSteps, earlier, firstGap, useless, stages);
        }
    }

    private BarrierSolver(DesignProblem problem, double[] start, Stop stop) {
        this.problem = problem;
        this.stop = stop;
        this.gaps = new GapSchedule(problem, stop.tolerance());
        this.price = new LimitPrice(problem);
        boolean cheap = StabilityGuard.polesAreCheap(problem);
        DiscreteModel first = problem.structure().model(start);
        ConstraintGrid grid =
                new ConstraintGrid(problem, loop -> cheap && !loop.isAffine() ? loop.poles(first) : List.of());
        this.finder = new PeakFinder(problem, grid);
        this.barrier = new Barrier(grid, problem, gaps.limitFloor());
        double[] x = finder.limited(start, problem.isConvex() ? CONVEX_START : LOCAL_START);
        StabilityGuard guard = new StabilityGuard(problem, grid, x);
        this.exchange = new FrequencyExchange(finder, guard);
        this.state = new Centring(problem, grid, barrier, guard, x, stop.maxSteps());
    }

    /** Empty if the start, once within the gain limit, does not stabilize every loop. */
    public static Optional<Solution> minimize(DesignProblem problem, double[] start, Stop stop) {
        return minimize(problem, start, stop, x -> problem.spectralRadius(x) < DesignProblem.STABLE_RADIUS);
    }

    /** The same with the caller's own final check of stability, for loops whose poles are too costly to compute twice. */
    public static Optional<Solution> minimize(
            DesignProblem problem, double[] start, Stop stop, Predicate<double[]> stabilizes) {
        BarrierSolver solver = new BarrierSolver(problem, start, stop);
        boolean converged = solver.run();
        boolean cheap = StabilityGuard.polesAreCheap(problem);
        Optional<Solution> best = solver.exchange.passed().stream()
                .sorted(Solution.BEST_FIRST)
                .filter(candidate -> cheap || stabilizes.test(candidate.x()))
                .findFirst()
                .map(found -> new Solution(
                        found.x(),
                        found.peak(),
                        found.limitPeak(),
                        Math.min(solver.state.lower, found.peak()),
                        converged));
        if (converged && best.filter(Solution::meetsLimits).isPresent()) {
            // The start is no centre, so it says nothing about where a search goes from there.
            stop.earlier()
                    .ifPresent(earlier -> earlier.add(
                            solver.exchange.passed().stream()
                                    .skip(1)
                                    .map(passed -> problem.structure().model(passed.x()))
                                    .toList(),
                            best.orElseThrow().peak()));
        }
        return best;
    }

    /** True if the tolerance or the goal was met. */
    private boolean run() {
        Optional<Solution> start = exchangeAt(state.x, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        if (start.isEmpty()) {
            return false;
        }
        Solution now = start.get();
        if (reachesGoal(now)) {
            return true;
        }
        double weight = begin(now);
        int retreats = 0;
        int stalls = 0;
        for (int count = 0; count < MAX_STAGES && state.stepsLeft > 0 && retreats <= MAX_RETREATS; count++) {
            Checkpoint before = new Checkpoint(state.x, state.level, state.limitLevel);
            Optional<Stage> done = stage(weight, price.ratio() * now.peak());
            if (done.isEmpty()) {
                Optional<Solution> back = retreatTo(before);
                if (back.isEmpty()) {
                    return false;
                }
                now = back.get();
                retreats++;
                continue;
            }
            Stage stage = done.get();
            now = stage.reached();
            boolean accurate = gaps.isAccurate(stage, state.lower);
            if (reachesGoal(now) || (accurate && price.isSettled(stage, stop.tolerance()))) {
                return true;
            }
            stalls = stage.centred() || exchange.lastIsBest() ? 0 : stalls + 1;
            if (stalls >= stop.patience() || isFutile(stage) || gaps.isOutOfPrecision(stage)) {
                return false;
            }
            raiseLevels(stage, weight);
            weight = barrier.parameter() / gaps.next(stage, price.isTooLow(stage));
            price.update(stage, accurate);
        }
        return false;
    }

    /** Puts the levels above the start's peaks, and returns the first weight. */
    private double begin(Solution start) {
        double headroom = 1 + stop.firstGap() * FIRST_HEADROOM;
        state.level = headroom * start.peak();
        state.limitLevel = Math.max(1, headroom * start.limitPeak());
        return barrier.parameter() / (stop.firstGap() * start.peak() * (1 + price.ratio() * (state.limitLevel - 1)));
    }

    /** Empty if a loop turns out unstable. */
    private Optional<Stage> stage(double weight, double limitPrice) {
        boolean centred = state.centre(weight, limitPrice);
        double gap = barrier.parameter() / weight;
        return exchangeAt(state.x, state.level, state.limitLevel)
                .map(reached -> new Stage(reached, state.level, state.limitLevel, gap, limitPrice, centred));
    }

    private Optional<Solution> exchangeAt(double[] x, double level, double limitLevel) {
        Optional<Solution> reached = exchange.at(x, level, limitLevel);
        reached.ifPresent(found -> state.x = found.x());
        return reached;
    }

    /** Undoes a stage in which a pole slipped between two points. It now has its own. */
    private Optional<Solution> retreatTo(Checkpoint before) {
        Optional<Solution> reached = exchangeAt(before.x, before.level, before.limitLevel);
        reached.ifPresent(found -> {
            state.level = Math.max(before.level, RETREAT_HEADROOM * found.peak());
            state.limitLevel = Math.max(before.limitLevel, RETREAT_HEADROOM * found.limitPeak());
        });
        return reached;
    }

    /** Above the true peaks, by as much again as the grid missed. */
    private void raiseLevels(Stage stage, double weight) {
        state.level = Math.max(stage.level(), stage.peak() + Math.max(stage.excess(), 1 / weight));
        if (stage.price() > 0) {
            state.limitLevel = Math.max(
                    stage.limitLevel(),
                    stage.reached().limitPeak() + Math.max(stage.limitExcess(), 1 / (weight * stage.price())));
        }
    }

    private boolean reachesGoal(Solution found) {
        return found.meetsLimits() && found.peak() <= stop.goal();
    }

    /** Whether the search can give nothing that its caller wants, or that an earlier search has not. */
    private boolean isFutile(Stage stage) {
        return state.lower > stop.useless()
                || (stage.centred()
                        && stop.earlier()
                                .filter(earlier -> earlier.makeFutile(
                                        problem.structure().model(state.x), stage.peak(), stage.level() - stage.gap()))
                                .isPresent());
    }
}
