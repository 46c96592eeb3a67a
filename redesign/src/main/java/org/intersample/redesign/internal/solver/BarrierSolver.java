package org.intersample.redesign.internal.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.redesign.internal.structure.ComplexRows;

/**
 * Minimizes the largest objective by a barrier method (Boyd and Vandenberghe, Convex Optimization, section 11.3) with frequency
 * exchange: after each centring the true peaks join the grid. It ends at the centre of the optimal face, never at a vertex.
 * Limits are elastic: their excess has a price, which rises while they stay broken.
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
    /** The factors by which a stage narrows the gap, after a full centring and after one that stopped short. */
    private static final double BOLD_NARROWING = 10;

    private static final double CAUTIOUS_NARROWING = 3;
    /** The gap is narrowed only as fast as the grid can follow: to no less than this share of what the grid missed. */
    private static final double SHARE_OF_EXCESS = 0.3;
    /** The last gap is this share of the tolerance, which leaves the rest for what the grid misses. */
    private static final double SHARE_OF_TOLERANCE = 0.7;
    /** A convex centring that fails at this share of the tolerance has met the limit of precision. */
    private static final double PRECISION_REACHED = 0.01;
    /** Maxima on the grid below this share of the highest cannot overtake it between the points. */
    private static final double WORTH_REFINING = 0.8;
    /** A peak is located to this share of its grid cell, which gives its height to about the square of that. */
    private static final double PEAK_RESOLUTION = 3e-3;
    /** On the first grid, peaks above this share of the highest get a point. So do those of the FIR gain above the next share of its limit. */
    private static final double FIRST_PEAKS = 0.9;

    private static final double GAIN_PEAKS = 0.98;
    /** The price of the limits over the objective: at first, at most, and its rise after a stage that leaves them broken. */
    private static final double FIRST_PRICE = 5;

    private static final double MOST_PRICE = 300;
    private static final double PRICE_RISE = 4;
    /** A rough search gives away no more than this in its limits. */
    private static final double COARSEST_LIMIT_TOLERANCE = 0.03;

    private final DesignProblem problem;
    private final double tolerance;
    private final ConstraintGrid grid;
    private final PeakFinder finder;
    private final Barrier barrier;
    private final StabilityGuard guard;
    private final Centring state;
    private final List<Solution> candidates = new ArrayList<>();

    /**
     * When a search ends.
     *
     * @param tolerance the relative gap at which to stop
     * @param goal an objective at which to stop early
     * @param earlier the searches of the same problem from other starts, which this one joins
     * @param firstGap the share of the start's objective that is taken as the first gap; at 1 the search begins by centring far from its start, and below that it stays in the start's valley
     */
    public record Stop(
            double tolerance, double goal, int maxSteps, Optional<EarlierSearches> earlier, double firstGap) {
        public Stop(double tolerance, double goal, int maxSteps) {
            this(tolerance, goal, maxSteps, Optional.empty(), 1);
        }

        public Stop after(EarlierSearches searches) {
            return new Stop(tolerance, goal, maxSteps, Optional.of(searches), firstGap);
        }

        public Stop withFirstGap(double share) {
            return new Stop(tolerance, goal, maxSteps, earlier, share);
        }
    }

    private BarrierSolver(DesignProblem problem, double[] start, Stop stop) {
        this.problem = problem;
        this.tolerance = stop.tolerance();
        // The limits are aimed at from just below, so that the peaks between the points meet them too.
        double limitFloor = 1 - SHARE_OF_EXCESS * Math.min(tolerance, COARSEST_LIMIT_TOLERANCE);
        boolean cheap = StabilityGuard.polesAreCheap(problem);
        DiscreteModel first = problem.structure().model(start);
        this.grid = new ConstraintGrid(problem, loop -> cheap && !loop.isAffine() ? loop.poles(first) : List.of());
        this.finder = new PeakFinder(problem, grid);
        this.barrier = new Barrier(grid, problem, limitFloor);
        double[] x = finder.limited(start, problem.isConvex() ? CONVEX_START : LOCAL_START);
        this.guard = new StabilityGuard(problem, grid, x);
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
        boolean converged = solver.run(stop.goal(), stop.earlier(), stop.firstGap());
        boolean cheap = StabilityGuard.polesAreCheap(problem);
        Optional<Solution> best = solver.candidates.stream()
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
                            solver.candidates.stream()
                                    .skip(1)
                                    .map(passed -> problem.structure().model(passed.x()))
                                    .toList(),
                            best.orElseThrow().peak()));
        }
        return best;
    }

    /** True if the tolerance or the goal was met. */
    private boolean run(double goal, Optional<EarlierSearches> earlier, double firstGap) {
        Optional<Solution> start = exchange(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        if (start.isEmpty()) {
            return false;
        }
        Solution now = start.get();
        double priceRatio = problem.limits().isEmpty() ? 0 : FIRST_PRICE;
        double headroom = 1 + firstGap * FIRST_HEADROOM;
        state.level = headroom * now.peak();
        state.limitLevel = Math.max(1, headroom * now.limitPeak());
        double weight = barrier.parameter() / (firstGap * now.peak() * (1 + priceRatio * (state.limitLevel - 1)));
        boolean converged = now.meetsLimits() && now.peak() <= goal;
        int retreats = 0;
        for (int stage = 0;
                stage < MAX_STAGES && state.stepsLeft > 0 && !converged && retreats <= MAX_RETREATS;
                stage++) {
            double price = priceRatio * now.peak();
            double[] before = state.x;
            double levelBefore = state.level;
            double limitLevelBefore = state.limitLevel;
            boolean centred = state.centre(weight, price);
            double gap = barrier.parameter() / weight;
            Optional<Solution> reached = exchange(state.level, state.limitLevel);
            if (reached.isEmpty()) {
                // A pole slipped between two points, which now has its own.
                state.x = before;
                reached = exchange(levelBefore, limitLevelBefore);
                if (reached.isEmpty()) {
                    return false;
                }
                now = reached.get();
                state.level = Math.max(levelBefore, RETREAT_HEADROOM * now.peak());
                state.limitLevel = Math.max(limitLevelBefore, RETREAT_HEADROOM * now.limitPeak());
                retreats++;
                continue;
            }
            now = reached.get();
            double peak = now.peak();
            double excess = Math.max(0, peak - state.level);
            double limitExcess = Math.max(0, now.limitPeak() - state.limitLevel);
            boolean underpriced =
                    state.limitLevel > 1 && price * (state.limitLevel - 1) > gap && priceRatio < MOST_PRICE;
            boolean settled = now.meetsLimits()
                    || (priceRatio >= MOST_PRICE && limitExcess < tolerance * now.limitPeak() && state.limitLevel > 1);
            double missed = problem.isConvex() && problem.limits().isEmpty() ? peak - state.lower : gap + excess;
            converged = (now.meetsLimits() && peak <= goal) || (settled && missed <= tolerance * peak);
            boolean futile = centred
                    && !converged
                    && earlier.isPresent()
                    && earlier.get().makeFutile(problem.structure().model(state.x), peak, state.level - gap);
            if (futile || (!centred && problem.isConvex() && gap < PRECISION_REACHED * tolerance * peak)) {
                break;
            }
            state.level = Math.max(state.level, peak + Math.max(excess, 1 / weight));
            if (price > 0) {
                state.limitLevel =
                        Math.max(state.limitLevel, now.limitPeak() + Math.max(limitExcess, 1 / (weight * price)));
            }
            double narrowed =
                    gap / (underpriced ? 1 : centred || problem.isConvex() ? BOLD_NARROWING : CAUTIOUS_NARROWING);
            double target = Math.max(
                    Math.min(peak + price * Math.max(0, now.limitPeak() - 1), narrowed),
                    Math.max(SHARE_OF_EXCESS * (excess + price * limitExcess), SHARE_OF_TOLERANCE * tolerance * peak));
            weight = barrier.parameter() / target;
            priceRatio *= underpriced
                            || (!now.meetsLimits()
                                    && limitExcess == 0
                                    && missed <= tolerance * peak
                                    && priceRatio < MOST_PRICE)
                    ? PRICE_RISE
                    : 1;
        }
        return converged;
    }

    /** Adds the true peaks to the grid and brings x back within the gain limit. Empty if a loop is unstable. */
    private Optional<Solution> exchange(double level, double limitLevel) {
        List<PeakSearch.Peak> gains = finder.gainPeaks(state.x);
        addPeaks(0, gains, GAIN_PEAKS * problem.gainLimit());
        if (!gains.isEmpty() && gains.get(0).value() >= problem.gainLimit()) {
            // Back by a fifth of the overshoot, so that the barrier has room.
            state.x = finder.limited(
                    state.x, 1 - 1e-9 - 0.2 * Math.min(1, gains.get(0).value() / problem.gainLimit() - 1));
        }
        if (!guard.confirms(state.x, level)) {
            return Optional.empty();
        }
        ComplexRows values = grid.values(state.x).total();
        DiscreteModel controller = problem.structure().model(state.x);
        int objectives = problem.objectives().size();
        double peak = exchange(0, objectives, controller, values, level, 0);
        double limitPeak = exchange(objectives, grid.requirements().size(), controller, values, limitLevel, 1);
        if (!Double.isFinite(peak + limitPeak)) {
            return Optional.empty();
        }
        candidates.add(new Solution(state.x, peak, limitPeak, 0, false));
        return Optional.of(candidates.get(candidates.size() - 1));
    }

    /** The same for some requirements that share a level. Returns their highest peak, which is refined only if it nears {@code relevant}. */
    private double exchange(
            int from, int to, DiscreteModel controller, ComplexRows values, double level, double relevant) {
        List<double[]> gains =
                IntStream.range(from, to).mapToObj(r -> finder.gains(r, values)).toList();
        double highest = gains.stream().flatMapToDouble(Arrays::stream).max().orElse(0);
        double threshold = WORTH_REFINING * Math.max(highest, relevant);
        List<List<PeakSearch.Peak>> peaks = new ArrayList<>();
        for (int r = from; r < to; r++) {
            peaks.add(finder.peaks(r, controller, gains.get(r - from), threshold, PEAK_RESOLUTION));
            highest = peaks.get(r - from).stream()
                    .mapToDouble(PeakSearch.Peak::value)
                    .reduce(highest, Math::max);
        }
        double near = Double.isFinite(level)
                ? Math.min(highest, level) - 2 * Math.abs(level - highest)
                : FIRST_PEAKS * highest;
        for (int r = from; r < to; r++) {
            addPeaks(r, peaks.get(r - from), near);
        }
        return highest;
    }

    private void addPeaks(int requirement, List<PeakSearch.Peak> peaks, double least) {
        grid.add(
                requirement,
                peaks.stream()
                        .filter(peak -> peak.value() >= least)
                        .map(PeakSearch.Peak::at)
                        .toList());
    }
}
