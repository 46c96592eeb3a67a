package org.intersample.core.fit;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Prepares the two signals of a log for fitting. */
final class LogScreening {
    /** A step of the input, or a spike of the output, is this many times the noise. */
    private static final double CLEAR = 8;

    private LogScreening() {}

    /** The standard deviation of white noise, from the median size of the second differences, which is 1.65 times it. */
    private static double noise(double[] values) {
        double[] bends = new double[values.length - 2];
        Arrays.setAll(bends, i -> Math.abs(values[i] - 2 * values[i + 1] + values[i + 2]));
        return Samples.median(bends, 0, bends.length) / 1.65;
    }

    /**
     * The input with its mean in place of each stretch that holds only noise. Noise on a measured input never reached the plant, and an integrator
     * would turn that of the first row into a ramp.
     */
    static double[] steadied(double[] input) {
        double noise = noise(input);
        double[] steady = input.clone();
        int from = 0;
        for (int to = 1; to <= input.length && noise > 0; to++) {
            if (to == input.length || Math.abs(input[to] - input[to - 1]) > CLEAR * noise) {
                double mean = Arrays.stream(input, from, to).average().orElseThrow();
                double variance = Arrays.stream(input, from, to)
                        .map(u -> (u - mean) * (u - mean))
                        .average()
                        .orElseThrow();
                // An input that is white noise throughout may be a test signal.
                if (variance < 4 * noise * noise && to - from < input.length) {
                    Arrays.fill(steady, from, to, mean);
                }
                from = to;
            }
        }
        return steady;
    }

    /** The rows whose output is no lone spike. One leaves both neighbours by far more than the noise, or than the output moves around them. */
    static int[] withoutSpikes(double[] output) {
        double noise = noise(output);
        double[] sorted = Arrays.stream(output).sorted().toArray();
        double least = Math.max(CLEAR * noise, (sorted[sorted.length * 19 / 20] - sorted[sorted.length / 20]) / 10);
        return IntStream.range(0, output.length)
                .filter(i -> {
                    if (i < 2 || i + 2 >= output.length) {
                        return true;
                    }
                    double around = Math.abs(output[i - 1] - output[i - 2])
                            + Math.abs(output[i + 1] - output[i - 1])
                            + Math.abs(output[i + 2] - output[i + 1]);
                    double height = Math.abs(output[i] - (output[i - 1] + output[i + 1]) / 2);
                    return height <= least + 3 * around
                            || sorted[sorted.length * 19 / 20] == sorted[sorted.length / 20];
                })
                .toArray();
    }
}
