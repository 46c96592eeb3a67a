package org.intersample.io.internal.script.matlab;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Complex;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Budget;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.Elementwise;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Matrices;
import org.intersample.io.internal.script.value.ModelAlgebra;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;
import org.intersample.io.internal.script.value.NumericFunctions;

/** MATLAB's operators and brackets. */
final class MatlabOperators {
    private static final int LONGEST_TEXT = 100_000;

    private MatlabOperators() {}

    static Datum unary(String operator, Datum operand) {
        if (operand instanceof LinearModel model && List.of("-", "+", ".'").contains(operator)) {
            return operator.equals("+")
                    ? model
                    : operator.equals("-") ? ModelAlgebra.negated(model) : ModelAlgebra.transposed(model);
        }
        Numeric numbers = Numeric.from(operand);
        return switch (operator) {
            case "-" -> numbers.map(x -> new Complex(-x.re(), 0 - x.im()));
            case "+" -> numbers.map(x -> x);
            case ".'" -> numbers.transposed();
            case "'" ->
                numbers.isReal() ? numbers.transposed() : numbers.transposed().map(Complex::conjugate);
            case "until" -> Numeric.logical(!numbers.holds());
            default -> Elementwise.apply("==", numbers, Numeric.of(0));
        };
    }

    static Datum binary(String operator, Datum left, Datum right, Budget budget) {
        if (operator.equals("case")) {
            List<Datum> choices = right instanceof Items cells ? cells.items() : List.of(right);
            return Numeric.logical(choices.stream().anyMatch(choice -> isCase(left, choice)));
        }
        if (left instanceof LinearModel || right instanceof LinearModel) {
            // Between scalars, or with a scalar factor, the dot changes nothing.
            boolean scalars = Stream.of(left, right)
                    .allMatch(side -> side instanceof LinearModel model
                            ? model.isScalar()
                            : Numeric.from(side).isScalar());
            return ModelAlgebra.apply(scalars ? operator.replace(".", "") : operator, left, right, budget);
        }
        if (left instanceof Text a
                && right instanceof Text b
                && operator.equals("==")
                && a.text().length() == b.text().length()) {
            return Numeric.of(
                            1,
                            a.text().length(),
                            (i, j) ->
                                    Complex.real(a.text().charAt(j) == b.text().charAt(j) ? 1 : 0))
                    .as(Numeric.Kind.LOGICAL);
        }
        Numeric a = Numeric.from(left);
        Numeric b = Numeric.from(right);
        return switch (operator) {
            case "*" -> a.isScalar() || b.isScalar() ? Elementwise.apply("*", a, b) : Matrices.product(a, b, budget);
            case "/" ->
                b.isScalar()
                        ? Elementwise.apply("/", a, b)
                        : Matrices.solve(b.transposed(), a.transposed(), budget).transposed();
            case "\\" -> a.isScalar() ? Elementwise.apply("/", b, a) : Matrices.solve(a, b, budget);
            case ".\\" -> Elementwise.apply("/", b, a);
            case "^" ->
                a.isScalar() && b.isScalar() ? Elementwise.apply("^", a, b) : Matrices.power(a, b.integer(), budget);
            default -> Elementwise.apply(operator.replace(".", "").replace('~', '!'), a, b);
        };
    }

    private static boolean isCase(Datum value, Datum choice) {
        if (value instanceof Text text && !(choice instanceof Unknown)) {
            return text.equals(choice);
        }
        double number = Numeric.from(value).real();
        return !(choice instanceof Text) && number == Numeric.from(choice).real();
    }

    /** From start, step and stop. A stop that is missed only by rounding is included. */
    static Numeric range(List<Datum> parts) {
        double[] ends =
                parts.stream().mapToDouble(part -> Numeric.from(part).real()).toArray();
        if (ends[1] == 0) {
            return Numeric.row();
        }
        double slack = 2 * Math.ulp(Math.max(Math.abs(ends[0]), Math.abs(ends[2]))) / Math.abs(ends[1]);
        return NumericFunctions.grid(ends[0], ends[1], Math.floor((ends[2] - ends[0]) / ends[1] + slack) + 1);
    }

    static Datum brackets(List<List<Datum>> rows, boolean braces, Budget budget) {
        if (braces) {
            return cells(rows);
        }
        List<Datum> joined =
                rows.stream().map(row -> joined(row, false, budget)).toList();
        return joined(joined, true, budget);
    }

    private static Items cells(List<List<Datum>> rows) {
        int columns = rows.isEmpty() ? 0 : rows.get(0).size();
        if (rows.stream().anyMatch(row -> row.size() != columns)) {
            throw new NotEvaluated("the rows of this cell array differ in length");
        }
        return new Items(
                IntStream.range(0, rows.size() * columns)
                        .mapToObj(k -> rows.get(k % rows.size()).get(k / rows.size()))
                        .toList(),
                rows.size(),
                false);
    }

    static Datum joined(List<Datum> blocks, boolean stacked, Budget budget) {
        if (blocks.size() == 1) {
            return blocks.get(0);
        }
        if (blocks.stream().anyMatch(LinearModel.class::isInstance)) {
            return blocks.stream()
                    .filter(block -> !(block instanceof Numeric numbers && numbers.size() == 0))
                    .map(block -> LinearModel.from(block instanceof Items ? Datum.NONE : block))
                    .reduce((a, b) -> {
                        ModelAlgebra.pay(a, b, budget);
                        return ModelAlgebra.joined(a, b, stacked);
                    })
                    .orElseThrow();
        }
        if (!stacked && !blocks.isEmpty() && blocks.stream().allMatch(Text.class::isInstance)) {
            String text = blocks.stream().map(Arguments::text).collect(Collectors.joining());
            if (text.length() > LONGEST_TEXT) {
                throw new NotEvaluated("a text is past the limit of " + LONGEST_TEXT + " characters");
            }
            return new Text(text);
        }
        return Matrices.joined(blocks.stream().map(Numeric::from).toList(), stacked);
    }
}
