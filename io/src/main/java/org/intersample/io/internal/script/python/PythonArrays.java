package org.intersample.io.internal.script.python;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Slice;
import org.intersample.io.internal.script.value.Elementwise;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Matrices;
import org.intersample.io.internal.script.value.ModelAlgebra;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;

/** Indexes NumPy's arrays of one and two dimensions. Indices count from 0, and from the end if negative. */
final class PythonArrays {
    private PythonArrays() {}

    static boolean isSingle(Datum value) {
        return value instanceof Numeric number && number.rank() == Numeric.Rank.SCALAR;
    }

    static int length(Numeric array) {
        if (isSingle(array)) {
            throw new NotEvaluated("a number has no length");
        }
        return array.rank() == Numeric.Rank.VECTOR ? array.size() : array.rows();
    }

    /** All entries, row by row. */
    static Numeric flat(Numeric array) {
        return array.transposed().reshaped(1, array.size()).as(Numeric.Rank.VECTOR);
    }

    static int[] places(Datum key, int length) {
        if (key instanceof Slice slice) {
            int step = slice.step().equals(Datum.NONE)
                    ? 1
                    : Arguments.numeric(slice.step()).integer();
            if (step == 0) {
                throw new NotEvaluated("a slice cannot step by 0");
            }
            long start = bound(slice.start(), length, step, step > 0 ? 0 : length - 1);
            long stop = bound(slice.stop(), length, step, step > 0 ? length : -1);
            long count = Math.max(0, (stop - start + step - Integer.signum(step)) / step);
            return IntStream.range(0, (int) count)
                    .map(k -> (int) (start + (long) k * step))
                    .toArray();
        }
        Numeric index = Arguments.numeric(key).ordered();
        if (index.kind() == Numeric.Kind.LOGICAL || index.rank().compareTo(Numeric.Rank.VECTOR) > 0) {
            throw new NotEvaluated("this kind of index is not evaluated");
        }
        int[] places = index.entries().stream()
                .mapToInt(entry -> Numeric.of(entry).integer())
                .map(place -> place < 0 ? place + length : place)
                .toArray();
        if (Arrays.stream(places).anyMatch(place -> place < 0 || place >= length)) {
            throw new NotEvaluated("an index is out of range");
        }
        return places;
    }

    private static long bound(Datum given, int length, int step, int otherwise) {
        if (given.equals(Datum.NONE)) {
            return otherwise;
        }
        long place = Arguments.numeric(given).integer();
        int least = step > 0 ? 0 : -1;
        return Math.max(least, Math.min(length + least, place < 0 ? place + length : place));
    }

    /** A key for the rows and one for the columns. */
    private static List<Datum> bothKeys(Numeric array, List<Datum> keys) {
        boolean vector = array.rank() == Numeric.Rank.VECTOR;
        boolean paired = keys.size() == 2 && keys.stream().noneMatch(key -> key instanceof Slice || isSingle(key));
        if (isSingle(array)
                || keys.isEmpty()
                || keys.size() > (vector ? 1 : 2)
                || paired
                || keys.stream().anyMatch(key -> key instanceof Items list && list.tuple())) {
            throw new NotEvaluated("this kind of index is not evaluated");
        }
        return vector
                ? List.of(Numeric.whole(0), keys.get(0))
                : keys.size() == 1 ? List.of(keys.get(0), Slice.ALL) : keys;
    }

    static Datum item(Datum holder, List<Datum> keys) {
        if (holder instanceof LinearModel model && keys.size() == 2) {
            if (model.type() == LinearModel.Type.SS
                    && keys.stream()
                            .anyMatch(key -> isSingle(key) && Numeric.from(key).real() == -1)) {
                throw new NotEvaluated("python-control selects no channel of a state-space model for the index -1");
            }
            return ModelAlgebra.selected(
                    model, places(keys.get(0), model.outputs()), places(keys.get(1), model.inputs()));
        }
        Numeric array = Arguments.numeric(holder);
        List<Datum> both = bothKeys(array, keys);
        Numeric part =
                Matrices.selected(array, places(both.get(0), array.rows()), places(both.get(1), array.columns()));
        long singles = both.stream().filter(PythonArrays::isSingle).count();
        if (singles == 2) {
            return part.as(Numeric.Rank.SCALAR);
        }
        return singles == 0 || array.rank() == Numeric.Rank.NUMPY_MATRIX ? part : flat(part);
    }

    /** An array of whole numbers drops the fractions of what is stored in it, as in NumPy. */
    static Numeric withItem(Datum holder, List<Datum> keys, Datum value) {
        Numeric array = Arguments.numeric(holder);
        List<Datum> both = bothKeys(array, keys);
        int[] rows = places(both.get(0), array.rows());
        int[] columns = places(both.get(1), array.columns());
        Numeric values = Arguments.numeric(value);
        if (!values.isReal() || array.kind() == Numeric.Kind.LOGICAL) {
            throw new NotEvaluated("only real numbers are stored in an array here");
        }
        if (array.kind() == Numeric.Kind.MAYBE_INTEGER
                && !truncated(values).entries().equals(values.entries())) {
            throw new NotEvaluated(
                    "python-control may hold these coefficients as integers, which drop a fraction; convert them with astype(float)");
        }
        if (isSingle(both.get(1)) && array.rank() != Numeric.Rank.NUMPY_MATRIX && values.rows() == 1) {
            values = values.transposed();
        }
        if ((values.rows() != 1 && values.rows() != rows.length)
                || (values.columns() != 1 && values.columns() != columns.length)) {
            throw new NotEvaluated("a " + values.shape() + " array does not fit into these entries");
        }
        return Matrices.replaced(
                        array, rows, columns, array.kind() == Numeric.Kind.INTEGER ? truncated(values) : values)
                .like(array);
    }

    static Numeric truncated(Numeric values) {
        return values.ordered()
                .map(Objects.requireNonNull(Elementwise.function("fix")))
                .as(Numeric.Kind.INTEGER);
    }

    /** Row by row, where one side may be −1. */
    static Numeric reshaped(Numeric array, double[] shape) {
        boolean ofMatrix = array.rank() == Numeric.Rank.NUMPY_MATRIX;
        if (shape.length == 1 && !ofMatrix && (shape[0] == -1 || shape[0] == array.size())) {
            return flat(array);
        }
        if (shape.length != 2 || shape[0] * shape[1] == 0) {
            throw new NotEvaluated("this shape is not evaluated");
        }
        int rows = (int) (shape[0] == -1 ? array.size() / shape[1] : shape[0]);
        int columns = (int) (shape[1] == -1 ? array.size() / shape[0] : shape[1]);
        return flat(array).reshaped(columns, rows).transposed().as(ofMatrix ? array.rank() : Numeric.Rank.MATRIX);
    }
}
