package org.intersample.core.fit;

import org.intersample.core.BadInputException;
import org.intersample.core.internal.Text;

/** The immutable record of one input and one output of a plant over time. The input is held from each row to the next. */
public final class TimeLog {
    private static final int FEWEST_ROWS = 20;
    private static final int MOST_ROWS = 200_000;
    /** Every number stays below this, so that products of them cannot overflow. */
    private static final double LARGEST = 1e30;

    private final double[] times;
    private final double[] input;
    private final double[] output;

    private TimeLog(double[] times, double[] input, double[] output) {
        this.times = times;
        this.input = input;
        this.output = output;
    }

    /**
     * From 20 to 200,000 rows. Both signals may have an offset.
     *
     * @param times in seconds and rising, evenly or not
     */
    public static TimeLog of(double[] times, double[] input, double[] output) {
        if (times.length != input.length || times.length != output.length) {
            throw new BadInputException("the log has " + times.length + " times, " + input.length + " inputs and "
                    + output.length + " outputs; give as many of each");
        }
        if (times.length < FEWEST_ROWS || times.length > MOST_ROWS) {
            throw new BadInputException("the log is too " + (times.length < FEWEST_ROWS ? "short" : "long") + ", with "
                    + times.length + " rows; give from " + FEWEST_ROWS + " to " + MOST_ROWS);
        }
        TimeLog log = new TimeLog(times.clone(), input.clone(), output.clone());
        for (int i = 0; i < times.length; i++) {
            if (!(Math.abs(log.times[i]) + Math.abs(log.input[i]) + Math.abs(log.output[i]) < LARGEST)) {
                throw new BadInputException(
                        "row " + (i + 1) + " of the log holds a value that is no number below 1e30; leave the row out");
            }
            if (i > 0 && !(log.times[i] - log.times[i - 1] > 1 / LARGEST)) {
                throw new BadInputException("the time " + Text.number(log.times[i]) + " s in row " + (i + 1)
                        + " of the log is not after that of the row before; give rising times");
            }
        }
        return log;
    }

    /** In seconds, rising. */
    public double[] times() {
        return times.clone();
    }

    public double[] input() {
        return input.clone();
    }

    public double[] output() {
        return output.clone();
    }

    @Override
    public String toString() {
        return times.length + " rows over " + Text.number(times[times.length - 1] - times[0]) + " s";
    }
}
