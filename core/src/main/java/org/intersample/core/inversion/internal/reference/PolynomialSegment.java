package org.intersample.core.inversion.internal.reference;

import java.util.Arrays;

/** A polynomial in t − origin, lowest power first. */
public final class PolynomialSegment {
    private final double origin;
    private final double[] coefficients;

    public PolynomialSegment(double origin, double... coefficients) {
        this.origin = origin;
        this.coefficients = coefficients;
    }

    public int degree() {
        return coefficients.length - 1;
    }

    public boolean isConstant() {
        return Arrays.stream(coefficients).skip(1).allMatch(c -> c == 0);
    }

    public double value(double time) {
        double x = time - origin;
        double sum = coefficients[degree()];
        for (int k = degree() - 1; k >= 0; k--) {
            sum = sum * x + coefficients[k];
        }
        return sum;
    }

    /** The value and the derivatives below order {@code count}, by repeated synthetic division. */
    public double[] derivatives(double time, int count) {
        double[] shifted = Arrays.copyOf(coefficients, Math.max(count, coefficients.length));
        double factorial = 1;
        for (int order = 0; order < Math.min(count, coefficients.length); order++) {
            for (int k = degree() - 1; k >= order; k--) {
                shifted[k] += shifted[k + 1] * (time - origin);
            }
            shifted[order] *= factorial;
            factorial *= order + 1;
        }
        return shifted.length == count ? shifted : Arrays.copyOf(shifted, count);
    }

    /** The same curve, moved to the left and down. */
    public PolynomialSegment shifted(double earlier, double lower) {
        double[] moved = coefficients.clone();
        moved[0] -= lower;
        return new PolynomialSegment(origin - earlier, moved);
    }
}
