package org.intersample.lifting;

import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.StepReading;

/** Reads {@link StepFigures} off a simulation that lasts until the rest of the response is far inside the band. */
final class StepMeasurement {
    private static final int MAX_PERIODS = 200_000;

    private StepMeasurement() {}

    static StepFigures of(ClosedLoop loop, int output, int input) {
        Checks.inRange("output", output, 0, loop.plant().flow().outputs() - 1);
        Realization sampled =
                new Simulator(loop, Signal.step(input), 1).atSamples().channels(output, output + 1, 0, 1);
        double steady = sampled.at(1).get(0, 0);
        int periods = horizon(sampled, steady);
        int points = StepReading.pointsPerPeriod(periods);
        double[] response = new Simulator(loop, Signal.step(input), points)
                .run(periods * loop.plant().period())
                .output(output);
        StepReading reading = new StepReading(response, points, loop.plant().period(), steady);
        return new StepFigures(reading.finalValue(), reading.overshoot(), reading.settlingTime());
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
}
