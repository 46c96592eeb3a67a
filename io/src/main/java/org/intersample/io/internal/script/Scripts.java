package org.intersample.io.internal.script;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.decode.Value;
import org.intersample.io.internal.script.flow.Cursor;
import org.intersample.io.internal.script.flow.Expression;
import org.intersample.io.internal.script.flow.Interpreter;
import org.intersample.io.internal.script.flow.NeighbourFiles;
import org.intersample.io.internal.script.flow.Statement;
import org.intersample.io.internal.script.flow.SyntaxFault;
import org.intersample.io.internal.script.matlab.MatlabExpressions;
import org.intersample.io.internal.script.matlab.MatlabInterpreter;
import org.intersample.io.internal.script.python.PythonExpressions;
import org.intersample.io.internal.script.python.PythonInterpreter;
import org.intersample.io.internal.script.value.Budget;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Mutable;
import org.intersample.io.internal.script.value.Numeric;

/** The entrance to the evaluator. */
public final class Scripts {
    private Scripts() {}

    /** Follows a MATLAB, Octave or Python script to its end. */
    public static EvaluatedScript evaluate(Path file, String text) {
        if (!isPython(file, text)) {
            return evaluate(new MatlabInterpreter(file), text);
        }
        PythonInterpreter python = new PythonInterpreter(file, false);
        EvaluatedScript result = evaluate(python, text);
        if (!python.calls.calledAcker() || unknownModels(result) == 0) {
            return result;
        }
        // A script whose arrays fit only if acker gives a matrix was written for an older python-control.
        EvaluatedScript older = evaluate(new PythonInterpreter(file, true), text);
        return unknownModels(older) < unknownModels(result) ? older : result;
    }

    private static long unknownModels(EvaluatedScript script) {
        return script.models().stream()
                .filter(model -> model.value() instanceof Value.Unreadable)
                .count();
    }

    private static EvaluatedScript evaluate(Interpreter script, String text) {
        Path file = script.file;
        try {
            follow(script, script.parse(text));
            return ScriptValues.of(script, variables(script));
        } catch (SyntaxFault fault) {
            throw Messages.refusal(
                    file,
                    fault.line(),
                    fault.getMessage() + "; correct this line of the "
                            + (script instanceof PythonInterpreter ? "Python" : "MATLAB")
                            + " script, or save the model from it and name the saved file");
        } catch (Budget.Exhausted fault) {
            throw Messages.refusal(
                    file,
                    script.line,
                    "the script is past the limit of " + Budget.HARD_STEPS
                            + " steps; keep only the lines that build the models");
        }
    }

    /** By the file's name, or failing that by its imports. */
    private static boolean isPython(Path file, String text) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return name.endsWith(".py")
                || (!name.endsWith(".m")
                        && Pattern.compile("(?m)^(?:import [\\w.]++(?: as \\w++)?+ *+(?:[,#]|$)|from [\\w.]++ import )")
                                .matcher(text)
                                .find());
    }

    private static void follow(Interpreter script, List<Statement> statements) {
        try {
            if (script instanceof MatlabInterpreter matlab) {
                matlab.runFile(statements);
            } else if (script instanceof PythonInterpreter python) {
                python.run(statements);
                python.calls.callOnlyFunction();
            }
        } catch (Interpreter.Stopped stopped) {
            if (stopped.failed) {
                throw Messages.refusal(
                        script.file, script.line, "the script stops here with an error; correct its cause");
            }
        }
    }

    private static Map<String, Datum> variables(Interpreter script) {
        Map<String, Datum> variables = new LinkedHashMap<>(script.top.variables);
        script.top.homes.forEach(
                (name, home) -> variables.putIfAbsent(name, home.variables.getOrDefault(name, Datum.NONE)));
        if (script instanceof PythonInterpreter python) {
            // Those of main() hide the module's, as they do inside it.
            variables.putAll(python.calls.variablesOfMain());
        }
        return variables;
    }

    /**
     * The value of one call or expression in a problem file, in MATLAB's notation or with a prefix such as {@code ct.} in Python's. It knows
     * s, z and the parameters. Refusals carry no place.
     */
    public static Value expression(String text, Symbols symbols, int line) {
        boolean python = Pattern.compile("\\b(?:ct|control|signal|np)\\.[a-zA-Z]")
                .matcher(text)
                .find();
        Path nowhere = NeighbourFiles.NO_FILE;
        Interpreter script = python ? new PythonInterpreter(nowhere, false) : new MatlabInterpreter(nowhere);
        script.line = line;
        script.top.put("s", LinearModel.variable(LinearModel.Type.TF, 0));
        script.top.put("z", LinearModel.variable(LinearModel.Type.TF, -1));
        if (python) {
            Map.of("ct", "control", "control", "control", "signal", "scipy.signal", "np", "numpy")
                    .forEach((alias, module) -> script.top.put(alias, new Library(module)));
        }
        symbols.values().forEach((name, value) -> script.top.put(name, Numeric.of(value)));
        try {
            Cursor in = new Cursor(Numerals.withPlainMinus(text).strip().replaceFirst(";$", ""));
            Expression expression =
                    python ? new PythonExpressions(in).one() : new MatlabExpressions(in, symbols).statementPart();
            if (!in.atEnd()) {
                throw in.unexpected();
            }
            Datum value = Mutable.contentOf(script.value(expression));
            return ScriptValues.value(
                    value instanceof Text ? script.unknown("this is text") : value,
                    line,
                    "; write it as in tf([1 2], [1 3]) or pid(2, 1.5, 0.1, 0.05)");
        } catch (SyntaxFault fault) {
            throw new BadInputException(
                    fault.getMessage() + " in " + Messages.quoted(text) + "; write it as MATLAB takes it");
        } catch (Budget.Exhausted | Interpreter.Stopped fault) {
            throw new BadInputException(Messages.quoted(text) + " cannot be evaluated to its end; simplify it");
        }
    }
}
