package org.intersample.io.export.internal.fixed;

/**
 * An integer that the code reads.
 *
 * @param fraction the integer is the signal times 2^fraction, with the signal in input counts or, for an output, in output counts
 * @param topShift the right shift that brings it to 32 bits; negative for a left shift
 */
public record Operand(Kind kind, int index, int fraction, int topShift) {
    public enum Kind {
        INPUT,
        LINK,
        STATE,
        /** The sum of one output's taps. */
        FIR_SUM,
        /** The clamped less the unclamped output. */
        CUT_OFF,
        /** The output that a bumpless start is to give. */
        GIVEN_OUTPUT
    }

    /** Whether it fits in 32 bits as it is. */
    boolean isWord() {
        return kind == Kind.INPUT || kind == Kind.GIVEN_OUTPUT;
    }
}
