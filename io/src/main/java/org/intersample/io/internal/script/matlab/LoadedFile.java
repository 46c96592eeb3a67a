package org.intersample.io.internal.script.matlab;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.internal.decode.Decoders;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.ModelObject;
import org.intersample.io.internal.decode.PidCall;
import org.intersample.io.internal.decode.SavedObjects;
import org.intersample.io.internal.decode.Value;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;

/** The numbers, structs and model objects of a file that a script loads. */
record LoadedFile(MatlabInterpreter script) {
    Fields variables(Path file) {
        script.budget.step(1000 + file.toFile().length() / 256);
        if (!(Decoders.model(file) instanceof Value.Mapping mapping)) {
            throw new NotEvaluated("the file holds no variables");
        }
        return fields(mapping);
    }

    private Fields fields(Value.Mapping mapping) {
        Map<String, Datum> fields = new LinkedHashMap<>();
        for (Value.Entry entry : mapping.entries()) {
            Value value = entry.value();
            boolean ofModel =
                    SavedObjects.isObject(value) || (value instanceof Value.Unreadable why && why.mayBeModel());
            Datum loaded = script.attempt(List.of(), () -> variable(entry.key(), value));
            fields.put(entry.key(), loaded instanceof Unknown cause ? cause.model(ofModel) : loaded);
        }
        return new Fields(fields);
    }

    private Datum variable(String name, Value value) {
        if (value instanceof Value.Numbers) {
            return argument(value);
        }
        if (value instanceof Value.Mapping mapping && mapping.object() != null) {
            return model(mapping.object());
        }
        if (value instanceof Value.Mapping mapping && !SavedObjects.isObject(mapping)) {
            return fields(mapping);
        }
        throw new NotEvaluated("\"load\" sets " + Messages.plain(name)
                + (value instanceof Value.Unreadable why
                        ? " (" + why.reason() + ")"
                        : ", which is not taken from a loaded file"));
    }

    private LinearModel model(ModelObject object) {
        if (object instanceof PidCall pid) {
            return MatlabPids.model(pid);
        }
        ModelObject.Call call = (ModelObject.Call) object;
        List<Datum> arguments =
                call.arguments().get().stream().map(this::argument).toList();
        Arguments in = new Arguments(call.function(), arguments, Map.of(), 1, script.budget, script::passedOver);
        return MatlabModels.constructed(call.function(), in).withTimeUnit(call.unit());
    }

    private Datum argument(Value value) {
        if (value instanceof Value.Scalar word) {
            return new Text(word.text());
        }
        if (value instanceof Value.Sequence rows) {
            return MatlabOperators.brackets(
                    rows.items().stream()
                            .map(row -> ((Value.Sequence) row)
                                    .items().stream().map(this::argument).toList())
                            .toList(),
                    true,
                    script.budget);
        }
        Value.Numbers numbers = (Value.Numbers) value;
        Numeric.requireSize(numbers.rows(), numbers.columns());
        script.budget.entries((long) numbers.rows() * numbers.columns());
        Matrix re = numbers.real().get();
        Matrix im = numbers.imaginary() == null
                ? Matrix.zeros(re.rows(), re.columns())
                : numbers.imaginary().get();
        return Numeric.of(re.rows(), re.columns(), (i, j) -> new Complex(re.get(i, j), im.get(i, j)));
    }
}
