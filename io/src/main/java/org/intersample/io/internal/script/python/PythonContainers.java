package org.intersample.io.internal.script.python;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Several;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.Mutable;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;

/** Python's built-ins and methods on lists and dicts, which share their items and do not copy them. */
final class PythonContainers {
    private final PythonInterpreter script;

    PythonContainers(PythonInterpreter script) {
        this.script = script;
    }

    /** The built-ins that put the very objects that they are given into a new container. */
    Datum built(String name, List<Datum> arguments, Map<String, Datum> keywords) {
        if (!List.of("list", "tuple", "reversed", "zip", "enumerate", "dict", "SimpleNamespace", "copy")
                .contains(name)) {
            return PythonCalls.MISSING;
        }
        Datum result = script.attempt(List.of(), () -> {
            boolean ofKeywords = name.equals("dict") || name.equals("SimpleNamespace");
            if (ofKeywords
                    ? !arguments.isEmpty()
                    : !keywords.isEmpty() || arguments.isEmpty() || (arguments.size() > 1 && !name.equals("zip"))) {
                throw new NotEvaluated(name + " is not evaluated with these arguments");
            }
            if (ofKeywords || name.equals("copy")) {
                return ofKeywords ? new Mutable(new Fields(keywords)) : shallowCopy(arguments.get(0));
            }
            List<List<Datum>> lists = arguments.stream().map(script::elements).toList();
            List<Datum> first = lists.get(0);
            int length = lists.stream().mapToInt(List::size).min().orElse(0);
            script.budget.entries(8L * length * lists.size());
            IntFunction<Datum> item = switch (name) {
                case "zip" ->
                    k -> new Items(lists.stream().map(list -> list.get(k)).toList(), 1, true);
                case "enumerate" -> k -> Items.tuple(Numeric.whole(k), first.get(k));
                case "reversed" -> k -> first.get(length - 1 - k);
                default -> first::get;
            };
            Items items = new Items(IntStream.range(0, length).mapToObj(item).toList(), 1, name.equals("tuple"));
            return items.tuple() ? items : new Mutable(items);
        });
        return result instanceof Unknown cause
                ? cause.aliasing(PythonCalls.all(Datum.NONE, arguments, keywords), true)
                : result;
    }

    private static Datum shallowCopy(Datum value) {
        if (value instanceof Mutable object && Datum.mayBeModel(object)) {
            throw new NotEvaluated("a shallow copy of a model is not evaluated");
        }
        return value instanceof Mutable object ? new Mutable(object.content()) : value;
    }

    Items changedList(Datum content, String name, List<Datum> arguments) {
        if (!(content instanceof Items list)
                || arguments.size() != 1
                || arguments.get(0) instanceof Several
                || !(name.equals("append") || name.equals("extend"))) {
            throw content instanceof Unknown cause
                    ? new NotEvaluated(cause)
                    : new NotEvaluated(name + " changes it, and is not evaluated");
        }
        return Items.list(Stream.concat(
                        list.items().stream(),
                        (name.equals("append") ? arguments : script.elements(arguments.get(0))).stream())
                .toList());
    }

    Datum method(Datum receiver, Datum content, String name, List<Datum> arguments) {
        if (name.equals("copy")) {
            return new Mutable(content);
        }
        if (content instanceof Fields dict
                && arguments.isEmpty()
                && List.of("keys", "values", "items").contains(name)) {
            return new Mutable(Items.list(dict.fields().entrySet().stream()
                    .map(entry -> switch (name) {
                        case "keys" -> new Text(entry.getKey());
                        case "values" -> entry.getValue();
                        default -> Items.tuple(new Text(entry.getKey()), entry.getValue());
                    })
                    .toList()));
        }
        return script.objects.partOf(script.unknown(Messages.plain(name) + " is not evaluated"), receiver);
    }
}
