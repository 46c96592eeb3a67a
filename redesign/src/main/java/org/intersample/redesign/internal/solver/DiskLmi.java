package org.intersample.redesign.internal.solver;

import java.util.Arrays;
import org.intersample.core.linalg.Complex;
import org.intersample.redesign.internal.objective.ReducedBlocks;
import org.intersample.redesign.internal.structure.ComplexRows;

/** The LMI for one input and one output: M = [a, n; conj(n), b], so K′ must lie in a disk of radius √(ab). */
final class DiskLmi extends Lmi {
    private static final double GAIN_TOLERANCE = 1e-10;
    /** Halving alone would do in this many steps, and what is left is an upper bound. */
    private static final int MOST_GAIN_STEPS = 60;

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
        double[] kept = new double[5 * parts.squares().size()];
        int count = 0;
        for (int i = 0; i < parts.squares().size(); i++) {
            Complex rho = parts.rho().get(0, i);
            Complex kappa = parts.kappa().get(0, i);
            Complex both = rho.times(kappa.conjugate());
            if (rho.re() != 0 || rho.im() != 0 || kappa.re() != 0 || kappa.im() != 0) {
                kept[count++] = parts.squares().get(i);
                kept[count++] = rho.re() * rho.re() + rho.im() * rho.im();
                kept[count++] = kappa.re() * kappa.re() + kappa.im() * kappa.im();
                kept[count++] = both.re();
                kept[count++] = both.im();
            }
        }
        terms = Arrays.copyOf(kept, count);
    }

    @Override
    Complex loopDeterminant(ComplexRows k, int point) {
        return Complex.ONE.minus(new Complex(k.re[0][point], k.im[0][point]).times(g22));
    }

    /** 1/(1 − K·G₂₂). */
    private Complex sensitivity(ComplexRows k, int point) {
        double re = 1 - (k.re[0][point] * g22.re() - k.im[0][point] * g22.im());
        double im = k.re[0][point] * g22.im() + k.im[0][point] * g22.re();
        double inverse = 1 / (re * re + im * im);
        return new Complex(re * inverse, im * inverse);
    }

    /** e + K′. */
    private Complex corner(ComplexRows k, int point, Complex sensitivity) {
        double re = k.re[0][point] * sensitivity.re() - k.im[0][point] * sensitivity.im();
        double im = k.re[0][point] * sensitivity.im() + k.im[0][point] * sensitivity.re();
        return new Complex(re * scale.re() - im * scale.im() + e.re(), re * scale.im() + im * scale.re() + e.im());
    }

    @Override
    double slack(double level, ComplexRows k, int point) {
        return slack(level * level, corner(k, point, sensitivity(k, point)));
    }

    /** det M/γ², or −1 if the rows alone reach γ. */
    private double slack(double square, Complex corner) {
        double rows = 0;
        double columns = cc;
        double re = corner.re();
        double im = corner.im();
        for (int i = 0; i < terms.length; i += 5) {
            double d = 1 / (square - terms[i]);
            rows += terms[i + 1] * d;
            columns += terms[i + 2] * d;
            re += terms[i + 3] * d;
            im += terms[i + 4] * d;
        }
        return rows < 1 ? ((1 - rows) * (square - columns) - re * re - im * im) / square : -1;
    }

    /** σ̄(E): the level at which the slack ends, by regula falsi in the Illinois form (Dowell and Jarratt, BIT 11, 1971). It is infinite at a pole of the loop. */
    double gain(ComplexRows k, int point) {
        Complex corner = corner(k, point, sensitivity(k, point));
        double column = corner.re() * corner.re() + corner.im() * corner.im() + cc;
        if (!Double.isFinite(column) || terms.length == 0) {
            return Double.isFinite(column) ? Math.max(fixedGain, Math.sqrt(column)) : Double.POSITIVE_INFINITY;
        }
        // E = [corner; c] beside [r; D], whose squared norms bracket that of E.
        double low = Math.max(column, fixedGain * fixedGain) * (1 + GAIN_TOLERANCE);
        double high = column + fixedGain * fixedGain;
        for (int i = 0; i < terms.length; i += 5) {
            high += terms[i + 1];
        }
        double atLow = slack(low, corner);
        double atHigh = slack(high, corner);
        if (!(atLow < 0 && atHigh > 0)) {
            return Math.sqrt(atLow < 0 ? high : low);
        }
        for (int step = 0, side = 0; step < MOST_GAIN_STEPS && high - low > GAIN_TOLERANCE * high; step++) {
            // Next to σ̄(D) the slack has a pole, where halving does better.
            double middle = atLow <= -1 ? (low + high) / 2 : (low * atHigh - high * atLow) / (atHigh - atLow);
            double value = slack(middle, corner);
            if (value >= 0) {
                high = middle;
                atHigh = value;
                atLow /= side > 0 && atLow > -1 ? 2 : 1;
                low = value < GAIN_TOLERANCE * GAIN_TOLERANCE ? high : low;
            } else {
                low = middle;
                atLow = value;
                atHigh /= side < 0 ? 2 : 1;
            }
            side = value >= 0 ? 1 : -1;
        }
        return Math.sqrt(high);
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
        Complex n = corner(k, point, sensitivity).plus(new Complex(x, y));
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
