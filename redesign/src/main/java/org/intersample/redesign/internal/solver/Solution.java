package org.intersample.redesign.internal.solver;

import java.util.Comparator;

/** What a solver found. */
public final class Solution {
    /** Those that meet the limits by their objective, then the others by how far they break them. */
    public static final Comparator<Solution> BEST_FIRST = Comparator.<Solution>comparingDouble(
                    found -> Math.max(1, found.limitPeak))
            .thenComparingDouble(Solution::peak);

    private final double[] x;
    private final double peak;
    private final double limitPeak;
    private final double lower;
    private final boolean converged;

    Solution(double[] x, double peak, double limitPeak, double lower, boolean converged) {
        this.limitPeak = limitPeak;
        this.x = x;
        this.peak = peak;
        this.lower = lower;
        this.converged = converged;
    }

    /** The member of the structure, within the gain limit. */
    public double[] x() {
        return x.clone();
    }

    /** Its highest gain that a frequency search found. */
    public double peak() {
        return peak;
    }

    /** The highest share of its bound that a limit reaches; 0 without limits. */
    public double limitPeak() {
        return limitPeak;
    }

    public boolean meetsLimits() {
        return limitPeak <= 1;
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
