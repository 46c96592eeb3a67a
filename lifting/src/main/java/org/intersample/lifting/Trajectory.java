package org.intersample.lifting;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;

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

    /** A copy of signals that are listed channel by channel, at times {@code step} seconds apart. There is at least one output. */
    public static Trajectory of(double step, double[][] outputs, double[][] controls) {
        Checks.inRange("outputs", outputs.length, 1, Integer.MAX_VALUE);
        double[][] all = Matrix.of(
                        Stream.concat(Stream.of(outputs), Stream.of(controls)).toArray(double[][]::new))
                .toArray();
        return new Trajectory(
                Checks.positive("step", step),
                Arrays.copyOf(all, outputs.length),
                Arrays.copyOfRange(all, outputs.length, all.length));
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
