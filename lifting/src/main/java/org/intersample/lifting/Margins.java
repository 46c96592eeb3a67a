package org.intersample.lifting;

/**
 * How far a stable loop is from instability. With several controls, gain and phase are changed in one at a time and the
 * worst is given. A margin that does not exist is infinite.
 *
 * @param gainDecrease the factor below 1 at which the loop goes unstable, or 0 if there is none
 * @param gainIncrease the factor above 1 at which it goes unstable
 * @param phase in degrees, lead or lag
 * @param delay the least added delay on all controls, in seconds, at which the true sampled-data loop goes unstable
 */
public record Margins(double gainDecrease, double gainIncrease, double phase, double delay) {}
