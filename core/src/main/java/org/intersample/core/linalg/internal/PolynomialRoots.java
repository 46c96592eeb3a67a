package org.intersample.core.linalg.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;

/**
 * Roots of a real polynomial to the last digit of a double: companion eigenvalues, refined together by Aberth's iteration (Math. Comp. 27(122), 1973)
 * with the polynomial evaluated in extended precision.
 */
public final class PolynomialRoots {
    private static final int MAX_SWEEPS = 500;
    private static final int MAX_CLUSTERED_DEGREE = 12;

    private PolynomialRoots() {}

    /** The roots of the polynomial with exactly these coefficients, highest power first. */
    public static List<Complex> of(double[] polynomial) {
        return of(Arrays.stream(polynomial)
                .mapToObj(c -> BigFloat.of(c, 128 + 54 * polynomial.length))
                .toList());
    }

    public static List<Complex> of(List<BigFloat> polynomial) {
        List<BigFloat> p =
                new ArrayList<>(polynomial.stream().dropWhile(BigFloat::isZero).toList());
        List<Complex> roots = new ArrayList<>();
        while (p.size() > 1 && p.get(p.size() - 1).isZero()) {
            p.remove(p.size() - 1);
            roots.add(Complex.ZERO);
        }
        if (p.size() > 1) {
            roots.addAll(conjugated(refined(p, estimates(p))));
        }
        roots.sort(Eigenvalues.ORDER);
        return List.copyOf(roots);
    }

    /** {@link Polynomials#roots}, refined if some are so close together that eigenvalues lose half their digits or more. */
    public static List<Complex> whereClustered(double[] polynomial) {
        List<Complex> roots = Polynomials.roots(polynomial);
        boolean clustered = IntStream.range(0, roots.size())
                .anyMatch(i -> roots.stream()
                        .limit(i)
                        .anyMatch(other -> other.minus(roots.get(i)).abs() < 0.01 * other.abs()));
        if (!clustered || roots.size() > MAX_CLUSTERED_DEGREE) {
            return roots;
        }
        try {
            return of(polynomial);
        } catch (NoSolutionException unsettled) {
            return roots;
        }
    }

    private static Complex[] estimates(List<BigFloat> p) {
        int degree = p.size() - 1;
        int scale = (p.get(degree).magnitude() - p.get(0).magnitude()) / degree;
        double[] rounded = IntStream.rangeClosed(0, degree)
                .mapToDouble(k -> p.get(k).toDouble(-p.get(0).magnitude() - k * scale))
                .toArray();
        if (!Arrays.stream(rounded).allMatch(Double::isFinite)) {
            throw failure();
        }
        List<Complex> roots = Polynomials.roots(rounded);
        // Nudged apart, so that two real estimates can become a complex pair and the reverse.
        return IntStream.range(0, degree)
                .mapToObj(i -> roots.get(i)
                        .plus(Complex.polar(1e-8 * roots.get(i).abs() + 1e-100, 1 + i))
                        .times(Math.scalb(1.0, scale)))
                .toArray(Complex[]::new);
    }

    private static Complex[] refined(List<BigFloat> p, Complex[] roots) {
        BitSet settled = new BitSet();
        for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
            Checks.notInterrupted();
            for (int i = settled.nextClearBit(0); i < roots.length; i = settled.nextClearBit(i + 1)) {
                Complex rate = logarithmicDerivative(p, roots[i]);
                if (!Double.isFinite(rate.abs())) {
                    settled.set(i);
                    continue;
                }
                for (Complex other : roots) {
                    Complex gap = roots[i].minus(other);
                    rate = gap.abs() == 0 ? rate : rate.minus(Complex.ONE.dividedBy(gap));
                }
                Complex step = Complex.ONE.dividedBy(rate);
                if (!Double.isFinite(step.abs())) {
                    throw failure();
                }
                roots[i] = roots[i].minus(step);
                settled.set(i, step.abs() <= 4 * Math.ulp(roots[i].abs()));
            }
            if (settled.cardinality() == roots.length) {
                return roots;
            }
        }
        throw failure();
    }

    /** p′(x)/p(x) by Horner's rule; not finite at a root. */
    private static Complex logarithmicDerivative(List<BigFloat> p, Complex x) {
        BigFloat re = BigFloat.of(x.re(), 64);
        BigFloat im = BigFloat.of(x.im(), 64);
        Pair value = new Pair(BigFloat.ZERO, BigFloat.ZERO);
        Pair slope = value;
        for (BigFloat coefficient : p) {
            slope = slope.timesPlus(re, im, value);
            value = value.timesPlus(re, im, new Pair(coefficient, BigFloat.ZERO));
        }
        int shift = -Math.max(slope.re.magnitude(), slope.im.magnitude());
        return slope.toComplex(shift).dividedBy(value.toComplex(shift));
    }

    private record Pair(BigFloat re, BigFloat im) {
        Pair timesPlus(BigFloat x, BigFloat y, Pair term) {
            return new Pair(
                    re.times(x).minus(im.times(y)).plus(term.re),
                    re.times(y).plus(im.times(x)).plus(term.im));
        }

        Complex toComplex(int shift) {
            return new Complex(re.toDouble(shift), im.toDouble(shift));
        }
    }

    /** Makes each root exactly real, or exactly the conjugate of another. */
    private static List<Complex> conjugated(Complex[] roots) {
        List<Complex> open = new ArrayList<>(Arrays.asList(roots));
        List<Complex> result = new ArrayList<>();
        while (!open.isEmpty()) {
            Complex root = open.remove(open.size() - 1);
            Optional<Complex> partner = open.stream()
                    .min(Comparator.comparingDouble(
                            other -> other.minus(root.conjugate()).abs()))
                    .filter(other -> Math.abs(root.im()) > 1e-14 * root.abs()
                            && other.minus(root.conjugate()).abs() < Math.abs(root.im()));
            if (partner.isPresent()) {
                open.remove(partner.get());
                result.add(root);
                result.add(root.conjugate());
            } else {
                result.add(Complex.real(root.re()));
            }
        }
        return result;
    }

    private static NoSolutionException failure() {
        return new NoSolutionException("the roots of a polynomial did not settle in " + MAX_SWEEPS
                + " sweeps or span too wide a range; shorten the period or reduce the model");
    }
}
