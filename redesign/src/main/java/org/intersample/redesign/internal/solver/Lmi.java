package org.intersample.redesign.internal.solver;

import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.redesign.internal.objective.ReducedBlocks;
import org.intersample.redesign.internal.structure.ComplexRows;

/**
 * The constraint σ̄(E) < γ at one frequency, from its {@link ReducedBlocks}. In [γI, E; E*, γI] ≻ 0, eliminate the rows of D, with
 * dᵢ = 1/(γ² − σᵢ²). What is left is
 *
 * <pre>M = [γ(I − Σρρ*d), e + K′ + Σρκ*d; (…)*, γI − (c*c + Σκκ*d)/γ] ≻ 0.</pre>
 *
 * M is concave in γ, and −log det M with one term −log(γ − max σ) is a self-concordant barrier (Nesterov and Nemirovskii, Interior-Point Polynomial Algorithms in Convex Programming, section 5.1).
 */
abstract sealed class Lmi permits DiskLmi, MatrixLmi {
    /** σ̄(D), which γ must exceed. */
    final double fixedGain;

    Lmi(double fixedGain) {
        this.fixedGain = fixedGain;
    }

    static Lmi of(ReducedBlocks parts) {
        return parts.e().rows() == 1 && parts.e().columns() == 1 ? new DiskLmi(parts) : new MatrixLmi(parts);
    }

    /** The constraint σ̄(K) < γ. */
    static Lmi onGain(int outputs, int inputs) {
        ComplexMatrix zero = ComplexMatrix.of(Matrix.zeros(outputs, inputs));
        return of(ReducedBlocks.of(new FiniteLifting.Blocks(
                zero,
                ComplexMatrix.of(Matrix.identity(outputs)),
                ComplexMatrix.of(Matrix.identity(inputs)),
                zero.adjoint())));
    }

    /** det M/γ^size at the point's K; not positive, or NaN, if the constraint is broken. */
    abstract double slack(double level, ComplexRows k, int point);

    /** Adds the derivatives of −log det M at the point. */
    abstract void differentiate(double level, ComplexRows k, int point, Derivatives into);

    /** det(I − K·G₂₂). */
    abstract Complex loopDeterminant(ComplexRows k, int point);
}
