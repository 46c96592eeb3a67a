package org.intersample.redesign.internal.solver;

import java.util.List;
import java.util.Optional;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.NewtonStep;
import org.intersample.redesign.internal.structure.ControllerStructure;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method on t·(γ + price·η) + φ(x, γ, η), with a backtracking line search that takes no step out of the stable loops. Where K is not
 * linear in x, the steps are damped as by Levenberg and Marquardt. It stops short of the centre if no step makes progress, or its steps run out.
 */
final class Centring {
    /** Only enough to make a semidefinite Hessian definite. */
    private static final double LEAST_DAMPING = 1e-15;
    /** A new centring starts with at most this damping, since the last one's troubles may be over. */
    private static final double FRESH_DAMPING = 1e-6;
    /** Below this damping the step is Newton's own, to which the duality gap applies. */
    private static final double UNDAMPED = 1e-12;

    private static final double MOST_DAMPING = 1e3;
    private static final double DAMPING_RISE = 30;
    private static final double DAMPING_FALL = 10;
    /** The squared Newton decrement that counts as centred. A damped step understates it, so it must then be smaller. */
    private static final double CENTRED = 0.1;

    private static final double CENTRED_IF_DAMPED = 1e-3;
    private static final double SLIGHT_DAMPING = 1e-9;
    /** Armijo's share of the predicted decrease. */
    private static final double SUFFICIENT_DECREASE = 0.1;

    private static final double SHORTEST_STEP = 1e-9;
    /** A step shorter than this share raises the damping; one shorter than the next hints at a pole that the grid misses. */
    private static final double POOR_STEP = 0.2;

    private static final double SUSPICIOUS_STEP = 0.01;
    private static final int MOST_CONVEX_STEPS = 100;
    private static final int MOST_LOCAL_STEPS = 40;
    /** A level that a new point breaks is raised by this share, doubling each time. */
    private static final double FIRST_RAISE = 1e-7;

    private static final int MOST_RAISES = 30;

    private final ControllerStructure structure;
    private final ConstraintGrid grid;
    private final Barrier barrier;
    private final StabilityGuard guard;
    private final boolean convex;
    private final boolean hasLimits;
    private final @Nullable LongFirNewton longFir;
    private double damping = LEAST_DAMPING;

    double[] x;
    double level;
    double limitLevel;
    int stepsLeft;
    /** A lower bound on the optimum of a convex problem. */
    double lower;

    Centring(
            DesignProblem problem,
            ConstraintGrid grid,
            Barrier barrier,
            StabilityGuard guard,
            double[] start,
            int maxSteps) {
        this.structure = problem.structure();
        this.grid = grid;
        this.barrier = barrier;
        this.guard = guard;
        this.hasLimits = !problem.limits().isEmpty();
        this.convex = problem.isConvex();
        this.longFir = structure.taps() >= TapSums.MANY_TAPS && structure.keepsOnlySums()
                ? new LongFirNewton(structure.taps(), structure.entries())
                : null;
        this.x = start;
        this.stepsLeft = maxSteps;
    }

    /** False if it stopped short of the centre. */
    boolean centre(double weight, double price) {
        ConstraintGrid.Values values = grid.values(x);
        double value = feasibleValue(values);
        damping = Math.min(damping, FRESH_DAMPING);
        for (int step = 0;
                step < (convex ? MOST_CONVEX_STEPS : MOST_LOCAL_STEPS) && stepsLeft > 0 && Double.isFinite(value);
                step++, stepsLeft--) {
            Checks.notInterrupted();
            Optional<NewtonStep> found = newton(values, weight, price);
            if (found.isEmpty()) {
                return false;
            }
            NewtonStep newton = found.get();
            if (convex && !hasLimits && damping <= UNDAMPED) {
                lower = Math.max(lower, level - newton.gap(barrier.parameter(), weight));
            }
            if (newton.decrement < CENTRED
                    && (convex || damping <= SLIGHT_DAMPING || newton.decrement < CENTRED_IF_DAMPED)) {
                return true;
            }
            double length = 1;
            boolean blocked = false;
            for (; length > SHORTEST_STEP; length /= 2) {
                double[] moved = x.clone();
                RowKernels.add(moved, 0, length, newton.step);
                moved = structure.pinned(moved);
                double rise = length * newton.step[x.length];
                double limitRise = hasLimits ? length * newton.step[x.length + 1] : 0;
                ConstraintGrid.Values next = grid.values(moved);
                double nextValue = barrier.value(next, level + rise, limitLevel + limitRise);
                if (nextValue + weight * (rise + price * limitRise)
                        <= value - SUFFICIENT_DECREASE * length * newton.decrement) {
                    if (guard.allows(values, next, moved)) {
                        x = moved;
                        level += rise;
                        limitLevel += limitRise;
                        values = next;
                        value = nextValue;
                        break;
                    }
                    blocked = true;
                }
            }
            if (!structure.isLinear()) {
                damping = Math.max(
                        LEAST_DAMPING,
                        length == 1
                                ? damping / DAMPING_FALL
                                : length < POOR_STEP ? Math.min(1, damping * DAMPING_RISE) : damping);
            }
            if ((blocked || length < SUSPICIOUS_STEP) && guard.findsHiddenPole(x)) {
                values = grid.values(x);
                value = feasibleValue(values);
                damping = Math.min(damping, FRESH_DAMPING);
            } else if (length <= SHORTEST_STEP && (structure.isLinear() || damping >= 1)) {
                return false;
            }
        }
        return false;
    }

    /** φ, after the levels were raised above any point that breaks them. */
    private double feasibleValue(ConstraintGrid.Values values) {
        double value = barrier.value(values, level, limitLevel);
        for (int k = 0; k < MOST_RAISES && Double.isInfinite(value); k++) {
            level *= 1 + Math.scalb(FIRST_RAISE, k);
            limitLevel *= 1 + Math.scalb(FIRST_RAISE, k);
            value = barrier.value(values, level, limitLevel);
        }
        return value;
    }

    /** The full Newton step where its Hessian is definite, else that of Gauss and Newton. */
    private Optional<NewtonStep> newton(ConstraintGrid.Values values, double weight, double price) {
        damping = structure.isLinear() ? LEAST_DAMPING : damping;
        for (boolean full : convex ? List.of(false) : List.of(true, false)) {
            Barrier.Quadratic quadratic = barrier.quadratic(x, values, level, limitLevel, full, longFir == null);
            quadratic.gradient[x.length] += weight;
            if (hasLimits) {
                quadratic.gradient[x.length + 1] += weight * price;
            }
            for (; damping < MOST_DAMPING; damping *= DAMPING_RISE) {
                Optional<NewtonStep> step = solve(quadratic, full);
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

    private Optional<NewtonStep> solve(Barrier.Quadratic quadratic, boolean full) {
        if (longFir != null && quadratic.taps != null) {
            return longFir.solve(
                    quadratic, quadratic.taps, damping, structure.keptSums(x, quadratic.gradient.length), !full);
        }
        Optional<Matrix> directions =
                structure.directions(x).map(span -> Matrix.blockDiagonal(span, Matrix.identity(hasLimits ? 2 : 1)));
        return directions.isPresent()
                ? NewtonStep.solve(quadratic.hessian, quadratic.gradient, damping, directions.get())
                : NewtonStep.solve(quadratic.hessian, quadratic.gradient, damping);
    }
}
