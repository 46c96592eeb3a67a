package org.intersample.io.internal.script.matlab;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.flow.Closure;
import org.intersample.io.internal.script.flow.Scope;
import org.intersample.io.internal.script.flow.Statement;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Several;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.Numeric;

/** Calls in MATLAB. A name is sought among the script's functions, then in the files beside it, then among the functions known here. */
final class MatlabCalls {
    private final MatlabInterpreter script;
    private final MatlabCommands commands;

    MatlabCalls(MatlabInterpreter script) {
        this.script = script;
        this.commands = new MatlabCommands(script);
    }

    Datum call(Datum function, List<Datum> arguments, int count) {
        if (function instanceof Library library) {
            return callNamed(library.name(), arguments, count);
        }
        Closure closure = (Closure) function;
        Statement.Define definition = closure.function();
        if (isNested(closure)) {
            return afterForeignCall(
                    script.unknown("a nested function is not evaluated, and shares these variables"), List.of(closure));
        }
        Scope local = closure.scope().inner();
        List<String> parameters = definition.parameters();
        if (parameters.contains("varargin") || arguments.size() > parameters.size()) {
            return afterForeignCall(
                    script.unknown(Messages.plain(definition.name()) + " is not evaluated with these arguments"),
                    arguments);
        }
        for (int k = 0; k < arguments.size(); k++) {
            local.put(parameters.get(k), arguments.get(k));
        }
        local.put("nargin", Numeric.of(arguments.size()));
        local.put("nargout", Numeric.of(count));
        MatlabInterpreter.define(definition.body(), local);
        script.callers.add(script.scope);
        Datum returned = script.runFunction(definition, local);
        script.callers.remove(script.callers.size() - 1);
        if (definition.name().isEmpty()) {
            return returned;
        }
        return new Several(definition.outputs().stream()
                .map(name -> Objects.requireNonNullElseGet(
                        local.find(name), () -> local.unlisted != null ? local.unlisted : Datum.NONE))
                .toList());
    }

    private static boolean isNested(Closure closure) {
        return closure.scope().parent != null
                && closure.scope().functions.containsKey(closure.function().name());
    }

    Datum callNamed(String name, List<Datum> arguments, int count) {
        Closure local = script.scope.function(name);
        if (local != null) {
            return call(local, arguments, count);
        }
        Optional<List<Statement>> other = script.files.statementsOf(name + ".m");
        if (other.isPresent() && MatlabInterpreter.isFunctionFile(other.get())) {
            Scope home = new Scope(null, name + ".m");
            MatlabInterpreter.define(other.get(), home);
            return call(new Closure((Statement.Define) other.get().get(0), home, Map.of()), arguments, count);
        }
        if (other.isPresent() && count == 0 && arguments.isEmpty()) {
            return commands.runScript(name + ".m", other.get());
        }
        Datum done = other.isPresent() ? null : commands.call(name, arguments, count);
        if (done != null) {
            return done;
        }
        if (other.isEmpty() && MatlabCommands.isPassive(name)) {
            return script.passedOver(name + " is not evaluated");
        }
        Datum result = script.attempt(arguments, () -> {
            Arguments in = new Arguments(name, arguments, Map.of(), count, script.budget, script::passedOver);
            Datum found = other.isPresent() || (name.equals("e") && script.scope.unlisted != null)
                    ? null
                    : MatlabFunctions.call(name, in);
            if (found == null) {
                return Datum.NONE;
            }
            in.requireAllUsed();
            return found;
        });
        if (result.equals(Datum.NONE)) {
            return foreign(name, arguments, count);
        }
        return result instanceof Unknown cause ? cause.model(MatlabModels.makesModel(name)) : result;
    }

    /** A name that is neither a variable nor a function known here. Alone on a line it may be a script. */
    private Datum foreign(String name, List<Datum> arguments, int count) {
        String shown = Messages.plain(name);
        if (count == 0 && arguments.isEmpty()) {
            script.scope.forgetAll(script.unknown(
                    shown + " may be a script that changes it, and there is no " + shown + ".m beside this file"));
            return Datum.NONE;
        }
        Unknown cause =
                script.unknown(arguments.isEmpty() ? shown + " has no value here" : shown + " is not evaluated");
        if (arguments.isEmpty()) {
            return script.scope.unlisted != null ? script.scope.unlisted : cause;
        }
        if (!MatlabModels.makesModel(name)) {
            script.lineage.markByProduct();
        }
        return afterForeignCall(cause, arguments)
                .model(MatlabModels.makesModel(name) || arguments.stream().anyMatch(Datum::mayBeModel));
    }

    /** Code that is not followed may change the global variables, and call the functions that it is given. */
    Unknown afterForeignCall(Unknown cause, List<Datum> arguments) {
        script.globals.forgetAll(cause);
        for (Datum argument : arguments) {
            if (argument instanceof Closure closure) {
                if (!isNested(closure) && !closure.function().parameters().contains("varargin")) {
                    script.inDoubt(
                            cause,
                            () -> call(
                                    closure,
                                    Collections.nCopies(
                                            closure.function().parameters().size(), cause),
                                    1));
                }
                Stream.concat(Stream.of(closure), closure.scope().functions.values().stream())
                        .filter(MatlabCalls::isNested)
                        .toList()
                        .forEach(nested -> nested.scope().forgetAll(cause));
            }
        }
        return cause;
    }
}
