package org.intersample.io.internal.model;

import java.util.Arrays;
import java.util.stream.Stream;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.decode.Value;

/** The ways of writing a model with keys. */
enum ModelForm {
    MATRICES("A B C", "D E"),
    ROOTS("poles gain", "zeros"),
    COEFFICIENTS("num den", ""),
    /** As a digital filter has them; only in a problem file. */
    FILTER("b a", ""),
    EXPRESSION("tf", ""),
    /** Only in a problem file. */
    FILE("file", "name num den"),
    /** As zpkdata and SciPy name them; only in a model file. */
    SHORT_ROOTS("z p k", "");

    private final String required;
    private final String optional;

    ModelForm(String required, String optional) {
        this.required = required;
        this.optional = optional;
    }

    Stream<String> keys() {
        return Arrays.stream((required + " " + optional).strip().split(" "));
    }

    String firstKey() {
        return keys().findFirst().orElseThrow();
    }

    /** Whether the variables of a model file hold this form. A number named tf is a final time. */
    boolean isAmong(Keys keys) {
        return switch (this) {
            case FILE, FILTER -> false;
            case EXPRESSION ->
                keys.find("tf")
                        .map(PlacedValue::value)
                        .filter(value -> value instanceof Value.Sequence
                                || (value instanceof Value.Scalar scalar && !Numerals.isDecimal(scalar.text())))
                        .isPresent();
            default -> Arrays.stream(required.split(" ")).allMatch(keys::has);
        };
    }
}
