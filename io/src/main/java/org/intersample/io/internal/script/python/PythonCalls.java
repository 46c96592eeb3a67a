package org.intersample.io.internal.script.python;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.flow.Closure;
import org.intersample.io.internal.script.flow.Expression;
import org.intersample.io.internal.script.flow.Namespace;
import org.intersample.io.internal.script.flow.Scope;
import org.intersample.io.internal.script.flow.Statement;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Several;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.Mutable;
import org.intersample.io.internal.script.value.Numeric;
import org.jspecify.annotations.Nullable;

/** Calls in Python: of the script's own functions, of the built-ins, of the libraries that are known, and of anything else. */
public final class PythonCalls {
    /** Starts the name of what the script has not bound: a built-in, or a name from "import *". */
    static final String UNBOUND = "*";

    /** In place of the result of a function that is not known here. */
    static final Datum MISSING = new Library("(missing)");

    private final PythonInterpreter script;
    private final PythonContainers containers;
    /** The variables of the last call of main(), where many scripts keep their models. */
    private Map<String, Datum> ofMain = Map.of();

    private boolean calledAcker;

    PythonCalls(PythonInterpreter script) {
        this.script = script;
        this.containers = new PythonContainers(script);
    }

    static boolean isType(Library name) {
        return List.of("*float", "*int", "*complex").contains(name.name());
    }

    public Map<String, Datum> variablesOfMain() {
        return ofMain;
    }

    public boolean calledAcker() {
        return calledAcker;
    }

    Datum call(Expression.Call call) {
        Datum receiver = call.target() instanceof Expression.Member member ? script.value(member.target()) : Datum.NONE;
        String method =
                call.target() instanceof Expression.Member member ? Arguments.text(script.value(member.name())) : "";
        Datum holder = Mutable.contentOf(receiver);
        boolean plainFunction = holder instanceof Library
                || holder instanceof Namespace
                || (holder instanceof Fields fields && fields.fields().containsKey(method));
        Datum function = method.isEmpty()
                ? script.value(call.target())
                : plainFunction ? script.objects.attribute(receiver, method) : Datum.NONE;
        List<Datum> arguments = script.values(call.arguments());
        Map<String, Datum> keywords = new LinkedHashMap<>();
        call.keywords().forEach((name, expression) -> {
            Datum value = script.value(expression);
            if (name.startsWith("**") && Mutable.contentOf(value) instanceof Fields dict) {
                keywords.putAll(dict.fields());
            } else {
                keywords.put(name, value);
            }
        });
        boolean ofA = !call.arguments().isEmpty()
                && call.arguments().get(0) instanceof Expression.Name first
                && first.name().equalsIgnoreCase("A");
        script.lineage.called(function instanceof Library library ? lastPart(library.name()) : method, ofA);
        return plainFunction || method.isEmpty()
                ? call(function, arguments, keywords)
                : method(receiver, method, arguments, keywords);
    }

    private static String lastPart(String name) {
        return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('*')) + 1);
    }

    static List<Datum> all(Datum first, List<Datum> arguments, Map<String, Datum> keywords) {
        return Stream.of(Stream.of(first), arguments.stream(), keywords.values().stream())
                .flatMap(values -> values)
                .toList();
    }

    private Datum call(Datum function, List<Datum> arguments, Map<String, Datum> keywords) {
        if (function instanceof Closure closure) {
            return own(closure, arguments, keywords);
        }
        if (function instanceof Library library) {
            return library(library.name(), arguments, keywords);
        }
        return method(function, "__call__", arguments, keywords);
    }

    private Datum own(Closure closure, List<Datum> arguments, Map<String, Datum> keywords) {
        Statement.Define function = closure.function();
        Scope local = closure.scope().inner();
        Map<String, Datum> left = new LinkedHashMap<>(keywords);
        int next = 0;
        boolean fits = arguments.stream().noneMatch(Several.class::isInstance);
        for (String name : function.parameters()) {
            Datum value;
            if (name.startsWith("**")) {
                value = new Mutable(new Fields(new LinkedHashMap<>(left)));
                left.keySet().removeIf(key -> !key.startsWith("**"));
            } else if (name.startsWith("*")) {
                value = new Items(arguments.subList(next, arguments.size()), 1, true);
                next = arguments.size();
            } else if (next < arguments.size()) {
                value = arguments.get(next++);
            } else {
                value = left.containsKey(name)
                        ? left.remove(name)
                        : closure.defaults().get(name);
            }
            fits &= value != null;
            local.put(name.replace("*", ""), value == null ? Datum.NONE : value);
        }
        if (!fits || next < arguments.size() || !left.isEmpty()) {
            return foreign("the call of " + function.name(), all(closure, arguments, keywords));
        }
        if (script.scope == script.top
                && (function.name().equals("main")
                        || (onlyFunction() instanceof Closure only
                                && only.function().line() == function.line()))) {
            ofMain = local.variables;
        }
        return script.runFunction(function, local);
    }

    /** The script's function without parameters, if the script holds nothing else but imports. */
    private Datum onlyFunction() {
        List<Datum> own = script.top.variables.entrySet().stream()
                .filter(variable -> !variable.getKey().startsWith("__") && !(variable.getValue() instanceof Library))
                .map(Map.Entry::getValue)
                .limit(2)
                .toList();
        return own.size() == 1
                        && own.get(0) instanceof Closure only
                        && only.function().parameters().isEmpty()
                ? only
                : Datum.NONE;
    }

    /** A script that only defines one function stands for that function, as in MATLAB. */
    public void callOnlyFunction() {
        if (ofMain.isEmpty() && onlyFunction() instanceof Closure only) {
            own(only, List.of(), Map.of());
        }
    }

    /** For a function that other code may call, any number of times and with any arguments. */
    void callInDoubt(Closure closure, Unknown cause) {
        Scope local = closure.scope().inner();
        closure.function()
                .parameters()
                .forEach(name -> local.put(name.replace("*", ""), cause.aliasing(List.of(), true)));
        script.inDoubt(cause, () -> script.runFunction(closure.function(), local));
    }

    private Unknown foreign(String what, List<Datum> values) {
        boolean ofModel = values.stream().anyMatch(Datum::mayBeModel);
        script.objects.expose(
                Items.list(values), script.unknown(Messages.plain(what) + " may change it, and is not evaluated"));
        return script.unknown(Messages.plain(what) + " is not evaluated")
                .model(ofModel)
                .aliasing(values, false);
    }

    /** The result of a library's function that is not followed. It may call the functions that it is given, and return a view of an array. */
    private Unknown passive(Unknown cause, List<Datum> values, boolean mayView) {
        for (Datum value : values) {
            if (value instanceof Closure function) {
                callInDoubt(function, script.passedOver("this may call a function that changes it"));
            }
        }
        return cause.aliasing(mayView ? values : List.of(), true);
    }

    private Datum library(String name, List<Datum> arguments, Map<String, Datum> keywords) {
        String last = lastPart(name);
        boolean unbound = name.equals(UNBOUND + last);
        List<Datum> values = all(Datum.NONE, arguments, keywords);
        if ((unbound && PythonEffects.OPEN_ENDED.contains(last)) || name.startsWith("runpy.")) {
            Unknown cause = script.unknown("\"" + last + "\" may change it, and is not evaluated");
            script.scope.forgetAll(cause);
            script.scope.outermost().forgetAll(cause);
            return cause;
        }
        if (name.equals("sys.exit") || (unbound && (last.equals("exit") || last.equals("quit")))) {
            script.stop(false);
            return Datum.NONE;
        }
        if ((unbound && PythonEffects.PRINTING.contains(last))
                || name.startsWith("matplotlib.")
                || name.startsWith("builtins.str")) {
            return passive(
                    script.passedOver(last + " is not evaluated"),
                    values,
                    List.of("getattr", "sorted", "map", "filter").contains(last));
        }
        Datum built = unbound || name.startsWith("types.") || name.startsWith("copy.")
                ? containers.built(last, arguments, keywords)
                : MISSING;
        if (!built.equals(MISSING)) {
            return built;
        }
        List<String> modules = unbound
                ? Stream.concat(Stream.of("builtins"), script.scope.outermost().opened.stream())
                        .toList()
                : List.of(name.substring(0, Math.max(0, name.lastIndexOf('.'))));
        boolean changes = keywords.keySet().stream().anyMatch(key -> key.equals("out") || key.startsWith("overwrite"))
                || name.equals("numpy.place")
                || PythonEffects.hasOutputArray(last, arguments.size())
                || (PythonEffects.CHANGING.contains(last)
                        && !List.of("sort", "resize", "partition", "insert", "append", "remove")
                                .contains(last));
        for (String module : changes ? List.<String>of() : modules) {
            Datum result = evaluated(last, arguments, keywords, in -> PythonLibraries.call(module, last, in));
            if (!result.equals(MISSING)) {
                return known(last, result, arguments);
            }
            if (unbound && module.startsWith("sympy")) {
                break;
            }
        }
        if (changes || !modules.stream().allMatch(PythonEffects::isTrusted) || (unbound && modules.size() == 1)) {
            return foreign(last, values);
        }
        boolean ofNumpy = modules.stream()
                .anyMatch(module -> module.startsWith("numpy") || module.equals("pandas") || module.equals("copy"));
        return passive(script.unknown(Messages.plain(last) + " is not evaluated"), values, ofNumpy)
                .model(PythonLibraries.makesModel(last));
    }

    private Datum known(String name, Datum result, List<Datum> arguments) {
        if (name.equals("ssdata") || name.equals("tfdata")) {
            return script.shared.handedOut(result, arguments, name.equals("ssdata"));
        }
        if (name.equals("acker") && result instanceof Mutable gain) {
            calledAcker = true;
            return script.olderControl ? result : new Mutable(PythonArrays.flat(Numeric.from(gain.content())));
        }
        if (PythonEffects.SHARING.contains(name)
                || (arguments.size() == 1 && (name.equals("series") || name.equals("parallel")))) {
            return result instanceof Unknown cause
                    ? cause.model(PythonLibraries.makesModel(name))
                            .aliasing(
                                    arguments.stream().filter(Datum::mayBeModel).toList(), true)
                    : script.shared.derived(result, arguments);
        }
        if (result instanceof Unknown cause) {
            return cause.model(PythonLibraries.makesModel(name))
                    .aliasing(PythonEffects.VIEWING.contains(name) ? arguments : List.of(), true);
        }
        for (Datum argument : PythonEffects.VIEWING.contains(name) ? arguments : List.<Datum>of()) {
            if (Mutable.contentOf(argument) instanceof Numeric) {
                script.objects.viewOf(result, argument);
            }
        }
        return result;
    }

    /** The result of a function on copies of its arguments, or {@link #MISSING} if it gives null. */
    private Datum evaluated(String name, List<Datum> arguments, Map<String, Datum> keywords, Evaluation function) {
        return script.objects.computed(arguments, plain -> {
            Map<String, Datum> options = new LinkedHashMap<>();
            keywords.forEach((key, value) -> options.put(key, script.objects.plain(value, 0)));
            Arguments in = new Arguments(name, plain, options, 1, script.budget, script::passedOver);
            Datum result = function.apply(in);
            if (result == null) {
                return MISSING;
            }
            in.requireAllUsed();
            return result;
        });
    }

    private interface Evaluation {
        @Nullable
        Datum apply(Arguments in);
    }

    private Datum method(Datum receiver, String name, List<Datum> arguments, Map<String, Datum> keywords) {
        Datum content = Mutable.contentOf(receiver);
        List<Datum> values = all(receiver, arguments, keywords);
        if (content instanceof Unknown unknown && !unknown.harmless()) {
            return foreign(name.equals("__call__") ? "this call" : name, values);
        }
        if (PythonEffects.CHANGING.contains(name)) {
            Items stored = Items.list(values.subList(1, values.size()));
            script.objects.changeBy(receiver, stored, false, () -> containers.changedList(content, name, arguments));
            return name.equals("append") || name.equals("extend")
                    ? Datum.NONE
                    : script.passedOver(name + " is not evaluated").aliasing(values, true);
        }
        if (content instanceof Unknown unknown) {
            return passive(unknown.model(unknown.mayBeModel() && PythonLibraries.makesModel(name)), values, false)
                    .aliasing(List.of(receiver), true);
        }
        if (content instanceof Text) {
            return script.passedOver("text is not formatted").aliasing(List.of(), true);
        }
        if (content instanceof Items || content instanceof Fields) {
            return containers.method(receiver, content, name, arguments);
        }
        Datum result = evaluated(
                name, values.subList(0, arguments.size() + 1), keywords, in -> PythonLibraries.method(name, in));
        if (result.equals(MISSING)) {
            return passive(
                            script.unknown(Messages.plain(name) + " is not evaluated"),
                            values,
                            content instanceof Numeric)
                    .model(PythonLibraries.makesModel(name));
        }
        return known(name, result, List.of(receiver));
    }
}
