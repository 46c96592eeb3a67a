package org.intersample.io.internal.model;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.intersample.core.Limits;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.internal.decode.MatrixText;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.decode.Value;

/** Matrices, vectors and lists of roots, in every way that they may be written. */
public final class MatrixReader {
    private static final String MATRIX = "a matrix such as [[0, 1], [-2, -3]] or [0 1; -2 -3]";

    private MatrixReader() {}

    /** A real matrix with at most {@code sideLimit} rows and columns. A flat list is one row. */
    public static Matrix matrix(PlacedValue given, int sideLimit) {
        PlacedValue field = given.unwrapped();
        if (field.value() instanceof Value.Numbers numbers) {
            Matrix real = load(field, numbers, numbers.real(), sideLimit);
            if (numbers.imaginary() != null
                    && !load(field, numbers, numbers.imaginary(), sideLimit).isZero()) {
                throw field.refusal("the matrix is complex; give a real model");
            }
            return real;
        }
        List<List<Double>> rows = rows(
                field,
                sideLimit,
                row -> listOf(row.stream()
                        .mapToDouble(text -> Numerals.number(text, field.symbols()))
                        .toArray()),
                MatrixReader::listOf);
        return Matrix.of(
                rows.size(),
                rows.isEmpty() ? 0 : rows.get(0).size(),
                (i, j) -> rows.get(i).get(j));
    }

    /** A view, since millions of boxed entries would take three times the memory. */
    private static List<Double> listOf(double[] row) {
        return new AbstractList<>() {
            @Override
            public Double get(int index) {
                return row[index];
            }

            @Override
            public int size() {
                return row.length;
            }
        };
    }

    /** The text of each entry of a matrix that was typed. */
    static List<List<String>> texts(PlacedValue field, int sideLimit) {
        return rows(
                field.unwrapped(),
                sideLimit,
                row -> row,
                row -> Arrays.stream(row).mapToObj(Double::toString).toList());
    }

    /** A row, a column or one number. */
    public static double[] vector(PlacedValue field, int lengthLimit) {
        if (field.unwrapped().value() instanceof Value.Numbers numbers) {
            requireVector(field, numbers.rows(), numbers.columns());
        }
        Matrix matrix = matrix(field, lengthLimit);
        requireVector(field, matrix.rows(), matrix.columns());
        return Arrays.stream(matrix.toArray()).flatMapToDouble(Arrays::stream).toArray();
    }

    private static void requireVector(PlacedValue field, int rows, int columns) {
        if (rows > 1 && columns > 1) {
            throw field.refusal("found a " + rows + "x" + columns + " matrix; give one list, as in [1, 0.5, 2]");
        }
    }

    /** Roots, each a number, {@code -1+2j}, {@code [re, im]} or {@code {re, im}}. */
    static List<Complex> roots(PlacedValue field, int limit) {
        return ImaginaryUnit.roots(field, read -> roots(field, limit, read));
    }

    private static List<Complex> roots(PlacedValue field, int limit, Function<String, Complex> read) {
        if (field.value() instanceof Value.Sequence list) {
            field.check(() -> MatrixText.requireSide(list.items().size(), limit));
            return list.items().stream()
                    .map(item -> root(field.item(item), read))
                    .toList();
        }
        if (field.value() instanceof Value.Numbers numbers) {
            requireVector(field, numbers.rows(), numbers.columns());
            Matrix re = load(field, numbers, numbers.real(), limit);
            Matrix im = numbers.imaginary() == null
                    ? Matrix.zeros(re.rows(), re.columns())
                    : load(field, numbers, numbers.imaginary(), limit);
            return IntStream.range(0, re.rows() * re.columns())
                    .mapToObj(k ->
                            new Complex(re.get(k % re.rows(), k / re.rows()), im.get(k % re.rows(), k / re.rows())))
                    .toList();
        }
        String text = field.text("a list of roots such as [-3, -1+2j, -1-2j], or [] for none");
        List<List<String>> rows = field.placing(() -> MatrixText.rows(text, limit, row -> row));
        requireVector(field, rows.size(), rows.isEmpty() ? 0 : rows.get(0).size());
        return field.placing(() -> rows.stream().flatMap(List::stream).map(read).toList());
    }

    private static Complex root(PlacedValue field, Function<String, Complex> read) {
        if (field.value() instanceof Value.Mapping) {
            Keys keys = new Keys(field).refuseRepeats(Keys::normal);
            keys.allowOnly(List.of("re", "im"));
            return new Complex(
                    keys.require("re").number(),
                    keys.find("im").map(PlacedValue::number).orElse(0.0));
        }
        if (field.value() instanceof Value.Scalar scalar && !scalar.text().startsWith("[")) {
            return field.placing(() -> read.apply(scalar.text()));
        }
        double[] parts = vector(field, Limits.order());
        if (parts.length < 1 || parts.length > 2) {
            throw field.refusal("a list inside the list of roots has " + parts.length
                    + " numbers; write a root as [re, im], and real roots without inner brackets");
        }
        return new Complex(parts[0], parts.length == 2 ? parts[1] : 0);
    }

    private static <T> List<List<T>> rows(
            PlacedValue field,
            int sideLimit,
            Function<List<String>, List<T>> parse,
            Function<double[], List<T>> convert) {
        if (field.value() instanceof Value.Numbers) {
            return Arrays.stream(matrix(field, sideLimit).toArray())
                    .map(convert)
                    .toList();
        }
        if (!(field.value() instanceof Value.Sequence list)) {
            String text = field.text(MATRIX);
            return field.placing(() -> MatrixText.rows(text, sideLimit, parse));
        }
        field.check(() -> MatrixText.requireSide(list.items().size(), sideLimit));
        List<List<T>> rows = new ArrayList<>();
        for (Value item : list.items()) {
            PlacedValue row = field.item(item);
            if (item instanceof Value.Sequence inner && !inner.items().stream().allMatch(MatrixReader::isSingle)) {
                throw row.refusal("lists are nested too deeply; give " + MATRIX
                        + ", and a model with several channels as A, B, C, D or as a matrix of expressions");
            }
            // An item without brackets that names the variable is one expression, spaces and all.
            List<List<T>> parsed = item instanceof Value.Scalar scalar
                            && isSingle(item)
                            && scalar.text().matches("(?is).*[sz].*")
                    ? List.of(row.placing(() -> parse.apply(List.of(scalar.text()))))
                    : rows(row, sideLimit, parse, convert);
            if (parsed.size() > 1) {
                throw row.refusal("this row holds several rows; give " + MATRIX);
            }
            rows.add(parsed.isEmpty() ? List.of() : parsed.get(0));
            row.check(() -> MatrixText.requireLength(
                    rows.size(), rows.get(rows.size() - 1).size(), rows.get(0).size()));
        }
        boolean flat = !rows.isEmpty()
                && rows.get(0).size() == 1
                && list.items().stream().allMatch(MatrixReader::isSingle);
        return flat ? List.of(rows.stream().map(row -> row.get(0)).toList()) : rows;
    }

    private static boolean isSingle(Value value) {
        return value instanceof Value.Scalar scalar && !scalar.text().startsWith("[");
    }

    private static Matrix load(PlacedValue field, Value.Numbers numbers, Supplier<Matrix> part, int sideLimit) {
        field.check(() -> MatrixText.requireSide(Math.max(numbers.rows(), numbers.columns()), sideLimit));
        Matrix matrix = field.placing(part);
        if (!matrix.isFinite()) {
            throw field.refusal("a number here is not finite; give finite numbers only");
        }
        return matrix;
    }
}
