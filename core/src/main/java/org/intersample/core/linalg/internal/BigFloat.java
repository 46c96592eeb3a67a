package org.intersample.core.linalg.internal;

import java.math.BigInteger;

/** The binary floating-point number mantissa·2^exponent, cut to {@code bits} digits. A result has the precision of its wider operand. */
public record BigFloat(BigInteger mantissa, int exponent, int bits) {
    public static final BigFloat ZERO = new BigFloat(BigInteger.ZERO, 0, 0);

    public static BigFloat of(double value, int bits) {
        int exponent = Math.getExponent(value) - 52;
        return new BigFloat(BigInteger.valueOf((long) Math.scalb(value, -exponent)), exponent, bits);
    }

    private static BigFloat cut(BigInteger mantissa, int exponent, int bits) {
        int excess = Math.max(0, mantissa.bitLength() - bits);
        return new BigFloat(mantissa.shiftRight(excess), exponent + excess, bits);
    }

    public boolean isZero() {
        return mantissa.signum() == 0;
    }

    /** About log₂ of the absolute value; far below any other for 0. */
    public int magnitude() {
        return isZero() ? Integer.MIN_VALUE / 2 : exponent + mantissa.bitLength();
    }

    public BigFloat plus(BigFloat other) {
        int width = Math.max(bits, other.bits);
        if (other.isZero() || magnitude() - other.magnitude() > width) {
            return this;
        }
        if (other.magnitude() - magnitude() > width) {
            return other;
        }
        int common = Math.min(exponent, other.exponent);
        return cut(
                mantissa.shiftLeft(exponent - common).add(other.mantissa.shiftLeft(other.exponent - common)),
                common,
                width);
    }

    public BigFloat negated() {
        return new BigFloat(mantissa.negate(), exponent, bits);
    }

    public BigFloat minus(BigFloat other) {
        return plus(other.negated());
    }

    public BigFloat times(BigFloat other) {
        return isZero() || other.isZero()
                ? ZERO
                : cut(mantissa.multiply(other.mantissa), exponent + other.exponent, Math.max(bits, other.bits));
    }

    public BigFloat dividedBy(int divisor) {
        return cut(mantissa.shiftLeft(bits).divide(BigInteger.valueOf(divisor)), exponent - bits, bits);
    }

    /** This number times 2^shift, as a double. */
    public double toDouble(int shift) {
        BigFloat top = cut(mantissa, exponent, 62);
        return Math.scalb(top.mantissa.doubleValue(), top.exponent + shift);
    }
}
