package org.intersample.io.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.expression.ExpressionParser;
import org.intersample.core.internal.expression.Formula;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.internal.expression.RatioEvaluator;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.Model;
import org.intersample.io.internal.decode.MatrixText;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.decode.Value;

/** Reads a model that has no keys of its own: a number, an expression, or a matrix of models. */
final class BareModel {
    static final String FORMS =
            "a number, an expression such as 1/(s+1), {num, den}, {zeros, poles, gain}, {A, B, C, D} or {file: ...}";

    private BareModel() {}

    /** {@code keyedEntry} reads an entry of a matrix in any form. */
    static <M extends Model<M>> ModelGrid<M> read(
            PlacedValue field, TimeDomain<M> domain, Function<PlacedValue, ModelGrid<M>> keyedEntry) {
        if (field.value() instanceof Value.Numbers) {
            Matrix gain = MatrixReader.matrix(field, Limits.channels());
            return ModelGrid.of(field.placing(() -> domain.matrices(Realization.gain(gain))), "numbers");
        }
        Optional<String> equations = Recurrence.textOf(field.value());
        if (equations.isPresent()) {
            return field.placing(() -> Recurrence.read(equations.get(), field, domain));
        }
        if (field.value() instanceof Value.Sequence list && holdsKeysOrCalls(list, field)) {
            return matrix(field, rows(field, list), entry -> scalar(entry, keyedEntry.apply(entry)));
        }
        if (field.value() instanceof Value.Scalar scalar && PrintedModel.recognizes(scalar.text())) {
            return PrintedModel.read(scalar.text(), field, domain);
        }
        if (field.value() instanceof Value.Scalar scalar && ComputedModel.isCall(scalar.text(), field.symbols())) {
            return ComputedModel.called(field.text(FORMS), field, domain);
        }
        if (!(field.value() instanceof Value.Sequence) && !field.text(FORMS).startsWith("[")) {
            return ModelGrid.of(field.placing(() -> expression(field.text(FORMS), field, domain)), "expression");
        }
        List<List<String>> texts = MatrixReader.texts(field, Limits.channels());
        return matrix(field, texts, text -> field.placing(() -> expression(text, field, domain)));
    }

    private static boolean holdsKeysOrCalls(Value value, PlacedValue field) {
        return value instanceof Value.Mapping
                || (value instanceof Value.Scalar scalar && ComputedModel.isCall(scalar.text(), field.symbols()))
                || (value instanceof Value.Sequence list
                        && list.items().stream().anyMatch(item -> holdsKeysOrCalls(item, field)));
    }

    /** A flat list is one row. */
    private static List<List<PlacedValue>> rows(PlacedValue field, Value.Sequence list) {
        field.check(() -> MatrixText.requireSide(list.items().size(), Limits.channels()));
        if (list.items().stream().noneMatch(Value.Sequence.class::isInstance)) {
            return List.of(list.items().stream().map(field::item).toList());
        }
        List<List<PlacedValue>> rows = new ArrayList<>();
        for (Value item : list.items()) {
            PlacedValue row = field.item(item);
            if (item instanceof Value.Mapping) {
                throw row.expected("a row of the matrix, in square brackets");
            }
            List<Value> entries = item instanceof Value.Sequence inner
                    ? inner.items()
                    : MatrixReader.texts(row, Limits.channels()).stream()
                            .flatMap(List::stream)
                            .<Value>map(text -> new Value.Scalar(text, item.line()))
                            .toList();
            rows.add(entries.stream().map(field::item).toList());
            row.check(() -> {
                MatrixText.requireSide(entries.size(), Limits.channels());
                MatrixText.requireLength(
                        rows.size(), entries.size(), rows.get(0).size());
            });
        }
        return rows;
    }

    private static <M extends Model<M>> M scalar(PlacedValue entry, ModelGrid<M> grid) {
        if (grid.inputs() != 1 || grid.outputs() != 1) {
            throw entry.refusal("an entry is " + grid.outputs() + "x" + grid.inputs()
                    + "; give each entry one input and one output");
        }
        return grid.entry(0, 0);
    }

    private static <T, M extends Model<M>> ModelGrid<M> matrix(
            PlacedValue field, List<List<T>> given, Function<T, M> read) {
        if (given.isEmpty() || given.get(0).isEmpty()) {
            throw field.refusal("the list is empty; give " + FORMS);
        }
        List<List<M>> entries = new ArrayList<>();
        int order = 0;
        for (List<T> row : given) {
            entries.add(row.stream().map(read).toList());
            order += entries.get(entries.size() - 1).stream()
                    .mapToInt(Model::order)
                    .sum();
            if (order > Limits.order()) {
                throw field.refusal(
                        "the entries together are past the limit of " + Limits.order() + " states; give A, B, C and D");
            }
        }
        return new ModelGrid<>(entries, "entries");
    }

    private static <M extends Model<M>> M expression(String text, PlacedValue field, TimeDomain<M> domain) {
        Numerals.requireFinite(text);
        if (text.matches("(?is).*\\.(mat|npz|json|m|py|txt|ya?ml)")) {
            throw new BadInputException(Messages.quoted(text) + " looks like the name of a file; write {file: "
                    + Messages.plain(text) + "}");
        }
        String plain = text.matches("-?\\d++,\\d++") ? Double.toString(Numerals.number(text)) : text;
        Formula formula = ExpressionParser.parse(plain, domain.variable(), field.symbols());
        RatioEvaluator evaluator =
                new RatioEvaluator(domain.variable(), field.symbols().values());
        Ratio ratio = evaluator.causal(formula);
        ExpressionDoubts.warn(formula, evaluator, field);
        return domain.ratio(ratio);
    }
}
