package org.intersample.io.internal.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.io.internal.decode.Value;
import org.intersample.io.internal.script.flow.Closure;
import org.intersample.io.internal.script.flow.Interpreter;
import org.intersample.io.internal.script.flow.Lineage;
import org.intersample.io.internal.script.flow.Namespace;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Budget;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.Delays;
import org.intersample.io.internal.script.value.Fraction;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.ModelOperations;
import org.intersample.io.internal.script.value.Mutable;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;
import org.intersample.io.internal.script.value.SciPySystem;

/** Turns a script's values into those of a decoded file, with time in seconds. */
final class ScriptValues {
    private static final String FIX =
            "; write it with numbers, or run the script, save the model and name the saved file";
    private static final int DEEPEST = 8;
    private static final int MOST_VALUES = 200_000;

    private final Interpreter script;
    private final List<EvaluatedScript.ModelVariable> models = new ArrayList<>();
    private int count;

    private ScriptValues(Interpreter script) {
        this.script = script;
    }

    static EvaluatedScript of(Interpreter script, Map<String, Datum> variables) {
        ScriptValues values = new ScriptValues(script);
        return new EvaluatedScript(
                values.mapping(variables, "", 0),
                List.copyOf(values.models),
                Optional.ofNullable(script.top.unlisted).map(cause -> value(cause, 0)));
    }

    private Value.Mapping mapping(Map<String, Datum> variables, String prefix, int depth) {
        List<Value.Entry> entries = new ArrayList<>();
        variables.forEach((key, held) -> {
            String name = prefix + key;
            String root = name.split("\\.", 2)[0];
            int line = script.lineage.line(root);
            Datum datum = Mutable.contentOf(held);
            if (datum instanceof Library
                    || datum instanceof Closure
                    || datum instanceof Namespace
                    || key.startsWith("(")
                    || key.equals("~")
                    || key.startsWith("__")) {
                return;
            }
            if (++count > MOST_VALUES) {
                throw new Budget.Exhausted();
            }
            Value value = datum instanceof Fields struct && depth < DEEPEST
                    ? mapping(struct.fields(), name + ".", depth + 1)
                    : value(datum, line);
            if (!Datum.mayBeModel(datum)) {
                entries.add(new Value.Entry(key, value.line(), value));
            } else if (!(datum instanceof LinearModel model
                    && model.isVariable()
                    && key.length() == 1
                    && "szpq".contains(key))) {
                Set<String> sources = script.lineage.sources(root);
                models.add(
                        new EvaluatedScript.ModelVariable(name, value, sources, sources.contains(Lineage.BY_PRODUCT)));
            }
        });
        return new Value.Mapping(
                entries, entries.stream().mapToInt(Value.Entry::line).min().orElse(0));
    }

    private static Value value(Datum datum, int line) {
        return value(datum, line, FIX);
    }

    static Value value(Datum datum, int line, String fix) {
        try {
            if (datum instanceof Text text) {
                return new Value.Scalar(text.text(), line);
            }
            if (datum instanceof LinearModel || datum instanceof SciPySystem) {
                return model(datum instanceof SciPySystem system ? system.model() : (LinearModel) datum, line);
            }
            Numeric numbers = Arguments.numeric(copied(datum, 0));
            // As in dt = True.
            return numbers.kind() == Numeric.Kind.LOGICAL && numbers.isScalar() && numbers.holds()
                    ? new Value.Scalar("true", line)
                    : numbers(numbers, line);
        } catch (NotEvaluated fault) {
            int cause = fault.operand().map(Unknown::line).orElse(line);
            return new Value.Unreadable(fault.getMessage() + fix, false, cause);
        } catch (BadInputException | NoSolutionException fault) {
            return new Value.Unreadable(String.valueOf(fault.getMessage()), false, line);
        }
    }

    /** A list of lists at most, without its {@link Mutable}s. */
    private static Datum copied(Datum value, int depth) {
        Datum content = Mutable.contentOf(value);
        if (!(content instanceof Items list)) {
            return content;
        }
        if (depth == 2 || list.rows() != 1) {
            throw new NotEvaluated("a matrix is needed here");
        }
        Numeric.requireSize(list.items().size(), depth == 0 ? length(list.items()) : 1);
        return Items.list(
                list.items().stream().map(item -> copied(item, depth + 1)).toList());
    }

    private static long length(List<Datum> rows) {
        return rows.stream()
                .map(Mutable::contentOf)
                .mapToLong(row -> row instanceof Items list
                        ? list.items().size()
                        : row instanceof Numeric numbers ? numbers.size() : 1)
                .max()
                .orElse(0);
    }

    private static Value numbers(Numeric numbers, int line) {
        int rows = numbers.rows();
        int columns = numbers.columns();
        return new Value.Numbers(
                rows,
                columns,
                () -> Matrix.of(rows, columns, (i, j) -> numbers.at(i, j).re()),
                numbers.isReal()
                        ? null
                        : () -> Matrix.of(
                                rows, columns, (i, j) -> numbers.at(i, j).im()),
                line);
    }

    private static Value.Entry entry(String key, Numeric numbers, int line) {
        return new Value.Entry(key, line, numbers(numbers, line));
    }

    private static Value model(LinearModel given, int line) {
        LinearModel model = inSeconds(given.isDiscrete() ? withDelaysInZ(given) : given);
        List<Value.Entry> entries = new ArrayList<>();
        if (model.dynamics() instanceof LinearModel.States states) {
            List<Numeric> matrices = ModelOperations.matrices(states.realization());
            IntStream.range(0, 4).forEach(k -> entries.add(entry("ABCD".substring(k, k + 1), matrices.get(k), line)));
        } else if (model.isScalar()) {
            entries.addAll(fraction(model.dynamics().entry(0, 0), model.isDiscrete(), line));
        } else {
            List<Value> rows = ((LinearModel.Fractions) model.dynamics())
                    .rows().stream()
                            .<Value>map(row -> new Value.Sequence(
                                    row.stream()
                                            .<Value>map(entry ->
                                                    new Value.Mapping(fraction(entry, model.isDiscrete(), line), line))
                                            .toList(),
                                    line))
                            .toList();
            entries.add(new Value.Entry("tf", line, new Value.Sequence(rows, line)));
        }
        if (!model.delays().isZero()) {
            entries.add(entry("delay", Numeric.of(model.delays().total()), line));
        }
        if (!model.isStatic() || model.isDiscrete()) {
            entries.add(entry("Ts", Numeric.of(model.period()), line));
        }
        return new Value.Mapping(entries, line, given.delays().isZero() ? given.pid() : null);
    }

    private static List<Value.Entry> fraction(Fraction fraction, boolean discrete, int line) {
        Ratio ratio = fraction.ratio();
        if (fraction.isTyped() || (discrete && ratio.isFir())) {
            return List.of(
                    entry("num", Numeric.row(fraction.isTyped() ? fraction.numerator() : ratio.numerator()), line),
                    entry("den", Numeric.row(fraction.isTyped() ? fraction.denominator() : ratio.denominator()), line));
        }
        return List.of(
                new Value.Entry("zeros", line, roots(ratio, true, line)),
                new Value.Entry("poles", line, roots(ratio, false, line)),
                entry("gain", Numeric.of(ratio.gain()), line));
    }

    /** They are found only if the model is used. */
    private static Value roots(Ratio ratio, boolean zeros, int line) {
        int count = (zeros ? ratio.top() : ratio.bottom())
                .stream().mapToInt(factor -> factor.size() - 1).sum();
        Supplier<List<Complex>> roots = () -> zeros ? ratio.zeros() : ratio.poles();
        return new Value.Numbers(
                1,
                count,
                () -> Matrix.row(roots.get().stream().mapToDouble(Complex::re).toArray()),
                () -> Matrix.row(roots.get().stream().mapToDouble(Complex::im).toArray()),
                line);
    }

    /** A delay of k samples is the factor z⁻ᵏ. */
    private static LinearModel withDelaysInZ(LinearModel model) {
        if (model.delays().isZero()) {
            return model;
        }
        Matrix delays = model.delays().total();
        return model.with(Delays.none(model.outputs(), model.inputs()))
                .with(LinearModel.Fractions.of(model.outputs(), model.inputs(), (i, j) -> {
                    int samples = Numeric.of(delays.get(i, j)).integer();
                    double[] power =
                            new double[Checks.inRange("the delay in samples", samples, 0, Limits.delaySamples()) + 1];
                    power[0] = 1;
                    return model.dynamics().entry(i, j).times(Fraction.of(new double[] {1}, power));
                }));
    }

    /** In a unit of u seconds, the variable is u·s. */
    private static LinearModel inSeconds(LinearModel model) {
        double unit = model.timeUnit();
        if (unit == 1 || model.isDiscrete()) {
            return model.period() > 0 ? model.withPeriod(model.period() * unit) : model;
        }
        LinearModel.Dynamics dynamics;
        if (model.dynamics() instanceof LinearModel.States states) {
            Realization r = states.realization();
            dynamics = new LinearModel.States(
                    new Realization(r.a().times(1 / unit), r.b().times(1 / unit), r.c(), r.d()), false);
        } else {
            Fraction scaled = Fraction.of(new double[] {unit, 0}, new double[] {1});
            dynamics = LinearModel.Fractions.of(
                    model.outputs(),
                    model.inputs(),
                    (i, j) -> model.dynamics().entry(i, j).substituted(scaled));
        }
        return model.with(dynamics).with(Delays.carrying(model.delays().total().times(unit), 1));
    }
}
