package org.intersample.redesign.internal.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.internal.LeastDistance;
import org.intersample.core.linalg.internal.Polynomials;

/**
 * Minimizes the largest of many smooth functions of a few variables, while others stay below 0, by the linearization method of Pshenichnyi (The
 * Linearization Method for Constrained Optimization, 1994). Each step solves
 *
 * <pre>min t + ρ·s + |d|²/(2·reach)   with   costᵢ + ∇costᵢ·d ≤ t,   limitⱼ + ∇limitⱼ·d ≤ s,   s ≥ 0,</pre>
 *
 * and the reach follows how well that model did. The functions come in groups, called probes, that cost one evaluation each. Slopes are differences.
 */
public final class MinimaxSearch {
    /** ρ. It exceeds what a limit is worth in cost, so the limits are met wherever they can be. */
    private static final double PENALTY = 5;

    private static final double DIFFERENCE = 1e-6;

    /** Functions this far below the largest cannot matter within a step. */
    private static final double ACTIVE = 0.08;

    private static final double LONGEST_STEP = 0.5;
    private static final double LEAST_GAIN = 5e-5;
    private static final int MOST_STEPS = 60;

    private final Landscape landscape;

    /** What is searched. */
    public interface Landscape {
        int probes();

        /** Empty where the variables give no controller. */
        Optional<Spot> at(double[] variables);

        /** Negative infinity if there is none. */
        double lowerBound(int variable);

        /** Whether the probes are costly enough to share between threads. */
        boolean isCostly();
    }

    /** The functions at one choice of the variables. */
    public interface Spot {
        /** The costs and then as many limits. One that does not apply is negative infinity. */
        double[] values(int probe);

        /** Whether the search may move here. */
        boolean isAllowed();
    }

    /** Where the search ended, its {@link MinimaxSearch#merit} there, and whether that was for want of steps. */
    @SuppressWarnings("ArrayRecordComponent")
    public record End(double[] variables, double merit, boolean ranOut) {}

    private final class Visit {
        final double[] variables;
        final double[][] values;
        double cost = Double.NEGATIVE_INFINITY;
        double excess;

        Visit(double[] variables, Spot spot) {
            this.variables = variables;
            this.values = Parallel.indices(landscape.probes(), landscape.isCostly())
                    .mapToObj(spot::values)
                    .toArray(double[][]::new);
            for (double[] row : values) {
                for (int k = 0; k < row.length / 2; k++) {
                    cost = Math.max(cost, row[k]);
                    excess = Math.max(excess, row[row.length / 2 + k]);
                }
            }
        }

        double merit() {
            return MinimaxSearch.merit(cost, excess);
        }

        /** How far a function lies below the largest of its kind. */
        double room(int probe, int k) {
            return (k < values[probe].length / 2 ? cost : excess) - values[probe][k];
        }
    }

    /** One function, linearized. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Cut(boolean isLimit, double value, double[] slope) {}

    public MinimaxSearch(Landscape landscape) {
        this.landscape = landscape;
    }

    /** What the search lowers, for the largest cost and the largest limit. */
    public static double merit(double cost, double limit) {
        return cost + PENALTY * Math.max(0, limit);
    }

    /** From an allowed start. */
    public End from(double[] start) {
        Visit here = new Visit(start, landscape.at(start).orElseThrow());
        List<Cut> cuts = cuts(here);
        double reach = 1;
        for (int count = 0; count < MOST_STEPS; count++) {
            Checks.notInterrupted();
            Optional<double[]> found = step(here, cuts, reach);
            double promised = found.isEmpty() ? 0 : here.merit() - modelled(cuts, found.get());
            if (found.isEmpty() || promised < LEAST_GAIN * Math.min(1, 100 * reach) || reach < 1e-4) {
                return new End(here.variables, here.merit(), false);
            }
            Optional<Visit> next = visit(here, found.get());
            double achieved = next.isEmpty() ? -1 : (here.merit() - next.get().merit()) / promised;
            if (next.isPresent()
                    && achieved > 0.05
                    && landscape.at(next.get().variables).orElseThrow().isAllowed()) {
                here = next.get();
                cuts = cuts(here);
                reach = Math.min(100, reach * (achieved > 0.6 ? 2.5 : achieved > 0.25 ? 1 : 0.5));
            } else {
                reach = Math.min(reach, RowKernels.dot(found.get(), found.get()) / promised) / 4;
            }
        }
        return new End(here.variables, here.merit(), true);
    }

    private Optional<Visit> visit(Visit from, double[] step) {
        double[] variables = IntStream.range(0, step.length)
                .mapToDouble(k -> Math.max(landscape.lowerBound(k), from.variables[k] + step[k]))
                .toArray();
        return landscape
                .at(variables)
                .map(spot -> new Visit(variables, spot))
                .filter(visit -> Double.isFinite(visit.merit()));
    }

    private List<Cut> cuts(Visit at) {
        int n = at.variables.length;
        List<Optional<Spot>> moved = IntStream.range(0, n)
                .mapToObj(k -> {
                    double[] variables = at.variables.clone();
                    variables[k] += DIFFERENCE;
                    return landscape.at(variables);
                })
                .toList();
        return Parallel.indices(at.values.length, landscape.isCostly())
                .boxed()
                .flatMap(probe -> {
                    double[] own = at.values[probe];
                    int[] active = IntStream.range(0, own.length)
                            .filter(k -> isActive(at, probe, k))
                            .toArray();
                    double[][] beside = active.length == 0
                            ? new double[0][]
                            : moved.stream()
                                    .map(spot -> spot.map(known -> known.values(probe))
                                            .orElse(own))
                                    .toArray(double[][]::new);
                    return Arrays.stream(active)
                            .mapToObj(k -> new Cut(
                                    k >= own.length / 2,
                                    own[k],
                                    Arrays.stream(beside)
                                            .mapToDouble(values -> (values[k] - own[k]) / DIFFERENCE)
                                            .toArray()));
                })
                .toList();
    }

    /** Near the largest of its kind; or a little further down, at a peak among its neighbours. */
    private static boolean isActive(Visit at, int probe, int k) {
        double room = at.room(probe, k);
        return room < ACTIVE / 2
                || (room < 4 * ACTIVE
                        && (probe == 0 || room <= at.room(probe - 1, k))
                        && (probe == at.values.length - 1 || room <= at.room(probe + 1, k)));
    }

    /** With ½t² and ½s² added, which changes no minimum, the step is a least distance in [d/√reach; t + 1; s + ρ]. */
    private Optional<double[]> step(Visit at, List<Cut> cuts, double reach) {
        int n = at.variables.length;
        double root = Math.sqrt(reach);
        List<double[]> slopes = new ArrayList<>();
        DoubleStream.Builder room = DoubleStream.builder();
        for (Cut cut : cuts) {
            double[] row = Arrays.copyOf(Polynomials.scaled(cut.slope(), root), n + 2);
            row[cut.isLimit() ? n + 1 : n] = -1;
            slopes.add(row);
            room.add(cut.isLimit() ? -cut.value() - PENALTY : at.cost - cut.value() - 1);
        }
        BiConsumer<Integer, Double> atLeast = (k, bound) -> {
            double[] row = new double[n + 2];
            row[k] = -1;
            slopes.add(row);
            room.add(-bound);
        };
        atLeast.accept(n + 1, PENALTY);
        IntStream.range(0, n)
                .filter(k -> Double.isFinite(landscape.lowerBound(k)))
                .forEach(k -> atLeast.accept(k, (landscape.lowerBound(k) - at.variables[k]) / root));
        return LeastDistance.solve(slopes.toArray(double[][]::new), room.build().toArray(), n + 2)
                .map(scaled -> {
                    double[] step = Polynomials.scaled(Arrays.copyOf(scaled, n), root);
                    double longest = Arrays.stream(step).map(Math::abs).max().orElse(0);
                    return longest > LONGEST_STEP ? Polynomials.scaled(step, LONGEST_STEP / longest) : step;
                });
    }

    private static double modelled(List<Cut> cuts, double[] step) {
        double[] largest = {Double.NEGATIVE_INFINITY, 0};
        for (Cut cut : cuts) {
            int kind = cut.isLimit() ? 1 : 0;
            largest[kind] = Math.max(largest[kind], cut.value() + RowKernels.dot(cut.slope(), step));
        }
        return merit(largest[0], largest[1]);
    }
}
