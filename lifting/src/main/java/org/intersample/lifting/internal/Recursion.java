package org.intersample.lifting.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;

/** Runs a discrete model, touching only its entries that are not zero. */
public final class Recursion {
    private final Matrix system;
    private final int[][] used;
    private final int order;
    private final double[] vector;

    public Recursion(Realization model) {
        this.system = Matrix.blocks(model.a(), model.b(), model.c(), model.d());
        this.used = IntStream.range(0, system.rows())
                .mapToObj(i -> IntStream.range(0, system.columns())
                        .filter(j -> system.get(i, j) != 0)
                        .toArray())
                .toArray(int[][]::new);
        this.order = model.order();
        this.vector = new double[system.columns()];
    }

    public double[] next(double[] input) {
        System.arraycopy(input, 0, vector, order, input.length);
        double[] result = new double[used.length];
        for (int i = 0; i < used.length; i++) {
            for (int j : used[i]) {
                result[i] += system.get(i, j) * vector[j];
            }
        }
        System.arraycopy(result, 0, vector, 0, order);
        return Arrays.copyOfRange(result, order, result.length);
    }
}
