package org.intersample.io.export.internal;

/** Exported code as it runs after a reset, with a method for each of its functions. In fixed point every number is a count. */
public interface CodeModel {
    double[] step(double[] input);

    void start(double[] input, double[] output);

    /** The same limits for every output. */
    void setLimits(ActuatorRange limits);
}
