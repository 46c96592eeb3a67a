package org.intersample.io.export.internal.fixed;

import java.util.Optional;

/** One term of a 64-bit sum: a product, shifted right by {@code shift} bits and rounded down. A negative shift goes left. */
public record Term(Operand operand, Product product, int mantissa, int shift) {
    /** A longer shift leaves nothing of a 64-bit number, and is undefined in C past 63. */
    private static final int LONGEST_SHIFT = 62;

    public enum Product {
        /** The operand itself, shifted, and then given the sign of the mantissa. */
        NONE,
        /** The mantissa times the operand's top 32 bits: one machine multiplication. */
        TOP,
        /** The upper 64 of the 96 bits of the mantissa times the whole operand: two machine multiplications. */
        WHOLE
    }

    /**
     * The term that adds coefficient × signal to a sum with the given fraction bits. Empty if that is below the sum's last bit.
     *
     * @param coefficient of at most 31 significant bits, all of which the term keeps
     * @param product TOP or WHOLE, for an operand of more than 32 bits; NONE if the coefficient is plus or minus a power of two
     */
    static Optional<Term> of(double coefficient, Operand operand, int fraction, Product product) {
        if (coefficient == 0) {
            return Optional.empty();
        }
        Product used = product == Product.WHOLE && operand.isWord() ? Product.TOP : product;
        int dropped = switch (used) {
            case NONE -> 0;
            case TOP -> operand.topShift();
            case WHOLE -> Integer.SIZE;
        };
        double factor = Math.scalb(coefficient, fraction - operand.fraction() + dropped);
        int shift = (used == Product.NONE ? 0 : Integer.SIZE - 2) - Math.getExponent(factor);
        int mantissa = (int) Math.scalb(factor, shift);
        int spared = Math.max(0, Math.min(shift, Integer.numberOfTrailingZeros(mantissa)));
        return shift - spared > LONGEST_SHIFT
                ? Optional.empty()
                : Optional.of(new Term(operand, used, mantissa >> spared, shift - spared));
    }

    /** The value as the C code computes it. An overflow, which the scaling rules out, throws. */
    long of(long raw) {
        return switch (product) {
            case NONE -> mantissa * shifted(raw, shift);
            case TOP -> shifted((long) mantissa * Math.toIntExact(shifted(raw, operand.topShift())), shift);
            case WHOLE -> shifted(mantissa * (raw >> 32) + ((mantissa * (raw & 0xFFFF_FFFFL)) >> 32), shift);
        };
    }

    /** The most that its own rounding down loses, in the last bits of the sum. That of the operand's top is not included. */
    double loss() {
        return product == Product.WHOLE ? Math.scalb(1.0, Math.max(0, -shift)) : shift > 0 ? 1 : 0;
    }

    static long shifted(long value, int shift) {
        return shift >= 0 ? value >> shift : Math.multiplyExact(value, 1L << -shift);
    }
}
