package org.intersample.lifting.internal;

import java.util.function.DoubleFunction;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;

/** Nyquist's criterion, on return differences. */
public final class Nyquist {
    private static final int MAX_HALVINGS = 40;

    private Nyquist() {}

    /** The determinant of a return difference, as the product of its pivots. */
    public static Complex determinant(ComplexMatrix returnDifference) {
        ComplexMatrix rest = returnDifference;
        Complex product = rest.get(0, 0);
        for (int n = rest.rows(); n > 1; n--) {
            rest = rest.block(1, n, 1, n)
                    .minus(rest.block(1, n, 0, 1)
                            .times(rest.block(0, 1, 1, n))
                            .times(Complex.ONE.dividedBy(rest.get(0, 0))));
            product = product.times(rest.get(0, 0));
        }
        return product;
    }

    /**
     * Nyquist's criterion for a loop with the open-loop poles of a stable one: it is stable too if the ratio of their
     * determinants does not wind about 0. The grid must resolve the stable loop's poles.
     */
    public static boolean keepsStability(DoubleFunction<Complex> ratio, double[] grid) {
        Complex before = ratio.apply(grid[0]);
        double phase = before.arg();
        if (!(before.re() > 0)) {
            return false;
        }
        for (int i = 1; i < grid.length; i++) {
            Complex after = ratio.apply(grid[i]);
            phase += turn(ratio, grid[i - 1], before, grid[i], after, MAX_HALVINGS);
            before = after;
        }
        return Math.abs(phase) < Math.PI / 2;
    }

    private static double turn(
            DoubleFunction<Complex> ratio, double from, Complex first, double to, Complex last, int halvings) {
        double change = last.dividedBy(first).arg();
        if (!(Math.abs(change) > 0.8) || halvings == 0) {
            return change;
        }
        double middle = (from + to) / 2;
        Complex between = ratio.apply(middle);
        return turn(ratio, from, first, middle, between, halvings - 1)
                + turn(ratio, middle, between, to, last, halvings - 1);
    }
}
