package org.intersample.redesign;

/**
 * The highest value of a ratio that a search over frequency found. It is attained, and is no proven bound.
 *
 * @param value infinite if the loop is unstable
 * @param frequency in rad/s; 0 or infinite if the value is only approached there
 * @param plant the name of the plant on which it occurs
 */
public record Peak(double value, double frequency, String plant) {}
