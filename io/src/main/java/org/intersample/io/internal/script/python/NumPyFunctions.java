package org.intersample.io.internal.script.python;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.io.internal.decode.MatrixText;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Budget;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Elementwise;
import org.intersample.io.internal.script.value.Matrices;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;
import org.intersample.io.internal.script.value.NumericFunctions;
import org.jspecify.annotations.Nullable;

/** The functions of NumPy, of math and of Python itself on numbers and arrays. */
final class NumPyFunctions {
    /** NumPy's names for the functions that {@link NumericFunctions} has under MATLAB's. */
    private static final Map<String, String> ALIASES = Map.ofEntries(
            Map.entry("arctan", "atan"),
            Map.entry("arcsin", "asin"),
            Map.entry("arccos", "acos"),
            Map.entry("arctan2", "atan2"),
            Map.entry("radians", "deg2rad"),
            Map.entry("degrees", "rad2deg"),
            Map.entry("absolute", "abs"),
            Map.entry("fabs", "abs"),
            Map.entry("conjugate", "conj"),
            Map.entry("round", "rint"),
            Map.entry("around", "rint"),
            Map.entry("trunc", "fix"),
            Map.entry("pow", "power"),
            Map.entry("eigvals", "eig"),
            Map.entry("convolve", "conv"),
            Map.entry("block_diag", "blkdiag"));
    /** They give whole numbers for whole numbers. */
    private static final Set<String> WHOLE = Set.of(
            "abs", "real", "imag", "conj", "rint", "sign", "power", "kron", "blkdiag", "trace", "polyval", "polyder");

    private NumPyFunctions() {}

    static @Nullable Datum builtin(String name, Arguments in) {
        return switch (name) {
            case "float" -> Numeric.of(in.real(0));
            case "int" -> PythonArrays.truncated(Numeric.of(in.real(0)));
            case "complex" -> Numeric.of(new Complex(in.real(0), in.real(1, 0)));
            case "abs" -> shared(name, in);
            case "pow" -> PythonOperators.binary("**", in.numeric(0), in.numeric(1), in.budget());
            case "round" -> rounded(in);
            case "len" ->
                Numeric.whole(
                        in.get(0) instanceof Items list ? list.items().size() : PythonArrays.length(in.inAnyOrder(0)));
            case "range" ->
                Items.list(arange(in).entries().stream()
                        .map(k -> Numeric.whole(Numeric.of(k).integer()))
                        .toList());
            case "sum", "max", "min" -> {
                Numeric values = in.count() == 1 || name.equals("sum")
                        ? in.inAnyOrder(0)
                        : Arguments.numeric(Items.list(
                                IntStream.range(0, in.count()).mapToObj(in::get).toList()));
                yield values.rank() == Numeric.Rank.VECTOR ? NumericFunctions.reduced(name, values) : null;
            }
            default -> null;
        };
    }

    private static Numeric rounded(Arguments in) {
        double value = in.real(0);
        Checks.finite("the number", value);
        if (in.count() == 1) {
            return Numeric.of(Math.rint(value)).as(Numeric.Kind.INTEGER);
        }
        int digits = Checks.inRange("the number of digits", in.integer(1, 0), -300, 300);
        return Numeric.of(new BigDecimal(value)
                        .setScale(digits, RoundingMode.HALF_EVEN)
                        .doubleValue())
                .as(in.numeric(0).kind());
    }

    private static Numeric arange(Arguments in) {
        double start = in.count() > 1 ? in.real(0) : 0;
        double step = in.real(2, 1);
        return NumericFunctions.grid(start, step, Math.ceil((in.real(in.count() > 1 ? 1 : 0) - start) / step))
                .as(allWhole(in) ? Numeric.Kind.INTEGER : Numeric.Kind.REAL);
    }

    private static boolean allWhole(Arguments in) {
        return IntStream.range(0, in.count())
                .allMatch(k -> in.inAnyOrder(k).kind().compareTo(Numeric.Kind.INTEGER) <= 0);
    }

    /** Of math, or of cmath if {@code complex}. */
    static @Nullable Datum math(String name, Arguments in, boolean complex) {
        if (complex) {
            return NumericFunctions.call(name.equals("phase") ? "angle" : name, in);
        }
        Numeric result = shared(name, in);
        return result == null
                ? null
                : result.as(
                        List.of("floor", "ceil", "trunc").contains(name) ? Numeric.Kind.INTEGER : Numeric.Kind.REAL);
    }

    static @Nullable Datum call(String name, Arguments in) {
        Budget budget = in.budget();
        return switch (name) {
            case "array", "asarray", "copy", "astype" ->
                typed(plainArray(in.inAnyOrder(0), name.endsWith("array")), in, 1);
            case "matrix", "mat", "asmatrix" ->
                typed(fromText(in.get(0)), in, 1).as(Numeric.Rank.NUMPY_MATRIX);
            case "float64", "double" -> in.numeric(0).as(Numeric.Kind.REAL);
            case "atleast_1d", "atleast_2d" ->
                in.numeric(0)
                        .as(Collections.max(List.of(
                                in.numeric(0).rank(),
                                name.endsWith("1d") ? Numeric.Rank.VECTOR : Numeric.Rank.MATRIX)));
            case "zeros", "ones" -> typed(filled(in.named("shape").vector(0), name.equals("ones") ? 1 : 0), in, 1);
            case "eye", "identity" -> typed(Matrices.identity(side(in, 0, 0), side(in, 1, side(in, 0, 0))), in, 2);
            case "diag" ->
                in.numeric(0).rank() == Numeric.Rank.VECTOR
                        ? Matrices.diagonal(in.numeric(0), in.named("v", "k").integer(1, 0))
                        : PythonArrays.flat(Matrices.diagonalOf(in.numeric(0)));
            case "arange" -> arange(in);
            case "linspace" ->
                NumericFunctions.linspace(
                        in.real(0), in.real(1), in.named("start", "stop", "num").integer(2, 50));
            case "transpose" -> transposed(in.numeric(0));
            case "flatten", "ravel" -> PythonArrays.flat(array(in.inAnyOrder(0)));
            case "squeeze" -> {
                Numeric array = array(in.inAnyOrder(0));
                yield array.isScalar()
                        ? array.as(Numeric.Rank.SCALAR)
                        : array.isVector() ? PythonArrays.flat(array) : array;
            }
            case "item" -> Numeric.of(in.real(0)).as(in.numeric(0).kind());
            case "tolist" -> listed(in.numeric(0));
            case "reshape" ->
                PythonArrays.reshaped(
                        in.numeric(0), in.count() == 3 ? new double[] {in.real(1), in.real(2)} : in.vector(1));
            case "dot", "matmul" -> PythonOperators.dot(in.numeric(0), in.numeric(1), budget);
            case "multiply" -> Elementwise.apply("*", in.numeric(0), in.numeric(1));
            case "square" -> Elementwise.apply("*", in.numeric(0), in.numeric(0));
            case "matrix_power" ->
                PythonOperators.binary("**", in.numeric(0).as(Numeric.Rank.NUMPY_MATRIX), in.numeric(1), budget)
                                instanceof Numeric power
                        ? power.as(in.numeric(0).rank())
                        : null;
            case "solve" -> {
                Numeric right = in.numeric(1);
                boolean vector = right.rank() == Numeric.Rank.VECTOR;
                Numeric solution = Matrices.solve(in.numeric(0), vector ? right.transposed() : right, budget);
                yield vector ? PythonArrays.flat(solution) : solution.as(right.rank());
            }
            case "hstack", "vstack", "concatenate" -> stacked(name, in);
            case "block", "bmat" -> blocks(in.get(0), name.equals("bmat"));
            case "append" ->
                Matrices.joined(
                                List.of(PythonArrays.flat(in.inAnyOrder(0)), PythonArrays.flat(in.inAnyOrder(1))),
                                false)
                        .as(Numeric.Rank.VECTOR);
            case "polymul" ->
                NumericFunctions.convolution(
                        withoutLeadingZeros(in.numeric(0)), withoutLeadingZeros(in.numeric(1)), budget);
            case "polyadd", "polysub" ->
                Numeric.row(Polynomials.sum(
                                in.vector(0), Polynomials.scaled(in.vector(1), name.equals("polyadd") ? 1 : -1)))
                        .as(allWhole(in) ? Numeric.Kind.INTEGER : Numeric.Kind.REAL);
            case "sum", "prod", "mean", "max", "min" -> NumericFunctions.reduced(name, in.inAnyOrder(0));
            case "sort" ->
                in.inAnyOrder(0).rank() == Numeric.Rank.VECTOR && !allWhole(in)
                        ? NumericFunctions.sorted(in.inAnyOrder(0))
                        : null;
            case "eig", "place", "conv", "blkdiag" -> null;
            default -> shared(name, in);
        };
    }

    private static int side(Arguments in, int index, int otherwise) {
        return Checks.inRange("the size", in.integer(index, otherwise), 0, Numeric.MOST_ENTRIES);
    }

    private static @Nullable Numeric shared(String numpyName, Arguments in) {
        String name = ALIASES.getOrDefault(numpyName, numpyName);
        Numeric result = NumericFunctions.call(name, in);
        if (result == null) {
            return null;
        }
        Numeric first = in.inAnyOrder(0);
        if (first.isReal() && !result.isReal() && Elementwise.function(name) != null) {
            throw new NotEvaluated(numpyName + " has no real value here");
        }
        Numeric shaped = switch (name) {
            case "roots", "eig", "conv", "poly" -> PythonArrays.flat(result);
            case "inv" -> result.as(first.rank());
            case "kron" ->
                result.as(Collections.max(List.of(first.rank(), in.numeric(1).rank())));
            default -> result;
        };
        return WHOLE.contains(name)
                        && allWhole(in)
                        && shaped.entries().stream().allMatch(x -> x.re() == Math.rint(x.re()))
                ? shaped.as(Numeric.Kind.INTEGER)
                : shaped;
    }

    private static Numeric withoutLeadingZeros(Numeric polynomial) {
        int zeros =
                (int) polynomial.entries().stream().takeWhile(c -> c.abs() == 0).count();
        int[] kept = IntStream.range(Math.max(0, Math.min(zeros, polynomial.size() - 1)), polynomial.size())
                .toArray();
        return Matrices.selected(PythonArrays.flat(polynomial), new int[] {0}, kept);
    }

    private static Numeric plainArray(Numeric value, boolean converting) {
        return converting && value.rank() == Numeric.Rank.NUMPY_MATRIX ? value.as(Numeric.Rank.MATRIX) : value;
    }

    /** For a function that keeps the two dimensions of a numpy.matrix in some of its spellings and not in others. */
    private static Numeric array(Numeric value) {
        if (value.rank() == Numeric.Rank.NUMPY_MATRIX) {
            throw new NotEvaluated("this is not evaluated for a numpy.matrix");
        }
        return value;
    }

    static Numeric transposed(Numeric array) {
        return array.rank().compareTo(Numeric.Rank.MATRIX) < 0 ? array : array.transposed();
    }

    /** Numbers, or a matrix as text, such as "0 1; -2 -3". */
    static Numeric fromText(Datum value) {
        if (!(value instanceof Text text)) {
            return Arguments.numeric(value);
        }
        List<List<Double>> rows = MatrixText.rows(
                "[" + text.text().replaceAll("[\\[\\],\\s]++", " ") + "]",
                Limits.order(),
                row -> row.stream().map(Numerals::number).toList());
        boolean whole = text.text().chars().noneMatch(c -> ".eE".indexOf(c) >= 0);
        return Numeric.of(
                        rows.size(),
                        rows.isEmpty() ? 0 : rows.get(0).size(),
                        (i, j) -> Complex.real(rows.get(i).get(j)))
                .as(whole ? Numeric.Kind.INTEGER : Numeric.Kind.REAL);
    }

    /** With the dtype that is given at this position or by name. */
    private static Numeric typed(Numeric array, Arguments in, int position) {
        Optional<Datum> dtype = in.count() > position ? Optional.of(in.get(position)) : in.keyword("dtype");
        if (dtype.isEmpty()) {
            return array;
        }
        String name = dtype.get() instanceof Library type ? type.name() : Arguments.text(dtype.get());
        return switch (name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('*')) + 1)) {
            case "float", "float64", "double" -> Numeric.of(array.matrix()).as(array.rank());
            case "int", "int64" -> PythonArrays.truncated(array);
            default -> throw new NotEvaluated("arrays of this dtype are not evaluated");
        };
    }

    private static Numeric filled(double[] shape, double value) {
        if (shape.length < 1 || shape.length > 2) {
            throw new NotEvaluated("only arrays of one or two dimensions are evaluated");
        }
        return shape.length == 1
                ? Matrices.filled(1, (int) shape[0], value).as(Numeric.Rank.VECTOR)
                : Matrices.filled((int) shape[0], (int) shape[1], value);
    }

    private static Datum listed(Numeric array) {
        return PythonArrays.isSingle(array)
                ? array
                : Items.list(IntStream.range(0, PythonArrays.length(array))
                        .mapToObj(k ->
                                listed((Numeric) PythonArrays.item(plainArray(array, true), List.of(Numeric.whole(k)))))
                        .toList());
    }

    private static List<Datum> items(Datum value) {
        if (value instanceof Items list && !list.items().isEmpty()) {
            return list.items();
        }
        throw NotEvaluated.wanting("a list of arrays", value);
    }

    private static Numeric stacked(String name, Arguments in) {
        List<Numeric> parts = items(in.get(0)).stream().map(Arguments::numeric).toList();
        boolean flat = parts.stream().allMatch(part -> part.rank().compareTo(Numeric.Rank.VECTOR) <= 0);
        boolean below = name.equals("vstack")
                || (name.equals("concatenate")
                        && Checks.inRange("axis", in.named("arrays", "axis").integer(1, 0), 0, 1) == 0
                        && !flat);
        return joined(parts, below);
    }

    private static Numeric joined(List<Numeric> parts, boolean below) {
        Numeric.Rank least = below ? Numeric.Rank.MATRIX : Numeric.Rank.VECTOR;
        return Matrices.joined(parts, below)
                .as(Collections.max(
                        Stream.concat(Stream.of(least), parts.stream().map(Numeric::rank))
                                .toList()));
    }

    private static Numeric blocks(Datum value, boolean asMatrix) {
        List<Datum> rows = items(value);
        Numeric whole = rows.stream().allMatch(Items.class::isInstance)
                ? joined(
                        rows.stream()
                                .map(row -> joined(
                                        items(row).stream().map(Numeric::from).toList(), false))
                                .toList(),
                        true)
                : joined(rows.stream().map(Numeric::from).toList(), false);
        return asMatrix ? whole.as(Numeric.Rank.NUMPY_MATRIX) : whole;
    }
}
