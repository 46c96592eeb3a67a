package org.intersample.core.linalg.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.internal.RowKernels;

/** The shortest d with slopes·d ≤ room, by non-negative least squares (Lawson and Hanson, Solving Least Squares Problems, chapter 23). */
public final class LeastDistance {
    private final double[][] columns;
    private final double[] weights;
    private final List<Integer> active = new ArrayList<>();
    /** Row i holds the inner products of active column i with those before it and with itself. */
    private final List<double[]> gram = new ArrayList<>();

    private LeastDistance(double[][] columns) {
        this.columns = columns;
        this.weights = new double[columns.length];
    }

    /** Empty if the inequalities have no solution, or none is found within the iteration limit. */
    public static Optional<double[]> solve(double[][] slopes, double[] room, int n) {
        // Scaled so that the step has a length of about 1.
        double scale = IntStream.range(0, room.length)
                .mapToDouble(k -> -room[k] / Math.sqrt(RowKernels.dot(slopes[k], slopes[k]) + 1e-12))
                .max()
                .orElse(0);
        if (!(scale > 0)) {
            return Optional.of(new double[n]);
        }
        double[][] columns = new double[slopes.length][];
        for (int k = 0; k < slopes.length; k++) {
            columns[k] = Arrays.copyOf(slopes[k], n + 1);
            columns[k][n] = room[k] / scale;
            RowKernels.scale(columns[k], -1 / Math.sqrt(RowKernels.dot(columns[k], columns[k]) + Double.MIN_NORMAL));
        }
        // With r the residual of min ‖columns·u − e_last‖ over u ≥ 0, d = −r/r_last.
        return new LeastDistance(columns)
                .residual(n)
                .filter(r -> r[n] > 1e-9)
                .map(r -> Polynomials.scaled(Arrays.copyOf(r, n), -scale / r[n]));
    }

    private Optional<double[]> residual(int n) {
        for (int iteration = 0; iteration < 20 * (n + 10); iteration++) {
            double[] residual = new double[n + 1];
            RowKernels.accumulate(residual, weights, columns, 0, columns.length, 0);
            RowKernels.scale(residual, -1);
            residual[n] += 1;
            int entering = -1;
            double most = 1e-6 * residual[n] + 1e-14;
            for (int k = 0; k < columns.length; k++) {
                double gain = weights[k] > 0 ? 0 : RowKernels.dot(columns[k], residual);
                if (gain > most) {
                    most = gain;
                    entering = k;
                }
            }
            if (entering < 0 || residual[n] <= 1e-9 || !admit(entering, n)) {
                return Optional.of(residual);
            }
        }
        return Optional.empty();
    }

    /** Adds a column and drops those whose weights would turn negative; false if the new one brings nothing. */
    private boolean admit(int entering, int n) {
        active.add(entering);
        gram.add(active.stream()
                .mapToDouble(k -> RowKernels.dot(columns[k], columns[entering]))
                .toArray());
        while (!active.isEmpty()) {
            int size = active.size();
            double[][] normal = new double[size][size];
            for (int i = 0; i < size; i++) {
                for (int j = 0; j <= i; j++) {
                    normal[j][i] = gram.get(i)[j];
                }
            }
            Optional<NewtonStep> solved = NewtonStep.solve(
                    normal, active.stream().mapToDouble(k -> -columns[k][n]).toArray(), 1e-14);
            if (solved.isEmpty()) {
                return false;
            }
            double[] free = solved.get().step;
            int leaving = -1;
            double share = 1;
            for (int i = 0; i < size; i++) {
                double weight = weights[active.get(i)];
                if (free[i] <= 0 && weight <= share * (weight - free[i])) {
                    share = weight == 0 ? 0 : weight / (weight - free[i]);
                    leaving = i;
                }
            }
            for (int i = 0; i < size; i++) {
                weights[active.get(i)] += share * (free[i] - weights[active.get(i)]);
            }
            if (leaving < 0) {
                break;
            }
            drop(leaving);
        }
        return weights[entering] > 0;
    }

    private void drop(int index) {
        weights[active.remove(index)] = 0;
        gram.remove(index);
        for (int i = index; i < gram.size(); i++) {
            double[] row = gram.get(i);
            System.arraycopy(row, index + 1, row, index, row.length - index - 1);
        }
    }
}
