package org.intersample.io.bench;

import java.util.Arrays;
import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.lifting.task.LoopRun;

/**
 * Every signal of one run. The extremes are those of all points. Of a long run only every second, fourth or further point is kept as a
 * sample, and the last one, so that memory does not grow with its length.
 */
public final class Recording {
    private static final int MOST_ROWS = 100_000;
    private static final int MOST_NUMBERS = 2_000_000;

    private final List<String> signals;
    private final List<String> inputs;
    private final double[] lowest;
    private final double[] highest;
    private final double[] times;
    private final double[][] samples;
    private final long stride;
    private long points;
    private int rows;

    Recording(LoopRun run, long points) {
        this.signals = List.copyOf(run.signals());
        this.inputs = run.inputs().stream().filter(signals::contains).toList();
        long fewest = (points - 2) / Math.min(MOST_ROWS, MOST_NUMBERS / signals.size()) + 1;
        this.stride = fewest == 1 ? 1 : Long.highestOneBit(fewest - 1) * 2;
        this.times = new double[(int) ((points - 1) / stride + 2)];
        this.samples = new double[signals.size()][times.length];
        this.lowest = new double[signals.size()];
        this.highest = new double[signals.size()];
        Arrays.fill(lowest, Double.POSITIVE_INFINITY);
        Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    }

    /** The latest point stands in the last row, until one that is kept has taken it. */
    void add(double time, LoopRun run) {
        int row = (int) ((points++ + stride - 1) / stride);
        rows = row + 1;
        times[row] = time;
        for (int k = 0; k < samples.length; k++) {
            double value = run.value(k);
            samples[k][row] = value;
            lowest[k] = Math.min(lowest[k], value);
            highest[k] = Math.max(highest[k], value);
        }
    }

    /** The inputs, the plant's signals, the errors by their text, and the outputs of the tasks. */
    public List<String> signals() {
        return signals;
    }

    /** Those of the signals that come from outside. */
    public List<String> inputs() {
        return inputs;
    }

    /** Of the samples, in seconds. They end early if the loop overflowed. */
    public double[] times() {
        return Arrays.copyOf(times, rows);
    }

    /** At a jump, the value just after it. */
    public double[] samples(String signal) {
        return Arrays.copyOf(samples[index(signal)], rows);
    }

    public double lowest(String signal) {
        return lowest[index(signal)];
    }

    public double highest(String signal) {
        return highest[index(signal)];
    }

    public double last(String signal) {
        return samples[index(signal)][rows - 1];
    }

    /** Refuses a name that is no signal. */
    int index(String signal) {
        if (!signals.contains(signal)) {
            throw new BadInputException("there is no signal '" + signal + "'; choose from " + Words.listed(signals));
        }
        return signals.indexOf(signal);
    }
}
