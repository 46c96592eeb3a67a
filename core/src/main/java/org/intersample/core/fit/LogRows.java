package org.intersample.core.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.intersample.core.Bounds;

/**
 * A log as the search sees it. Time counts from the first row, in units of the log's duration. The arrays are never changed.
 *
 * @param changes the times at which the input changes
 * @param levels the input from each change on, less its first value
 */
@SuppressWarnings("ArrayRecordComponent")
record LogRows(double[] times, double[] output, double[] changes, double[] levels) {
    /** Of rows whose input is held until the next. */
    static LogRows of(double[] times, double[] input, double[] output) {
        int[] steps = IntStream.range(1, input.length)
                .filter(i -> input[i] != input[i - 1])
                .toArray();
        return new LogRows(
                times,
                output,
                Samples.pick(times, steps),
                Arrays.stream(steps).mapToDouble(i -> input[i] - input[0]).toArray());
    }

    int size() {
        return times.length;
    }

    double end() {
        return times[size() - 1];
    }

    /** The usual time between two rows. */
    double interval() {
        double[] gaps = new double[size() - 1];
        Arrays.setAll(gaps, i -> times[i + 1] - times[i]);
        return Samples.median(gaps, 0, gaps.length);
    }

    /** When the input first moves by a fifth of its largest move. */
    double firstStep() {
        double largest = Arrays.stream(levels).map(Math::abs).max().orElseThrow();
        return changes[
                IntStream.range(0, levels.length)
                        .filter(k -> Math.abs(levels[k]) >= largest / 5)
                        .findFirst()
                        .orElseThrow()];
    }

    /** The sizes that a pole may have. A faster one is a dead time to these rows, and a slower one an integrator. */
    Bounds reach() {
        return new Bounds(0.01, 30 * size() / (end() - times[0]));
    }

    LogRows withOutput(double[] changed) {
        return new LogRows(times, changed, changes, levels);
    }

    LogRows only(int[] rows) {
        return new LogRows(Samples.pick(times, rows), Samples.pick(output, rows), changes, levels);
    }

    /** About so many means of neighbouring rows, which keep what is slow. A busy input is averaged too. */
    LogRows averaged(int most) {
        double[] meanTimes = means(times, most);
        double[] meanOutput = means(output, most);
        if (changes.length <= most) {
            return new LogRows(meanTimes, meanOutput, changes, levels);
        }
        double[] starts = new double[most];
        double[] meanLevels = new double[most];
        for (int block = 0; block < most; block++) {
            int from = edge(block, changes.length, most);
            int to = edge(block + 1, changes.length, most);
            double area = 0;
            for (int k = from; k < to; k++) {
                area += levels[k] * (until(k) - changes[k]);
            }
            starts[block] = changes[from];
            meanLevels[block] = until(to - 1) > changes[from] ? area / (until(to - 1) - changes[from]) : levels[from];
        }
        return new LogRows(meanTimes, meanOutput, starts, meanLevels);
    }

    private double until(int change) {
        return change + 1 < changes.length ? changes[change + 1] : end();
    }

    /** So many rows from shortly before the first step, which keep what is fast. */
    LogRows excerpt(int most) {
        int found = Arrays.binarySearch(times, firstStep());
        int from = Math.max(0, Math.min(size() - most, Math.abs(found) - most / 10));
        return only(IntStream.range(from, from + most).toArray());
    }

    static double[] means(double[] values, int blocks) {
        double[] means = new double[blocks];
        for (int block = 0; block < blocks; block++) {
            means[block] = Arrays.stream(
                            values, edge(block, values.length, blocks), edge(block + 1, values.length, blocks))
                    .average()
                    .orElseThrow();
        }
        return means;
    }

    private static int edge(int block, int length, int blocks) {
        return (int) ((long) block * length / blocks);
    }

    static double range(double[] values) {
        var extremes = Arrays.stream(values).summaryStatistics();
        return extremes.getMax() - extremes.getMin();
    }
}
