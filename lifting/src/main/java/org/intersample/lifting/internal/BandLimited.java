package org.intersample.lifting.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.internal.RowKernels;

/**
 * Proves from samples that an even trigonometric polynomial f of degree N is positive. By Bernstein's inequality |f⁽ᵏ⁾| ≤ Nᵏ·max|f|, so on a cell of
 * half-width δ its interpolant at k Chebyshev points is off by at most 2(Nδ/2)ᵏ/k!·max|f| (Trefethen, Approximation Theory and Approximation
 * Practice, chapters 11 and 15). A cell is halved until its interpolant stays above that and the rounding. Halving gains a factor 2ᵏ, so f may span
 * a hundred decades; it is given by its logarithm.
 */
final class BandLimited {
    private static final int POINTS = 32;
    /** Nδ of the first cells, whose remainder is about 1e-16. */
    private static final double FIRST_WIDTH = 8;
    /** max|f| is at most this multiple of the largest sample, since the Lebesgue constant of the points is below 3.3. */
    private static final double OVERSHOOT = 4;
    /** The last coefficients of an interpolant are rounding, and its error is taken as this multiple of them. */
    private static final double NOISE_FACTOR = 8;

    private static final int NOISY_COEFFICIENTS = 4;
    private static final int MOST_HALVINGS = 50;
    /** The limits on further cells, for each first one, and on the bisections of one interpolant. */
    private static final int MOST_CELLS = 16;

    private static final int MOST_BISECTIONS = 4096;
    /** Tₖ at each Chebyshev point. */
    private static final double[][] BASIS = IntStream.range(0, POINTS)
            .mapToObj(k -> IntStream.range(0, POINTS)
                    .mapToDouble(i -> Math.cos(Math.PI * (k * (2 * i + 1) % (4 * POINTS)) / (2 * POINTS)))
                    .toArray())
            .toArray(double[][]::new);

    private final DoubleUnaryOperator logarithm;
    private final int degree;
    private double logLargest;
    private int cellsLeft;
    private int bisectionsLeft;

    private BandLimited(DoubleUnaryOperator logarithm, int degree) {
        this.logarithm = logarithm;
        this.degree = degree;
    }

    /**
     * False if f is not positive, or too near zero for its rounding. Empty if its range is too wide for the limit on cells.
     *
     * @param logarithm log f at an angle in (0, π); not finite where f is not positive
     */
    static Optional<Boolean> isPositive(DoubleUnaryOperator logarithm, int degree) {
        BandLimited function = new BandLimited(logarithm, degree);
        boolean proven = function.isPositive();
        return function.cellsLeft < 0 ? Optional.empty() : Optional.of(proven);
    }

    private boolean isPositive() {
        int cells = (int) Math.ceil(Math.PI * (degree + 1) / (2 * FIRST_WIDTH));
        double half = Math.PI / (2 * cells);
        double[][] samples = new double[cells][];
        logLargest = Double.NEGATIVE_INFINITY;
        for (int cell = 0; cell < cells; cell++) {
            samples[cell] = sample((2 * cell + 1) * half, half);
            if (!Arrays.stream(samples[cell]).allMatch(Double::isFinite)) {
                return false;
            }
            logLargest = Arrays.stream(samples[cell]).reduce(logLargest, Math::max);
        }
        cellsLeft = MOST_CELLS * (cells + MOST_HALVINGS);
        return IntStream.range(0, cells).allMatch(cell -> isPositive(samples[cell], (2 * cell + 1) * half, half, 0));
    }

    private double[] sample(double centre, double half) {
        return Angles.map(Arrays.stream(BASIS[1]).map(x -> centre + half * x).toArray(), logarithm);
    }

    private boolean isPositive(double[] logs, double centre, double half, int halvings) {
        if (!Arrays.stream(logs).allMatch(Double::isFinite)) {
            return false;
        }
        if (interpolantProves(logs, half)) {
            return true;
        }
        cellsLeft -= 2;
        double quarter = half / 2;
        return halvings < MOST_HALVINGS
                && cellsLeft >= 0
                && isPositive(sample(centre - quarter, quarter), centre - quarter, quarter, halvings + 1)
                && isPositive(sample(centre + quarter, quarter), centre + quarter, quarter, halvings + 1);
    }

    /** Values are taken relative to the cell's largest sample. */
    private boolean interpolantProves(double[] logs, double half) {
        double logScale = Arrays.stream(logs).max().orElseThrow();
        double[] values =
                Arrays.stream(logs).map(log -> Math.exp(log - logScale)).toArray();
        double[] coefficients = new double[POINTS];
        double logRemainder = Math.log(2 * OVERSHOOT) + logLargest - logScale;
        double curvature = 0;
        double noise = POINTS * Math.ulp(1.0);
        for (int k = 0; k < POINTS; k++) {
            coefficients[k] = RowKernels.dot(BASIS[k], values) * (k == 0 ? 1 : 2) / POINTS;
            logRemainder += Math.log(degree * half / 2 / (k + 1));
            // Markov's bound on Tₖ″.
            curvature += Math.abs(coefficients[k]) * k * k * (k * k - 1) / 3;
            noise += k < POINTS - NOISY_COEFFICIENTS ? 0 : Math.abs(coefficients[k]);
        }
        coefficients[0] -= Math.exp(logRemainder) + NOISE_FACTOR * noise;
        bisectionsLeft = MOST_BISECTIONS;
        return staysPositive(coefficients, curvature, -1, at(coefficients, -1), 1, at(coefficients, 1));
    }

    /** A function sags below its chord by at most curvature·width²/8. */
    private boolean staysPositive(
            double[] coefficients, double curvature, double from, double atFrom, double to, double atTo) {
        double least = Math.min(atFrom, atTo);
        if (least > curvature * (to - from) * (to - from) / 8) {
            return true;
        }
        if (!(least > 0) || bisectionsLeft-- <= 0) {
            return false;
        }
        double middle = (from + to) / 2;
        double atMiddle = at(coefficients, middle);
        return staysPositive(coefficients, curvature, from, atFrom, middle, atMiddle)
                && staysPositive(coefficients, curvature, middle, atMiddle, to, atTo);
    }

    /** Clenshaw's recurrence. */
    private static double at(double[] coefficients, double x) {
        double next = 0;
        double afterNext = 0;
        for (int k = POINTS - 1; k > 0; k--) {
            double now = coefficients[k] + 2 * x * next - afterNext;
            afterNext = next;
            next = now;
        }
        return coefficients[0] + x * next - afterNext;
    }
}
