package org.intersample.lifting;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.lifting.internal.ClosedLoop;

/** Reads {@link StepFigures} off a simulation that lasts until the rest of the response is far inside the band. */
final class StepMeasurement {
    private static final int MAX_PERIODS = 200_000;
    private static final double BAND = 0.02;

    private StepMeasurement() {}

    static StepFigures of(ClosedLoop loop, int output, int input) {
        Checks.inRange("output", output, 0, loop.plant().flow().outputs() - 1);
        Realization sampled =
                new Simulator(loop, Signal.step(input), 1).atSamples().channels(output, output + 1, 0, 1);
        double steady = sampled.at(1).get(0, 0);
        int periods = horizon(sampled, steady);
        int points = Math.max(2, Math.min(64, 40_000 / periods));
        double step = loop.plant().period() / points;
        double[] response = new Simulator(loop, Signal.step(input), points)
                .run(periods * loop.plant().period())
                .output(output);
        double peak = Arrays.stream(response).map(Math::abs).max().orElseThrow();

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

    /** Doubles the time until the mean of (z − z∞)² over each later doubling is negligible, so a slow pole that the step does not excite costs nothing. */
    private static int horizon(Realization sampled, double steady) {
        // The state's distance from its final value; its spread over 2ᵏ samples; and A to the power 2ᵏ.
        Matrix distance = sampled.shifted(-1).a().solve(sampled.b());
        Matrix spread = distance.times(distance.transpose());
        Matrix power = sampled.a();
        double largest = steady * steady;
        int periods = 8 + sampled.order();
        for (int span = 1; span < MAX_PERIODS && power.norm1() > 1e-8; span *= 2) {
            Matrix later = power.times(spread).times(power.transpose());
            double meanSquare =
                    sampled.c().times(later).times(sampled.c().transpose()).get(0, 0) / span;
            largest = Math.max(largest, meanSquare);
            if (meanSquare > 1e-6 * (steady * steady > 1e-18 * largest ? steady * steady : largest)) {
                periods = Math.max(periods, 4 * span);
            }
            spread = spread.plus(later);
            power = power.times(power);
        }
        return Math.min(MAX_PERIODS, periods);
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
