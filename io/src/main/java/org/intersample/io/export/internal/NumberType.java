package org.intersample.io.export.internal;

import java.util.Locale;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.structure.internal.StructureChoice;

/** How each type of exported code rounds and spells its numbers. */
public enum NumberType {
    /** IEEE 754 binary64. */
    DOUBLE,
    /** IEEE 754 binary32. */
    FLOAT;

    /** The C type: {@code double} or {@code float}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The nearest number of this type. Subnormal ones become 0, as many processors treat them. */
    public double round(double value) {
        return this == FLOAT ? StructureChoice.toSingle(value) : Math.abs(value) < Double.MIN_NORMAL ? 0 : value;
    }

    public Matrix round(Matrix matrix) {
        return Matrix.of(matrix.rows(), matrix.columns(), (i, j) -> round(matrix.get(i, j)));
    }

    /** A C constant that is exactly the rounded value. */
    public String literal(double value) {
        return this == FLOAT ? (float) value + "f" : Double.toString(value);
    }

    /** What to try when this type is too coarse. */
    public String fix() {
        return (this == FLOAT ? "export in double precision, or " : "")
                + "use a longer period or a controller of lower order";
    }
}
