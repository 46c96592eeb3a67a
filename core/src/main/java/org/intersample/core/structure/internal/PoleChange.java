package org.intersample.core.structure.internal;

import java.util.List;
import org.intersample.core.linalg.Complex;

/** The worst that rounding does to the poles of a controller. */
public enum PoleChange {
    NONE,
    /** The outermost pole's distance from the unit circle changes notably. */
    MOVED,
    RESONATOR_LOST,
    INTEGRATOR_LOST,
    /** Every pole other than an integrator's decayed, and now one does not. */
    UNSTABLE;

    /** A smaller change of a decay rate is far within the tolerance of any analog design. */
    private static final double NOTABLE_DECAY_CHANGE = 0.01;

    public static PoleChange between(List<Complex> designed, List<Complex> rounded) {
        List<Complex> before = Poles.withoutIntegrators(designed);
        List<Complex> after = Poles.withoutIntegrators(rounded);
        int gained = (rounded.size() - after.size()) - (designed.size() - before.size());
        if (gained < 0) {
            return INTEGRATOR_LOST;
        }
        if (before.stream().allMatch(Poles::decays) && (gained > 0 || Poles.margin(after) <= 0)) {
            return UNSTABLE;
        }
        if (after.stream().filter(Poles::onCircle).count()
                < before.stream().filter(Poles::onCircle).count()) {
            return RESONATOR_LOST;
        }
        return Math.abs(Poles.margin(after) - Poles.margin(before))
                        > NOTABLE_DECAY_CHANGE * Math.abs(Poles.margin(before)) + Poles.ON_CIRCLE
                ? MOVED
                : NONE;
    }
}
