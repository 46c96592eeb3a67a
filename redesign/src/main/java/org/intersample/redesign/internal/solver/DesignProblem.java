package org.intersample.redesign.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.structure.ControllerStructure;

/**
 * What a solver is asked: among the members of a structure that stabilize every loop, minimize the largest of the objectives
 * while each limit stays below 1. A further plant or requirement is a further entry of a list.
 *
 * @param limits each as a share of its bound: see {@link Objective#over}
 * @param gainLimit the bound on the peak gain of the FIR part; may be infinite
 * @param radius no pole of a loop is moved past it
 */
public record DesignProblem(
        ControllerStructure structure,
        List<Objective> objectives,
        List<Objective> limits,
        double gainLimit,
        double radius) {
    /** A margin that rounding cannot cross. */
    public static final double STABLE_RADIUS = 1 - 1e-12;

    /** With no limits. */
    public static DesignProblem minimizing(ControllerStructure structure, List<Objective> objectives) {
        return new DesignProblem(structure, objectives, List.of(), Double.POSITIVE_INFINITY, STABLE_RADIUS);
    }

    public DesignProblem withLimits(List<Objective> shares) {
        return new DesignProblem(structure, objectives, shares, gainLimit, radius);
    }

    public DesignProblem withGainLimit(double bound) {
        return new DesignProblem(structure, objectives, limits, bound, radius);
    }

    public DesignProblem withPolesWithin(double bound) {
        return new DesignProblem(structure, objectives, limits, gainLimit, Math.min(bound, STABLE_RADIUS));
    }

    /** The objectives, then the limits. */
    List<Objective> requirements() {
        return Stream.concat(objectives.stream(), limits.stream()).toList();
    }

    /** One requirement for each feedback loop. */
    List<Objective> loops() {
        List<Objective> loops = new ArrayList<>();
        for (Objective requirement : requirements()) {
            if (!requirement.isAffine() && loops.stream().noneMatch(requirement::sharesLoopWith)) {
                loops.add(requirement);
            }
        }
        return loops;
    }

    /** The only objective, for a solver that takes a convex problem with one objective and no limit but that on the gain. */
    Objective soleAffineObjective() {
        if (requirements().size() != 1 || !isConvex()) {
            throw new IllegalArgumentException("this solver takes one affine objective; use the barrier solver");
        }
        return objectives.get(0);
    }

    /** The largest modulus of a pole of any loop. */
    public double spectralRadius(double[] x) {
        DiscreteModel controller = structure.model(x);
        double largest = 0;
        for (Objective loop : loops()) {
            largest = Math.max(largest, Eigenvalues.largestModulus(loop.poles(controller)));
        }
        return largest;
    }

    boolean isConvex() {
        return structure.isLinear() && loops().isEmpty();
    }

    boolean limitsPoles() {
        return radius < STABLE_RADIUS;
    }

    /** Whether the member's FIR part comes within 1% of the gain limit. */
    public boolean gainLimitBinds(double[] x) {
        DiscreteModel fir = structure.firPart(x);
        int points = 32 + 8 * structure.taps();
        return IntStream.rangeClosed(0, points)
                .anyMatch(i -> fir.gain(i * Math.PI / points / fir.period()) > 0.99 * gainLimit);
    }
}
