package org.intersample.fastsample;

/** How an approximant reads z in each fast step. */
public enum Reading {
    /** At the start of the step, as in the paper. The gain may lie above or below the true one. */
    SAMPLED,
    /** As the mean over the step. The gain is then a lower bound on the true one. */
    AVERAGED
}
