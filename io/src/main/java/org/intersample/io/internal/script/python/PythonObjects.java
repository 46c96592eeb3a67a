package org.intersample.io.internal.script.python;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.flow.Closure;
import org.intersample.io.internal.script.flow.Interpreter;
import org.intersample.io.internal.script.flow.Namespace;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Several;
import org.intersample.io.internal.script.value.Datum.Slice;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Mutable;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;
import org.intersample.io.internal.script.value.SciPySystem;

/** Reads and changes the attributes and items of Python's objects, and keeps track of which of them share memory. */
final class PythonObjects {
    private static final int DEEPEST = 16;
    /** NumPy's whole numbers wrap around beyond this. */
    private static final double LARGEST_WHOLE = 0x1p63;

    private static final Set<String> LABELS =
            Set.of("name", "input_labels", "output_labels", "state_labels", "display_format");

    private final PythonInterpreter script;

    PythonObjects(PythonInterpreter script) {
        this.script = script;
    }

    /** A copy that holds no {@link Mutable}. */
    Datum plain(Datum value, int depth) {
        Datum content = Mutable.contentOf(value);
        if (content instanceof Library name
                && name.name().startsWith(PythonCalls.UNBOUND)
                && !PythonCalls.isType(name)) {
            Unknown unlisted = script.scope.outermost().unlisted;
            return unlisted != null
                    ? unlisted
                    : script.unknown(Messages.plain(name.name().substring(1)) + " has no value here");
        }
        if (!(content instanceof Items list)) {
            return content instanceof Several several ? several.values().get(0) : content;
        }
        if (depth > DEEPEST) {
            throw new NotEvaluated("lists are nested past the limit of " + DEEPEST);
        }
        script.budget.step(1);
        script.budget.touch(list);
        return new Items(
                list.items().stream().map(item -> plain(item, depth + 1)).toList(), 1, list.tuple());
    }

    /** A new value as an object. */
    static Datum wrapped(Datum value) {
        if (value instanceof Items list) {
            Items items = new Items(
                    list.items().stream()
                            .map(item -> item instanceof Items inner && inner.tuple() && isWrapped(inner)
                                    ? item
                                    : wrapped(item))
                            .toList(),
                    1,
                    list.tuple());
            return list.tuple() ? items : new Mutable(items);
        }
        if (value instanceof Numeric array && array.rank() != Numeric.Rank.SCALAR) {
            if (array.kind() == Numeric.Kind.INTEGER
                    && array.entries().stream().anyMatch(x -> x.abs() >= LARGEST_WHOLE)) {
                throw new NotEvaluated("whole numbers overflow in this array");
            }
            return new Mutable(array);
        }
        return value instanceof Fields || value instanceof LinearModel || value instanceof SciPySystem
                ? new Mutable(value)
                : value;
    }

    /** Tuples that the script built are not walked again, since they may share their parts many times over. */
    private static boolean isWrapped(Items tuple) {
        return tuple.items().stream()
                .allMatch(item -> item instanceof Mutable
                        || item instanceof Items
                        || (item instanceof Numeric number && number.rank() == Numeric.Rank.SCALAR));
    }

    /** A new object from copies of the operands. */
    Datum computed(List<Datum> operands, Function<List<Datum>, Datum> operation) {
        Datum result = script.attempt(operands.stream().map(Mutable::contentOf).toList(), () -> {
            Datum value = operation.apply(
                    operands.stream().map(operand -> plain(operand, 0)).toList());
            script.budget.touch(value);
            return wrapped(value);
        });
        return result instanceof Unknown unknown ? unknown.aliasing(List.of(), true) : result;
    }

    /** Marks the arrays in a result as sharing memory with an object. */
    Datum viewOf(Datum result, Datum owner) {
        if (result instanceof Unknown unknown) {
            return partOf(unknown, owner);
        }
        if (Mutable.contentOf(result) instanceof Items list) {
            list.items().forEach(item -> viewOf(item, owner));
        }
        if (result instanceof Mutable view && owner instanceof Mutable shared) {
            script.budget.step(view.views().size());
            view.viewing(shared);
        }
        return result;
    }

    /** An unknown part of a value, through which that value may be changed. */
    Unknown partOf(Unknown cause, Datum whole) {
        boolean harmless = Mutable.contentOf(whole) instanceof Unknown unknown
                ? unknown.harmless()
                : !(whole instanceof Namespace);
        return cause.model(false).aliasing(List.of(whole), harmless);
    }

    /** Changes an object in place, or in doubt makes it unknown. */
    void change(Mutable object, Datum content) {
        Unknown cause = script.doubt();
        script.budget.step(object.views().size() / 16);
        Datum next = cause == null ? content : Interpreter.either(cause, object.content(), content);
        object.change(next, script.passedOver("this changes it through an array that shares its memory"));
    }

    /** Makes unknown whatever an unknown value may be. Models are changed only through their attributes. */
    void changeThrough(Unknown value, boolean ofModels) {
        reach(value, script.passedOver("this may change it through another name"), ofModels, false);
    }

    /** What code that is not followed may do with a value: change every object in it, and call every function. */
    void expose(Datum value, Unknown cause) {
        reach(value, cause, true, true);
    }

    private void reach(Datum start, Unknown cause, boolean ofModels, boolean calling) {
        for (Datum value : reachable(start)) {
            if (value instanceof Mutable object && (ofModels || !Datum.mayBeModel(object))) {
                // What is already unknown may share its memory with what is still known.
                Stream.concat(Stream.of(object), object.arrays().stream())
                        .filter(part -> part.views().stream().anyMatch(view -> !(view.content() instanceof Unknown)))
                        .forEach(part -> part.change(part.content() instanceof Unknown old ? old : cause, cause));
            } else if (value instanceof Closure function && calling) {
                script.calls.callInDoubt(function, cause);
            }
        }
    }

    /** The value, with all that it holds or may be. */
    List<Datum> reachable(Datum start) {
        Set<Datum> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        List<Datum> found = new ArrayList<>(List.of(start));
        seen.add(start);
        for (int k = 0; k < found.size(); k++) {
            script.budget.step(1);
            parts(found.get(k)).stream().filter(seen::add).forEach(found::add);
        }
        return found;
    }

    static List<Datum> parts(Datum value) {
        if (value instanceof Mutable object) {
            return List.of(object.content());
        }
        if (value instanceof Unknown unknown) {
            return unknown.aliases();
        }
        if (value instanceof Fields fields) {
            return List.copyOf(fields.fields().values());
        }
        return value instanceof Items list
                ? list.items()
                : value instanceof Several several ? several.values() : List.of();
    }

    List<Datum> elements(Datum source) {
        Datum content = Mutable.contentOf(source);
        if (content instanceof Items list) {
            return list.items();
        }
        if (content instanceof Fields dict) {
            return dict.fields().keySet().stream().<Datum>map(Text::new).toList();
        }
        if (!(content instanceof Numeric array) || array.rank() == Numeric.Rank.SCALAR) {
            throw NotEvaluated.wanting("a list or an array", plain(content, 0));
        }
        script.budget.entries(8L * array.ordered().size());
        return IntStream.range(0, PythonArrays.length(array))
                .mapToObj(k -> viewOf(wrapped(PythonArrays.item(array, List.of(Numeric.whole(k)))), source))
                .toList();
    }

    Datum attribute(Datum holder, String name) {
        Datum content = Mutable.contentOf(holder);
        if (content.equals(new Library("sys")) && name.equals("modules")) {
            script.scope.outermost().forgetAll(script.unknown("sys.modules may change it, and is not evaluated"));
        }
        if (holder instanceof Mutable && !(content instanceof Fields) && PythonEffects.changesObject(name)) {
            // The method may be called at any later time.
            expose(holder, script.unknown(name + " may change it, and is not evaluated"));
        }
        if (content instanceof Library library && !library.equals(Datum.NONE)) {
            Datum constant = PythonLibraries.constant(library.name() + "." + name);
            return constant != null ? wrapped(constant) : new Library(library.name() + "." + name);
        }
        Datum field = content instanceof Namespace module
                ? module.scope().find(name)
                : content instanceof Fields fields ? fields.fields().get(name) : null;
        if (field != null) {
            return field;
        }
        Datum result = computed(List.of(holder), plain -> PythonLibraries.attribute(plain.get(0), name, script.budget));
        return script.shared.attribute(result, holder, name);
    }

    Datum item(Datum holder, List<Datum> keys) {
        Datum content = Mutable.contentOf(holder);
        if (content instanceof Items || content instanceof Fields) {
            Datum found = script.attempt(List.of(), () -> containedItem(content, onlyKey(keys)));
            boolean failed = found instanceof Unknown && !parts(content).contains(found);
            // In doubt, the index may be another one by the time that this runs.
            Unknown cause = failed ? (Unknown) found : script.doubt();
            return cause == null || (!failed && !holdsObjects(content))
                    ? found
                    : partOf(cause, holder).model(Datum.mayBeModel(found));
        }
        List<Datum> operands = Stream.concat(Stream.of(holder), keys.stream()).toList();
        Datum result = script.attempt(List.of(), () -> {
            List<Datum> plain =
                    operands.stream().map(operand -> plain(operand, 0)).toList();
            Datum part = PythonArrays.item(plain.get(0), plain.subList(1, plain.size()));
            script.budget.touch(part);
            return wrapped(part);
        });
        return content instanceof LinearModel && !(result instanceof Unknown)
                ? script.shared.derived(result, List.of(holder))
                : viewOf(result, holder);
    }

    private static boolean holdsObjects(Datum container) {
        return parts(container).stream().anyMatch(part -> !(part instanceof Numeric || part instanceof Text));
    }

    private Datum onlyKey(List<Datum> keys) {
        if (keys.size() != 1) {
            throw new NotEvaluated("one index is needed here");
        }
        return plain(keys.get(0), 0);
    }

    private static Datum containedItem(Datum container, Datum key) {
        if (container instanceof Fields dict) {
            Datum found = dict.fields().get(Arguments.text(key));
            if (found == null) {
                throw new NotEvaluated("the dict has no such key");
            }
            return found;
        }
        Items list = (Items) container;
        int[] places = PythonArrays.places(key, list.items().size());
        if (key instanceof Slice) {
            return wrapped(
                    new Items(Arrays.stream(places).mapToObj(list.items()::get).toList(), 1, list.tuple()));
        }
        return list.items().get(onlyPlace(key, places));
    }

    private static int onlyPlace(Datum key, int[] places) {
        if (!PythonArrays.isSingle(key)) {
            throw new NotEvaluated("this kind of index is not evaluated for a list");
        }
        return places[0];
    }

    void setAttribute(Datum holder, String name, Datum value) {
        Datum content = Mutable.contentOf(holder);
        if (content instanceof Namespace module) {
            Unknown cause = script.doubt();
            module.scope()
                    .put(
                            name,
                            cause == null
                                    ? value
                                    : Interpreter.either(cause, module.scope().find(name), value));
        } else if (holder instanceof Mutable object && content instanceof Fields fields) {
            change(object, fields.with(name, value));
        } else if (!(Datum.mayBeModel(holder) && LABELS.contains(name))) {
            changeBy(holder, value, true, () -> PythonLibraries.withAttribute(content, name, plain(value, 0)));
            // A model takes the array itself, not a copy.
            if (value instanceof Mutable array && array.content() instanceof Numeric && holder instanceof Mutable) {
                viewOf(array, holder);
            }
        }
    }

    void setItem(Datum holder, List<Datum> keys, Datum value) {
        Datum content = Mutable.contentOf(holder);
        changeBy(holder, value, false, () -> {
            if (content instanceof Fields dict) {
                return dict.with(Arguments.text(onlyKey(keys)), value);
            }
            if (!(content instanceof Items list)) {
                return PythonArrays.withItem(
                        content, keys.stream().map(key -> plain(key, 0)).toList(), plain(value, 0));
            }
            if (value instanceof Unknown deleted && deleted.reason().startsWith("del ")) {
                throw new NotEvaluated(deleted);
            }
            List<Datum> items = new ArrayList<>(list.items());
            Datum key = onlyKey(keys);
            items.set(onlyPlace(key, PythonArrays.places(key, items.size())), value);
            return Items.list(items);
        });
    }

    /** Changes an object to what the operation gives. If that fails, the object may still hold its old parts and {@code stored}. */
    void changeBy(Datum holder, Datum stored, boolean ofModels, Supplier<Datum> operation) {
        if (holder instanceof Mutable object) {
            Datum old = object.content();
            Datum changed = script.attempt(List.of(old), operation);
            boolean keeps = !(old instanceof Numeric || Datum.mayBeModel(old));
            change(
                    object,
                    changed instanceof Unknown cause && keeps ? cause.aliasing(List.of(old, stored), true) : changed);
        } else if (holder instanceof Unknown unknown) {
            changeThrough(unknown, ofModels);
        }
    }
}
