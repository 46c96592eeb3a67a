package org.intersample.redesign.internal.objective;

import java.util.Collections;
import java.util.List;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Orthonormal;
import org.intersample.core.linalg.internal.RightSingularVectors;
import org.intersample.lifting.internal.FiniteLifting;

/**
 * An objective at one frequency, reduced to the size of K. Turning the rows and columns of E so that the controller enters one corner only gives
 *
 * <pre>
 * E = [e + K′  r]      K′ = left·K(I − G₂₂K)⁻¹·right,
 *     [c       D]      ρ = r·v and κ = c*·D·v for each eigenvector v of D*D.
 * </pre>
 *
 * @param cc c*·c
 * @param squares the eigenvalues of D*D, to which the columns of rho and kappa belong
 */
public record ReducedBlocks(
        ComplexMatrix e,
        ComplexMatrix left,
        ComplexMatrix right,
        ComplexMatrix g22,
        ComplexMatrix cc,
        ComplexMatrix rho,
        ComplexMatrix kappa,
        List<Double> squares) {
    public static ReducedBlocks of(FiniteLifting.Blocks blocks) {
        ComplexMatrix produced = Orthonormal.columns(blocks.g12());
        ComplexMatrix seen = Orthonormal.columns(blocks.g21().adjoint());
        ComplexMatrix top = produced.adjoint().times(blocks.g11());
        ComplexMatrix bottom = blocks.g11().minus(produced.times(top));
        ComplexMatrix e = top.times(seen);
        ComplexMatrix c = bottom.times(seen);
        ComplexMatrix left = produced.adjoint().times(blocks.g12());
        ComplexMatrix right = blocks.g21().times(seen);
        if (blocks.g11().columns() == 1 && seen.norm2() > 0) {
            // The sampler sees the only input, so there is neither r nor D.
            return new ReducedBlocks(
                    e,
                    left,
                    right,
                    blocks.g22(),
                    c.adjoint().times(c),
                    e.block(0, e.rows(), 0, 0),
                    right.block(0, right.rows(), 0, 0),
                    List.of());
        }
        ComplexMatrix d = bottom.minus(c.times(seen.adjoint()));
        int m = e.rows();
        int size = m + e.columns();
        Matrix places = Matrix.identity(size);
        // [r; c*·D]
        ComplexMatrix rows = ComplexMatrix.of(places.columns(0, m))
                .times(top.minus(e.times(seen.adjoint())))
                .plus(ComplexMatrix.of(places.columns(m, size))
                        .times(c.adjoint().times(d)));
        RightSingularVectors svd = RightSingularVectors.of(d, rows);
        return new ReducedBlocks(
                e,
                left,
                right,
                blocks.g22(),
                c.adjoint().times(c),
                svd.turned().block(0, m, 0, d.columns()),
                svd.turned().block(m, size, 0, d.columns()),
                svd.squares());
    }

    /** σ̄(D), below which no controller brings σ̄(E). */
    public double fixedGain() {
        return squares.isEmpty() ? 0 : Math.sqrt(Collections.max(squares));
    }
}
