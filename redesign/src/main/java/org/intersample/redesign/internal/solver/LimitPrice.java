package org.intersample.redesign.internal.solver;

/** The policy on limits, which are elastic: their excess has a price, which rises while they stay broken. */
final class LimitPrice {
    /** The price of the limits over the objective: at first, at most, and its rise after a stage that leaves them broken. */
    private static final double FIRST = 5;

    private static final double MOST = 300;
    private static final double RISE = 4;

    private double ratio;

    LimitPrice(DesignProblem problem) {
        this.ratio = problem.limits().isEmpty() ? 0 : FIRST;
    }

    /** The price as a multiple of the objective; 0 without limits. */
    double ratio() {
        return ratio;
    }

    /** Whether the centre pays more than the gap to break the limits, and the price can still rise. */
    boolean isTooLow(Stage stage) {
        return stage.limitLevel() > 1 && stage.price() * (stage.limitLevel() - 1) > stage.gap() && ratio < MOST;
    }

    /** Whether the limits are met, or stay broken at the highest price with no peak that the grid misses. */
    boolean isSettled(Stage stage, double tolerance) {
        return stage.reached().meetsLimits()
                || (ratio >= MOST
                        && stage.limitExcess() < tolerance * stage.reached().limitPeak()
                        && stage.limitLevel() > 1);
    }

    /** Raises the price if it is too low, or if only the limits keep an accurate stage from being the last. */
    void update(Stage stage, boolean accurate) {
        if (isTooLow(stage)
                || (!stage.reached().meetsLimits() && stage.limitExcess() == 0 && accurate && ratio < MOST)) {
            ratio *= RISE;
        }
    }
}
