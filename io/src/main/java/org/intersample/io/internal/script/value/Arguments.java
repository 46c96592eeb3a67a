package org.intersample.io.internal.script.value;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;

/**
 * The arguments of a call to a library function. It notes which were read, so that an option that the function here does not know makes the
 * result unknown and is never passed over.
 */
public final class Arguments {
    private final String function;
    private final List<Datum> positional;
    private final Map<String, Datum> keywords;
    private final int outputs;
    private final Budget budget;
    private final Function<String, Unknown> unknown;
    private final Set<Object> used = new HashSet<>();

    public Arguments(
            String function,
            List<Datum> positional,
            Map<String, Datum> keywords,
            int outputs,
            Budget budget,
            Function<String, Unknown> unknown) {
        this.function = function;
        this.positional = new ArrayList<>(positional);
        this.keywords = keywords;
        this.outputs = outputs;
        this.budget = budget;
        this.unknown = unknown;
    }

    public int count() {
        return positional.size();
    }

    /** How many results a MATLAB caller asks for. */
    public int outputs() {
        return outputs;
    }

    public Budget budget() {
        return budget;
    }

    /** For one of several results that cannot be given. */
    Unknown unknown(String reason) {
        return unknown.apply(reason);
    }

    /** Moves keywords of these names into the positions that they stand for. */
    public Arguments named(String... parameters) {
        for (int k = positional.size(); k < parameters.length && keywords.containsKey(parameters[k]); k++) {
            positional.add(keyword(parameters[k]).orElseThrow());
        }
        return this;
    }

    public boolean is(int index, Class<? extends Datum> type) {
        return index < count() && type.isInstance(positional.get(index));
    }

    public Datum get(int index) {
        if (index >= count()) {
            throw new NotEvaluated(function + " has too few arguments here");
        }
        used.add(index);
        if (positional.get(index) instanceof Unknown cause) {
            throw new NotEvaluated(cause);
        }
        return positional.get(index);
    }

    /** Passes over an argument that cannot change the model, such as a label. It may be unknown. */
    public void ignore(int index) {
        used.add(index);
    }

    public void ignore(String... names) {
        used.addAll(List.of(names));
    }

    public Optional<Datum> keyword(String name) {
        used.add(name);
        return Optional.ofNullable(keywords.get(name));
    }

    /** Numbers whose order does not matter. */
    public Numeric inAnyOrder(int index) {
        return numeric(get(index));
    }

    public Numeric numeric(int index) {
        return inAnyOrder(index).ordered();
    }

    public double real(int index) {
        return numeric(index).real();
    }

    public double real(int index, double otherwise) {
        return index < count() ? real(index) : otherwise;
    }

    public int integer(int index, int otherwise) {
        return index < count() ? numeric(index).integer() : otherwise;
    }

    public double[] vector(int index) {
        return numeric(index).vector();
    }

    public String text(int index) {
        return text(get(index));
    }

    public LinearModel model(int index) {
        return LinearModel.from(get(index));
    }

    public void requireAllUsed() {
        for (int k = 0; k < count(); k++) {
            if (!used.contains(k)) {
                get(k);
                throw new NotEvaluated(function + " is not evaluated with " + count() + " arguments");
            }
        }
        for (String name : keywords.keySet()) {
            if (!used.contains(name)) {
                throw new NotEvaluated(function + " is not evaluated with the option " + Messages.plain(name));
            }
        }
    }

    public static String text(Datum value) {
        if (value instanceof Text text) {
            return text.text();
        }
        throw NotEvaluated.wanting("text", value);
    }

    /** Numbers, or Python's lists of them as NumPy takes them. */
    public static Numeric numeric(Datum value) {
        if (value instanceof Numeric numbers) {
            return numbers;
        }
        if (!(value instanceof Items list)) {
            throw NotEvaluated.wanting("a number or an array", value);
        }
        List<Numeric> parts = list.items().stream().map(Arguments::numeric).toList();
        if (parts.stream().allMatch(part -> part.rank() == Numeric.Rank.SCALAR)) {
            return parts.isEmpty()
                    ? Numeric.row()
                    : Matrices.joined(parts, false).as(Numeric.Rank.VECTOR);
        }
        if (!parts.stream().allMatch(part -> part.rank() == Numeric.Rank.VECTOR)) {
            throw new NotEvaluated("these lists do not form a vector or a matrix");
        }
        return Matrices.joined(parts, true).as(Numeric.Rank.MATRIX);
    }
}
