package org.intersample.lifting;

import java.util.stream.IntStream;
import org.intersample.core.internal.Checks;

/** Simulated signals at evenly spaced times from 0. At a jump the value is the one just after it. Channels count from 0. */
public final class Trajectory {
    private final double step;
    private final double[][] outputs;
    private final double[][] controls;

    Trajectory(double step, double[][] outputs, double[][] controls) {
        this.step = step;
        this.outputs = outputs;
        this.controls = controls;
    }

    /** The times in seconds. */
    public double[] times() {
        return IntStream.range(0, outputs[0].length).mapToDouble(k -> k * step).toArray();
    }

    /** One entry of z. */
    public double[] output(int channel) {
        return outputs[Checks.inRange("output", channel, 0, outputs.length - 1)].clone();
    }

    /** One entry of u, as it acts on the plant after any delay. */
    public double[] control(int channel) {
        return controls[Checks.inRange("control", channel, 0, controls.length - 1)].clone();
    }
}
