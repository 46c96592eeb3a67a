package org.intersample.redesign.internal;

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
    final Field gradient;
    final Field mixed;
    final Field toeplitz;
    final Field hankel;
    /** Whether the curvature of K(I − G₂₂K)⁻¹ counts. Without it the Hessian is the semidefinite one of Gauss and Newton. */
    final boolean full;

    Derivatives(int entries, int points, boolean full) {
        this.full = full;
        slope = new double[points];
        curvature = new double[points];
        gradient = new Field(entries, points);
        mixed = new Field(entries, points);
        toeplitz = new Field(entries * entries, points);
        hankel = new Field(entries * entries, points);
    }
}
