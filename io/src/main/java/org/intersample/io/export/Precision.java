package org.intersample.io.export;

import java.util.Locale;

/** The type of the inputs and outputs of exported C code, and so of its arithmetic. */
public enum Precision {
    /** IEEE 754 binary64. */
    DOUBLE,
    /** IEEE 754 binary32. */
    FLOAT,
    /** Counts in {@code int16_t}, with integer arithmetic alone. It needs an input range and output limits. */
    Q15,
    /** Counts in {@code int32_t}, likewise. */
    Q31;

    /** The name in lower case, as the command takes it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
