package org.intersample.lifting.internal;

import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.internal.Orthonormal;

/**
 * A lower bound on the norm that any controller, causal or not, can reach: at each frequency the part of G₁₁ that the hold
 * cannot produce or the sampler cannot see stays in the loop (Parrott, J. Funct. Anal. 30(3), 1978).
 */
public final class ParrottBound {
    private ParrottBound() {}

    public static double of(FiniteLifting lifting) {

        return Angles.peaks(Angles.grid(lifting.plant().sampledPoles(), 32), angle -> at(lifting.blocks(angle)))
                .get(0)
                .value();
    }

    /** The bound at one frequency. */
    public static double at(FiniteLifting.Blocks blocks) {
        ComplexMatrix g = blocks.g11();
        ComplexMatrix produced = Orthonormal.columns(blocks.g12());
        ComplexMatrix seen = Orthonormal.columns(blocks.g21().adjoint());
        double left = g.minus(produced.times(produced.adjoint().times(g))).norm2();
        double right = g.minus(g.times(seen).times(seen.adjoint())).norm2();
        // Near a pole of G₁₁ the remainder may be mere rounding.
        double floor = Math.max(left, right) - 1e-11 * g.norm2();
        return floor > 0 ? floor : 0;
    }
}
