package org.intersample.lifting.task;

/** The code that stands in for the linear controllers in a {@link LoopRun}. It may have limits, rounding or anything else. Tasks count from 0. */
@FunctionalInterface
public interface Firmware {
    /**
     * Runs one task once. Tasks that sample at the same instant are called after those whose new output they read.
     *
     * @param inputs the samples of what the task reads; the array is used again for its next call
     * @param outputs receives what the task computes
     */
    void step(int task, double[] inputs, double[] outputs);

    /** The seconds until the output that was just computed takes effect. An output never overtakes the one before it. */
    default double delay(int task, double nominal) {
        return nominal;
    }
}
