package org.intersample.redesign;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.task.Task;

/**
 * A seeded cascade of three tasks, both as a diagram and as a plain program that steps it in time by the Runge-Kutta rule. The two share no code.
 *
 * <pre>
 * a' = -pa*a - c*w + u(t - inputDelay)     w' = -pw*w + a + d     x' = w     xm = x(t - sensorDelay)
 * </pre>
 */
final class SteppedCascade {
    static final double TICK = 0.02;
    static final List<String> TASKS = List.of("wanted", "push", "u");

    /** Every delay is a whole number of these parts of a tick. */
    private static final int PARTS = 4;

    private static final double STEP = TICK / PARTS;

    final int[] strides;
    private final int[] delays = new int[3];
    private final int inputDelay;
    private final int sensorDelay;
    private final Map<String, Double> values = new LinkedHashMap<>();

    SteppedCascade(long seed) {
        Random random = new Random(seed * 7919);
        int[][] rates = {{1, 1, 1}, {4, 2, 1}, {6, 3, 2}, {3, 2, 1}, {5, 1, 1}, {2, 3, 1}, {10, 4, 2}, {1, 2, 3}};
        strides = rates[random.nextInt(rates.length)];
        for (int k = 0; k < 3; k++) {
            delays[k] = random.nextInt(3) == 0 ? 0 : random.nextInt(PARTS * strides[k] + 4);
        }
        inputDelay = random.nextBoolean() ? 0 : random.nextInt(9);
        sensorDelay = random.nextBoolean() ? 0 : random.nextInt(30);
        values.put("pa", 1 + 4 * random.nextDouble());
        values.put("pw", random.nextBoolean() ? 0 : random.nextDouble() - 0.3);
        values.put("c", random.nextBoolean() ? 0 : random.nextDouble());
        values.put("ka", 4 + 8 * random.nextDouble());
        values.put("kw", 2 + 2 * random.nextDouble());
        values.put("kx", 0.5 + random.nextDouble());
        values.put("ki", 0.5 + random.nextDouble());
        values.put("ff", random.nextDouble());
        values.put("inputDelay", inputDelay * STEP);
        values.put("sensorDelay", sensorDelay * STEP);
    }

    DiagramRedesign problem() {
        Diagram diagram =
                Diagram.of("""
                        a = (exp(-inputDelay*s)*u - c*w)/(s + pa)
                        w = (a + d)/(s + pw)
                        x = w/s
                        xm = exp(-sensorDelay*s)*x""", """
                        wanted = kx*(r - xm) + ff*s/(0.2*s + 1)*r
                        push = (kw + ki/s)*(wanted - w)
                        u = ka*(1 + pa/s)*(push - a) + c*w""").withInputs("r", "d").withErrors("r - x").withParameters(values);
        Map<String, Double> periods = new HashMap<>();
        IntStream.range(0, 3).forEach(k -> periods.put(TASKS.get(k), strides[k] * TICK));
        DiagramRedesign problem = DiagramRedesign.of(diagram, periods);
        for (int k = 0; k < 3; k++) {
            problem = problem.withComputationDelay(TASKS.get(k), delays[k] * STEP);
        }
        return problem;
    }

    int stepsPerTick() {
        return PARTS;
    }

    /** The error at every step and half step, and each task's output at its samples. */
    @SuppressWarnings("ArrayRecordComponent")
    record Run(double[] errors, double[][] outputs) {}

    /** The last function is added to the output of one task. */
    Run run(
            List<Task> tasks,
            int ticks,
            DoubleUnaryOperator r,
            DoubleUnaryOperator d,
            int injected,
            DoubleUnaryOperator added) {
        int steps = ticks * PARTS;
        double[] errors = new double[2 * steps + 1];
        double[] positions = new double[steps + 1];
        double[][] outputs = new double[3][ticks];
        double[][] states = tasks.stream()
                .map(task -> new double[task.controller().order()])
                .toArray(double[][]::new);
        double[] plant = new double[3];
        errors[0] = r.applyAsDouble(0);
        for (int step = 0; step < steps; step++) {
            double time = step * STEP;
            positions[step] = plant[2];
            for (int k = 0; k < 3; k++) {
                if (step % (PARTS * strides[k]) == 0) {
                    double[] read = switch (k) {
                        case 0 ->
                            new double[] {r.applyAsDouble(time), step < sensorDelay ? 0 : positions[step - sensorDelay]
                            };
                        case 1 -> new double[] {held(outputs, 0, step), plant[1]};
                        default -> new double[] {held(outputs, 1, step), plant[0], plant[1]};
                    };
                    DiscreteModel law = tasks.get(k).controller();
                    outputs[k][step / (PARTS * strides[k])] = law.c().times(states[k])[0]
                            + law.d().times(read)[0]
                            + (k == injected ? added.applyAsDouble(time) : 0);
                    states[k] = sum(law.a().times(states[k]), 1, law.b().times(read));
                }
            }
            for (int half = 0; half < 2; half++) {
                plant = rungeKutta(plant, held(outputs, 2, step - inputDelay), d, time + half * STEP / 2);
                errors[2 * step + half + 1] = r.applyAsDouble(time + (half + 1) * STEP / 2) - plant[2];
            }
        }
        return new Run(errors, outputs);
    }

    private double held(double[][] outputs, int task, int step) {
        return step < delays[task] ? 0 : outputs[task][(step - delays[task]) / (PARTS * strides[task])];
    }

    private double[] rungeKutta(double[] state, double u, DoubleUnaryOperator d, double time) {
        double h = STEP / 2;
        double[] first = slope(state, u, d.applyAsDouble(time));
        double[] second = slope(sum(state, h / 2, first), u, d.applyAsDouble(time + h / 2));
        double[] third = slope(sum(state, h / 2, second), u, d.applyAsDouble(time + h / 2));
        double[] fourth = slope(sum(state, h, third), u, d.applyAsDouble(time + h));
        return sum(sum(sum(sum(state, h / 6, first), h / 3, second), h / 3, third), h / 6, fourth);
    }

    private double[] slope(double[] state, double u, double d) {
        return new double[] {
            u - values.get("pa") * state[0] - values.get("c") * state[1],
            state[0] + d - values.get("pw") * state[1],
            state[1]
        };
    }

    private static double[] sum(double[] first, double factor, double[] second) {
        double[] sum = first.clone();
        for (int k = 0; k < sum.length; k++) {
            sum[k] += factor * second[k];
        }
        return sum;
    }
}
