package org.intersample.redesign;

import java.util.OptionalDouble;

/**
 * The response to a unit step at one input of the plant, between the samples too. The step comes at a sampling instant.
 *
 * @param output the output that it moves furthest, counted from 0, which the other figures describe
 * @param peak the largest magnitude of that output
 * @param recoveryTime seconds until the output stays within 2% of the peak from its final value; empty if that takes more than 2,000 times the inverse of the analog bandwidth, or 200,000 periods
 * @param offset the final value
 */
public record LoadStep(int output, double peak, OptionalDouble recoveryTime, double offset) {}
