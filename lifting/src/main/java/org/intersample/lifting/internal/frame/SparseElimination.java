package org.intersample.lifting.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;

/**
 * Gaussian elimination of a complex matrix in a fixed order, on a symmetric pattern that is found once (George and Liu, Computer Solution of Large Sparse
 * Positive Definite Systems, 1981, chapter 5). Complex arrays hold real and imaginary parts in turn. No library at hand solves complex sparse systems.
 */
final class SparseElimination {
    private final int size;

    /** For each unknown, the later ones that it meets once the earlier ones are eliminated. */
    private final int[][] later;

    /** Where each unknown's entries start: its pivot, and then for each later one the entry in its row and that in its column. */
    private final int[] starts;

    /** For each unknown, the later ones that it meets in the matrix as given. The sets are used up. */
    SparseElimination(List<NavigableSet<Integer>> pattern) {
        size = pattern.size();
        later = new int[size][];
        starts = new int[size + 1];
        for (int k = 0; k < size; k++) {
            NavigableSet<Integer> met = pattern.get(k);
            later[k] = met.stream().mapToInt(Integer::intValue).toArray();
            starts[k + 1] = starts[k] + 2 + 4 * met.size();
            if (!met.isEmpty()) {
                pattern.get(met.first()).addAll(met.tailSet(met.first(), false));
            }
        }
    }

    /** Where the real part of an entry of the pattern stands. */
    int place(int row, int column) {
        int first = Math.min(row, column);
        return row == column
                ? starts[row]
                : starts[first]
                        + 2
                        + 4 * Arrays.binarySearch(later[first], Math.max(row, column))
                        + (row < column ? 0 : 2);
    }

    double[] identity() {
        double[] entries = new double[starts[size]];
        for (int k = 0; k < size; k++) {
            entries[starts[k]] = 1;
        }
        return entries;
    }

    /** Overwrites the entries with the factors. Each pivot becomes its reciprocal. */
    void factor(double[] entries) {
        for (int k = 0; k < size; k++) {
            int pivot = starts[k];
            double squared = entries[pivot] * entries[pivot] + entries[pivot + 1] * entries[pivot + 1];
            entries[pivot] /= squared;
            entries[pivot + 1] /= -squared;
            int[] met = later[k];
            for (int i = 0; i < met.length; i++) {
                scale(entries, pivot + 4 + 4 * i, entries, pivot);
            }
            for (int i = 0; i < met.length; i++) {
                int upper = pivot + 2 + 4 * i;
                subtract(entries, starts[met[i]], entries, upper + 2, entries, upper);
                int[] next = later[met[i]];
                for (int j = i + 1, found = 0; j < met.length; j++) {
                    while (next[found] != met[j]) {
                        found++;
                    }
                    int target = starts[met[i]] + 2 + 4 * found;
                    int other = pivot + 2 + 4 * j;
                    subtract(entries, target, entries, upper + 2, entries, other);
                    subtract(entries, target + 2, entries, other + 2, entries, upper);
                }
            }
        }
    }

    /** Overwrites a right side with the solution. */
    void solve(double[] factors, double[] vector) {
        for (int k = 0; k < size; k++) {
            for (int i = 0; i < later[k].length && (vector[2 * k] != 0 || vector[2 * k + 1] != 0); i++) {
                subtract(vector, 2 * later[k][i], factors, starts[k] + 4 + 4 * i, vector, 2 * k);
            }
        }
        for (int k = size - 1; k >= 0; k--) {
            for (int i = 0; i < later[k].length; i++) {
                subtract(vector, 2 * k, factors, starts[k] + 2 + 4 * i, vector, 2 * later[k][i]);
            }
            scale(vector, 2 * k, factors, starts[k]);
        }
    }

    /** target[t] −= a[i]·b[j]. */
    static void subtract(double[] target, int t, double[] a, int i, double[] b, int j) {
        double re = a[i] * b[j] - a[i + 1] * b[j + 1];
        double im = a[i] * b[j + 1] + a[i + 1] * b[j];
        target[t] -= re;
        target[t + 1] -= im;
    }

    private static void scale(double[] target, int t, double[] by, int i) {
        double re = target[t] * by[i] - target[t + 1] * by[i + 1];
        target[t + 1] = target[t] * by[i + 1] + target[t + 1] * by[i];
        target[t] = re;
    }
}
