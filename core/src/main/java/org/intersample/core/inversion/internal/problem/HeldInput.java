package org.intersample.core.inversion.internal.problem;

import java.util.Arrays;

/** An input on a span of samples that contains the window, for the plant at rest at 0. */
public final class HeldInput {
    private static final double NEGLIGIBLE = 1e-200;

    /** The index of the first sample: 0 for a method that starts with the window, else below 0. */
    public final int first;
    /** One row for each input. */
    public final double[][] values;
    /** The rate, per sample, at which the input dies out before the first sample. */
    final double leadRate;
    /** An estimate of the rounding error in each value. */
    public final double noise;

    public HeldInput(int first, double[][] values, double leadRate, double noise) {
        this.first = first;
        this.values = values;
        this.leadRate = leadRate;
        this.noise = noise;
    }

    /** Ends a decay before it reaches the subnormal numbers, on which arithmetic is slow. */
    public static double flushed(double value) {
        return Math.abs(value) < NEGLIGIBLE ? 0 : value;
    }

    public static double peak(double[] values, int from, int to) {
        double peak = 0;
        for (int k = from; k < to; k++) {
            peak = Math.max(peak, Math.abs(values[k]));
        }
        return peak;
    }

    /** The largest absolute value of any input over samples from…to − 1. */
    public double peak(int from, int to) {
        return Arrays.stream(values)
                .mapToDouble(row -> peak(row, from - first, to - first))
                .max()
                .orElseThrow();
    }

    /** The sample from which some input exceeds the threshold, extrapolated if that is before the span; {@code end} if none does before it. */
    public double onset(double threshold, int end) {
        int onset = end;
        for (double[] row : values) {
            for (int k = first; k < onset; k++) {
                onset = Math.abs(row[k - first]) > threshold ? k : onset;
            }
        }
        return onset == first && first < 0 ? first - Math.log(peak(first, first + 1) / threshold) / leadRate : onset;
    }
}
