package org.intersample.lifting;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.intersample.core.internal.Checks;
import org.intersample.lifting.internal.ClosedLoop;

/** Reads {@link StepFigures} off a simulation that lasts until the slowest pole has decayed. */
final class StepMeasurement {
    private static final int MAX_PERIODS = 200_000;
    private static final double BAND = 0.02;

    private StepMeasurement() {}

    static StepFigures of(ClosedLoop loop, int output, int input) {
        Checks.inRange("output", output, 0, loop.plant().flow().outputs() - 1);
        int periods = (int) Math.min(MAX_PERIODS, 10 + loop.poles().size() - 12 / Math.log(loop.spectralRadius()));
        int points = Math.max(2, Math.min(64, 40_000 / periods));
        double step = loop.plant().period() / points;
        Simulator simulator = new Simulator(loop, Signal.step(input), points);
        double[] response = simulator.run(periods * loop.plant().period()).output(output);
        double peak = Arrays.stream(response).map(Math::abs).max().orElseThrow();
        double steady = simulator.steadyOutput()[output];
        double last = Math.abs(steady) > 1e-9 * peak ? steady : 0;
        double band = BAND * (last == 0 ? peak : Math.abs(last));
        int outside = response.length - 1;
        while (outside >= 0 && Math.abs(response[outside] - last) <= band) {
            outside--;
        }
        OptionalDouble settling = OptionalDouble.of(0);
        if (outside >= 0.95 * response.length - points) {
            settling = OptionalDouble.empty();
        } else if (outside >= 0) {
            double edge = last + Math.copySign(band, response[outside] - last);
            settling = OptionalDouble.of(
                    step * (outside + (edge - response[outside]) / (response[outside + 1] - response[outside])));
        }
        return new StepFigures(
                last,
                last == 0
                        ? 0
                        : Math.max(
                                0,
                                highest(
                                                Arrays.stream(response)
                                                        .map(value -> value / last)
                                                        .toArray(),
                                                points)
                                        - 1),
                settling);
    }

    /** The maximum, through a parabola unless it lies at a sampling instant, where the slope may jump. */
    private static double highest(double[] values, int pointsPerPeriod) {
        int top = 0;
        for (int k = 1; k < values.length; k++) {
            top = values[k] > values[top] ? k : top;
        }
        if (top % pointsPerPeriod == 0 || top == values.length - 1) {
            return values[top];
        }
        double curvature = 2 * values[top] - values[top - 1] - values[top + 1];
        return values[top] + Math.pow(values[top + 1] - values[top - 1], 2) / (8 * curvature);
    }
}
