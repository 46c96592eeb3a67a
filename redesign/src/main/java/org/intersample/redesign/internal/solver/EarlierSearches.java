package org.intersample.redesign.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.internal.Angles;

/**
 * The paths that searches of one problem from other starts have taken. Most starts lead to the same local minimum, and a search that has joined
 * an earlier path, or that can no longer beat the best end, need not go on. Not safe to share between threads.
 */
public final class EarlierSearches {
    /** Controllers within this share of each other at every probe lie in the same valley. */
    private static final double SAME_VALLEY = 0.03;
    /** The probes run from here to just below π, evenly in the logarithm. */
    private static final double LOWEST_PROBE = 1e-3;

    private static final int PROBES = 16;

    private final List<List<ComplexMatrix>> passed = new ArrayList<>();
    private double best = Double.POSITIVE_INFINITY;

    /**
     * Whether a search that is centred at this controller may stop.
     *
     * @param reachable the least objective that it could still reach, were the problem convex
     */
    boolean makeFutile(DiscreteModel controller, double peak, double reachable) {
        if (peak <= best) {
            return false;
        }
        List<ComplexMatrix> own = probes(controller);
        return reachable > best
                || passed.stream()
                        .anyMatch(other -> IntStream.range(0, PROBES)
                                .allMatch(i -> own.get(i).minus(other.get(i)).norm2()
                                        <= SAME_VALLEY * other.get(i).norm2()));
    }

    /** Takes in a search that met its tolerance and its limits. */
    void add(List<DiscreteModel> path, double end) {
        path.forEach(controller -> passed.add(probes(controller)));
        best = Math.min(best, end);
    }

    private static List<ComplexMatrix> probes(DiscreteModel controller) {
        return IntStream.range(0, PROBES)
                .mapToObj(i ->
                        Angles.response(controller, LOWEST_PROBE * Math.pow(3 / LOWEST_PROBE, i / (PROBES - 1.0))))
                .toList();
    }
}
