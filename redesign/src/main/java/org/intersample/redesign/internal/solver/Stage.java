package org.intersample.redesign.internal.solver;

/**
 * What one centring and the exchange after it found.
 *
 * @param reached the member with its true peaks
 * @param level the bound that the objectives kept on the grid
 * @param limitLevel the same for the limits
 * @param gap the duality gap at the centre
 * @param price that of the limits' level, in units of the objective
 * @param centred false if the centring stopped short
 */
record Stage(Solution reached, double level, double limitLevel, double gap, double price, boolean centred) {
    double peak() {
        return reached.peak();
    }

    /** What the grid missed of the objectives. */
    double excess() {
        return Math.max(0, reached.peak() - level);
    }

    /** What it missed of the limits. */
    double limitExcess() {
        return Math.max(0, reached.limitPeak() - limitLevel);
    }
}
