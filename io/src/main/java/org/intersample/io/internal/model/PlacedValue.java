package org.intersample.io.internal.model;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.decode.Value;

/**
 * A value with its place in a file, so that every refusal can name that place.
 *
 * @param key the keys from the top of the file, such as {@code plant.A}
 */
public record PlacedValue(Path file, String key, int line, Value value, ReadingContext context) {
    public static PlacedValue root(Path file, Value value, ReadingContext context) {
        return new PlacedValue(file, "", 0, value, context);
    }

    public PlacedValue in(ReadingContext other) {
        return new PlacedValue(file, key, line, value, other);
    }

    public Symbols symbols() {
        return context.parameters().symbols();
    }

    /** Records a warning that starts with this place. */
    public void warn(String message) {
        context.readings().warn(String.valueOf(refusal(message).getMessage()));
    }

    PlacedValue child(Value.Entry entry) {
        return new PlacedValue(
                file, key.isEmpty() ? entry.key() : key + "." + entry.key(), entry.line(), entry.value(), context);
    }

    /** An item of this list. */
    public PlacedValue item(Value item) {
        return new PlacedValue(file, key, item.line(), item, context);
    }

    public BadInputException refusal(String message) {
        return Messages.refusal(file, line, key, message);
    }

    /** Runs work whose refusals know no place, and gives them this one. */
    public <T> T placing(Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException | NoSolutionException fault) {
            throw refusal(String.valueOf(fault.getMessage()));
        }
    }

    void check(Runnable test) {
        placing(() -> {
            test.run();
            return this;
        });
    }

    /** The refusal of a value of the wrong kind. */
    public BadInputException expected(String wanted) {
        if (value instanceof Value.Unreadable unreadable) {
            return refusal(unreadable.reason());
        }
        String found = value instanceof Value.Scalar scalar
                ? scalar.text().isBlank() ? "nothing" : Messages.quoted(scalar.text())
                : value instanceof Value.Mapping ? "a set of keys" : "a list";
        return refusal("found " + found + "; give " + wanted);
    }

    /** Whether the file says outright that there is no value. */
    boolean isNull() {
        return value instanceof Value.Scalar scalar
                && Set.of("null", "Null", "NULL", "~", "None").contains(scalar.text());
    }

    /** The value inside any lists of one item, such as NumPy's tolist() leaves. */
    PlacedValue unwrapped() {
        PlacedValue field = this;
        while (field.value instanceof Value.Sequence list && list.items().size() == 1) {
            field = item(list.items().get(0));
        }
        return field;
    }

    /** The text, without the curly quotes that a word processor makes of YAML's. */
    public String text(String wanted) {
        if (value instanceof Value.Scalar scalar && !scalar.text().isBlank()) {
            return scalar.text().strip().replaceFirst("^[\u201c\u201e\u2018](.*)[\u201d\u201c\u2019]$", "$1");
        }
        throw expected(wanted);
    }

    public double number() {
        if (value instanceof Value.Scalar scalar && !scalar.text().startsWith("[")) {
            String text = text("a number");
            return placing(() -> Numerals.number(text, symbols()));
        }
        Matrix matrix = value instanceof Value.Mapping ? Matrix.zeros(0, 0) : MatrixReader.matrix(this, Limits.order());
        if (matrix.rows() != 1 || matrix.columns() != 1) {
            throw expected("one number");
        }
        return matrix.get(0, 0);
    }

    public double timing(Timing kind) {
        if (!(value instanceof Value.Scalar scalar) || scalar.text().startsWith("[")) {
            return number();
        }
        String text = text(kind == Timing.FREQUENCY ? "a frequency such as 50 Hz" : "a time such as 0.02 or 20 ms");
        return placing(() -> kind.read(text, context.parameters(), this::warn));
    }

    /** A path, relative to the folder of this file. Backslashes separate folders on every system, so that a file from Windows still works. */
    public Path path() {
        String name = text("the name of a file");
        try {
            return file.resolveSibling(name.replace('\\', '/'));
        } catch (InvalidPathException fault) {
            throw refusal(
                    Messages.quoted(name) + " cannot be the name of a file here; rename the file with plain letters");
        }
    }
}
