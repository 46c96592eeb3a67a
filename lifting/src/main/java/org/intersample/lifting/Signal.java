package org.intersample.lifting;

import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;

/** A disturbance w for simulation, starting at time 0. Inputs count from 0, and those not named stay at 0. */
public final class Signal {
    private final IntFunction<Generator> generator;

    /** w = output·v, where v′ = flow·v over each step from the state that {@code start} gives for (time, step length). */
    record Generator(Matrix flow, Matrix output, BiFunction<Double, Double, double[]> start) {}

    private Signal(IntFunction<Generator> generator) {
        this.generator = generator;
    }

    /** A unit step. The simulation is exact. */
    public static Signal step(int input) {
        return new Signal(
                inputs -> new Generator(Matrix.row(0), onInput(input, inputs, 1), (time, step) -> new double[] {1}));
    }

    /** sin(frequency·t), in rad/s. The simulation is exact. */
    public static Signal sinusoid(int input, double frequency) {
        Checks.finite("the frequency", frequency);
        return new Signal(inputs -> new Generator(
                Matrix.of(new double[][] {{0, frequency}, {-frequency, 0}}), onInput(input, inputs, 2), (time, step) ->
                        new double[] {Math.sin(frequency * time), Math.cos(frequency * time)}));
    }

    /** All of w as a function of time. The simulation is exact for its linear interpolation between the simulated points. */
    public static Signal of(DoubleFunction<double[]> values) {
        return new Signal(inputs -> new Generator(
                Matrix.of(2 * inputs, 2 * inputs, (i, j) -> j == i + inputs ? 1 : 0),
                Matrix.identity(2 * inputs).rows(0, inputs),
                (time, step) -> {
                    double[] now = checked(values.apply(time), inputs).clone();
                    double[] next = checked(values.apply(time + step), inputs);
                    return IntStream.range(0, 2 * inputs)
                            .mapToDouble(i -> i < inputs ? now[i] : (next[i - inputs] - now[i - inputs]) / step)
                            .toArray();
                }));
    }

    Generator generator(int inputs) {
        return generator.apply(inputs);
    }

    private static Matrix onInput(int input, int inputs, int states) {
        Checks.inRange("input", input, 0, inputs - 1);
        return Matrix.of(inputs, states, (i, j) -> i == input && j == 0 ? 1 : 0);
    }

    private static double[] checked(double[] values, int inputs) {
        if (values.length != inputs) {
            throw new BadInputException("the signal has " + values.length + " entries but the loop has " + inputs
                    + " disturbance input(s); give one for each");
        }
        Checks.finite("the signal", values);
        return values;
    }
}
