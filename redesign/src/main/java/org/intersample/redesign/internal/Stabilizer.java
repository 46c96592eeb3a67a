package org.intersample.redesign.internal;

import java.util.Optional;
import org.intersample.lifting.internal.FiniteLifting;

/**
 * Finds a stabilizing member by continuation. A loop with poles within a radius ρ is a stable loop in the variable z/ρ,
 * and lowering its error there pushes the poles inwards. The radius follows them until it reaches 1.
 */
public final class Stabilizer {
    private static final int MAX_ROUNDS = 25;

    private Stabilizer() {}

    /** Empty if the poles stop moving, or the rounds run out, outside the unit circle. */
    public static Optional<double[]> find(FiniteLifting lifting, Search search, double[] start) {
        Family family = search.family;
        double[] x = start;
        double reach = search.model.spectralRadius(family.model(x));
        double margin = 0.2;
        for (int round = 0; round < MAX_ROUNDS && reach >= Search.STABLE_RADIUS && margin > 1e-4; round++) {
            double radius = reach + margin * Math.max(reach - 1, 1e-3);
            Search inner =
                    new Search(ErrorModel.of(lifting.dilated(radius)), family.dilated(radius), 0.98 * search.gainLimit);
            double[] moved = BarrierSolver.minimize(inner, family.dilate(x, radius), 0.5, 0, 30)
                    .map(found -> family.pinned(family.dilate(found.x(), 1 / radius)))
                    .orElse(x);
            double next = search.model.spectralRadius(family.model(moved));
            // The nearer the circle is to the poles, the harder it pushes.
            margin /= next - 1 < 0.9 * (reach - 1) ? 1 : 3;
            if (next < reach) {
                x = moved;
                reach = next;
            }
        }
        return reach < Search.STABLE_RADIUS ? Optional.of(x) : Optional.empty();
    }
}
