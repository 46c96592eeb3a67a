package org.intersample.io.internal.model;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.internal.decode.FileLimits;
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

    /** One value as a parameter may have it, such as 4.7 uH. */
    public double quantity() {
        if (!(value instanceof Value.Scalar)) {
            return number();
        }
        ParameterValue given = ParameterValue.read(
                this, new QuantityReader(symbols(), context.parameters().dimensions(), this::warn));
        if (given.varies()) {
            throw refusal("one value is needed here; give a tolerance or a range under parameters");
        }
        return given.nominal();
    }

    /** A list of such values. A range such as -24..24 V or +-24 V gives its two ends. */
    public double[] quantities() {
        QuantityReader reader =
                new QuantityReader(symbols(), context.parameters().dimensions(), this::warn);
        if (value instanceof Value.Scalar scalar && !scalar.text().startsWith("[")) {
            String text = text("a list such as [-24, 24]");
            String size = text.replaceFirst("^(?:\u00b1|\\+/?-)", "");
            if (!size.equals(text)) {
                double end = placing(() -> reader.parameter(size).value());
                return new double[] {-end, end};
            }
            ParameterValue given = ParameterValue.read(this, reader);
            return given.varies() ? new double[] {given.low(), given.high()} : new double[] {given.nominal()};
        }
        // Commas come first, since the space of [-24 V, 24 V] separates nothing.
        List<String> items = value instanceof Value.Scalar scalar
                        && scalar.text().matches("\\[[^\\[\\];]*\\p{L}[^\\[\\];]*\\]")
                        && scalar.text().contains(",")
                ? List.of(scalar.text().substring(1, scalar.text().length() - 1).split(",", -1))
                : value instanceof Value.Sequence list
                        ? list.items().stream()
                                .map(item -> item(item).text("a number"))
                                .toList()
                        : MatrixReader.texts(this, FileLimits.LIST).stream()
                                .flatMap(List::stream)
                                .toList();
        return placing(() -> items.stream()
                .mapToDouble(item -> reader.parameter(item).value())
                .toArray());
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
