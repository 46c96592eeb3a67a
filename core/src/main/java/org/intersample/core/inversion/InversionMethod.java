package org.intersample.core.inversion;

import java.util.Locale;

/** The inversion methods. {@link #toString} gives the name that files and commands use. */
public enum InversionMethod {
    /** The exact inverse run forward from rest. It diverges if a sampled zero is outside the unit circle. */
    CAUSAL,
    /** The bounded exact inverse: exact at every sample, with pre-actuation. */
    STABLE,
    /** The whole state is exact once in each block of samples. */
    MULTIRATE,
    /** The best {@link Split} for this reference, stable and multirate inversion included. */
    BALANCED,
    /** Zero phase error. */
    ZPETC,
    /** Zero magnitude error. */
    ZMETC,
    /** Replaces the zeros that cannot be inverted by their static gain. */
    NPZ_IGNORE,
    /** The held input with the least L2 error in the window. */
    OPTIMAL;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
