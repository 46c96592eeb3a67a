package org.intersample.redesign.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.DiscreteModel;

/**
 * Minimizes the peak error by a barrier method (Boyd and Vandenberghe, Convex Optimization, section 11.3) with frequency
 * exchange: after each centring the true peaks join the grid. It ends at the centre of the optimal face, never at a
 * vertex. On the exact error it is a local method that keeps the loop stable.
 */
public final class BarrierSolver {
    private static final int MAX_STAGES = 40;

    private static final int MAX_RETREATS = 6;
    /** Up to this order the loop's poles are computed after every stage; above it, at the end only. */
    private static final int CHEAP_ORDER = 160;

    private static final double LEAST_DAMPING = 1e-15;

    private final Search search;
    private final Family family;
    private final Grid grid;
    private final Barrier barrier;
    private final boolean convex;
    private final List<Solution> candidates = new ArrayList<>();
    private final double startRadius;
    private double[] x;
    private double level;
    private double weight;
    private double lower;
    private double damping = LEAST_DAMPING;
    private int stepsLeft;
    private int retreats;
    /** Whether the last line search met the edge of stability. */
    private boolean blocked;

    private BarrierSolver(Search search, double[] start, int maxSteps) {
        this.search = search;
        this.family = search.family;
        this.convex = search.model.isAffine() && family.isLinear();
        this.grid =
                new Grid(search.model, family, isPolesCheap() ? search.model.poles(family.model(start)) : List.of());
        this.barrier = new Barrier(grid, family, search.gainLimit);
        this.x = search.limited(grid, start, convex ? 0.9 : 0.999);
        this.stepsLeft = maxSteps;
        this.startRadius = search.limitsPoles() ? (1 + search.model.spectralRadius(family.model(x))) / 2 : 0;
    }

    /**
     * Empty if the problem has feedback and the start, once within the gain limit, does not stabilize it.
     *
     * @param tolerance the relative gap at which to stop
     * @param goal an error at which to stop early
     */
    public static Optional<Solution> minimize(
            Search search, double[] start, double tolerance, double goal, int maxSteps) {
        return new BarrierSolver(search, start, maxSteps).run(tolerance, goal);
    }

    private boolean isPolesCheap() {
        return !search.model.isAffine()
                && search.model.loopOrder() + family.taps() * family.inputs() + family.states() <= CHEAP_ORDER;
    }

    private Optional<Solution> run(double tolerance, double goal) {
        if (isPolesCheap() && !search.model.isStabilizedBy(family.model(x))) {
            return Optional.empty();
        }
        double peak = exchange(Double.POSITIVE_INFINITY);
        boolean converged = peak <= goal;
        level = 1.2 * peak;
        weight = barrier.parameter() / peak;

        for (int stage = 0;
                stage < MAX_STAGES && stepsLeft > 0 && !converged && Double.isFinite(peak) && retreats <= MAX_RETREATS;
                stage++) {
            double[] before = x;
            double levelBefore = level;
            boolean centred = centre();
            double gap = barrier.parameter() / weight;
            peak = exchange(level);
            if (Double.isInfinite(peak)) {
                // A pole slipped between two points, which now has its own.
                x = before;
                peak = exchange(levelBefore);
                level = Math.max(levelBefore, 1.1 * peak);
                retreats++;
                continue;
            }
            double excess = Math.max(0, peak - level);
            converged = peak <= goal || (convex ? peak - lower : gap + excess) <= tolerance * peak;
            if (convex && !centred && gap < 0.01 * tolerance * peak) {
                break;
            }
            level = Math.max(level, peak + Math.max(excess, 1 / weight));
            // The gap is narrowed only as fast as the grid can follow, and no further than was asked.
            double target = Math.max(
                    Math.min(peak, centred || convex ? gap / 10 : gap / 3),
                    Math.max(0.3 * excess, 0.7 * tolerance * peak));
            weight = barrier.parameter() / target;
        }
        return best(converged);
    }

    /** The candidate of least error whose loop is stable. */
    private Optional<Solution> best(boolean converged) {
        return candidates.stream()
                .sorted(Comparator.comparingDouble(Solution::peak))
                .filter(candidate -> isPolesCheap() || search.stabilizes(candidate.x()))
                .findFirst()
                .map(found -> new Solution(found.x(), found.peak(), Math.min(lower, found.peak()), converged));
    }

    /** Adds the true peaks to the grid and brings x back within the gain limit. Returns the peak error, infinite if the loop is unstable. */
    private double exchange(double bound) {
        List<PeakSearch.Peak> gains = search.gainPeaks(grid, x);
        grid.add(gains.stream()
                .filter(peak -> peak.value() > 0.98 * search.gainLimit)
                .map(PeakSearch.Peak::at)
                .toList());
        if (!gains.isEmpty() && gains.get(0).value() >= search.gainLimit) {
            x = search.limited(
                    grid, x, 1 - 1e-9 - 0.2 * Math.min(1, gains.get(0).value() / search.gainLimit - 1));
        }
        if (isPolesCheap()) {
            DiscreteModel controller = family.model(x);
            List<Complex> poles = search.model.poles(controller);
            resolve(poles, angle -> !family.isLinear() || search.model.gain(controller, angle) > 0.7 * bound);
            if (Eigenvalues.largestModulus(poles) >= Search.STABLE_RADIUS) {
                return Double.POSITIVE_INFINITY;
            }
        }
        List<PeakSearch.Peak> peaks = search.errorPeaks(grid, x, 0.8, 3e-3);
        double highest = peaks.get(0).value();
        double near = Double.isFinite(bound) ? Math.min(highest, bound) - 2 * Math.abs(bound - highest) : 0.9 * highest;
        grid.add(peaks.stream()
                .filter(peak -> peak.value() >= near)
                .map(PeakSearch.Peak::at)
                .toList());
        candidates.add(new Solution(x, highest, 0, false));
        return highest;
    }

    /** Adds points across the resonances that the grid cannot see: all of an unstable pole's, and the chosen ones of the others. True if there were any. */
    private boolean resolve(List<Complex> poles, DoublePredicate chosen) {
        int before = grid.size();
        grid.add(poles.stream()
                .filter(pole -> pole.im() >= 0)
                .flatMap(pole -> grid.unresolved(pole)
                        .filter(angle -> pole.abs() >= 1 || chosen.test(angle))
                        .boxed())
                .toList());
        return grid.size() > before;
    }

    /** Newton's method on t·γ + φ; false if it stopped short of the centre. */
    private boolean centre() {
        Grid.Values values = grid.values(x);
        double value = feasibleValue(values);
        damping = Math.min(damping, 1e-6);
        for (int step = 0; step < (convex ? 100 : 40) && stepsLeft > 0 && Double.isFinite(value); step++, stepsLeft--) {
            Checks.notInterrupted();
            Optional<NewtonStep> found = newton(values);
            if (found.isEmpty()) {
                return false;
            }
            NewtonStep newton = found.get();
            if (convex && damping <= 1e-12) {
                lower = Math.max(lower, level - newton.gap(barrier.parameter(), weight));
            }
            if (newton.decrement < 0.1 && (convex || damping <= 1e-9 || newton.decrement < 1e-3)) {
                return true;
            }
            double length = 1;
            blocked = false;
            for (; length > 1e-9; length /= 2) {
                double[] moved = x.clone();
                RowKernels.add(moved, 0, length, newton.step);
                moved = family.pinned(moved);
                double rise = length * newton.step[x.length];
                Grid.Values next = grid.values(moved);
                double nextValue = barrier.value(next, level + rise);
                if (nextValue + weight * rise <= value - 0.1 * length * newton.decrement
                        && staysStable(values, next, moved)) {
                    x = moved;
                    level += rise;
                    values = next;
                    value = nextValue;
                    break;
                }
            }
            if (!family.isLinear()) {
                damping = Math.max(
                        LEAST_DAMPING, length == 1 ? damping / 10 : length < 0.2 ? Math.min(1, damping * 30) : damping);
            }
            if ((blocked || length < 0.01)
                    && checksEveryStep()
                    && resolve(search.model.poles(family.model(x)), angle -> true)) {
                // A nearly cancelled pole has crept towards the circle between two points.
                values = grid.values(x);
                value = feasibleValue(values);
                damping = Math.min(damping, 1e-6);
            } else if (length <= 1e-9 && (family.isLinear() || damping >= 1)) {
                return false;
            }
        }
        return false;
    }

    /** φ, after the level was raised above any point that breaks it. */
    private double feasibleValue(Grid.Values values) {
        double value = barrier.value(values, level);
        for (int k = 0; k < 30 && Double.isInfinite(value); k++) {
            level *= 1 + Math.scalb(1e-7, k);
            value = barrier.value(values, level);
        }
        return value;
    }

    /** The full Newton step where its Hessian is definite, else that of Gauss and Newton. */
    private Optional<NewtonStep> newton(Grid.Values values) {
        Optional<Matrix> directions = family.directions(x).map(span -> Matrix.blockDiagonal(span, Matrix.identity(1)));
        damping = family.isLinear() ? LEAST_DAMPING : damping;
        for (boolean full : convex ? List.of(false) : List.of(true, false)) {
            Barrier.Quadratic quadratic = barrier.quadratic(x, values, level, full);
            quadratic.gradient[x.length] += weight;
            for (; damping < 1e3; damping *= 30) {
                Optional<NewtonStep> step = directions.isPresent()
                        ? NewtonStep.solve(quadratic.hessian, quadratic.gradient, damping, directions.get())
                        : NewtonStep.solve(quadratic.hessian, quadratic.gradient, damping);
                if (step.isPresent()) {
                    return step;
                }
                if (full) {
                    break;
                }
            }
        }
        return Optional.empty();
    }

    /** The poles are computed at each step if the controller's own poles move, or once the grid has missed a crossing. */
    private boolean checksEveryStep() {
        return !family.isLinear() || search.limitsPoles() || retreats > 0;
    }

    /** With fixed controller poles, Rouché's theorem on the grid: det(I − K·G₂₂) must turn by less than a right angle. */
    private boolean staysStable(Grid.Values from, Grid.Values to, double[] moved) {
        if (convex) {
            return true;
        }
        if (checksEveryStep()) {
            boolean allowed = search.allows(moved, startRadius);
            blocked |= !allowed;
            return allowed;
        }
        return IntStream.range(0, grid.size())
                .allMatch(p -> grid.lmi(p)
                                .loopDeterminant(to.total(), p)
                                .times(grid.lmi(p)
                                        .loopDeterminant(from.total(), p)
                                        .conjugate())
                                .re()
                        > 0);
    }
}
