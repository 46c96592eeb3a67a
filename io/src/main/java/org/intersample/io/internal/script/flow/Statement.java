package org.intersample.io.internal.script.flow;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement of either language. Lines count from 1. */
public interface Statement {
    int line();

    record Evaluate(Expression value, int line) implements Statement {}

    /** To each target in turn. {@code operator} is that of x += 1, or empty. */
    record Assign(List<Expression> targets, String operator, Expression value, int line) implements Statement {}

    record If(String keyword, Expression condition, List<Statement> then, List<Statement> otherwise, int line)
            implements Statement {}

    /** A for loop over {@code source}, or without a target a while loop on it. {@code after} is Python's else. */
    record Loop(@Nullable Expression target, Expression source, List<Statement> body, List<Statement> after, int line)
            implements Statement {}

    record Try(List<Statement> body, List<Statement> handlers, List<Statement> last, int line) implements Statement {}

    /** break, continue, return or raise. */
    record Jump(String keyword, Expression value, int line) implements Statement {}

    /** A parameter that gathers the others starts with * or **. */
    record Define(
            String name,
            List<String> parameters,
            Map<String, Expression> defaults,
            List<String> outputs,
            List<Statement> body,
            int line)
            implements Statement {}

    /** A keyword with names: global, nonlocal, persistent, or import with a full name and the name to bind. */
    record Declare(String keyword, List<String> names, int line) implements Statement {}

    /** Text that was not understood, and the variables that it may change; "*" stands for all. */
    record Unparsed(String reason, List<String> names, int line) implements Statement {}
}
