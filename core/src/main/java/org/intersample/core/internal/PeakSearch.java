package org.intersample.core.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Local maxima of a function of one variable: a scan, then Brent's method (Algorithms for Minimization without Derivatives, 1973, chapter 5). */
public final class PeakSearch {
    private static final double GOLDEN = 0.3819660112501051;
    private static final int MAX_STEPS = 60;

    private PeakSearch() {}

    /** A function's value at a point. */
    public record Peak(double at, double value) {}

    /**
     * Refines the local maxima of sampled values, highest first in the result.
     *
     * @param share maxima below this share of the largest sample are left out
     * @param most how many of the highest maxima to refine
     * @param resolution when to stop, as a share of each maximum's grid cell
     */
    public static List<Peak> peaks(
            DoubleUnaryOperator function, double[] grid, double[] values, double share, int most, double resolution) {
        return above(function, grid, values, share * Arrays.stream(values).max().orElse(0), most, resolution);
    }

    /** The same for the maxima whose samples reach a floor. */
    public static List<Peak> above(
            DoubleUnaryOperator function, double[] grid, double[] values, double floor, int most, double resolution) {
        int last = grid.length - 1;
        return IntStream.rangeClosed(0, last)
                .filter(i -> values[i] >= floor
                        && (i == 0 || values[i] > values[i - 1])
                        && (i == last || values[i] >= values[i + 1]))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -values[i]))
                .limit(most)
                .map(i -> refine(
                        function,
                        grid[Math.max(i - 1, 0)],
                        new Peak(grid[i], values[i]),
                        grid[Math.min(i + 1, last)],
                        resolution))
                .sorted(Comparator.comparingDouble(peak -> -peak.value()))
                .toList();
    }

    /** The highest point found between {@code from} and {@code to}; never lower than {@code start}. */
    public static Peak refine(DoubleUnaryOperator function, double from, Peak start, double to, double resolution) {
        double low = from;
        double high = to;
        double tolerance = resolution * (to - from) + 2 * Math.ulp(start.at());
        Peak best = start;
        Peak second = start;
        Peak third = start;
        double step = 0;
        double stepBefore = 0;
        for (int i = 0; i < MAX_STEPS && Math.max(best.at() - low, high - best.at()) > 2 * tolerance; i++) {
            double towardsWiderSide = (best.at() < (low + high) / 2 ? high : low) - best.at();
            double parabolic = vertexOffset(best, second, third);
            if (Math.abs(parabolic) < Math.abs(stepBefore) / 2
                    && best.at() + parabolic > low
                    && best.at() + parabolic < high) {
                stepBefore = step;
                step = Math.abs(parabolic) < tolerance ? Math.copySign(tolerance, towardsWiderSide) : parabolic;
            } else {
                stepBefore = towardsWiderSide;
                step = GOLDEN * towardsWiderSide;
            }
            Peak trial = new Peak(best.at() + step, function.applyAsDouble(best.at() + step));
            if (trial.value() > best.value()) {
                if (step > 0) {
                    low = best.at();
                } else {
                    high = best.at();
                }
                third = second;
                second = best;
                best = trial;
            } else {
                if (step > 0) {
                    high = trial.at();
                } else {
                    low = trial.at();
                }
                if (trial.value() >= second.value() || second.at() == best.at()) {
                    third = second;
                    second = trial;
                } else if (trial.value() >= third.value() || third.at() == best.at() || third.at() == second.at()) {
                    third = trial;
                }
            }
        }
        return best;
    }

    /** From the best point to the vertex of the parabola through all three; NaN if they are collinear. */
    private static double vertexOffset(Peak best, Peak second, Peak third) {
        double r = (best.at() - second.at()) * (best.value() - third.value());
        double q = (best.at() - third.at()) * (best.value() - second.value());
        return -((best.at() - third.at()) * q - (best.at() - second.at()) * r) / (2 * (q - r));
    }
}
