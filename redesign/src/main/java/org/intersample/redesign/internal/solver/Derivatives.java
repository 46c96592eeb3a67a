package org.intersample.redesign.internal.solver;

import org.intersample.redesign.internal.structure.ComplexRows;

/**
 * A barrier's derivatives at each grid point, in the level γ and in the changes k of K's entries:
 *
 * <pre>
 * dφ  = slope·dγ + Re Σ gradient_e·k_e
 * d²φ = curvature·dγ² + 2dγ·Re Σ mixed_e·k_e + Re Σ (toeplitz_ef·conj(k_e)·k_f + hankel_ef·k_e·k_f)
 * </pre>
 */
final class Derivatives {
    final double[] slope;
    final double[] curvature;
    final ComplexRows gradient;
    final ComplexRows mixed;
    final ComplexRows toeplitz;
    final ComplexRows hankel;
    /** Whether the curvature of K(I − G₂₂K)⁻¹ counts. Without it the Hessian is the semidefinite one of Gauss and Newton. */
    final boolean full;

    Derivatives(int entries, int points, boolean full) {
        this(
                new ComplexRows(entries, points),
                new ComplexRows(entries * entries, points),
                new ComplexRows(entries * entries, points),
                full);
    }

    private Derivatives(ComplexRows gradient, ComplexRows toeplitz, ComplexRows hankel, boolean full) {
        int points = gradient.re[0].length;
        this.gradient = gradient;
        this.toeplitz = toeplitz;
        this.hankel = hankel;
        this.full = full;
        slope = new double[points];
        curvature = new double[points];
        mixed = new ComplexRows(gradient.re.length, points);
    }

    /** For constraints with a level of their own, whose derivatives in K add to these. */
    Derivatives forAnotherLevel() {
        return new Derivatives(gradient, toeplitz, hankel, full);
    }
}
