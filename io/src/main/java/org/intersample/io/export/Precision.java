package org.intersample.io.export;

import java.util.Locale;

/** The type of every number in exported C code. */
public enum Precision {
    /** IEEE 754 binary64. */
    DOUBLE,
    /** IEEE 754 binary32. */
    FLOAT;

    /** The C type: {@code double} or {@code float}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
