package org.intersample.lifting;

import java.util.OptionalDouble;

/**
 * Figures of a unit step response, between the samples too.
 *
 * @param overshoot how far the response passes its final value, as a share of that value; 0 if the final value is 0
 * @param settlingTime seconds until it stays within 2% of the final value (of the peak, if that value is 0); empty if
 *     ripple keeps it outside, or if it takes more than 200,000 periods
 */
public record StepFigures(double finalValue, double overshoot, OptionalDouble settlingTime) {}
