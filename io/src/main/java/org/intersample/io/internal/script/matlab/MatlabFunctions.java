package org.intersample.io.internal.script.matlab;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Several;
import org.intersample.io.internal.script.value.Elementwise;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Matrices;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;
import org.intersample.io.internal.script.value.NumericFunctions;
import org.jspecify.annotations.Nullable;

/** MATLAB's functions on numbers, text and structs. */
final class MatlabFunctions {
    private MatlabFunctions() {}

    /** Null if there is no such function here. */
    static @Nullable Datum call(String name, Arguments in) {
        Datum model = MatlabModels.call(name, in);
        if (model != null) {
            return model;
        }
        return switch (name) {
            case "pi" -> Numeric.of(Math.PI);
            case "e" -> Numeric.of(Math.E);
            case "eps" -> Numeric.of(Math.ulp(1.0));
            case "Inf", "inf" -> Numeric.of(Double.POSITIVE_INFINITY);
            case "NaN", "nan" -> Numeric.of(Double.NaN);
            case "i", "j" -> Numeric.of(new Complex(0, 1));
            case "true", "false" -> Numeric.logical(name.equals("true"));
            case "zeros", "ones", "eye" -> {
                int[] size = size(in, 0);
                yield name.equals("eye")
                        ? Matrices.identity(size[0], size[1])
                        : Matrices.filled(size[0], size[1], name.equals("ones") ? 1 : 0);
            }
            case "size", "numel", "length", "isempty", "rows", "columns" -> measured(name, in);
            case "diag" ->
                in.numeric(0).isVector()
                        ? Matrices.diagonal(in.numeric(0), in.integer(1, 0))
                        : Matrices.diagonalOf(in.numeric(0));
            case "double", "full" -> numbers(in, 0).map(x -> x);
            case "complex" -> Numeric.of(new Complex(in.real(0), in.real(1)));
            case "transpose" -> MatlabOperators.unary(".'", in.get(0));
            case "mod" -> modulo(in.numeric(0), Checks.positive("the divisor", in.real(1)));
            case "horzcat", "vertcat" ->
                MatlabOperators.joined(
                        IntStream.range(0, in.count()).mapToObj(in::get).toList(), name.equals("vertcat"), in.budget());
            case "reshape" -> numbers(in, 0).ordered().reshaped(size(in, 1)[0], size(in, 1)[1]);
            case "repmat" -> Matrices.kronecker(Matrices.filled(size(in, 1)[0], size(in, 1)[1], 1), numbers(in, 0));
            case "fliplr", "flipud" -> flipped(numbers(in, 0), name.equals("flipud"));
            case "squeeze" -> numbers(in, 0);
            case "linspace" -> NumericFunctions.linspace(in.real(0), in.real(1), in.integer(2, 100));
            case "sum", "prod", "mean", "max", "min" -> reduced(name, in);
            case "sort" -> NumericFunctions.sorted(numbers(in, 0));
            case "norm" ->
                Numeric.of(Math.sqrt(Arrays.stream(in.vector(0)).map(x -> x * x).sum()));
            case "strcmp" -> Numeric.logical(in.text(0).equals(in.text(1)));
            case "strcmpi" -> Numeric.logical(in.text(0).equalsIgnoreCase(in.text(1)));
            case "struct" -> struct(in);
            case "cell2mat" ->
                in.get(0) instanceof Items cells && cells.items().size() == 1
                        ? cells.items().get(0)
                        : null;
            case "deal" ->
                new Several(IntStream.range(0, Math.max(1, in.outputs()))
                        .mapToObj(k -> in.get(in.count() == 1 ? 0 : k))
                        .toList());
            default -> NumericFunctions.call(name, in);
        };
    }

    private static Numeric numbers(Arguments in, int index) {
        return Numeric.from(in.get(index));
    }

    /** From n, from m and n, or from [m n]. */
    private static int[] size(Arguments in, int first) {
        if (in.count() == first + 1 && in.numeric(first).size() == 2) {
            return in.numeric(first).entries().stream()
                    .mapToInt(side -> Math.max(0, Numeric.of(side).integer()))
                    .toArray();
        }
        int rows = in.integer(first, 1);
        return new int[] {Math.max(0, rows), Math.max(0, in.integer(first + 1, rows))};
    }

    private static Datum measured(String name, Arguments in) {
        int[] size = MatlabIndexing.size(in.get(0));
        if (in.is(0, LinearModel.class) && !name.equals("size")) {
            throw new NotEvaluated(name + " is not evaluated for a model");
        }
        return switch (name) {
            case "numel" -> Numeric.of(size[0] * size[1]);
            case "length" -> Numeric.of(size[0] * size[1] == 0 ? 0 : Math.max(size[0], size[1]));
            case "isempty" -> Numeric.logical(size[0] * size[1] == 0);
            case "rows" -> Numeric.of(size[0]);
            case "columns" -> Numeric.of(size[1]);
            default -> {
                if (in.count() > 1) {
                    yield Numeric.of(size[Checks.inRange("the dimension", in.integer(1, 1), 1, 2) - 1]);
                }
                yield in.outputs() > 1
                        ? Several.of(Numeric.of(size[0]), Numeric.of(size[1]))
                        : Numeric.row(size[0], size[1]);
            }
        };
    }

    /** MATLAB takes a quotient within rounding of a whole number for that number, so mod(0.3, 0.1) is 0. */
    private static Numeric modulo(Numeric values, double divisor) {
        return values.map(x -> {
            double quotient = x.re() / divisor;
            boolean whole = divisor != Math.rint(divisor)
                    && Math.abs(quotient - Math.rint(quotient)) <= Math.ulp(1.0) * Math.abs(quotient);
            return whole && x.im() == 0 ? Complex.ZERO : Elementwise.apply("%", x, Complex.real(divisor));
        });
    }

    private static Numeric flipped(Numeric matrix, boolean upsideDown) {
        int rows = matrix.ordered().rows();
        int columns = matrix.columns();
        return Numeric.of(
                        rows,
                        columns,
                        (i, j) -> upsideDown ? matrix.at(rows - 1 - i, j) : matrix.at(i, columns - 1 - j))
                .like(matrix);
    }

    /** Of a vector, or of each column. */
    private static Numeric reduced(String name, Arguments in) {
        Numeric values = numbers(in, 0);
        if (in.count() == 2 && (name.equals("max") || name.equals("min"))) {
            return Elementwise.apply(name, values, numbers(in, 1));
        }
        if (values.isVector()) {
            return NumericFunctions.reduced(name, values);
        }
        int[] rows = Matrices.all(values.rows());
        return Numeric.of(
                1,
                values.columns(),
                (i, j) -> NumericFunctions.reduced(name, Matrices.selected(values, rows, new int[] {j}))
                        .at(0));
    }

    private static Fields struct(Arguments in) {
        Map<String, Datum> fields = new LinkedHashMap<>();
        for (int k = 0; k < in.count(); k += 2) {
            if (in.is(k + 1, Items.class)) {
                throw new NotEvaluated("an array of structs is not evaluated");
            }
            fields.put(in.text(k), in.get(k + 1));
        }
        return new Fields(fields);
    }
}
