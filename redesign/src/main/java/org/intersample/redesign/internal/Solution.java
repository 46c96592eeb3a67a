package org.intersample.redesign.internal;

/** What a solver found. */
public final class Solution {
    private final double[] x;
    private final double peak;
    private final double lower;
    private final boolean converged;

    Solution(double[] x, double peak, double lower, boolean converged) {
        this.x = x;
        this.peak = peak;
        this.lower = lower;
        this.converged = converged;
    }

    /** The member of the family, within the gain limit. */
    public double[] x() {
        return x.clone();
    }

    /** Its highest gain that a frequency search found. */
    public double peak() {
        return peak;
    }

    /** A lower bound on the optimum of a convex problem; 0 for any other. */
    public double lower() {
        return lower;
    }

    /** False if an iteration limit or rounding ended the work before the tolerance was met. */
    public boolean converged() {
        return converged;
    }
}
