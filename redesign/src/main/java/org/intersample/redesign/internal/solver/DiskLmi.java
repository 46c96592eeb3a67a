package org.intersample.redesign.internal.solver;

import java.util.stream.DoubleStream;
import org.intersample.core.linalg.Complex;
import org.intersample.redesign.internal.objective.ReducedBlocks;
import org.intersample.redesign.internal.structure.ComplexRows;

/** The LMI for one input and one output: M = [a, n; conj(n), b], so K′ must lie in a disk of radius √(ab). It allocates nothing. */
final class DiskLmi extends Lmi {
    private final Complex e;
    private final Complex scale;
    private final Complex g22;
    private final double cc;
    /** For each singular value of D: σ², |ρ|², |κ|², and the real and imaginary parts of ρ·conj(κ). */
    private final double[] terms;

    DiskLmi(ReducedBlocks parts) {
        super(parts.fixedGain());
        e = parts.e().get(0, 0);
        scale = parts.left().times(parts.right()).get(0, 0);
        g22 = parts.g22().get(0, 0);
        cc = parts.cc().re(0, 0);
        DoubleStream.Builder kept = DoubleStream.builder();
        for (int i = 0; i < parts.squares().size(); i++) {
            Complex rho = parts.rho().get(0, i);
            Complex kappa = parts.kappa().get(0, i);
            Complex both = rho.times(kappa.conjugate());
            if (rho.re() != 0 || rho.im() != 0 || kappa.re() != 0 || kappa.im() != 0) {
                kept.add(parts.squares().get(i))
                        .add(rho.times(rho.conjugate()).re())
                        .add(kappa.times(kappa.conjugate()).re())
                        .add(both.re())
                        .add(both.im());
            }
        }
        terms = kept.build().toArray();
    }

    @Override
    Complex loopDeterminant(ComplexRows k, int point) {
        return Complex.ONE.minus(new Complex(k.re[0][point], k.im[0][point]).times(g22));
    }

    /** 1/(1 − K·G₂₂). */
    private Complex sensitivity(ComplexRows k, int point) {
        Complex loop = loopDeterminant(k, point);
        return loop.conjugate().times(1 / (loop.re() * loop.re() + loop.im() * loop.im()));
    }

    @Override
    double slack(double level, ComplexRows k, int point) {
        Complex n = new Complex(k.re[0][point], k.im[0][point])
                .times(sensitivity(k, point))
                .times(scale)
                .plus(e);
        double square = level * level;
        double rows = 0;
        double columns = cc;
        double re = n.re();
        double im = n.im();
        for (int i = 0; i < terms.length; i += 5) {
            double d = 1 / (square - terms[i]);
            rows += terms[i + 1] * d;
            columns += terms[i + 2] * d;
            re += terms[i + 3] * d;
            im += terms[i + 4] * d;
        }
        return rows < 1 ? ((1 - rows) * (square - columns) - re * re - im * im) / square : 0;
    }

    @Override
    void differentiate(double level, ComplexRows k, int point, Derivatives into) {
        // The sums Σ·d of rows, columns and the corner, with first (1) and second (2) derivatives in γ.
        double square = level * level;
        double r = 0;
        double r1 = 0;
        double r2 = 0;
        double c = cc;
        double c1 = 0;
        double c2 = 0;
        double x = 0;
        double x1 = 0;
        double x2 = 0;
        double y = 0;
        double y1 = 0;
        double y2 = 0;
        for (int i = 0; i < terms.length; i += 5) {
            double d = 1 / (square - terms[i]);
            double d1 = -2 * level * d * d;
            double d2 = (8 * square * d - 2) * d * d;
            r += terms[i + 1] * d;
            r1 += terms[i + 1] * d1;
            r2 += terms[i + 1] * d2;
            c += terms[i + 2] * d;
            c1 += terms[i + 2] * d1;
            c2 += terms[i + 2] * d2;
            x += terms[i + 3] * d;
            x1 += terms[i + 3] * d1;
            x2 += terms[i + 3] * d2;
            y += terms[i + 4] * d;
            y1 += terms[i + 4] * d1;
            y2 += terms[i + 4] * d2;
        }
        double a = level * (1 - r);
        double a1 = 1 - r - level * r1;
        double a2 = -2 * r1 - level * r2;
        double b = level - c / level;
        double b1 = 1 - c1 / level + c / square;
        double b2 = -c2 / level + 2 * c1 / square - 2 * c / (square * level);
        Complex sensitivity = sensitivity(k, point);
        Complex n = new Complex(k.re[0][point], k.im[0][point])
                .times(sensitivity)
                .times(scale)
                .plus(e)
                .plus(new Complex(x, y));
        double inverse = 1 / (a * b - n.re() * n.re() - n.im() * n.im());
        // φ = −log Δ with Δ = ab − |n|², and dn = gain·k.
        double rate = (a1 * b + a * b1 - 2 * (n.re() * x1 + n.im() * y1)) * inverse;
        into.slope[point] += -rate;
        into.curvature[point] += rate * rate
                - (a2 * b + 2 * a1 * b1 + a * b2 - 2 * (x1 * x1 + y1 * y1 + n.re() * x2 + n.im() * y2)) * inverse;
        Complex gain = scale.times(sensitivity).times(sensitivity);
        Complex half = n.conjugate().times(gain).times(inverse);
        Complex mixed = new Complex(x1, -y1).times(gain).times(inverse).minus(half.times(rate));
        Complex hankel = half.times(half.plus(g22.times(sensitivity).times(into.full ? 2 : 0)));
        into.gradient.add(0, point, 2 * half.re(), 2 * half.im());
        into.mixed.add(0, point, 2 * mixed.re(), 2 * mixed.im());
        into.toeplitz.add(0, point, 2 * a * b * inverse * inverse * (gain.re() * gain.re() + gain.im() * gain.im()), 0);
        into.hankel.add(0, point, 2 * hankel.re(), 2 * hankel.im());
    }
}
