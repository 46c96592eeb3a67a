package org.intersample.lifting;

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
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.FeedbackPath;
import org.intersample.lifting.internal.LevelSearch;

/** Margins from the sensitivity S = 1/(1 + L) at each control, which is smooth wherever the closed loop is. */
final class MarginSearch {
    private static final int BISECTIONS = 40;
    private static final int DELAY_STEPS = 48;

    private final ClosedLoop loop;
    private final FeedbackPath path;
    private final double[] grid;
    private final Map<Double, ComplexMatrix> controllerResponses = new HashMap<>();

    MarginSearch(ClosedLoop loop) {
        this.loop = loop;
        this.path = loop.plant().feedbackPath();
        this.grid = loop.grid();
    }

    Margins margins() {
        double decrease = 0;
        double increase = Double.POSITIVE_INFINITY;
        double phase = Double.POSITIVE_INFINITY;
        double delay = Double.POSITIVE_INFINITY;
        ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(loop.plant().controls()));
        for (int i = 0; i < identity.rows(); i++) {
            int channel = i;
            DoubleFunction<Complex> sensitivity = angle -> path.returnDifference(controller(angle), angle)
                    .solve(identity)
                    .get(channel, channel);
            List<Double> realAt = roots(
                    angle -> angle == Math.PI ? 0 : sensitivity.apply(angle).im());
            realAt.addAll(List.of(grid[0], Math.PI));
            for (double angle : realAt) {
                // 1 + kL = 0 at k = S/(S − 1).
                double s = sensitivity.apply(angle).re();
                double factor = s / (s - 1);
                if (factor > 1 && factor < 1e12) {
                    increase = Math.min(increase, factor);
                } else if (factor > 1e-8 && factor < 1) {
                    decrease = Math.max(decrease, factor);
                }
            }
            // |L| = 1 where Re S = ½.
            for (double angle : roots(at -> sensitivity.apply(at).re() - 0.5)) {
                double lag = Complex.ONE
                        .minus(Complex.ONE.dividedBy(sensitivity.apply(angle)))
                        .arg();
                phase = Math.min(phase, Math.toDegrees(Math.abs(lag)));
                delay = Math.min(
                        delay,
                        (lag < 0 ? lag + 2 * Math.PI : lag) * loop.plant().period() / angle);
            }
        }
        return new Margins(decrease, increase, phase, delayMargin(delay));
    }

    /** A fractional delay is no pure phase lag at the samples, so the estimate from the crossovers only sets the steps of a scan. */
    private double delayMargin(double estimate) {
        Map<Double, Complex> nominal = new HashMap<>();
        DoublePredicate unstable = added -> {
            Checks.notInterrupted();
            FeedbackPath delayed = new FeedbackPath(loop.plant(), added);
            return !FeedbackPath.keepsStability(
                    angle -> delayed.determinant(controller(angle), angle)
                            .dividedBy(nominal.computeIfAbsent(angle, at -> path.determinant(controller(at), at))),
                    grid);
        };
        double unit = (Double.isFinite(estimate) ? estimate : loop.plant().period()) / 8;
        double stable = 0;
        for (int k = 0; k < (Double.isFinite(estimate) ? DELAY_STEPS : 16); k++) {
            double next = stable + Math.max(unit, stable / 8);
            if (unstable.test(next)) {
                return LevelSearch.bisect(Math.max(stable, 1e-9 * next), next, 1e-5, unstable)
                        .lower();
            }
            stable = next;
        }
        return Double.POSITIVE_INFINITY;
    }

    private ComplexMatrix controller(double angle) {
        return controllerResponses.computeIfAbsent(angle, at -> Angles.response(loop.controller(), at));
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
