package org.intersample.redesign.internal.structure;

import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.jspecify.annotations.Nullable;

/**
 * What a design on the exact error takes over from the analog controller, as hold models.
 *
 * @param adjustable poles that stay while their residues may change
 * @param fixed poles that stay with their residues
 * @param dcGain the gain to keep at z = 1, if any
 */
public record KeptParts(
        Realization adjustable, Realization fixed, @Nullable Matrix dcGain) {
    /** The poles that an FIR filter cannot have. With {@code keepDcGain}, the integrators keep their gains or, if there are none, K keeps its DC gain. */
    public static KeptParts forFir(AnalogParts parts, boolean keepDcGain, double period) {
        return keepDcGain
                ? withDcGain(parts, parts.resonators().plus(parts.unstable()), period)
                : new KeptParts(AnalogParts.held(parts.notStable(), period), none(parts), null);
    }

    /** For a design with free poles: nothing or, with {@code keepDcGain}, every pole on the imaginary axis, and the gain as for an FIR filter. */
    public static KeptParts forFreePoles(AnalogParts parts, boolean keepDcGain, double period) {
        return keepDcGain
                ? withDcGain(parts, parts.resonators(), period)
                : new KeptParts(none(parts), none(parts), null);
    }

    private static KeptParts withDcGain(AnalogParts parts, Realization adjustable, double period) {
        return new KeptParts(
                AnalogParts.held(adjustable, period),
                AnalogParts.held(parts.integrators(), period),
                parts.integrators().order() > 0
                        ? null
                        : parts.notStable().plus(parts.stable()).at(0));
    }

    private static Realization none(AnalogParts parts) {
        return Realization.gain(parts.notStable().d());
    }

    /** With further poles whose residues may change. */
    public KeptParts with(Realization more) {
        return new KeptParts(more.plus(adjustable), fixed, dcGain);
    }

    public int order() {
        return adjustable.order() + fixed.order();
    }

    public List<Complex> poles() {
        return Eigenvalues.of(adjustable.plus(fixed).a());
    }
}
