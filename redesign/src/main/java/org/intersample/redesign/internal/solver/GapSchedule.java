package org.intersample.redesign.internal.solver;

/** The policy on the duality gap: how fast it narrows, and when it is narrow enough. */
record GapSchedule(DesignProblem problem, double tolerance) {
    /** The factors by which a stage narrows the gap, after a full centring and after one that stopped short. */
    private static final double BOLD_NARROWING = 10;

    private static final double CAUTIOUS_NARROWING = 3;
    /** The gap is narrowed only as fast as the grid can follow: to no less than this share of what the grid missed. */
    private static final double SHARE_OF_EXCESS = 0.3;
    /** The last gap is this share of the tolerance, which leaves the rest for what the grid misses. */
    private static final double SHARE_OF_TOLERANCE = 0.7;
    /** A convex centring that fails at this share of the tolerance has met the limit of precision. */
    private static final double PRECISION_REACHED = 0.01;
    /** A rough search gives away no more than this in its limits. */
    private static final double COARSEST_LIMIT_TOLERANCE = 0.03;

    /** The limits are aimed at from just below, so that the peaks between the points meet them too. */
    double limitFloor() {
        return 1 - SHARE_OF_EXCESS * Math.min(tolerance, COARSEST_LIMIT_TOLERANCE);
    }

    /** Whether the objective is within the tolerance: of the lower bound where one is proven, and else by the gap. */
    boolean isAccurate(Stage stage, double lower) {
        double missed =
                problem.isConvex() && problem.limits().isEmpty() ? stage.peak() - lower : stage.gap() + stage.excess();
        return missed <= tolerance * stage.peak();
    }

    boolean isOutOfPrecision(Stage stage) {
        return !stage.centred() && problem.isConvex() && stage.gap() < PRECISION_REACHED * tolerance * stage.peak();
    }

    /** The gap of the next stage. It waits while the price of the limits rises. */
    double next(Stage stage, boolean underpriced) {
        double narrowing = stage.centred() || problem.isConvex() ? BOLD_NARROWING : CAUTIOUS_NARROWING;
        double cost = stage.peak() + stage.price() * Math.max(0, stage.reached().limitPeak() - 1);
        double least = Math.max(
                SHARE_OF_EXCESS * (stage.excess() + stage.price() * stage.limitExcess()),
                SHARE_OF_TOLERANCE * tolerance * stage.peak());
        return Math.max(Math.min(cost, underpriced ? stage.gap() : stage.gap() / narrowing), least);
    }
}
