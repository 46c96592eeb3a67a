package org.intersample.lifting;

import java.util.OptionalDouble;

/**
 * How far a stable loop is from instability. With several controls, gain and phase are changed in one at a time and the
 * worst is given. A margin that does not exist is infinite.
 *
 * @param gainDecrease the factor below 1 at which the loop goes unstable, or 0 if there is none
 * @param gainIncrease the factor above 1 at which it goes unstable
 * @param phase in degrees, lead or lag
 * @param delay the least added delay on all controls, in seconds, at which the true sampled-data loop goes unstable
 * @param gainDecreaseFrequency in rad/s, where the loop would oscillate at that gain; empty, as the next two are, if there is no such margin
 * @param gainIncreaseFrequency the same for the increase
 * @param phaseFrequency the crossover, in rad/s, that has the least phase margin
 */
public record Margins(
        double gainDecrease,
        double gainIncrease,
        double phase,
        double delay,
        OptionalDouble gainDecreaseFrequency,
        OptionalDouble gainIncreaseFrequency,
        OptionalDouble phaseFrequency) {
    /** Without frequencies. */
    public Margins(double gainDecrease, double gainIncrease, double phase, double delay) {
        this(
                gainDecrease,
                gainIncrease,
                phase,
                delay,
                OptionalDouble.empty(),
                OptionalDouble.empty(),
                OptionalDouble.empty());
    }
}
