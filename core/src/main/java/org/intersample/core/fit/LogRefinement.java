package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Polynomials;

/**
 * Minimizes the squared error of the simulated output over a log. The output is linear in the numerator, the offset and the initial state, so
 * these are solved for at every step, and only the poles and the dead time are searched: variable projection (Golub and Pereyra, SIAM J. Numer.
 * Anal. 10(2), 1973).
 */
final class LogRefinement extends Refinement {
    /** The relative step of the difference quotients. */
    private static final double NUDGE = 1e-5;

    private static final double RIDGE = 1e-13;

    /** What the output does apart from its response to the changes of the input. */
    enum Start {
        AT_REST,
        /** It rises or falls steadily, as that of an integrating plant out of balance does. */
        DRIFTING,
        /** It still settles from something before the log. */
        MOVING
    }

    /** The kind of a model. Its poles do not include the integrators. */
    record Form(int integrators, int poles, int zeros, boolean freeDelay, Start start) {
        int order() {
            return integrators + poles;
        }

        /** The parameters that the start adds. */
        int startParameters() {
            return start == Start.AT_REST ? 0 : start == Start.DRIFTING ? 1 : order();
        }
    }

    /**
     * A fitted model.
     *
     * @param output the model's, at each row
     * @param swing the range of that part of the output which the input causes
     * @param cost the mean square of the error
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
    record Solved(Form form, Factored model, double[] output, double swing, double cost) {}

    private final LogRows rows;
    private final Form form;

    /** Only the start's poles and dead time are used. */
    LogRefinement(LogRows rows, Form form, Factored start) {
        super(start.withZeros(List.of()).withIntegrators(form.integrators()), form.freeDelay(), false, rows.reach());
        this.rows = rows;
        this.form = form;
        errors = errors(unknowns);
    }

    /** The model after {@link #descend}. Its cost is infinite if it has no response. */
    Solved run(int steps, double goal) {
        descend(steps, goal);
        Factored poles = model(unknowns);
        List<double[]> columns = columns(poles);
        double[] weights = leastSquares(columns);
        double[] output = combined(columns, weights, columns.size());
        double[] numerator = new double[form.zeros() + 1];
        Arrays.setAll(numerator, k -> weights[form.zeros() - k]);
        if (Arrays.stream(numerator).anyMatch(coefficient -> coefficient == 0 || !Double.isFinite(coefficient))) {
            return new Solved(form, poles, output, 0, Double.POSITIVE_INFINITY);
        }
        List<Complex> zeros = Polynomials.roots(numerator).stream()
                .filter(zero -> zero.im() >= 0)
                .toList();
        return new Solved(
                form,
                new Factored(weights[0], form.integrators(), zeros, poles.poles(), poles.delay()),
                output,
                LogRows.range(combined(columns, weights, form.zeros() + 1)),
                cost() / 2);
    }

    @Override
    double[] errors(double[] values) {
        List<double[]> columns = columns(model(values));
        double[] result = combined(columns, leastSquares(columns), columns.size());
        double[] measured = rows.output();
        for (int i = 0; i < result.length; i++) {
            result[i] -= measured[i];
        }
        return result;
    }

    /** The responses to the input for each power of s, the offset, and the motions from the start. */
    private List<double[]> columns(Factored model) {
        List<double[]> columns = new ArrayList<>(Arrays.asList(Modes.responses(model, form.zeros() + 1, rows)));
        double[] times = rows.times();
        int powers = form.start() == Start.MOVING ? form.integrators() : form.startParameters();
        double[] power = new double[times.length];
        Arrays.fill(power, 1);
        columns.add(power.clone());
        for (int k = 0; k < powers; k++) {
            Arrays.setAll(power, i -> power[i] * times[i]);
            columns.add(power.clone());
        }
        if (form.start() == Start.MOVING && form.poles() > 0) {
            // The derivatives of a step response from the first row span every free motion.
            LogRows kicked = new LogRows(times, times, new double[] {times[0] - 1e-12}, new double[] {1});
            columns.addAll(
                    Arrays.asList(Modes.responses(model.withIntegrators(0).withDelay(0), form.poles(), kicked)));
        }
        return columns;
    }

    /** By the normal equations, scaled to a unit diagonal. The weights are NaN where these have no solution. */
    private double[] leastSquares(List<double[]> columns) {
        int size = columns.size();
        double[] scales = new double[size];
        Arrays.setAll(scales, j -> 1 / Math.sqrt(Math.max(Double.MIN_NORMAL, dot(columns.get(j), columns.get(j)))));
        double[][] system = new double[size][size];
        double[] right = new double[size];
        for (int j = 0; j < size; j++) {
            for (int k = 0; k < j; k++) {
                system[j][k] = dot(columns.get(j), columns.get(k)) * scales[j] * scales[k];
                system[k][j] = system[j][k];
            }
            system[j][j] = 1 + RIDGE;
            right[j] = dot(columns.get(j), rows.output()) * scales[j];
        }
        try {
            Matrix solution =
                    Matrix.of(size, size, (j, k) -> system[j][k]).solve(Matrix.of(size, 1, (j, k) -> right[j]));
            Arrays.setAll(scales, j -> scales[j] * solution.get(j, 0));
        } catch (NoSolutionException singular) {
            Arrays.fill(scales, Double.NaN);
        }
        return scales;
    }

    private static double[] combined(List<double[]> columns, double[] weights, int count) {
        double[] sum = new double[columns.get(0).length];
        for (int j = 0; j < count; j++) {
            double[] column = columns.get(j);
            for (int i = 0; i < sum.length; i++) {
                sum[i] += weights[j] * column[i];
            }
        }
        return sum;
    }

    private static double dot(double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += first[i] * second[i];
        }
        return sum;
    }

    @Override
    double[][] normalEquations() {
        int size = unknowns.length;
        double[][] slopes = new double[size + 1][];
        double[][] normal = new double[size + 1][size + 1];
        slopes[size] = errors;
        int first = freeDelay ? DELAY : DELAY + 1;
        for (int j = first; j < size; j++) {
            double step = j == DELAY ? 10 * NUDGE / rows.size() : NUDGE;
            double[] nudged = unknowns.clone();
            nudged[j] += step;
            double[] slope = errors(nudged);
            Arrays.setAll(slope, i -> Double.isNaN(slope[i]) ? 0 : (slope[i] - errors[i]) / step);
            slopes[j] = slope;
        }
        for (int j = first; j <= size; j++) {
            for (int k = first; k <= j; k++) {
                normal[j][k] = dot(slopes[j], slopes[k]);
            }
        }
        return normal;
    }
}
