package org.intersample.redesign;

import java.util.Locale;

/** What the taps of {@link Method#FIR} minimize. Later releases may add more. */
public enum FirObjective {
    /** The exact error on the nominal plant. The default. */
    ERROR,
    /** The degradation on every plant, within the noise limit. */
    DEGRADATION;

    /** The name in commands. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
