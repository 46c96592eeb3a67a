package org.intersample.lifting.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;

/** Runs a discrete model, touching only its entries that are not zero. */
public final class Recursion {
    private final int[][] used;
    private final double[][] weights;
    private final int order;
    private final double[] vector;
    private final double[] result;

    public Recursion(Realization model) {
        double[][] system =
                Matrix.blocks(model.a(), model.b(), model.c(), model.d()).toArray();
        this.used = new int[system.length][];
        this.weights = new double[system.length][];
        for (int i = 0; i < system.length; i++) {
            double[] row = system[i];
            used[i] = IntStream.range(0, row.length).filter(j -> row[j] != 0).toArray();
            weights[i] = Arrays.stream(used[i]).mapToDouble(j -> row[j]).toArray();
        }
        this.order = model.order();
        this.vector = new double[order + model.inputs()];
        this.result = new double[system.length];
    }

    public double[] next(double[] input) {
        double[] output = new double[used.length - order];
        next(input, output);
        return output;
    }

    public void next(double[] input, double[] output) {
        System.arraycopy(input, 0, vector, order, input.length);
        for (int i = 0; i < used.length; i++) {
            double sum = 0;
            for (int k = 0; k < used[i].length; k++) {
                sum += weights[i][k] * vector[used[i][k]];
            }
            result[i] = sum;
        }
        System.arraycopy(result, 0, vector, 0, order);
        System.arraycopy(result, order, output, 0, output.length);
    }
}
