package org.intersample.core.linalg.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;

/** Eigenvalues of a general real matrix. */
public final class Eigenvalues {
    /** By real part, then by imaginary part. */
    public static final Comparator<Complex> ORDER =
            Comparator.comparingDouble(Complex::re).thenComparingDouble(Complex::im);

    private Eigenvalues() {}

    /** The eigenvalues, sorted. Blocks that only feed forward are solved apart, so cascades and shift registers stay exact. */
    public static List<Complex> of(Matrix a) {
        List<Complex> values = new ArrayList<>();
        for (int[] states : coupledStates(a)) {
            Matrix block = Matrix.of(states.length, states.length, (i, j) -> a.get(states[i], states[j]));
            values.addAll(Lapack.eigenvalues(Balancing.apply(block, Balancing.scales(block))));
        }
        values.sort(ORDER);
        return List.copyOf(values);
    }

    public static double largestModulus(List<Complex> values) {
        return values.stream().mapToDouble(Complex::abs).max().orElse(0);
    }

    /** The strongly connected components of the matrix's graph, from its transitive closure (Warshall, JACM 9(1), 1962). */
    private static List<int[]> coupledStates(Matrix a) {
        int n = a.rows();
        BitSet[] reaches = new BitSet[n];
        for (int i = 0; i < n; i++) {
            reaches[i] = new BitSet(n);
            for (int j = 0; j < n; j++) {
                if (i == j || a.get(i, j) != 0) {
                    reaches[i].set(j);
                }
            }
        }
        for (int k = 0; k < n; k++) {
            for (int i = 0; i < n; i++) {
                if (reaches[i].get(k)) {
                    reaches[i].or(reaches[k]);
                }
            }
        }
        List<int[]> components = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            int state = i;
            int[] component =
                    reaches[i].stream().filter(j -> reaches[j].get(state)).toArray();
            if (component[0] == i) {
                components.add(component);
            }
        }
        return components;
    }
}
