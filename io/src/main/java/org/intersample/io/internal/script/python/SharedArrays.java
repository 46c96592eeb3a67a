package org.intersample.io.internal.script.python;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Mutable;
import org.intersample.io.internal.script.value.Numeric;
import org.intersample.io.internal.script.value.SciPySystem;

/**
 * Notes which arrays a model of python-control shares with the script and with other models. It hands out its own arrays, not copies, so a change to
 * one changes the model, which then becomes unknown.
 */
record SharedArrays(PythonInterpreter script) {
    private static final List<String> MATRICES = List.of("A", "B", "C", "D");
    private static final List<String> COEFFICIENTS = List.of("num", "den");

    /** The value of an attribute, known or not, as a part of its holder. */
    Datum attribute(Datum result, Datum holder, String name) {
        String array = name.replaceFirst("_(array|list)$", "");
        boolean ofModel = (Datum.mayBeModel(holder) || holder instanceof Unknown)
                && (MATRICES.contains(array) || COEFFICIENTS.contains(array));
        if (!ofModel || (Mutable.contentOf(holder) instanceof SciPySystem && !(result instanceof Unknown))) {
            return script.objects.viewOf(result, holder);
        }
        return viewing(result, holder, List.of(array));
    }

    /** The result of ssdata or tfdata. A model of the other class is converted, so its arrays are new. */
    Datum handedOut(Datum result, List<Datum> arguments, boolean matrices) {
        List<String> names = matrices ? MATRICES : COEFFICIENTS;
        if (arguments.isEmpty()
                || (Mutable.contentOf(arguments.get(0)) instanceof LinearModel model
                        && matrices != (model.type() == LinearModel.Type.SS))) {
            return result instanceof Unknown cause ? cause.model(false) : result;
        }
        if (!(result instanceof Items parts)) {
            return viewing(result, arguments.get(0), names);
        }
        IntStream.range(0, names.size())
                .forEach(k -> viewing(parts.items().get(k), arguments.get(0), names.subList(k, k + 1)));
        return result;
    }

    /** A transfer function that may hold the coefficients of these models, or the arrays inside these lists. */
    Datum derived(Datum result, List<Datum> sources) {
        if (result instanceof Mutable made
                && made.content() instanceof LinearModel model
                && model.type() == LinearModel.Type.TF) {
            for (int k = 0; k < sources.size(); k++) {
                if (sources.get(k) instanceof Mutable source && source.content() instanceof LinearModel) {
                    COEFFICIENTS.forEach(name -> script.objects.viewOf(made.array(name), source.array(name)));
                } else if (k < COEFFICIENTS.size() && Mutable.contentOf(sources.get(k)) instanceof Items) {
                    Mutable own = made.array(COEFFICIENTS.get(k));
                    within(sources.get(k), Numeric.class::isInstance)
                            .forEach(array -> script.objects.viewOf(own, array));
                }
            }
        }
        return result;
    }

    private Datum viewing(Datum result, Datum holder, List<String> names) {
        List<Mutable> models = holder instanceof Mutable one && !(one.content() instanceof Unknown)
                ? List.of(one)
                : within(holder, Datum::mayBeModel);
        List<Datum> memory = models.stream()
                .flatMap(model -> names.stream().<Datum>map(model::array))
                .toList();
        if (result instanceof Unknown cause) {
            Unknown part = script.objects.partOf(cause, holder);
            return part.aliasing(
                    Stream.concat(part.aliases().stream(), memory.stream()).toList(), part.harmless());
        }
        // The lists around the arrays are new each time.
        within(result, Numeric.class::isInstance)
                .forEach(array -> memory.forEach(owner -> script.objects.viewOf(array, owner)));
        return result;
    }

    /** The objects with such content that a value is, holds or may be. */
    private List<Mutable> within(Datum value, Predicate<Datum> content) {
        return script.objects.reachable(value).stream()
                .filter(part -> part instanceof Mutable object && content.test(object.content()))
                .map(Mutable.class::cast)
                .toList();
    }
}
