package org.intersample.redesign.internal.objective;

import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.FiniteLifting;

/**
 * All four transfer functions of a discrete loop, so every pole of the loop shows in it. Lowering it pushes the poles away from the circle.
 *
 * <pre>
 * n ──────────────▶○─┬─▶ y ──────▶ z₁
 *                  ▲ └─▶ K ─┬─ u ─▶ 1/k ─▶ z₂
 * d ─▶ k ─▶○─▶ path┘        │
 *          ▲────────────────┘
 * </pre>
 */
public final class FourBlock {
    private FourBlock() {}

    /** On path(radius·z), with k the controller's typical gain, which makes the blocks alike in size. */
    public static Objective dilated(Realization path, double typicalGain, double radius) {
        Realization scaled =
                new Realization(path.a().times(1 / radius), path.b().times(1 / radius), path.c(), path.d());
        Resolvent resolvent = Resolvent.discrete(scaled);
        int m = path.inputs();
        int l = path.outputs();
        Matrix all = Matrix.identity(l + m);
        ComplexMatrix first = ComplexMatrix.of(all.columns(0, l));
        ComplexMatrix second = ComplexMatrix.of(all.columns(l, l + m));
        return new Objective(
                angle -> {
                    ComplexMatrix p = Angles.offPoles(angle, at -> resolvent.at(Resolvent.onCircle(at)));
                    ComplexMatrix measured =
                            first.adjoint().plus(p.times(second.adjoint()).times(Complex.real(typicalGain)));
                    return new FiniteLifting.Blocks(
                            first.times(measured),
                            first.times(p).plus(second.times(Complex.real(1 / typicalGain))),
                            measured,
                            p);
                },
                Objective.around(Eigenvalues.of(scaled.a())),
                scaled);
    }
}
