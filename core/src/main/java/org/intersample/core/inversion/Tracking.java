package org.intersample.core.inversion;

import org.intersample.core.internal.Checks;
import org.intersample.core.internal.RowKernels;

/** The signals of a feedforward at a list of times, for plots. Channels count from 0. */
public final class Tracking {
    private final double[] times;
    private final double[][] references;
    private final double[][] outputs;
    private final double[][] inputs;

    Tracking(double[] times, double[][] references, double[][] outputs, double[][] inputs) {
        this.times = times;
        this.references = references;
        this.outputs = outputs;
        this.inputs = inputs;
    }

    /** In seconds. */
    public double[] times() {
        return times.clone();
    }

    public double[] reference(int channel) {
        return row(references, channel);
    }

    public double[] output(int channel) {
        return row(outputs, channel);
    }

    /** The reference less the output. */
    public double[] error(int channel) {
        double[] error = reference(channel);
        RowKernels.add(error, 0, -1, outputs[channel]);
        return error;
    }

    /** The held input as it reaches the plant, after any dead time. */
    public double[] input(int channel) {
        return row(inputs, channel);
    }

    private static double[] row(double[][] rows, int channel) {
        return rows[Checks.inRange("channel", channel, 0, rows.length - 1)].clone();
    }
}
