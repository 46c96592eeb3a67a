package org.intersample.io.internal.decode;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A variable as MATLAB or Octave holds it, whichever format it was saved in. {@link Workspace} turns it into a {@link Value}. */
sealed interface SavedArray {
    /** {@code stored} gives the real entries of a dense binary array as they lie in the file, column by column. */
    record Numeric(
            Value.Numbers numbers,
            boolean logical,
            @Nullable Supplier<Packed> stored) implements SavedArray {}

    record Text(String text, int line) implements SavedArray {}

    /** Items count column by column from 0. */
    record Cells(int rows, int columns, IntFunction<SavedArray> item, int line) implements SavedArray {
        long size() {
            return (long) rows * columns;
        }
    }

    record Struct(List<Field> fields, int line) implements SavedArray {
        Optional<SavedArray> find(String name) {
            return fields.stream()
                    .filter(field -> field.name().equals(name))
                    .findFirst()
                    .map(Field::array);
        }
    }

    record Field(String name, int line, SavedArray array) {}

    /** An object that carries its own fields, as those of Octave and of MATLAB before {@code classdef} do. */
    record InlineObject(String className, Struct content) implements SavedArray {}

    /** A {@code classdef} object, whose properties lie in the file's {@link ObjectStore}. */
    record ObjectReference(String className, SavedArray address) implements SavedArray {}

    record Unreadable(Value.Unreadable why) implements SavedArray {
        static Unreadable notMatrix(String kind) {
            return new Unreadable(Value.Unreadable.notMatrix(kind, 0));
        }
    }

    default boolean isEmpty() {
        return (this instanceof Numeric numeric
                        && (numeric.numbers().rows() == 0 || numeric.numbers().columns() == 0))
                || (this instanceof Text text && text.text().isEmpty())
                || (this instanceof Cells cells && cells.size() == 0);
    }
}
