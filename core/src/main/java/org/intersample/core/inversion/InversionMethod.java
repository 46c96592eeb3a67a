package org.intersample.core.inversion;

import java.util.Arrays;
import java.util.Locale;
import org.intersample.core.BadInputException;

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

    /** The method with this name, such as {@code npz-ignore}. */
    public static InversionMethod named(String name) {
        return Arrays.stream(values())
                .filter(method -> method.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "method",
                        "there is no inversion method '" + name + "'; choose from " + Arrays.toString(values())));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
