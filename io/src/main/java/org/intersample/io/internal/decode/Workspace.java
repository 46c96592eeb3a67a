package org.intersample.io.internal.decode;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;

/** Turns saved variables into values, and model objects into the keys of a model. What cannot be read is a fault only if it is used. */
final class Workspace {
    private static final Set<String> PERIODS = Set.of("dt", "ts", "period");

    private final MatlabObjects matlab;
    private final FileLimits limits;

    private Workspace(Supplier<SavedArray.Cells> objectData, FileLimits limits) {
        this.matlab = new MatlabObjects(objectData, limits);
        this.limits = limits;
    }

    /** {@code objectData} gives the cells of the {@link ObjectStore}, and is called only if a model object needs them. */
    static Value of(Path file, List<SavedArray.Field> variables, Supplier<SavedArray.Cells> objectData) {
        return new Workspace(objectData, new FileLimits(file)).mapping(new SavedArray.Struct(variables, 0), "");
    }

    /** For a format whose objects carry their own fields. */
    static Value of(Path file, List<SavedArray.Field> variables) {
        return of(file, variables, () -> {
            throw noObjectData();
        });
    }

    static BadInputException noObjectData() {
        return new BadInputException("the file lacks the data of its objects; save it again from MATLAB");
    }

    private Value mapping(SavedArray.Struct struct, String prefix) {
        List<Value.Entry> entries = new ArrayList<>();
        for (SavedArray.Field field : struct.fields()) {
            boolean period = PERIODS.contains(field.name().toLowerCase(Locale.ROOT));
            entries.add(new Value.Entry(
                    field.name(), field.line(), value(field.array(), Messages.plain(prefix + field.name()), period)));
        }
        return new Value.Mapping(entries, struct.line());
    }

    private Value value(SavedArray array, String path, boolean isPeriod) {
        if (array instanceof SavedArray.Numeric numeric) {
            return isPeriod && numeric.logical() ? flag(numeric.numbers()) : numeric.numbers();
        }
        if (array instanceof SavedArray.Text text) {
            return new Value.Scalar(text.text(), text.line());
        }
        if (array instanceof SavedArray.Struct struct) {
            return mapping(struct, path + ".");
        }
        if (array instanceof SavedArray.Cells cells) {
            return cells.size() == 1
                    ? value(cells.item().apply(0), path + "{1}", isPeriod)
                    : Value.Unreadable.several(cells.line());
        }
        if (array instanceof SavedArray.InlineObject object) {
            return unlessRefused(
                    () -> OctaveModels.read(object, path, limits),
                    true,
                    object.content().line());
        }
        if (array instanceof SavedArray.ObjectReference reference) {
            return unlessRefused(() -> matlab.read(reference, path), true, 0);
        }
        return ((SavedArray.Unreadable) array).why();
    }

    /** SciPy and python-control write dt = True for a period left open, which is not a period of 1 s. */
    private static Value flag(Value.Numbers numbers) {
        return numbers.rows() != 1 || numbers.columns() != 1
                ? numbers
                : unlessRefused(
                        () -> new Value.Scalar(numbers.real().get().isZero() ? "0" : "true", numbers.line()),
                        false,
                        numbers.line());
    }

    private static Value unlessRefused(Supplier<Value> reading, boolean mayBeModel, int line) {
        try {
            return reading.get();
        } catch (BadInputException refusal) {
            return new Value.Unreadable(String.valueOf(refusal.getMessage()), mayBeModel, line);
        }
    }
}
