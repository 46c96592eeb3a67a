package org.intersample.io.internal.model;

import java.util.List;
import org.intersample.io.internal.decode.FileLimits;
import org.intersample.io.internal.decode.Value;

/** Values with units, written as a parameter may be, alone and in lists. */
public final class Quantities {
    private Quantities() {}

    public static double one(PlacedValue field) {
        if (!(field.value() instanceof Value.Scalar)) {
            return field.number();
        }
        ParameterValue given = ParameterValue.read(field, reader(field));
        if (given.varies()) {
            throw field.refusal("one value is needed here; give a tolerance or a range under parameters");
        }
        return given.nominal();
    }

    /** A range such as -24..24 V or +-24 V gives its two ends. */
    public static double[] list(PlacedValue field) {
        if (!isSingle(field.value())) {
            return rows(field).stream()
                    .flatMap(List::stream)
                    .mapToDouble(item -> value(item, field))
                    .toArray();
        }
        String text = field.text("a list such as [-24, 24]");
        String size = text.replaceFirst("^(?:\u00b1|\\+/?-)", "");
        if (!size.equals(text)) {
            double end = value(size, field);
            return new double[] {-end, end};
        }
        ParameterValue given = ParameterValue.read(field, reader(field));
        return given.varies() ? new double[] {given.low(), given.high()} : new double[] {given.nominal()};
    }

    /** Pairs of a time in seconds and a value. One flat pair is a list of one. */
    public static List<double[]> steps(PlacedValue field) {
        if (field.value() instanceof Value.Sequence list
                && !list.items().stream().allMatch(Quantities::isSingle)) {
            return list.items().stream()
                    .flatMap(item -> steps(field.item(item)).stream())
                    .toList();
        }
        return rows(field).stream()
                .filter(row -> !row.isEmpty())
                .map(row -> step(row, field))
                .toList();
    }

    private static double[] step(List<String> row, PlacedValue field) {
        if (row.size() != 2) {
            throw field.expected("pairs of a time and a value, as in [[0, 1], [300 ms, 2]]");
        }
        double time =
                field.placing(() -> Timing.TIME.read(row.get(0), field.context().parameters(), field::warn));
        return new double[] {time, value(row.get(1), field)};
    }

    private static List<List<String>> rows(PlacedValue field) {
        if (field.value() instanceof Value.Sequence list) {
            return List.of(list.items().stream()
                    .map(item -> field.item(item).text("a number"))
                    .toList());
        }
        // Commas come first, since the space of [-24 V, 24 V] separates nothing.
        if (field.value() instanceof Value.Scalar scalar
                && scalar.text().matches("\\[[^\\[\\];]*+\\]")
                && scalar.text().contains(",")
                && scalar.text().chars().anyMatch(Character::isLetter)) {
            return List.of(List.of(
                    scalar.text().substring(1, scalar.text().length() - 1).split(",", -1)));
        }
        return MatrixReader.texts(field, FileLimits.LIST);
    }

    private static boolean isSingle(Value value) {
        return value instanceof Value.Scalar scalar && !scalar.text().startsWith("[");
    }

    private static double value(String text, PlacedValue field) {
        return field.placing(() -> reader(field).parameter(text).value());
    }

    private static QuantityReader reader(PlacedValue field) {
        return new QuantityReader(field.symbols(), field.context().parameters().dimensions(), field::warn);
    }
}
