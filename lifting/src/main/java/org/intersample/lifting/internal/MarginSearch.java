package org.intersample.lifting.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;

/**
 * Margins from the sensitivity S = 1/(1 + L) at each control, which is smooth wherever the closed loop is. They come from a
 * search on a grid that resolves the loop's poles. A delay margin is infinite if a scan far past the estimate finds no instability.
 */
public final class MarginSearch {
    private static final int BISECTIONS = 40;
    /** The steps of the scan for the delay margin, with an estimate of it and without. */
    private static final int DELAY_STEPS = 48;

    private static final int BLIND_DELAY_STEPS = 16;
    private static final double DELAY_TOLERANCE = 1e-5;
    /** Factors on the gain beyond these are the rounding of an integrator's or a roll-off's limit. */
    private static final double LEAST_FACTOR = 1e-8;

    private static final double MOST_FACTOR = 1e12;

    private final double[] grid;
    private final double period;
    private final boolean sampled;
    private final DoubleFunction<DoubleFunction<ComplexMatrix>> returnDifference;
    private final DoubleFunction<ComplexMatrix> nominal;

    /** As in the public record of margins. */
    public record Found(double gainDecrease, double gainIncrease, double phase, double delay) {}

    private MarginSearch(
            double[] grid,
            double period,
            boolean sampled,
            DoubleFunction<DoubleFunction<ComplexMatrix>> returnDifference) {
        this.grid = grid;
        this.period = period;
        this.sampled = sampled;
        this.returnDifference = returnDifference;
        DoubleFunction<ComplexMatrix> plain = returnDifference.apply(0);
        Map<Double, ComplexMatrix> known = new HashMap<>();
        this.nominal = angle -> known.computeIfAbsent(angle, plain::apply);
    }

    /**
     * Of a stable sampled-data loop, on angles up to π.
     *
     * @param returnDifference for an added delay in seconds, I + L at the controls as a function of the angle
     */
    public static Found sampled(
            double[] angles, double period, DoubleFunction<DoubleFunction<ComplexMatrix>> returnDifference) {
        return new MarginSearch(angles, period, true, returnDifference).margins();
    }

    /** The same for a stable analog loop, with frequencies in place of angles. */
    public static Found analog(double[] frequencies, DoubleFunction<DoubleFunction<ComplexMatrix>> returnDifference) {
        return new MarginSearch(frequencies, 1, false, returnDifference).margins();
    }

    private Found margins() {
        double decrease = 0;
        double increase = Double.POSITIVE_INFINITY;
        double phase = Double.POSITIVE_INFINITY;
        double delay = Double.POSITIVE_INFINITY;
        ComplexMatrix identity =
                ComplexMatrix.of(Matrix.identity(nominal.apply(grid[0]).rows()));
        for (int i = 0; i < identity.rows(); i++) {
            int channel = i;
            DoubleFunction<Complex> sensitivity =
                    angle -> nominal.apply(angle).solve(identity).get(channel, channel);
            List<Double> realAt = roots(angle ->
                    sampled && angle == Math.PI ? 0 : sensitivity.apply(angle).im());
            realAt.addAll(sampled ? List.of(grid[0], Math.PI) : List.of(1e-3 * grid[0]));
            for (double angle : realAt) {
                // 1 + kL = 0 at k = S/(S − 1).
                double s = sensitivity.apply(angle).re();
                double factor = s / (s - 1);
                if (factor > 1 && factor < MOST_FACTOR) {
                    increase = Math.min(increase, factor);
                } else if (factor > LEAST_FACTOR && factor < 1) {
                    decrease = Math.max(decrease, factor);
                }
            }
            // |L| = 1 where Re S = ½.
            for (double angle : roots(at -> sensitivity.apply(at).re() - 0.5)) {
                double lag = Complex.ONE
                        .minus(Complex.ONE.dividedBy(sensitivity.apply(angle)))
                        .arg();
                phase = Math.min(phase, Math.toDegrees(Math.abs(lag)));
                delay = Math.min(delay, (lag < 0 ? lag + 2 * Math.PI : lag) * period / angle);
            }
        }
        boolean pureLag = !sampled && (identity.rows() == 1 || Double.isInfinite(delay));
        return new Found(decrease, increase, phase, pureLag ? delay : delayMargin(delay));
    }

    /** A fractional delay is no pure phase lag at the samples, and delay on all controls is none in one, so the estimate from the crossovers only sets the steps of a scan. */
    private double delayMargin(double estimate) {
        DoublePredicate unstable = added -> {
            Checks.notInterrupted();
            DoubleFunction<ComplexMatrix> delayed = returnDifference.apply(added);
            return !FeedbackPath.keepsStability(
                    angle -> FeedbackPath.determinant(delayed.apply(angle))
                            .dividedBy(FeedbackPath.determinant(nominal.apply(angle))),
                    grid);
        };
        double unit = (Double.isFinite(estimate) ? estimate : period) / 8;
        double stable = 0;
        for (int k = 0; k < (Double.isFinite(estimate) ? DELAY_STEPS : BLIND_DELAY_STEPS); k++) {
            double next = stable + Math.max(unit, stable / 8);
            if (unstable.test(next)) {
                return LevelSearch.bisect(Math.max(stable, 1e-9 * next), next, DELAY_TOLERANCE, unstable)
                        .lower();
            }
            stable = next;
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Where the function changes sign. */
    private List<Double> roots(DoubleUnaryOperator function) {
        List<Double> roots = new ArrayList<>();
        double[] values = Arrays.stream(grid).map(function).toArray();
        for (int i = 1; i < grid.length; i++) {
            if (values[i - 1] != 0 && values[i - 1] * values[i] <= 0 && (values[i] != 0 || i < grid.length - 1)) {
                double low = grid[i - 1];
                double high = grid[i];
                for (int k = 0; k < BISECTIONS; k++) {
                    double middle = (low + high) / 2;
                    if (function.applyAsDouble(middle) * values[i - 1] > 0) {
                        low = middle;
                    } else {
                        high = middle;
                    }
                }
                roots.add(high);
            }
        }
        return roots;
    }
}
