package org.intersample.io.internal.script.matlab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.flow.Expression;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Several;
import org.intersample.io.internal.script.value.Datum.Slice;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Matrices;
import org.intersample.io.internal.script.value.ModelAlgebra;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;

/** Reads and writes one field or index of a MATLAB value. Indices count from 1. */
final class MatlabIndexing {
    private MatlabIndexing() {}

    /** What a call, an index or a field is applied to. */
    static Optional<Expression> holder(Expression step) {
        if (step instanceof Expression.Call call) {
            return Optional.of(call.target());
        }
        if (step instanceof Expression.Index index) {
            return Optional.of(index.target());
        }
        return step instanceof Expression.Member member ? Optional.of(member.target()) : Optional.empty();
    }

    /** The variable at the start of a path such as a.b(2).c. */
    static Optional<String> root(Expression path) {
        Expression step = path;
        while (holder(step).isPresent()) {
            step = holder(step).orElseThrow();
        }
        return step instanceof Expression.Name name ? Optional.of(name.name()) : Optional.empty();
    }

    /** The rows and the columns. */
    static int[] size(Datum value) {
        if (value instanceof LinearModel model) {
            return new int[] {model.outputs(), model.inputs()};
        }
        if (value instanceof Items cells) {
            return new int[] {cells.rows(), cells.columns()};
        }
        return new int[] {Numeric.from(value).rows(), Numeric.from(value).columns()};
    }

    /** The last index at this place among so many. */
    static int extent(Datum holder, int place, int count) {
        int[] size = size(holder);
        return count == 1 ? size[0] * size[1] : place < 2 ? size[place] : 1;
    }

    /** Counted from 0. */
    private static int[] positions(Datum key, int extent, int limit) {
        if (key instanceof Slice) {
            return Matrices.all(extent);
        }
        Numeric index = Numeric.from(key).ordered();
        int[] positions = index.kind() == Numeric.Kind.LOGICAL
                ? IntStream.range(0, index.size())
                        .filter(k -> index.at(k).re() != 0)
                        .toArray()
                : IntStream.range(0, index.size())
                        .map(k -> Numeric.of(index.at(k)).integer() - 1)
                        .toArray();
        if (Arrays.stream(positions).anyMatch(position -> position < 0 || position >= limit)) {
            throw new NotEvaluated("an index is out of range");
        }
        return positions;
    }

    /** The rows and the columns that are picked. One index must then run along a vector. */
    private static int[][] picked(Datum holder, List<Datum> keys, boolean growing) {
        int[] size = size(holder);
        if (keys.size() == 2) {
            return new int[][] {
                positions(keys.get(0), size[0], growing ? Numeric.MOST_ENTRIES : size[0]),
                positions(keys.get(1), size[1], growing ? Numeric.MOST_ENTRIES : size[1])
            };
        }
        if (keys.size() != 1 || Math.min(size[0], size[1]) > 1) {
            throw new NotEvaluated("this kind of index is not evaluated");
        }
        int length = size[0] * size[1];
        int[] along = positions(keys.get(0), length, growing ? Numeric.MOST_ENTRIES : length);
        return size[0] <= 1 ? new int[][] {{0}, along} : new int[][] {along, {0}};
    }

    static Datum read(Datum holder, Expression step, List<Datum> keys) {
        if (step instanceof Expression.Member) {
            String name = Arguments.text(keys.get(0));
            if (holder instanceof LinearModel model) {
                return MatlabProperties.property(model, name);
            }
            Datum field = holder instanceof Fields struct ? struct.fields().get(name) : null;
            if (field == null) {
                throw NotEvaluated.wanting("a struct with the field " + Messages.plain(name), holder);
            }
            return field;
        }
        if (holder instanceof Items cells) {
            return cells(cells, keys, step instanceof Expression.Index);
        }
        if (step instanceof Expression.Index) {
            throw NotEvaluated.wanting("a cell array", holder);
        }
        if (holder instanceof LinearModel model) {
            int[][] picked = picked(model, keys, false);
            return ModelAlgebra.selected(model, picked[0], picked[1]);
        }
        Numeric matrix = Numeric.from(holder);
        if (keys.size() != 1) {
            int[][] picked = picked(matrix, keys, false);
            return Matrices.selected(matrix, picked[0], picked[1]);
        }
        Numeric all = matrix.reshaped(matrix.size(), 1);
        if (keys.get(0) instanceof Slice) {
            return all;
        }
        Numeric index = Numeric.from(keys.get(0));
        Numeric column = Matrices.selected(all, positions(index, all.size(), all.size()), new int[] {0});
        if (index.isVector()) {
            // A vector keeps its direction. Otherwise the result has the index's.
            return (matrix.isVector() && !matrix.isScalar() ? matrix : index).rows() == 1
                    ? column.transposed()
                    : column;
        }
        return index.kind() == Numeric.Kind.LOGICAL ? column : column.reshaped(index.rows(), index.columns());
    }

    private static Datum cells(Items cells, List<Datum> keys, boolean contents) {
        List<Datum> found = new ArrayList<>();
        int[][] picked = picked(keys.size() == 1 && contents ? Items.list(cells.items()) : cells, keys, false);
        int height = keys.size() == 1 && contents ? 1 : cells.rows();
        Numeric.requireSize(picked[0].length, picked[1].length);
        for (int column : picked[1]) {
            Arrays.stream(picked[0]).forEach(row -> found.add(cells.items().get(column * height + row)));
        }
        if (!contents) {
            return new Items(found, picked[0].length, false);
        }
        return found.size() == 1 ? found.get(0) : new Several(found);
    }

    /** As {@link #read}, but a field that is about to be created is empty. */
    static Datum readOrEmpty(Datum holder, Expression step, List<Datum> keys) {
        boolean absent = step instanceof Expression.Member
                && (isEmpty(holder)
                        || (holder instanceof Fields struct
                                && !struct.fields().containsKey(Arguments.text(keys.get(0)))));
        Datum found = absent ? Numeric.EMPTY : read(holder, step, keys);
        if (found instanceof Several) {
            throw new NotEvaluated("this kind of index is not evaluated");
        }
        return found;
    }

    private static boolean isEmpty(Datum value) {
        return value instanceof Numeric numbers && numbers.size() == 0;
    }

    static Datum written(Datum holder, Expression step, List<Datum> keys, Datum value) {
        if (step instanceof Expression.Member) {
            if (holder instanceof LinearModel model) {
                return MatlabProperties.withProperties(model, List.of(keys.get(0), value));
            }
            if (!(holder instanceof Fields || isEmpty(holder))) {
                throw NotEvaluated.wanting("a struct", holder);
            }
            Fields struct = holder instanceof Fields fields ? fields : new Fields(Map.of());
            return struct.with(Arguments.text(keys.get(0)), value);
        }
        if (step instanceof Expression.Index) {
            return withCell(isEmpty(holder) ? new Items(List.of(), 0, false) : holder, keys, value);
        }
        if (holder instanceof LinearModel || (value instanceof LinearModel && isEmpty(holder))) {
            LinearModel model = LinearModel.from(isEmpty(holder) ? Numeric.of(0) : holder);
            int[] place = onePlace(model, keys);
            return ModelAlgebra.replaced(model, place[0], place[1], LinearModel.from(value));
        }
        return withEntries(Numeric.from(holder), keys, Numeric.from(value));
    }

    private static int[] onePlace(Datum holder, List<Datum> keys) {
        int[][] picked = picked(holder, keys, true);
        if (picked[0].length != 1 || picked[1].length != 1) {
            throw new NotEvaluated("assigning to several entries at once is not evaluated here");
        }
        return new int[] {picked[0][0], picked[1][0]};
    }

    private static Items withCell(Datum holder, List<Datum> keys, Datum value) {
        if (!(holder instanceof Items cells)) {
            throw NotEvaluated.wanting("a cell array", holder);
        }
        int[] place = onePlace(cells, keys);
        int rows = Math.max(cells.rows(), place[0] + 1);
        int columns = Math.max(cells.columns(), place[1] + 1);
        Numeric.requireSize(rows, columns);
        List<Datum> items = new ArrayList<>(Collections.nCopies(rows * columns, Numeric.EMPTY));
        for (int k = 0; k < cells.items().size(); k++) {
            items.set(k / cells.rows() * rows + k % cells.rows(), cells.items().get(k));
        }
        items.set(place[1] * rows + place[0], value);
        return new Items(items, rows, false);
    }

    private static Numeric withEntries(Numeric matrix, List<Datum> keys, Numeric values) {
        if (keys.size() == 1 && !matrix.isVector()) {
            return withEntries(matrix.reshaped(matrix.size(), 1), keys, values)
                    .reshaped(matrix.rows(), matrix.columns());
        }
        boolean deleting = values.rows() == 0 && values.columns() == 0;
        int[][] picked = picked(matrix, keys, !deleting);
        if (deleting) {
            boolean ofColumns = keys.size() == 1 ? matrix.rows() <= 1 : keys.get(0) instanceof Slice;
            if (keys.size() == 2 && keys.get(0) instanceof Slice == keys.get(1) instanceof Slice) {
                throw new NotEvaluated("only whole rows or columns can be deleted");
            }
            return ofColumns
                    ? Matrices.selected(matrix, Matrices.all(matrix.rows()), others(picked[1], matrix.columns()))
                    : Matrices.selected(matrix, others(picked[0], matrix.rows()), Matrices.all(matrix.columns()));
        }
        // In an empty matrix, a colon takes its length from the values.
        for (int side = 0; side < 2 && keys.size() == 2 && matrix.rows() + matrix.columns() == 0; side++) {
            if (keys.get(side) instanceof Slice) {
                boolean onlyColon = !(keys.get(1 - side) instanceof Slice) && picked[1 - side].length == 1;
                picked[side] = Matrices.all(onlyColon ? values.size() : size(values)[side]);
            }
        }
        int rows = picked[0].length;
        int columns = picked[1].length;
        boolean turns = values.isVector() && Math.min(rows, columns) == 1 && values.size() == rows * columns;
        if (!values.isScalar() && !turns && (values.rows() != rows || values.columns() != columns)) {
            throw new NotEvaluated(
                    "a " + values.shape() + " array does not fit into " + rows + "x" + columns + " entries");
        }
        if (rows == 0 || columns == 0) {
            return matrix;
        }
        boolean logical =
                values.kind() == Numeric.Kind.LOGICAL && (matrix.size() == 0 || matrix.kind() == values.kind());
        return Matrices.replaced(matrix, picked[0], picked[1], turns ? values.reshaped(rows, columns) : values)
                .as(logical ? Numeric.Kind.LOGICAL : Numeric.Kind.REAL);
    }

    private static int[] others(int[] removed, int length) {
        Set<Integer> gone = Arrays.stream(removed).boxed().collect(Collectors.toSet());
        return IntStream.range(0, length).filter(k -> !gone.contains(k)).toArray();
    }
}
