package org.intersample.lifting.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;

/**
 * Margins from the sensitivity S = 1/(1 + L) at each control, which is smooth wherever the closed loop is. They come from a
 * search on a grid that resolves the loop's poles. A delay margin is infinite if a scan far past the estimate finds no instability.
 */
public final class MarginSearch {
    private static final int MOST_STEPS = 60;
    private static final double ROOT_TOLERANCE = 1e-12;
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

    /** A margin, and its frequency in rad/s if it exists. */
    private record Edge(double value, OptionalDouble frequency) {
        static Edge none(double value) {
            return new Edge(value, OptionalDouble.empty());
        }

        Edge lower(Edge other) {
            return other.value < value ? other : this;
        }

        Edge higher(Edge other) {
            return other.value > value ? other : this;
        }
    }

    /**
     * As in the public record of margins.
     *
     * @param controls the gain and phase margins at each control alone
     */
    public record Found(
            double gainDecrease,
            double gainIncrease,
            double phase,
            double delay,
            OptionalDouble gainDecreaseFrequency,
            OptionalDouble gainIncreaseFrequency,
            OptionalDouble phaseFrequency,
            List<Found> controls) {}

    /** The margins at some controls, with the delay that their crossovers suggest. */
    private record Edges(Edge decrease, Edge increase, Edge phase, double delay) {
        Edges worst(Edges other) {
            return new Edges(
                    decrease.higher(other.decrease),
                    increase.lower(other.increase),
                    phase.lower(other.phase),
                    Math.min(delay, other.delay));
        }

        Found found(double delayMargin, List<Found> controls) {
            return new Found(
                    decrease.value,
                    increase.value,
                    phase.value,
                    delayMargin,
                    decrease.frequency,
                    increase.frequency,
                    phase.frequency,
                    controls);
        }
    }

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

    /** The same for a loop that is broken at one place, from its sensitivity there. Any delay is taken as a pure lag. */
    public static Found ofSensitivity(double[] frequencies, DoubleFunction<Complex> sensitivity) {
        return analog(frequencies, added -> frequency -> {
            Complex difference = Complex.ONE.dividedBy(sensitivity.apply(frequency));
            return ComplexMatrix.of(1, 1, new double[] {difference.re()}, new double[] {difference.im()});
        });
    }

    private Found margins() {
        ComplexMatrix identity =
                ComplexMatrix.of(Matrix.identity(nominal.apply(grid[0]).rows()));
        List<Edges> controls = IntStream.range(0, identity.rows())
                .mapToObj(
                        i -> edges(angle -> nominal.apply(angle).solve(identity).get(i, i)))
                .toList();
        Edges worst = controls.stream().reduce(Edges::worst).orElseThrow();
        boolean pureLag = !sampled && (identity.rows() == 1 || Double.isInfinite(worst.delay));
        double delay = pureLag ? worst.delay : delayMargin(worst.delay);
        return worst.found(
                delay, controls.stream().map(one -> one.found(delay, List.of())).toList());
    }

    private Edges edges(DoubleFunction<Complex> sensitivity) {
        Edge decrease = Edge.none(0);
        Edge increase = Edge.none(Double.POSITIVE_INFINITY);
        Edge phase = increase;
        double delay = Double.POSITIVE_INFINITY;
        List<Double> realAt = roots(angle ->
                sampled && angle == Math.PI ? 0 : sensitivity.apply(angle).im());
        realAt.addAll(sampled ? List.of(grid[0], Math.PI) : List.of(1e-3 * grid[0]));
        for (double angle : realAt) {
            // 1 + kL = 0 at k = S/(S − 1). The lowest angle stands for 0.
            double s = sensitivity.apply(angle).re();
            Edge factor = new Edge(s / (s - 1), OptionalDouble.of(angle <= grid[0] ? 0 : angle / period));
            if (factor.value > 1 && factor.value < MOST_FACTOR) {
                increase = increase.lower(factor);
            } else if (factor.value > LEAST_FACTOR && factor.value < 1) {
                decrease = decrease.higher(factor);
            }
        }
        // |L| = 1 where Re S = ½.
        for (double angle : roots(at -> sensitivity.apply(at).re() - 0.5)) {
            double lag = Complex.ONE
                    .minus(Complex.ONE.dividedBy(sensitivity.apply(angle)))
                    .arg();
            phase = phase.lower(new Edge(Math.toDegrees(Math.abs(lag)), OptionalDouble.of(angle / period)));
            delay = Math.min(delay, (lag < 0 ? lag + 2 * Math.PI : lag) * period / angle);
        }
        return new Edges(decrease, increase, phase, delay);
    }

    /** A fractional delay is no pure phase lag at the samples, and delay on all controls is none in one, so the estimate from the crossovers only sets the steps of a scan. */
    private double delayMargin(double estimate) {
        DoublePredicate unstable = added -> {
            Checks.notInterrupted();
            DoubleFunction<ComplexMatrix> delayed = returnDifference.apply(added);
            return !Nyquist.keepsStability(
                    angle -> Nyquist.determinant(delayed.apply(angle))
                            .dividedBy(Nyquist.determinant(nominal.apply(angle))),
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
                roots.add(root(function, grid[i - 1], values[i - 1], grid[i], values[i]));
            }
        }
        return roots;
    }

    /** By false position in the Illinois form (Dowell and Jarratt, BIT 11, 1971), since one value may cost a whole frame's harmonics. */
    private static double root(DoubleUnaryOperator function, double from, double first, double to, double last) {
        double kept = from;
        double keptValue = first;
        double latest = to;
        double latestValue = last;
        for (int k = 0; k < MOST_STEPS && latestValue != 0 && Math.abs(latest - kept) > ROOT_TOLERANCE * to; k++) {
            double next = latest - latestValue * (latest - kept) / (latestValue - keptValue);
            double value = function.applyAsDouble(next);
            boolean crossed = value * latestValue < 0;
            kept = crossed ? latest : kept;
            keptValue = crossed ? latestValue : keptValue / 2;
            latest = next;
            latestValue = value;
        }
        return latest;
    }
}
