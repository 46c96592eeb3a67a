package org.intersample.io.export.internal;

import org.intersample.core.structure.internal.Structure;

/** The sums of one step function, which a writer prints as C and a {@link CodeModel} runs. */
public interface CodeProgram {
    NumberType type();

    /** With the coefficients as rounded, and from counts to counts in fixed point. */
    Structure structure();

    AntiWindup antiWindup();

    /** Whether a bumpless start leaves an offset that fades. */
    boolean fades();

    /** Per sample, without those of the anti-windup. */
    int multiplications();

    /** The code after a reset, bit for bit. */
    CodeModel model();
}
