package org.intersample.io.internal.script.python;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.intersample.core.Limits;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Budget;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.Elementwise;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Matrices;
import org.intersample.io.internal.script.value.ModelAlgebra;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;
import org.intersample.io.internal.script.value.SciPySystem;

/** Python's operators on numbers, lists, NumPy's arrays and models. */
final class PythonOperators {
    private PythonOperators() {}

    static Datum unary(String operator, Datum operand) {
        if (operator.equals("~") || operator.equals("*")) {
            throw new NotEvaluated("the operator " + operator + " is not evaluated here");
        }
        if (operand instanceof Items) {
            throw new NotEvaluated("a list has no sign");
        }
        return binary("*", Numeric.whole(operator.equals("-") ? -1 : 1), operand, new Budget());
    }

    /** Whether this is list + list or list * count, which is no arithmetic. */
    static boolean joinsLists(String operator, Datum a, Datum b) {
        return operator.equals("+")
                ? a instanceof Items && b instanceof Items
                : operator.equals("*")
                        && ((a instanceof Items && PythonArrays.isSingle(b))
                                || (b instanceof Items && PythonArrays.isSingle(a)));
    }

    static Items joinedLists(String operator, Datum a, Datum b) {
        Items list = (Items) (a instanceof Items ? a : b);
        List<List<Datum>> parts;
        if (operator.equals("+")) {
            parts = List.of(list.items(), ((Items) b).items());
        } else {
            Numeric count = (Numeric) (a instanceof Items ? b : a);
            if (count.kind() == Numeric.Kind.REAL) {
                throw new NotEvaluated("a list cannot be multiplied by a float; Python needs numpy.array for that");
            }
            Numeric.requireSize(Math.max(0, count.integer()), 1);
            parts = Collections.nCopies(Math.max(0, count.integer()), list.items());
        }
        if (parts.stream().mapToLong(List::size).sum() > Limits.taps() + 1) {
            throw new NotEvaluated("a computed list is past the limit of " + (Limits.taps() + 1) + " items");
        }
        return new Items(parts.stream().flatMap(List::stream).toList(), 1, list.tuple());
    }

    static Datum binary(String operator, Datum left, Datum right, Budget budget) {
        for (Datum side : List.of(left, right)) {
            if (side instanceof Unknown unknown) {
                throw new NotEvaluated(unknown);
            }
        }
        switch (operator) {
            case "^" -> throw new NotEvaluated("^ is no power in Python, which writes that as **");
            case "&", "|", "<<", ">>" -> throw new NotEvaluated("the operator " + operator + " is not evaluated");
            case "in" -> {
                if (right instanceof Items list) {
                    return Numeric.logical(list.items().stream().anyMatch(item -> same(left, item)));
                }
                throw new NotEvaluated("\"in\" is evaluated only for a list");
            }
            case "is" -> {
                if (!left.equals(Datum.NONE) && !right.equals(Datum.NONE)) {
                    throw new NotEvaluated("\"is\" is evaluated only for None");
                }
                return Numeric.logical(same(left, right));
            }
            default -> {
                return arithmetic(operator.equals("**") ? "^" : operator, left, right, budget);
            }
        }
    }

    private static boolean same(Datum a, Datum b) {
        if (PythonArrays.isSingle(a) && PythonArrays.isSingle(b)) {
            return Elementwise.apply("==", (Numeric) a, (Numeric) b).holds();
        }
        for (Datum side : List.of(a, b)) {
            if (side instanceof Unknown || (side instanceof Library && !side.equals(Datum.NONE))) {
                throw NotEvaluated.wanting("a known value", side);
            }
        }
        if (!(a instanceof Text || b instanceof Text || a.equals(Datum.NONE) || b.equals(Datum.NONE))) {
            throw new NotEvaluated("these values are not compared");
        }
        return a.equals(b);
    }

    private static Datum arithmetic(String operator, Datum left, Datum right, Budget budget) {
        if (left instanceof SciPySystem || right instanceof SciPySystem) {
            return new SciPySystem(ModelAlgebra.apply(operator, stateSpace(left), stateSpace(right), budget));
        }
        if (left instanceof LinearModel || right instanceof LinearModel) {
            return PythonControl.apply(operator, left, right, budget);
        }
        boolean arrays =
                Stream.of(left, right).anyMatch(side -> side instanceof Numeric && !PythonArrays.isSingle(side));
        if (!arrays && (operator.equals("==") || operator.equals("!="))) {
            return Numeric.logical(same(left, right) == operator.equals("=="));
        }
        if (!arrays && (left instanceof Items || right instanceof Items)) {
            throw new NotEvaluated("Python does no arithmetic on a list; it needs numpy.array for that");
        }
        Numeric a = Arguments.numeric(left);
        Numeric b = Arguments.numeric(right);
        boolean ofMatrix = a.rank() == Numeric.Rank.NUMPY_MATRIX || b.rank() == Numeric.Rank.NUMPY_MATRIX;
        if (operator.equals("@") || (operator.equals("*") && ofMatrix)) {
            return dot(a, b, budget);
        }
        if (operator.equals("^") && ofMatrix) {
            return Matrices.power(a, b.integer(), budget).like(a).as(b.real() < 0 ? Numeric.Kind.REAL : a.kind());
        }
        if (arrays && a.kind() == Numeric.Kind.LOGICAL && b.kind() == Numeric.Kind.LOGICAL) {
            throw new NotEvaluated("arithmetic on truth values is not evaluated");
        }
        Numeric result = Elementwise.apply(operator, a, b);
        if (operator.equals("^") && a.isReal() && b.isReal() && !result.isReal()) {
            throw new NotEvaluated("this power of a negative number is complex in Python, and no number in NumPy");
        }
        boolean fraction = operator.equals("^") && b.entries().stream().anyMatch(exponent -> exponent.re() < 0);
        return fraction && result.kind() == Numeric.Kind.INTEGER ? result.as(Numeric.Kind.REAL) : result;
    }

    private static Datum stateSpace(Datum operand) {
        if (operand instanceof SciPySystem system && system.model().type() != LinearModel.Type.SS) {
            throw new NotEvaluated("SciPy has algebra only for StateSpace");
        }
        return operand instanceof SciPySystem system ? system.model() : operand;
    }

    /** numpy.dot: a vector is a row on the left and a column on the right. */
    static Numeric dot(Numeric a, Numeric b, Budget budget) {
        if (a.rank() == Numeric.Rank.SCALAR || b.rank() == Numeric.Rank.SCALAR) {
            return Elementwise.apply("*", a, b);
        }
        boolean column = b.rank() == Numeric.Rank.VECTOR;
        Numeric product = Matrices.product(a, column ? b.transposed() : b, budget)
                .as(Collections.max(List.of(a.kind(), b.kind(), Numeric.Kind.INTEGER)));
        if (a.rank() == Numeric.Rank.NUMPY_MATRIX || b.rank() == Numeric.Rank.NUMPY_MATRIX) {
            if (column) {
                throw new NotEvaluated("the product of a numpy.matrix and a vector is not evaluated");
            }
            return product.as(Numeric.Rank.NUMPY_MATRIX);
        }
        int vectors = (a.rank() == Numeric.Rank.VECTOR ? 1 : 0) + (column ? 1 : 0);
        return vectors == 0
                ? product
                : product.reshaped(1, product.size()).as(vectors == 2 ? Numeric.Rank.SCALAR : Numeric.Rank.VECTOR);
    }
}
