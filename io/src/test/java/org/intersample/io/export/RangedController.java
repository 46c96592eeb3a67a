package org.intersample.io.export;

import static org.intersample.core.lti.Models.tf;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.zoh.Discretization;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.Limiter;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.io.export.internal.fixed.FixedPointDesign;
import org.intersample.io.export.internal.fixed.FixedPointProgram;

/** A controller with the ranges of its signals. */
record RangedController(String name, DiscreteModel controller, double inputRange, OutputLimits limits) {
    /** A random one, which may have integrators, resonators, unstable poles, taps and several channels. */
    static RangedController random(int seed) {
        Random random = new Random(1_000_003L * seed + 17);
        DiscreteModel controller = switch (seed % 6) {
            case 0 ->
                Models.fir(random.doubles(2 + random.nextInt(40), -1, 1).toArray(), 1)
                        .plus(tf("1/(z - 1)", 1).times(random.nextBoolean() ? 0 : spread(random, 1e-4, 0.1)));
            case 1 ->
                mixer(random, 2, 1 + random.nextInt(3))
                        .then(scalar(random).append(scalar(random)))
                        .then(mixer(random, 2, 2));
            default -> scalar(random);
        };
        controller = controller.times(spread(random, 1e-3, 1e3));
        double range = spread(random, 0.01, 100);
        double limit = range * controller.gain(0.3) * spread(random, 0.05, 5);
        return new RangedController(
                "k" + seed,
                controller,
                range,
                new OutputLimits(random.nextBoolean() ? -limit : limit * (random.nextDouble() - 0.7), limit));
    }

    ControllerExport export(Precision precision) {
        return ControllerExport.of(name, controller)
                .withPrecision(precision)
                .withInputRange(inputRange)
                .withLimits(limits);
    }

    FixedPointProgram program(NumberType type) {
        return design(type).program();
    }

    FixedPointDesign design(NumberType type) {
        return FixedPointDesign.of(
                new Rounding(controller),
                ranges(),
                type,
                new Limiter(Optional.of(ranges().limitCounts(type)), Optional.empty(), false));
    }

    SignalRanges ranges() {
        return new SignalRanges(
                OptionalDouble.of(inputRange), Optional.of(new ActuatorRange(limits.low(), limits.high())));
    }

    private static DiscreteModel scalar(Random random) {
        ContinuousModel analog = tf("1");
        for (int factors = 1 + random.nextInt(3); factors > 0; factors--) {
            double w = spread(random, 1e-3, 2);
            double other = w * spread(random, 0.05, 20);
            analog = analog.then(
                    switch (random.nextInt(8)) {
                        case 0, 1 -> tf(new double[] {1, w / 10}, new double[] {1, 0});
                        case 2 -> tf(new double[] {1, other / 10, w * w}, new double[] {1, 0, w * w});
                        case 3 -> tf(new double[] {1, 0.05 * w, w * w}, new double[] {1, w, w * w});
                        case 4 -> tf(new double[] {w * w}, new double[] {1, spread(random, 0.02, 2) * w, w * w});
                        case 5 -> tf(new double[] {1, other / 20}, new double[] {1, -w / 20});
                        default -> tf(new double[] {1, other}, new double[] {1, w});
                    });
        }
        return random.nextBoolean() ? Discretization.tustin(analog, 1) : Discretization.zoh(analog, 1);
    }

    private static DiscreteModel mixer(Random random, int outputs, int inputs) {
        return Models.gain(Matrix.of(outputs, inputs, (i, j) -> (i == j ? 2 : 0) + random.nextDouble() - 0.5), 1);
    }

    private static double spread(Random random, double low, double high) {
        return low * Math.pow(high / low, random.nextDouble());
    }
}
