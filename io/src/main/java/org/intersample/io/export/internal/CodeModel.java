package org.intersample.io.export.internal;

import java.util.function.DoubleSupplier;

/** Exported code as it runs after a reset, with a method for each of its functions. In fixed point every number is a count. */
public interface CodeModel {
    /** The limit that an output is at. */
    enum Stop {
        NONE,
        LOW,
        HIGH,
        FALL,
        RISE;

        /** From the signs of what the rate limit and then the range added to the output. */
        public static Stop of(double byRate, double byRange) {
            return byRange > 0 ? LOW : byRange < 0 ? HIGH : byRate > 0 ? FALL : byRate < 0 ? RISE : NONE;
        }
    }

    /** The outputs, in an array that the next step overwrites. */
    double[] step(double[] input);

    /** In the latest step. */
    Stop stop(int output);

    void start(double[] input, double[] output);

    /** The same limits for every output. */
    void setLimits(ActuatorRange limits);

    /** Has each step steer the states as if the output were also clamped to what this pair of numbers then holds. */
    void heldWithin(double[] lowAndHigh);

    /** A multiple of the part of the first output that the latest step cut off. */
    DoubleSupplier cutTimes(double factor);
}
