package org.intersample.io.bench;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.CodeModel;

/** Between one signal and the code: it adds the noise, clips to the range, and rounds to a level within that range. */
final class Converter {
    private final ActuatorRange range;
    private final double step;
    private final double shift;
    private final double rms;
    private final Random random;
    private final Gauge low;
    private final Gauge high;
    private long sampledAt = -1;
    private double sample;

    /**
     * Each signal has its own stream of noise, so that it is the same for every design.
     *
     * @param step 0 if it does not round
     * @param shift of its levels, as a share of the step
     */
    Converter(String signal, ActuatorRange range, double step, double shift, double rms, long seed) {
        this.range = range;
        this.step = step;
        this.shift = shift;
        this.rms = rms;
        this.random = random(seed, signal);
        this.low = new Gauge(signal, CodeModel.Stop.LOW, range.low());
        this.high = new Gauge(signal, CodeModel.Stop.HIGH, range.high());
    }

    /** A generator whose sequence is the same on every Java, with neighbouring seeds scrambled apart. */
    static Random random(long seed, String purpose) {
        return new Random(new SplittableRandom(31 * seed + ((long) purpose.hashCode() << 32)).nextLong());
    }

    List<Gauge> gauges() {
        return List.of(low, high);
    }

    /** Tasks that sample at the same tick get the same value. */
    double sample(double value, long tick, double time, double period) {
        if (tick != sampledAt) {
            sampledAt = tick;
            sample = level(watched(rms == 0 ? value : value + rms * random.nextGaussian(), time, period));
        }
        return sample;
    }

    /** The value within the range, with the time outside it counted. */
    double watched(double value, double time, double length) {
        if (value < range.low() || value > range.high()) {
            (value < range.low() ? low : high).reached(time, length);
            return value < range.low() ? range.low() : range.high();
        }
        return value;
    }

    double level(double value) {
        if (step == 0) {
            return value;
        }
        double level = step * (Math.rint(value / step - shift) + shift);
        double slack = 1e-9 * step;
        return level > range.high() + slack ? level - step : level < range.low() - slack ? level + step : level;
    }
}
