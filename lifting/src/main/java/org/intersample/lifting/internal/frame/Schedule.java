package org.intersample.lifting.internal.frame;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.intersample.core.internal.Checks;

/**
 * When tasks sample. The tick is the longest time of which all periods are multiples, and the frame is their least common multiple.
 *
 * @param tick in seconds
 * @param strides each task's period, in ticks
 * @param ticks the length of the frame
 */
public record Schedule(double tick, List<Integer> strides, int ticks) {
    /** Of one frame. */
    public static final int MOST_TICKS = 2000;

    /** Empty if the periods have no common tick that keeps the frame within the limit. */
    public static Optional<Schedule> find(List<Double> periods) {
        double shortest = Collections.min(periods);
        for (int parts = 1; parts <= MOST_TICKS; parts++) {
            double tick = shortest / parts;
            if (periods.stream().allMatch(period -> Checks.samePeriod(period, Math.rint(period / tick) * tick))) {
                return inTicks(tick, periods);
            }
        }
        return Optional.empty();
    }

    private static Optional<Schedule> inTicks(double tick, List<Double> periods) {
        List<Integer> strides = periods.stream()
                .map(period -> (int) Math.min(MOST_TICKS + 1, Math.rint(period / tick)))
                .toList();
        int ticks = 1;
        for (int stride : strides) {
            ticks = leastCommonMultiple(ticks, stride);
            if (ticks > MOST_TICKS) {
                return Optional.empty();
            }
        }
        return Optional.of(new Schedule(tick, strides, ticks));
    }

    static int leastCommonMultiple(int first, int second) {
        return first / BigInteger.valueOf(first).gcd(BigInteger.valueOf(second)).intValue() * second;
    }

    /** In seconds. */
    public double frame() {
        return tick * ticks;
    }

    /** How often a task samples in a frame, which is also the number of its output's harmonics. */
    int samples(int task) {
        return ticks / strides.get(task);
    }
}
