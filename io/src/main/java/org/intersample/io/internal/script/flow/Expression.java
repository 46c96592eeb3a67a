package org.intersample.io.internal.script.flow;

import java.util.List;
import java.util.Map;
import org.intersample.io.internal.script.value.Datum;

/** An expression of either language. Operators keep the spelling of their language. */
public interface Expression {
    record Literal(Datum value) implements Expression {}

    record Name(String name) implements Expression {}

    record Unary(String operator, Expression operand) implements Expression {}

    record Binary(String operator, Expression left, Expression right) implements Expression {}

    /** MATLAB's range, or Python's slice. */
    record Range(Expression start, Expression stop, Expression step) implements Expression {}

    /** With round brackets, which in MATLAB also index. */
    record Call(Expression target, List<Expression> arguments, Map<String, Expression> keywords)
            implements Expression {}

    /** MATLAB's braces, or Python's square brackets. */
    record Index(Expression target, List<Expression> indices) implements Expression {}

    record Member(Expression target, Expression name) implements Expression {}

    /** Rows in the bracket that {@code opening} names. Python has one row, or for a dict a row for each key and its value. */
    record Brackets(char opening, List<List<Expression>> rows) implements Expression {}

    record Lambda(Statement.Define function) implements Expression {}

    record Conditional(Expression condition, Expression ifTrue, Expression ifFalse) implements Expression {}

    /** A list that these statements fill by appending to {@link #RESULT}. */
    record Comprehension(List<Statement> loops) implements Expression {
        public static final String RESULT = "(list)";
    }

    /** Valid syntax whose value is not followed. Its parts are still evaluated, for what they may change. */
    record Opaque(String what, List<Expression> parts) implements Expression {}
}
