package org.intersample.redesign.internal;

import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Orthonormal;
import org.intersample.lifting.internal.FiniteLifting;

/**
 * The constraint σ̄(E) < γ at one frequency, reduced to the size of K.
 *
 * <p>Turn E's rows and columns so that the controller enters one corner only: E = [e + K′, r; c, D]. In
 * [γI, E; E*, γI] ≻ 0, eliminate the rows of D through the eigenvectors vᵢ of D*D, with dᵢ = 1/(γ² − σᵢ²). What is left is
 *
 * <pre>M = [γ(I − Σρρ*d), e + K′ + Σρκ*d; (…)*, γI − (c*c + Σκκ*d)/γ] ≻ 0,   ρ = r·v,  κ = c*D·v.</pre>
 *
 * M is concave in γ, and −log det M with one term −log(γ − max σ) is a self-concordant barrier (Nesterov and Nemirovskii, Interior-Point Polynomial Algorithms in Convex Programming, section 5.1).
 */
abstract sealed class Lmi permits DiskLmi, MatrixLmi {
    /** σ̄(D), which γ must exceed. */
    final double pole;

    Lmi(double pole) {
        this.pole = pole;
    }

    /** The parts of M, with K′ = left·K(I − G₂₂K)⁻¹·right. The columns of rho and kappa belong to the squares σᵢ². */
    record Parts(
            ComplexMatrix e,
            ComplexMatrix left,
            ComplexMatrix right,
            ComplexMatrix g22,
            ComplexMatrix cc,
            ComplexMatrix rho,
            ComplexMatrix kappa,
            List<Double> squares) {
        double pole() {
            return Math.sqrt(squares.stream().reduce(0.0, Math::max));
        }
    }

    static Lmi of(FiniteLifting.Blocks blocks) {
        ComplexMatrix produced = Orthonormal.columns(blocks.g12());
        ComplexMatrix seen = Orthonormal.columns(blocks.g21().adjoint());
        ComplexMatrix top = produced.adjoint().times(blocks.g11());
        ComplexMatrix bottom = blocks.g11().minus(produced.times(top));
        ComplexMatrix e = top.times(seen);
        ComplexMatrix c = bottom.times(seen);
        ComplexMatrix d = bottom.minus(c.times(seen.adjoint()));
        RightSingularVectors svd = RightSingularVectors.of(d);
        Parts parts = new Parts(
                e,
                produced.adjoint().times(blocks.g12()),
                blocks.g21().times(seen),
                blocks.g22(),
                c.adjoint().times(c),
                top.minus(e.times(seen.adjoint())).times(svd.vectors()),
                c.adjoint().times(d).times(svd.vectors()),
                svd.squares());
        return e.rows() == 1 && e.columns() == 1 ? new DiskLmi(parts) : new MatrixLmi(parts);
    }

    /** The constraint σ̄(K) < γ. */
    static Lmi onGain(int outputs, int inputs) {
        ComplexMatrix zero = ComplexMatrix.of(Matrix.zeros(outputs, inputs));
        return of(new FiniteLifting.Blocks(
                zero,
                ComplexMatrix.of(Matrix.identity(outputs)),
                ComplexMatrix.of(Matrix.identity(inputs)),
                zero.adjoint()));
    }

    /** det M/γ^size at the point's K; not positive, or NaN, if the constraint is broken. */
    abstract double slack(double level, Field k, int point);

    /** Writes the derivatives of −log det M at the point. */
    abstract void differentiate(double level, Field k, int point, Derivatives into);

    /** det(I − K·G₂₂). */
    abstract Complex loopDeterminant(Field k, int point);
}
