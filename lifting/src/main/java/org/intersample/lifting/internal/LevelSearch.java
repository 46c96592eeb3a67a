package org.intersample.lifting.internal;

import java.util.function.DoublePredicate;
import org.intersample.core.Bounds;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;

/** Finds the level from which a test holds. */
public final class LevelSearch {
    private static final int MAX_WIDENINGS = 30;

    private LevelSearch() {}

    /** From a lower bound: widens the gap eightfold until the test holds, then bisects it to the relative tolerance. */
    public static Bounds above(double lower, double tolerance, DoublePredicate holds) {
        Bounds wide = widened(lower, tolerance, holds);
        return bisect(wide.lower(), wide.upper(), tolerance, holds);
    }

    /**
     * The same without the bisection.
     *
     * @throws NoSolutionException if the test holds at no level within the limit of widenings
     */
    public static Bounds widened(double lower, double tolerance, DoublePredicate holds) {
        if (lower == 0) {
            return new Bounds(0, 0);
        }
        double failed = lower;
        double gap = tolerance;
        for (int k = 0; k < MAX_WIDENINGS; k++, gap *= 8) {
            double level = lower * (1 + gap);
            if (holds.test(level)) {
                return new Bounds(failed, level);
            }
            failed = level;
        }
        throw new NoSolutionException("no upper bound on the norm could be proven in " + MAX_WIDENINGS
                + " steps: the loop is too near instability for double precision");
    }

    /** Narrows a bracket whose upper end passes the test. Each step halves its logarithm. */
    public static Bounds bisect(double failed, double passed, double tolerance, DoublePredicate holds) {
        double low = failed;
        double high = passed;
        while (high > low * (1 + 1.001 * tolerance)) {
            Checks.notInterrupted();
            double middle = Math.sqrt(low) * Math.sqrt(high);
            if (holds.test(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return new Bounds(low, high);
    }
}
