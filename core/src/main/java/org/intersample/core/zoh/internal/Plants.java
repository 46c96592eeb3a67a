package org.intersample.core.zoh.internal;

import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.ZeroPoleGain;

/** Checks on a plant whose zeros or inverse are wanted. */
public final class Plants {
    private Plants() {}

    /** Refuses an ideal derivative and an order past {@link Limits#degree}. */
    public static void requireUsable(ContinuousModel plant) {
        if (!plant.isProper()) {
            throw new BadInputException(
                    "plant",
                    "the plant has more zeros than poles, so a held input drives it to infinity; add a lag 1/(Ts+1), with T a fraction of the period");
        }
        if (plant.order() > Limits.degree()) {
            throw new BadInputException(
                    "plant",
                    "the plant has " + plant.order() + " states, past the limit of " + Limits.degree()
                            + " for sampling zeros and inversion; reduce it first");
        }
    }

    /** The roots of a scalar plant, with those that only rounding keeps off the imaginary axis or the origin put there. */
    public static ZeroPoleGain roots(ContinuousModel plant) {
        requireUsable(plant);
        if (!plant.isScalar()) {
            throw new BadInputException(
                    "plant",
                    "the plant is " + plant.d().shape()
                            + ", but this needs one input and one output; give one channel of it");
        }
        ZeroPoleGain roots = plant.zeroPoleGain();
        if (roots.gain() == 0) {
            throw new BadInputException(
                    "plant", "the plant is zero: its input does not reach its output; give it a gain other than 0");
        }
        double scale = Eigenvalues.largestModulus(roots.poles());
        return new ZeroPoleGain(snapped(roots.zeros(), scale), snapped(roots.poles(), scale), roots.gain());
    }

    /** Puts roots on the imaginary axis or the origin where only rounding keeps them off. The scale is that of the poles. */
    public static List<Complex> snapped(List<Complex> roots, double scale) {
        return roots.stream()
                .map(root -> root.abs() <= 1e-14 * scale
                        ? Complex.ZERO
                        : Math.abs(root.re()) <= 1e-12 * root.abs() ? new Complex(0, root.im()) : root)
                .toList();
    }

    /** How long after a sample, in periods, the plant without its dead time shows what the sampler reads. */
    public static double offset(ContinuousModel plant, double period) {
        double remainder =
                SampleDelay.of(plant.delay(), Checks.positive("period", period)).remainder();
        return remainder == 0 ? 0 : 1 - remainder / period;
    }
}
