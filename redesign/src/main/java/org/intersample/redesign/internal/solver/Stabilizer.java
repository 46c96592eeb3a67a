package org.intersample.redesign.internal.solver;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.structure.ControllerStructure;

/**
 * Finds a stabilizing member by continuation. A loop with poles within a radius ρ is a stable loop in the variable z/ρ,
 * and lowering a norm of it there pushes the poles inwards. The radius follows them until it reaches 1. This is a local
 * method, so its failure does not prove that no member is stabilizing.
 */
public final class Stabilizer {
    private static final int MAX_ROUNDS = 25;
    /** The circle lies outside the poles by this share of their own distance from 1, at first and at least. */
    private static final double FIRST_MARGIN = 0.2;

    private static final double LEAST_MARGIN = 1e-4;
    /** The distance that stands in for a smaller one. */
    private static final double LEAST_DISTANCE = 1e-3;
    /** A round that leaves more than this share of the distance has stalled. */
    private static final double STALLED = 0.9;
    /** Room under the gain limit, since undoing the dilation enlarges the taps. */
    private static final double GAIN_ROOM = 0.98;

    private static final BarrierSolver.Stop ROUGHLY = new BarrierSolver.Stop(0.5, 0, 30);

    private Stabilizer() {}

    /**
     * Empty if the poles stop moving, or the rounds run out, outside the unit circle.
     *
     * @param dilated for a radius ρ, objectives on the problem's loops with ρz in place of z
     */
    public static Optional<double[]> find(
            DesignProblem problem, DoubleFunction<List<Objective>> dilated, double[] start) {
        ControllerStructure structure = problem.structure();
        double[] x = start;
        double reach = problem.spectralRadius(x);
        double margin = FIRST_MARGIN;
        for (int round = 0;
                round < MAX_ROUNDS && reach >= DesignProblem.STABLE_RADIUS && margin > LEAST_MARGIN;
                round++) {
            double radius = reach + margin * Math.max(reach - 1, LEAST_DISTANCE);
            DesignProblem inner = DesignProblem.minimizing(structure.dilated(radius), dilated.apply(radius))
                    .withGainLimit(GAIN_ROOM * problem.gainLimit());
            double[] moved = BarrierSolver.minimize(inner, structure.dilate(x, radius), ROUGHLY)
                    .map(found -> structure.pinned(structure.dilate(found.x(), 1 / radius)))
                    .orElse(x);
            double next = problem.spectralRadius(moved);
            // The nearer the circle is to the poles, the harder it pushes.
            margin /= next - 1 < STALLED * (reach - 1) ? 1 : 3;
            if (next < reach) {
                x = moved;
                reach = next;
            }
        }
        return reach < DesignProblem.STABLE_RADIUS ? Optional.of(x) : Optional.empty();
    }
}
