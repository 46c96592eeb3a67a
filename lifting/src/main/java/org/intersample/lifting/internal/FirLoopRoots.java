package org.intersample.lifting.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.linalg.internal.Symmetric;

/**
 * The poles of a small scalar system G closed by a long FIR filter t(z)/zᴺ, as the roots of χ = det(zI − A)·(zᴺ − t(z)·G(z)), by the
 * simultaneous iteration of Ehrlich and Aberth (Math. Comp. 27, 1973). A sweep costs N², where the eigenvalues cost N³. It fails, and says
 * so, if the roots do not settle, as a multiple one may not, or if their sum is not the trace.
 */
final class FirLoopRoots {
    private static final int MOST_SWEEPS = 200;
    /** The iteration converges cubically, so a root whose step was this small is at its rounding. */
    private static final double SETTLED = 1e-11;

    private static final double TRACE_TOLERANCE = 1e-8;

    private final double[] taps;
    private final List<Complex> offsets;
    /** [G; −G′], in the variable z − 1. */
    private final Resolvent response;

    private final double trace;
    private final double[] re;
    private final double[] im;

    FirLoopRoots(Realization system, double[] taps) {
        Realization centred = system.shifted(-1);
        int n = system.order();
        this.taps = taps;
        this.offsets = Eigenvalues.of(centred.a());
        this.response = new Resolvent(new Realization(
                Matrix.blocks(centred.a(), Matrix.zeros(n, n), Matrix.identity(n), centred.a()),
                Matrix.stack(system.b(), Matrix.zeros(n, 1)),
                Matrix.blockDiagonal(system.c(), system.c()),
                Matrix.zeros(2, 1)));
        this.trace = Symmetric.trace(system.a())
                + taps[0] * system.c().times(system.b()).get(0, 0);
        int count = n + taps.length - 1;
        this.re = new double[count];
        this.im = new double[count];
        for (int i = 0; i < count; i++) {
            // Just inside the circle, and with no symmetry that the iteration could not break.
            Complex start = Complex.polar(1 - 4.0 / count, (2 * Math.PI * i + 1) / count);
            re[i] = start.re();
            im[i] = start.im();
        }
    }

    /** Empty if the iteration fails. */
    Optional<List<Complex>> find() {
        BitSet moving = new BitSet();
        moving.set(0, re.length);
        for (int sweep = 0; sweep < MOST_SWEEPS && !moving.isEmpty(); sweep++) {
            Checks.notInterrupted();
            for (int i = moving.nextSetBit(0); i >= 0; i = moving.nextSetBit(i + 1)) {
                Complex others = repulsion(i);
                Complex step = logarithmicSlope(new Complex(re[i], im[i]))
                        .map(slope -> Complex.ONE.dividedBy(slope.minus(others)))
                        .orElse(Complex.ZERO);
                if (!Double.isFinite(step.abs())) {
                    return Optional.empty();
                }
                re[i] -= step.re();
                im[i] -= step.im();
                moving.set(i, step.abs() > SETTLED);
            }
        }
        boolean found = moving.isEmpty()
                && Math.hypot(Arrays.stream(re).sum() - trace, Arrays.stream(im).sum())
                        < TRACE_TOLERANCE * (1 + Math.abs(trace));
        return found ? Optional.of(paired()) : Optional.empty();
    }

    /** With each root below the axis replaced by the mirror image of one above it. Roots that have none are real. */
    private List<Complex> paired() {
        List<Complex> roots = IntStream.range(0, re.length)
                .mapToObj(i -> new Complex(re[i], im[i]))
                .sorted(Comparator.comparingDouble(root -> -root.im()))
                .toList();
        int pairs = 0;
        while (roots.get(pairs).im() > 100 * SETTLED
                && roots.get(roots.size() - 1 - pairs).im() < -100 * SETTLED) {
            pairs++;
        }
        return Stream.concat(
                        roots.subList(0, pairs).stream().flatMap(root -> Stream.of(root, root.conjugate())),
                        roots.subList(pairs, roots.size() - pairs).stream().map(root -> Complex.real(root.re())))
                .toList();
    }

    /** Σ 1/(zᵢ − zⱼ) over the other roots. */
    private Complex repulsion(int i) {
        double real = 0;
        double imaginary = 0;
        for (int j = 0; j < re.length; j++) {
            double a = re[i] - re[j];
            double b = im[i] - im[j];
            double scale = j == i ? 0 : 1 / (a * a + b * b);
            real += a * scale;
            imaginary -= b * scale;
        }
        return new Complex(real, imaginary);
    }

    /** χ′/χ; empty exactly at a root or at a pole of G. Outside the circle, zᴺ is divided out so that nothing overflows. */
    private Optional<Complex> logarithmicSlope(Complex z) {
        Complex offset = z.minus(Complex.ONE);
        return response.at(offset).flatMap(both -> {
            int degree = taps.length - 1;
            boolean inside = z.abs() <= 1;
            Complex inverse = Complex.ONE.dividedBy(z);
            Complex[] t = horner(inside ? z : inverse, inside);
            Complex power = inside ? Complex.polar(Math.pow(z.abs(), degree), degree * z.arg()) : Complex.ONE;
            Complex filterSlope =
                    inside ? t[1] : t[1].times(inverse).times(inverse).times(-1);
            Complex value = power.minus(t[0].times(both.get(0, 0)));
            Complex slope = t[0].times(both.get(1, 0)).minus(filterSlope.times(both.get(0, 0)));
            Complex ofPower = inverse.times(degree);
            Complex sum = inside
                    ? slope.plus(power.times(ofPower)).dividedBy(value)
                    : slope.dividedBy(value).plus(ofPower);
            for (Complex pole : offsets) {
                sum = sum.plus(Complex.ONE.dividedBy(offset.minus(pole)));
            }
            return value.abs() == 0 ? Optional.empty() : Optional.of(sum);
        });
    }

    /** The value and the slope of the polynomial whose highest coefficient is the first tap, or else the last. */
    private Complex[] horner(Complex at, boolean firstIsHighest) {
        double valueRe = 0;
        double valueIm = 0;
        double slopeRe = 0;
        double slopeIm = 0;
        for (int k = 0; k < taps.length; k++) {
            double next = slopeRe * at.re() - slopeIm * at.im() + valueRe;
            slopeIm = slopeRe * at.im() + slopeIm * at.re() + valueIm;
            slopeRe = next;
            next = valueRe * at.re() - valueIm * at.im() + taps[firstIsHighest ? k : taps.length - 1 - k];
            valueIm = valueRe * at.im() + valueIm * at.re();
            valueRe = next;
        }
        return new Complex[] {new Complex(valueRe, valueIm), new Complex(slopeRe, slopeIm)};
    }
}
