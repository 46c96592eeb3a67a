package org.intersample.core.internal.expression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Polynomials;

/**
 * gain·∏top/∏bottom·e^{−s·delay} with monic factors. An expression stays factored as it was typed, so (s+1)^7 keeps seven exact roots.
 */
public record Ratio(double gain, List<List<Double>> top, List<List<Double>> bottom, double delay) {
    private static final List<Double> X = List.of(1.0, 0.0);
    public static final Ratio VARIABLE = new Ratio(1, List.of(X), List.of(), 0);

    /** From roots in conjugate pairs. */
    public static Ratio ofRoots(double gain, List<Complex> zeros, List<Complex> poles, double delay) {
        return new Ratio(gain, realFactors(zeros), realFactors(poles), delay);
    }

    private static List<List<Double>> realFactors(List<Complex> roots) {
        return roots.stream()
                .filter(root -> root.im() >= 0)
                .map(root -> root.im() == 0
                        ? List.of(1.0, 0 - root.re())
                        : List.of(1.0, 0 - 2 * root.re(), root.re() * root.re() + root.im() * root.im()))
                .toList();
    }

    public static Ratio constant(double value) {
        return new Ratio(value, List.of(), List.of(), 0);
    }

    public Ratio times(Ratio other) {
        return new Ratio(gain * other.gain, joined(top, other.top), joined(bottom, other.bottom), delay + other.delay);
    }

    /** Denominators common to both cancel, as in (1/s)/(1 + 1/s). A zero never cancels a pole: that would hide a mode. */
    public Ratio dividedBy(Ratio other) {
        return new Ratio(
                gain / other.gain,
                joined(top, without(other.bottom, bottom)),
                joined(without(bottom, other.bottom), other.top),
                delay - other.delay);
    }

    /** The sum over the least common denominator of the typed factors. Both terms must have the same delay. */
    public Ratio plus(Ratio other) {
        if (gain == 0 || other.gain == 0) {
            return gain == 0 ? other : this;
        }
        List<List<Double>> missing = without(other.bottom, bottom);
        double[] sum = Polynomials.trimmed(Polynomials.sum(
                expand(gain, joined(top, missing)),
                expand(other.gain, joined(other.top, without(bottom, other.bottom)))));
        Ratio factored = polynomial(sum);
        return sum.length == 0 ? factored : new Ratio(sum[0], factored.top, joined(bottom, missing), delay);
    }

    /** A polynomial without leading zeros, highest power first. Its roots at 0 become factors of their own. */
    public static Ratio polynomial(double[] coefficients) {
        if (coefficients.length == 0) {
            return constant(0);
        }
        int length = coefficients.length;
        while (coefficients[length - 1] == 0) {
            length--;
        }
        List<List<Double>> factors = new ArrayList<>(Collections.nCopies(coefficients.length - length, X));
        if (length > 1) {
            factors.add(Arrays.stream(coefficients, 0, length)
                    .map(c -> c / coefficients[0] + 0.0)
                    .boxed()
                    .toList());
        }
        return new Ratio(coefficients[0], factors, List.of(), 0);
    }

    /** Without the factors that stand both above and below the line. */
    public Ratio withoutCommonFactors() {
        return new Ratio(gain, without(top, bottom), without(bottom, top), delay);
    }

    public int degree() {
        return Math.max(degree(top), degree(bottom));
    }

    public boolean isFinite() {
        return Double.isFinite(gain)
                && Double.isFinite(delay)
                && joined(top, bottom).stream().flatMap(List::stream).allMatch(Double::isFinite);
    }

    /** Whether the denominator is a power of the variable. */
    public boolean isFir() {
        return bottom.stream().allMatch(X::equals);
    }

    /** The c of c·x, if that is what this is. */
    public OptionalDouble slope() {
        return gain == 0 || (top.equals(List.of(X)) && bottom.isEmpty() && delay == 0)
                ? OptionalDouble.of(gain)
                : OptionalDouble.empty();
    }

    public double[] numerator() {
        return expand(gain, top);
    }

    public double[] denominator() {
        return expand(1, bottom);
    }

    public List<Complex> zeros() {
        return gain == 0 ? List.of() : roots(top);
    }

    public List<Complex> poles() {
        return roots(bottom);
    }

    public Complex numeratorAt(Complex point) {
        return productAt(top, point).times(gain);
    }

    public Complex denominatorAt(Complex point) {
        return productAt(bottom, point);
    }

    private static Complex productAt(List<List<Double>> factors, Complex point) {
        return factors.stream()
                .map(factor -> factor.stream()
                        .map(Complex::real)
                        .reduce(Complex.ZERO, (sum, next) -> sum.times(point).plus(next)))
                .reduce(Complex.ONE, Complex::times);
    }

    /** Whether this is a plain number. */
    public boolean isConstant() {
        return degree() == 0 && delay == 0;
    }

    private static int degree(List<List<Double>> factors) {
        return factors.stream().mapToInt(factor -> factor.size() - 1).sum();
    }

    private static List<Complex> roots(List<List<Double>> factors) {
        return factors.stream()
                .flatMap(factor -> Polynomials.roots(unboxed(factor)).stream())
                .toList();
    }

    private static double[] expand(double gain, List<List<Double>> factors) {
        return factors.stream().map(Ratio::unboxed).reduce(new double[] {gain}, Polynomials::product);
    }

    private static double[] unboxed(List<Double> factor) {
        return factor.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static List<List<Double>> joined(List<List<Double>> first, List<List<Double>> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static List<List<Double>> without(List<List<Double>> factors, List<List<Double>> removed) {
        List<List<Double>> rest = new ArrayList<>(factors);
        removed.forEach(rest::remove);
        return rest;
    }
}
