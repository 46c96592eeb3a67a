package org.intersample.io.internal.script.matlab;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.io.internal.script.flow.Cursor;
import org.intersample.io.internal.script.flow.Expression;
import org.intersample.io.internal.script.flow.Statement;
import org.intersample.io.internal.script.value.Datum.Slice;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Numeric;
import org.jspecify.annotations.Nullable;

/** Parses MATLAB's and Octave's expressions. In square brackets and braces, spaces separate entries: [1 -2] has two. */
public final class MatlabExpressions {
    private static final String[][] LEVELS = {
        {"||"},
        {"&&"},
        {"|"},
        {"&"},
        {"==", "~=", "!=", "<=", ">=", "<", ">"},
        {":"},
        {"+", "-"},
        {".*", "./", ".\\", "*", "/", "\\"}
    };
    private static final int RANGE = 5;
    private static final Set<String> KEYWORDS =
            Set.of("if", "elseif", "else", "for", "while", "switch", "case", "otherwise", "function", "try", "catch");

    private final Cursor in;
    /** In a problem file: its parameters. Factors may then stand side by side, as in 2s(s+1). */
    private final @Nullable Symbols typed;

    private boolean inMatrix;
    private int roundBrackets;

    public MatlabExpressions(Cursor in, @Nullable Symbols typed) {
        this.in = in;
        this.typed = typed;
    }

    /** A whole expression, outside all brackets. */
    public Expression statementPart() {
        inMatrix = false;
        roundBrackets = 0;
        return binary(0);
    }

    /** Skips spaces, continuations and comments, and inside round brackets also line breaks. */
    void skipSpace() {
        while (!in.atEnd()) {
            char c = in.peek();
            if (c == ' '
                    || c == '\t'
                    || c == '\f'
                    || (c == '\n' && !inMatrix && (roundBrackets > 0 || typed != null))) {
                in.position++;
            } else if (c == '.' && in.at("...")) {
                in.skipLine();
                in.position++;
            } else if (c == '%' || c == '#') {
                skipComment();
            } else {
                return;
            }
        }
    }

    /** To the end of this line, or of the line that closes a block comment. */
    private void skipComment() {
        int open = 0;
        int start = in.text.lastIndexOf('\n', in.position) + 1;
        do {
            in.position = Math.max(start, in.position);
            in.skipLine();
            String content = in.text.substring(start, in.position).strip().replace('#', '%');
            open += content.equals("%{") ? 1 : content.equals("%}") ? -1 : 0;
            start = in.position + 1;
        } while (open > 0 && start < in.text.length());
    }

    private boolean afterSpace() {
        return Character.isWhitespace(in.peek(-1));
    }

    private Expression binary(int level) {
        if (level == LEVELS.length) {
            return unary();
        }
        Expression left = binary(level + 1);
        String last = "";
        while (true) {
            String operator = operator(LEVELS[level]);
            if (operator.isEmpty() && level == LEVELS.length - 1 && startsFactor()) {
                if (last.equals("/")) {
                    throw in.fault("it is unclear whether a factor is above or below the line");
                }
                operator = "*";
            }
            if (operator.isEmpty()) {
                return left;
            }
            Expression right = binary(level + 1);
            if (level != RANGE) {
                left = new Expression.Binary(operator, left, right);
            } else if (operator(LEVELS[RANGE]).isEmpty()) {
                left = new Expression.Range(left, right, new Expression.Literal(Numeric.of(1)));
            } else {
                left = new Expression.Range(left, binary(level + 1), right);
            }
            last = operator;
        }
    }

    private boolean startsFactor() {
        return typed != null && !(inMatrix && afterSpace()) && (in.peek() == '(' || Character.isLetter(in.peek()));
    }

    private String operator(String[] choices) {
        skipSpace();
        boolean spaceBefore = afterSpace();
        int start = in.position;
        String found = in.takeAny(choices);
        boolean sign = found.equals("+") || found.equals("-");
        boolean longer = (found.length() == 1 && "|&".contains(found) && in.at(found)) || in.peek() == '=';
        boolean increment = sign && in.at(found) && ";,\n".indexOf(in.peek(1)) >= 0;
        if (longer || increment || (sign && inMatrix && spaceBefore && !Character.isWhitespace(in.peek()))) {
            in.position = start;
            return "";
        }
        return found;
    }

    private Expression unary() {
        skipSpace();
        if (in.at("++") || in.at("--")) {
            // Octave increments a variable here, where MATLAB sees two signs.
            in.position += 2;
            if (!in.word().isEmpty()) {
                throw in.fault("++ and -- are not evaluated inside an expression");
            }
            return in.nested(this::unary);
        }
        String sign = in.takeAny("-", "+", "~", "!");
        return sign.isEmpty() ? power() : new Expression.Unary(sign, in.nested(this::unary));
    }

    private Expression power() {
        Expression base = accessed();
        while (true) {
            skipSpace();
            String transpose = inMatrix && afterSpace() ? "" : in.takeAny("'", ".'");
            String operator = transpose.isEmpty() ? operator(new String[] {"^", ".^", "**", ".**"}) : "";
            if (!transpose.isEmpty()) {
                base = new Expression.Unary(transpose, base);
            } else if (!operator.isEmpty()) {
                base = new Expression.Binary(operator.replace("**", "^"), base, exponent());
            } else {
                return base;
            }
        }
    }

    private Expression exponent() {
        skipSpace();
        String sign = in.takeAny("-", "+", "~", "!");
        return sign.isEmpty() ? accessed() : new Expression.Unary(sign, in.nested(this::exponent));
    }

    /** An operand with its calls, indices and fields. */
    private Expression accessed() {
        Expression value = operand();
        while (true) {
            skipSpace();
            if (inMatrix && afterSpace()) {
                return value;
            }
            if (in.peek() == '(' && (typed == null || isFunction(value, typed))) {
                value = new Expression.Call(value, arguments(")"), Map.of());
            } else if (in.peek() == '{') {
                value = new Expression.Index(value, arguments("}"));
            } else if (in.at(".(")) {
                in.position++;
                value = new Expression.Member(value, operand());
            } else if (in.peek() == '.' && Character.isLetter(in.peek(1))) {
                in.position++;
                value = new Expression.Member(value, text(in.name()));
            } else {
                return value;
            }
        }
    }

    private static boolean isFunction(Expression value, Symbols symbols) {
        return value instanceof Expression.Name name
                && !Set.of("s", "z", "pi").contains(name.name())
                && !symbols.declared().contains(name.name());
    }

    static Expression text(String text) {
        return new Expression.Literal(new Text(text));
    }

    private <T> T enclosed(boolean matrix, Supplier<T> content) {
        boolean outer = inMatrix;
        int outerRound = roundBrackets;
        in.position++;
        inMatrix = matrix;
        roundBrackets += matrix ? 0 : 1;
        try {
            return in.nested(content);
        } finally {
            inMatrix = outer;
            roundBrackets = outerRound;
        }
    }

    private List<Expression> arguments(String closing) {
        return enclosed(false, () -> {
            List<Expression> arguments = new ArrayList<>();
            for (skipSpace(); !in.take(closing); skipSpace()) {
                if (!arguments.isEmpty() && !in.take(",")) {
                    throw in.unexpected();
                }
                skipSpace();
                Expression argument = in.take(":") ? new Expression.Literal(Slice.ALL) : binary(0);
                if (argument instanceof Expression.Name option && in.take("=")) {
                    arguments.add(text(option.name()));
                    argument = binary(0);
                }
                arguments.add(argument);
            }
            return arguments;
        });
    }

    private Expression operand() {
        skipSpace();
        char c = in.peek();
        if (in.atDigit(0) || (c == '.' && in.atDigit(1))) {
            in.countOperand();
            return new Expression.Literal(MatlabLiterals.number(in, typed));
        }
        in.countOperand();
        return switch (c) {
            case '(' ->
                enclosed(false, () -> {
                    Expression inner = binary(0);
                    if (!in.take(")")) {
                        throw in.unexpected();
                    }
                    return inner;
                });
            case '[', '{' -> enclosed(true, () -> matrix(c));
            case '\'', '"' -> text(MatlabLiterals.string(in));
            case '@' -> handle();
            default -> {
                if (KEYWORDS.contains(in.word())) {
                    throw in.unexpected();
                }
                yield new Expression.Name(in.name());
            }
        };
    }

    private Expression handle() {
        int line = in.line();
        in.position++;
        skipSpace();
        if (in.peek() != '(') {
            return new Expression.Unary("@", new Expression.Name(in.name()));
        }
        List<String> parameters = names(")");
        Statement body = new Statement.Jump("return", in.nested(() -> binary(0)), line);
        return new Expression.Lambda(new Statement.Define("", parameters, Map.of(), List.of(), List.of(body), line));
    }

    /** The parameters or outputs of a function, from the opening bracket on. */
    List<String> names(String closing) {
        return enclosed(false, () -> {
            List<String> names = new ArrayList<>();
            for (skipSpace(); !in.take(closing); skipSpace()) {
                if (!in.take(",")) {
                    names.add(in.take("~") ? "~" : in.name());
                }
            }
            return names;
        });
    }

    private Expression matrix(char opening) {
        List<List<Expression>> rows = new ArrayList<>();
        List<Expression> row = new ArrayList<>();
        DoubleStream.Builder run = DoubleStream.builder();
        boolean separated = true;
        while (true) {
            skipSpace();
            char c = in.peek();
            boolean closes = c == (opening == '[' ? ']' : '}');
            if (in.atEnd() || (c == ',' && separated && !row.isEmpty() && in.peek(-1) == ',')) {
                throw in.unexpected();
            }
            if (c == ',') {
                in.position++;
                separated = true;
                continue;
            }
            boolean endsRow = closes || c == ';' || c == '\n';
            if (!endsRow && !separated && !afterSpace()) {
                throw in.unexpected();
            }
            separated = endsRow;
            if (!endsRow && opening == '[' && takesPlainNumber(run)) {
                continue;
            }
            double[] numbers = run.build().toArray();
            run = DoubleStream.builder();
            if (numbers.length > 0) {
                row.add(new Expression.Literal(Numeric.row(numbers)));
            }
            if (!endsRow) {
                boolean ignored = c == '~' && ", ]".indexOf(in.peek(1)) >= 0 && in.take("~");
                row.add(ignored ? new Expression.Name("~") : binary(0));
                continue;
            }
            in.position++;
            if (!row.isEmpty()) {
                in.countOperand();
                rows.add(row);
                row = new ArrayList<>();
            }
            if (closes) {
                return new Expression.Brackets(opening, rows);
            }
        }
    }

    /** Takes an entry that is only a signed number, so that a large matrix needs no node for each. */
    private boolean takesPlainNumber(DoubleStream.Builder run) {
        int start = in.position;
        double sign = in.take("-") ? -1 : 1;
        if (in.atDigit(0)) {
            double value = sign * MatlabLiterals.decimal(in);
            int gap = 0;
            while (in.peek(gap) == ' ' || in.peek(gap) == '\t') {
                gap++;
            }
            if (",;]\n".indexOf(in.peek(gap)) >= 0
                    || (gap > 0 && (in.atDigit(gap) || (in.peek(gap) == '-' && in.atDigit(gap + 1))))) {
                run.add(value);
                return true;
            }
        }
        in.position = start;
        return false;
    }
}
