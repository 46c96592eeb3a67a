package org.intersample.core.inversion.internal.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.internal.Text;

/** Interpolation by B-splines, at rest at both ends (de Boor, A Practical Guide to Splines, chapters 10 and 13). */
public final class Spline {
    private final double[] times;
    private final int degree;

    private Spline(double[] times, int degree) {
        this.times = times;
        this.degree = degree;
    }

    /** The segments before, between and after the samples. */
    public static List<PolynomialSegment> through(double[] times, double[] values, int smoothness) {
        Spline spline = new Spline(times, 2 * smoothness + 1);
        double[] weights = spline.weights(values, smoothness);
        List<PolynomialSegment> segments = new ArrayList<>(List.of(new PolynomialSegment(0, values[0])));
        for (int i = 0; i + 1 < times.length; i++) {
            Checks.notInterrupted();
            segments.add(spline.segment(i, weights, values[i]));
        }
        segments.add(new PolynomialSegment(0, values[values.length - 1]));
        return segments;
    }

    /** The sample times, with the first and the last repeated without end. */
    private double knot(int index) {
        return times[Math.max(0, Math.min(times.length - 1, index))];
    }

    /** For each degree, the B-splines that are not 0 on the interval after a sample, at that sample (the Cox–de Boor recursion). */
    private double[][] basis(int sample) {
        double[][] table = new double[degree + 1][];
        table[0] = new double[] {1};
        for (int d = 1; d <= degree; d++) {
            table[d] = new double[d + 1];
            for (int j = 0; j < d; j++) {
                double left = knot(sample + j + 1 - d);
                double right = knot(sample + j + 1);
                double share = table[d - 1][j] / (right - left);
                table[d][j] += (right - times[sample]) * share;
                table[d][j + 1] = (times[sample] - left) * share;
            }
        }
        return table;
    }

    /** The weights less the first value. Those at each end are equal, which is rest. The others solve a band system that needs no pivoting. */
    private double[] weights(double[] values, int half) {
        int last = times.length - 1;
        double[] weights = new double[last + degree];
        Arrays.fill(weights, last + half, weights.length, values[last] - values[0]);
        // Row i holds the weights i … i + 2·half, and solves for weight i + half.
        double[][] upper = new double[last][];
        for (int i = 1; i < last; i++) {
            Checks.notInterrupted();
            double[] row = basis(i)[degree];
            double right = values[i] - values[0];
            for (int j = 0; j < half; j++) {
                int earlier = i + j - half;
                for (int k = 0; earlier >= 1 && k < half; k++) {
                    row[j + 1 + k] -= row[j] * upper[earlier][k];
                }
                right -= row[j] * weights[i + j];
            }
            upper[i] = Arrays.copyOfRange(row, half + 1, degree);
            RowKernels.scale(upper[i], 1 / row[half]);
            weights[i + half] = right / row[half];
        }
        for (int i = last - 1; i >= 1; i--) {
            for (int k = 0; k < half; k++) {
                weights[i + half] -= upper[i][k] * weights[i + half + 1 + k];
            }
        }
        return weights;
    }

    /** The Taylor coefficients at a sample. Each derivative is a spline of one degree less, whose weights are differences. */
    private PolynomialSegment segment(int sample, double[] weights, double value) {
        double[][] table = basis(sample);
        double[] local = Arrays.copyOfRange(weights, sample, sample + degree + 1);
        double[] taylor = new double[degree + 1];
        taylor[0] = value;
        for (int order = 1; order <= degree; order++) {
            int d = degree - order + 1;
            for (int j = 0; j < d; j++) {
                local[j] = (local[j + 1] - local[j]) * d / (knot(sample + j + 1) - knot(sample + j + 1 - d)) / order;
                taylor[order] += local[j] * table[d - 1][j];
            }
            if (!Double.isFinite(taylor[order])) {
                throw new BadInputException(
                        "reference",
                        "the spline overflows near " + Text.number(times[sample])
                                + " s; space the samples more evenly or lower the smoothness");
            }
        }
        return new PolynomialSegment(times[sample], taylor);
    }
}
