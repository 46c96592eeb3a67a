package org.intersample.redesign.internal.solver;

import java.util.List;
import java.util.function.DoublePredicate;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.structure.ControllerStructure;

/** Keeps a local search among the stable loops, and its grid fine enough to see their poles. */
final class StabilityGuard {
    /** Up to this order the loops' poles are computed after every stage; above it, mostly at the end only. */
    private static final int CHEAP_ORDER = 160;
    /** A resonance gets points of its own if it reaches this share of the level. */
    private static final double NOTABLE_RESONANCE = 0.7;

    private final DesignProblem problem;
    private final ControllerStructure structure;
    private final ConstraintGrid grid;
    private final List<Objective> loops;
    private final double allowedRadius;
    private boolean missedCrossing;

    /** A search that starts with slower poles than the problem allows may stay halfway between them and the circle. */
    StabilityGuard(DesignProblem problem, ConstraintGrid grid, double[] start) {
        this.problem = problem;
        this.structure = problem.structure();
        this.grid = grid;
        this.loops = problem.loops();
        this.allowedRadius = problem.limitsPoles()
                ? Math.max(
                        problem.radius(),
                        Math.min((1 + problem.spectralRadius(start)) / 2, DesignProblem.STABLE_RADIUS))
                : DesignProblem.STABLE_RADIUS;
    }

    static boolean polesAreCheap(DesignProblem problem) {
        ControllerStructure structure = problem.structure();
        return problem.loops().stream()
                .allMatch(loop ->
                        loop.loopOrder() + structure.taps() * structure.inputs() + structure.states() <= CHEAP_ORDER);
    }

    /** The poles are computed at each step if the controller's own can cross the circle, if they are limited, or once the grid has missed a crossing. */
    private boolean checksEveryStep() {
        return !(structure.isLinear() || structure.region().holdsPolesInside())
                || problem.limitsPoles()
                || missedCrossing;
    }

    /** Whether a step may end at this member. By Rouché's theorem it may if det(I − K·G₂₂) turns by less than a right angle at every point. */
    boolean allows(ConstraintGrid.Values from, ConstraintGrid.Values to, double[] moved) {
        if (loops.isEmpty()) {
            return true;
        }
        if (checksEveryStep()) {
            return problem.spectralRadius(moved) < allowedRadius;
        }
        for (int p = 0; p < grid.size(); p++) {
            for (Lmi lmi : grid.point(p).objectives()) {
                if (!(lmi.loopDeterminant(to.total(), p)
                                .times(lmi.loopDeterminant(from.total(), p).conjugate())
                                .re()
                        > 0)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** After a poor step: a nearly cancelled pole may have crept towards the circle between two points. True if the grid grew. */
    boolean findsHiddenPole(double[] x) {
        if (!checksEveryStep()) {
            return false;
        }
        DiscreteModel controller = structure.model(x);
        boolean grew = false;
        for (Objective loop : loops) {
            grew |= resolve(loop, loop.poles(controller), angle -> true);
        }
        return grew;
    }

    /** After a stage: resolves the poles that matter at this level, where they are cheap. False if a loop turns out unstable. */
    boolean confirms(double[] x, double level) {
        boolean cheap = polesAreCheap(problem);
        if (!cheap && !isLongAndScalar()) {
            return true;
        }
        DiscreteModel controller = structure.model(x);
        boolean stable = true;
        for (Objective loop : loops) {
            List<Complex> poles = loop.poles(controller);
            resolve(
                    loop,
                    poles,
                    angle -> !structure.isLinear() || loop.gain(controller, angle) > NOTABLE_RESONANCE * level);
            stable &= Eigenvalues.largestModulus(poles) < DesignProblem.STABLE_RADIUS;
        }
        missedCrossing |= cheap && !stable;
        return stable;
    }

    /** The poles of such a loop come from a polynomial, at the cost of a few Newton steps: worth it after a stage, but not after each step. */
    private boolean isLongAndScalar() {
        return structure.entries() == 1
                && structure.taps() >= TapSums.MANY_TAPS
                && loops.stream()
                        .allMatch(loop -> LoopPoles.areRoots(structure.taps(), loop.loopOrder() + structure.states()));
    }

    /** Adds points across the resonances that the grid cannot see: all of an unstable pole's, and the chosen ones of the others. True if there were any. */
    private boolean resolve(Objective loop, List<Complex> poles, DoublePredicate chosen) {
        boolean grew = false;
        for (int r = 0; r < grid.requirements().size(); r++) {
            int requirement = r;
            if (grid.requirements().get(r).sharesLoopWith(loop)) {
                grew |= grid.add(
                        r,
                        poles.stream()
                                .filter(pole -> pole.im() >= 0)
                                .flatMap(pole -> grid.unresolved(requirement, pole)
                                        .filter(angle -> pole.abs() >= 1 || chosen.test(angle))
                                        .boxed())
                                .toList());
            }
        }
        return grew;
    }
}
