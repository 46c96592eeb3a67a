package org.intersample.redesign.internal.solver;

import java.util.function.IntFunction;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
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

    /** The Hessian applied to a change k of each entry at each point: conj(toeplitz·k) + hankel·k. */
    ComplexRows weighted(IntFunction<double[]> changeRe, IntFunction<double[]> changeIm) {
        int entries = gradient.re.length;
        ComplexRows w = new ComplexRows(entries, slope.length);
        for (int pair = 0; pair < entries * entries; pair++) {
            double[] re = changeRe.apply(pair % entries);
            double[] im = changeIm.apply(pair % entries);
            double[] toeplitzRe = toeplitz.re[pair];
            double[] toeplitzIm = toeplitz.im[pair];
            double[] hankelRe = hankel.re[pair];
            double[] hankelIm = hankel.im[pair];
            double[] sumRe = w.re[pair / entries];
            double[] sumIm = w.im[pair / entries];
            for (int p = 0; p < re.length; p++) {
                sumRe[p] += (toeplitzRe[p] + hankelRe[p]) * re[p] - (toeplitzIm[p] + hankelIm[p]) * im[p];
                sumIm[p] += (hankelRe[p] - toeplitzRe[p]) * im[p] + (hankelIm[p] - toeplitzIm[p]) * re[p];
            }
        }
        return w;
    }

    /** Adds (Re tr(weight·k))² at one point to d²φ. */
    void addSquare(ComplexMatrix weight, int point) {
        int inputs = weight.rows();
        int entries = gradient.re.length;
        for (int e = 0; e < entries; e++) {
            for (int f = 0; f < entries; f++) {
                Complex first = weight.get(e % inputs, e / inputs);
                Complex half = weight.get(f % inputs, f / inputs).times(0.5);
                Complex cross = first.conjugate().times(half);
                Complex plain = first.times(half);
                toeplitz.add(e * entries + f, point, cross.re(), cross.im());
                hankel.add(e * entries + f, point, plain.re(), plain.im());
            }
        }
    }
}
