package org.intersample.core.zoh;

import java.util.Locale;
import org.intersample.core.linalg.Complex;
import org.intersample.core.zoh.internal.HoldRoots;

/**
 * A zero of a zero-order-hold model.
 *
 * @param minusOne the zero minus one, which keeps the digits of a zero near 1
 * @param limit where it tends as the period h shrinks: 1 for an intrinsic zero, else a root of the Euler–Frobenius polynomial
 * @param slope the coefficient in zero = limit + slope·h + O(h²); for an intrinsic zero, the plant's own zero
 */
public record SampledZero(Complex minusOne, Kind kind, Complex limit, Complex slope) {
    /** Where a zero comes from. */
    public enum Kind {
        /** It follows a zero γ of the plant, near e^{γh}. */
        INTRINSIC,
        /** Sampling made it. */
        DISCRETIZATION;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Complex value() {
        return minusOne.plus(Complex.ONE);
    }

    /** limit + slope·period. */
    public Complex firstOrder(double period) {
        return limit.plus(slope.times(period));
    }

    /** Whether it lies outside the unit circle by more than rounding. */
    public boolean isOutside() {
        return HoldRoots.growth(minusOne) > 0;
    }

    /** Whether it lies on the unit circle to within rounding. */
    public boolean isOnCircle() {
        return HoldRoots.growth(minusOne) == 0;
    }
}
