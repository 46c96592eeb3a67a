package org.intersample.io.export.internal;

import java.util.Locale;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.structure.internal.StructureChoice;

/** The types of exported code, and how each rounds and spells its numbers. */
public enum NumberType {
    DOUBLE("double", 0),
    FLOAT("float", 0),
    Q15("int16_t", 15),
    Q31("int32_t", 31);

    private final String cType;
    private final int bits;

    NumberType(String cType, int bits) {
        this.cType = cType;
        this.bits = bits;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The C type of the inputs and outputs. */
    public String cType() {
        return cType;
    }

    public boolean isFixed() {
        return bits > 0;
    }

    /** The bits of a fixed-point word beside its sign. */
    public int bits() {
        return bits;
    }

    /**
     * The nearest coefficient. Subnormal ones become 0, as many processors treat them. Each fixed-point coefficient has its own shift,
     * so it keeps a number of significant bits: 31 in q31, and 24 in q15, where most then need no shift at run time.
     */
    public double round(double value) {
        if (Math.abs(value) < Double.MIN_NORMAL) {
            return 0;
        }
        return switch (this) {
            case DOUBLE -> value;
            case FLOAT -> StructureChoice.toSingle(value);
            case Q15, Q31 -> {
                int scale = (this == Q15 ? 23 : 30) - Math.getExponent(value);
                yield Math.scalb(Math.rint(Math.scalb(value, scale)), -scale);
            }
        };
    }

    /** What a variable of this type holds of a result: the nearest float, or the count saturated to the word. */
    public double stored(double value) {
        return switch (this) {
            case DOUBLE -> value;
            case FLOAT -> (float) value;
            case Q15, Q31 -> Math.max((double) -(1L << bits), Math.min((double) ((1L << bits) - 1), value));
        };
    }

    /** The lowest and highest value of the type. */
    public ActuatorRange span() {
        double largest = this == FLOAT ? Float.MAX_VALUE : Double.MAX_VALUE;
        return new ActuatorRange(stored(-largest), stored(largest));
    }

    public Matrix round(Matrix matrix) {
        return Matrix.of(matrix.rows(), matrix.columns(), (i, j) -> round(matrix.get(i, j)));
    }

    /** A C constant that is exactly the rounded value, which in fixed point is a whole number of counts. */
    public String literal(double value) {
        return switch (this) {
            case DOUBLE -> Double.toString(value);
            case FLOAT -> (float) value + "f";
            case Q15, Q31 -> value == Integer.MIN_VALUE ? "INT32_MIN" : Long.toString((long) value);
        };
    }

    /** The ends of the {@link #span}, as C names them. */
    public String lowest() {
        return isFixed() ? "INT" + (bits + 1) + "_MIN" : "-" + highest();
    }

    public String highest() {
        return isFixed() ? "INT" + (bits + 1) + "_MAX" : this == FLOAT ? "FLT_MAX" : "DBL_MAX";
    }

    /** What to try when this type is too coarse. */
    public String fix() {
        return switch (this) {
            case DOUBLE -> "use a longer period or a controller of lower order";
            case FLOAT -> "export in double precision, or " + DOUBLE.fix();
            case Q15 -> "try q31, or an input range and limits that fit the signals more closely";
            case Q31 -> "try double precision, or an input range and limits that fit the signals more closely";
        };
    }
}
