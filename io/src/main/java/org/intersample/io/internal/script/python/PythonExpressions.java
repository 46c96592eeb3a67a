package org.intersample.io.internal.script.python;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.intersample.core.linalg.Complex;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.flow.Cursor;
import org.intersample.io.internal.script.flow.Expression;
import org.intersample.io.internal.script.flow.Statement;
import org.intersample.io.internal.script.flow.SyntaxFault;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Numeric;

/** Parses Python's expressions. */
public final class PythonExpressions {
    static final Expression NOTHING = new Expression.Literal(Datum.NONE);

    private static final String[][] LEVELS = {{"|"}, {"^"}, {"&"}, {"<<", ">>"}, {"+", "-"}, {"//", "*", "/", "%", "@"}
    };
    private static final Set<String> KEYWORDS = Set.of(
            "if", "else", "elif", "for", "in", "is", "and", "or", "not", "while", "def", "class", "return", "import",
            "from", "as", "with", "try", "except", "lambda");

    private final Cursor in;
    private int brackets;

    public PythonExpressions(Cursor in) {
        this.in = in;
    }

    /** Skips spaces, comments and continuations, and inside brackets also line breaks. */
    void skipSpace() {
        while (!in.atEnd()) {
            char c = in.peek();
            if (c == '#') {
                in.skipLine();
            } else if (c == ' ' || c == '\t' || c == '\f' || (c == '\n' && brackets > 0)) {
                in.position++;
            } else if (!in.take("\\\n")) {
                return;
            }
        }
    }

    boolean take(String symbol) {
        skipSpace();
        return Character.isLetter(symbol.charAt(0)) ? in.takeWord(symbol) : in.take(symbol);
    }

    void expect(String symbol) {
        if (!take(symbol)) {
            throw in.unexpected();
        }
    }

    String name() {
        skipSpace();
        return in.name();
    }

    boolean startsValue() {
        skipSpace();
        return ")]}=:;,\n".indexOf(in.peek()) < 0 && !in.word().equals("in");
    }

    /** One expression, or several with commas as a tuple. */
    Expression several() {
        return tupleOf(this::starred);
    }

    /** The targets of a for, which end at "in". */
    Expression targets() {
        return tupleOf(() -> take("*") ? new Expression.Unary("*", binary(0)) : binary(0));
    }

    private Expression tupleOf(Supplier<Expression> part) {
        List<Expression> parts = new ArrayList<>(List.of(part.get()));
        boolean comma = false;
        while (take(",")) {
            comma = true;
            if (startsValue()) {
                parts.add(part.get());
            }
        }
        return comma ? new Expression.Brackets('(', List.of(parts)) : parts.get(0);
    }

    private Expression starred() {
        return take("*") ? new Expression.Unary("*", binary(0)) : one();
    }

    public Expression one() {
        return in.nested(() -> {
            int line = in.line();
            if (take("lambda")) {
                Map<String, Expression> defaults = new HashMap<>();
                List<String> parameters = parameters(":", defaults);
                List<Statement> body = List.of(new Statement.Jump("return", one(), line));
                return new Expression.Lambda(new Statement.Define("", parameters, defaults, List.of(), body, line));
            }
            if (take("yield") || take("await")) {
                take("from");
                return new Expression.Opaque("a generator", startsValue() ? List.of(several()) : List.of());
            }
            Expression value = logical("or");
            if (take(":=")) {
                return new Expression.Binary(":=", value, one());
            }
            if (!take("if")) {
                return value;
            }
            Expression condition = logical("or");
            expect("else");
            return new Expression.Conditional(condition, value, one());
        });
    }

    /** Up to and with the closing symbol. */
    List<String> parameters(String closing, Map<String, Expression> defaults) {
        List<String> names = new ArrayList<>();
        brackets++;
        while (!take(closing)) {
            String stars = in.takeAny("**", "*", "/");
            skipSpace();
            if (stars.isEmpty() || !in.word().isEmpty()) {
                String name = stars + name();
                names.add(name);
                if (closing.equals(")") && take(":")) {
                    one();
                }
                if (take("=")) {
                    defaults.put(name, one());
                }
            }
            take(",");
        }
        brackets--;
        return names;
    }

    private Expression logical(String keyword) {
        Supplier<Expression> part = keyword.equals("or") ? () -> logical("and") : this::negation;
        Expression value = part.get();
        while (take(keyword)) {
            value = new Expression.Binary(keyword, value, part.get());
        }
        return value;
    }

    private Expression negation() {
        if (take("not")) {
            return new Expression.Unary("not", in.nested(this::negation));
        }
        Expression left = binary(0);
        Expression result = left;
        for (int count = 0; ; count++) {
            boolean negated = take("not");
            String operator = take("in") ? "in" : take("is") ? "is" : in.takeAny("==", "!=", "<=", ">=", "<", ">");
            if (operator.isEmpty()) {
                return result;
            }
            negated |= operator.equals("is") && take("not");
            Expression right = binary(0);
            Expression test = new Expression.Binary(operator, left, right);
            test = negated ? new Expression.Unary("not", test) : test;
            result = count == 0 ? test : new Expression.Binary("and", result, test);
            left = right;
        }
    }

    private Expression binary(int level) {
        if (level == LEVELS.length) {
            return signed();
        }
        Expression left = binary(level + 1);
        while (true) {
            skipSpace();
            int start = in.position;
            String operator = in.takeAny(LEVELS[level]);
            if (operator.isEmpty() || in.peek() == '=' || (operator.equals("*") && in.peek() == '*')) {
                in.position = start;
                return left;
            }
            left = new Expression.Binary(operator, left, binary(level + 1));
        }
    }

    private Expression signed() {
        skipSpace();
        String sign = in.takeAny("-", "+", "~");
        if (!sign.isEmpty()) {
            return new Expression.Unary(sign, in.nested(this::signed));
        }
        Expression base = accessed();
        return !in.at("**=") && take("**") ? new Expression.Binary("**", base, in.nested(this::signed)) : base;
    }

    private Expression accessed() {
        Expression value = operand();
        while (true) {
            Expression target = value;
            if (take(".")) {
                value = new Expression.Member(target, new Expression.Literal(new Text(name())));
            } else if (take("(")) {
                value = enclosed(")", () -> call(target));
            } else if (take("[")) {
                value = enclosed("]", () -> new Expression.Index(target, list(this::subscript, "]")));
            } else {
                return value;
            }
        }
    }

    <T> T enclosed(String closing, Supplier<T> content) {
        int line = in.line();
        brackets++;
        try {
            T result = in.nested(content);
            expect(closing);
            brackets--;
            return result;
        } catch (SyntaxFault fault) {
            throw in.atEnd() ? new SyntaxFault("a bracket in this statement is not closed", line, true) : fault;
        }
    }

    <T> List<T> list(Supplier<T> item, String closing) {
        List<T> items = new ArrayList<>();
        for (skipSpace(); !in.at(closing); skipSpace()) {
            items.add(item.get());
            if (!take(",")) {
                break;
            }
        }
        return items;
    }

    private Expression call(Expression target) {
        List<Expression> arguments = new ArrayList<>();
        Map<String, Expression> keywords = new LinkedHashMap<>();
        for (skipSpace(); !in.at(")"); skipSpace()) {
            if (take("**")) {
                keywords.put("**" + keywords.size(), one());
            } else {
                Expression argument = starred();
                if (argument instanceof Expression.Name keyword && take("=")) {
                    keywords.put(keyword.name(), one());
                } else {
                    arguments.add(comprehensionOr(argument));
                }
            }
            if (!take(",")) {
                break;
            }
        }
        return new Expression.Call(target, arguments, keywords);
    }

    private Expression subscript() {
        Expression start = startsValue() ? one() : NOTHING;
        if (!take(":")) {
            return start;
        }
        Expression stop = startsValue() ? one() : NOTHING;
        return new Expression.Range(start, stop, take(":") && startsValue() ? one() : NOTHING);
    }

    /** The element itself, unless a "for" follows it. */
    private Expression comprehensionOr(Expression element) {
        skipSpace();
        return in.word().equals("for") ? new Expression.Comprehension(clauses(element)) : element;
    }

    private List<Statement> clauses(Expression element) {
        int line = in.line();
        if (take("for")) {
            Expression target = targets();
            expect("in");
            Expression source = logical("or");
            return List.of(new Statement.Loop(target, source, in.nested(() -> clauses(element)), List.of(), line));
        }
        if (take("if")) {
            return List.of(new Statement.If("if", logical("or"), in.nested(() -> clauses(element)), List.of(), line));
        }
        Expression append = new Expression.Member(
                new Expression.Name(Expression.Comprehension.RESULT), new Expression.Literal(new Text("append")));
        return List.of(new Statement.Evaluate(new Expression.Call(append, List.of(element), Map.of()), line));
    }

    private Expression operand() {
        skipSpace();
        in.countOperand();
        if (in.atDigit(0) || (in.peek() == '.' && in.atDigit(1))) {
            return new Expression.Literal(number());
        }
        if (startsString()) {
            return strings();
        }
        if (take("...")) {
            return new Expression.Opaque("...", List.of());
        }
        if (take("(")) {
            return enclosed(
                    ")",
                    () -> startsValue()
                            ? comprehensionOr(several())
                            : new Expression.Brackets('(', List.of(List.of())));
        }
        if (take("[")) {
            return enclosed("]", () -> {
                List<Expression> items = list(this::starred, "]");
                return items.size() == 1 && in.word().equals("for")
                        ? comprehensionOr(items.get(0))
                        : new Expression.Brackets('[', List.of(items));
            });
        }
        if (take("{")) {
            return enclosed("}", this::braces);
        }
        if (KEYWORDS.contains(in.word())) {
            throw in.unexpected();
        }
        String name = in.name();
        return switch (name) {
            case "None" -> NOTHING;
            case "True", "False" -> new Expression.Literal(Numeric.logical(name.equals("True")));
            default -> new Expression.Name(name);
        };
    }

    private Expression braces() {
        List<List<Expression>> pairs = list(
                () -> {
                    Expression key = take("**") ? one() : starred();
                    return take(":") ? List.of(key, one()) : List.of(key);
                },
                "}");
        List<Expression> all = pairs.stream().flatMap(List::stream).toList();
        if (in.word().equals("for")) {
            return new Expression.Opaque(
                    "this comprehension", List.of(comprehensionOr(new Expression.Brackets('(', List.of(all)))));
        }
        return all.size() == 2 * pairs.size()
                ? new Expression.Brackets('{', pairs)
                : new Expression.Opaque("a set", all);
    }

    private Numeric number() {
        int start = in.position;
        boolean based = in.peek() == '0' && "xXoObB".indexOf(in.peek(1)) >= 0;
        while (in.atDigit(0)
                || "._eE".indexOf(in.peek()) >= 0
                || (based && Character.isLetter(in.peek()))
                || (!based && "+-".indexOf(in.peek()) >= 0 && "eE".indexOf(in.peek(-1)) >= 0)) {
            in.position++;
        }
        String digits = in.text.substring(start, in.position).replace("_", "");
        try {
            if (based) {
                int radix = "xX".indexOf(digits.charAt(1)) >= 0 ? 16 : "oO".indexOf(digits.charAt(1)) >= 0 ? 8 : 2;
                return Numeric.whole(Long.parseUnsignedLong(digits.substring(2), radix));
            }
            double value = Double.parseDouble(digits);
            if (!in.takeAny("j", "J").isEmpty()) {
                return Numeric.of(new Complex(0, value));
            }
            return Numeric.of(value)
                    .as(digits.chars().allMatch(Character::isDigit) ? Numeric.Kind.INTEGER : Numeric.Kind.REAL);
        } catch (NumberFormatException fault) {
            throw in.fault(Messages.quoted(digits) + " is not a number");
        }
    }

    private boolean startsString() {
        String prefix = in.word();
        return "'\"".indexOf(in.peek(prefix.length())) >= 0
                && prefix.length() <= 2
                && prefix.chars().allMatch(c -> "rbfuRBFU".indexOf(c) >= 0);
    }

    /** Strings that stand side by side. Those with escapes or fields are not followed. */
    private Expression strings() {
        StringBuilder text = new StringBuilder();
        boolean plain = true;
        for (; startsString(); skipSpace()) {
            int line = in.line();
            String prefix = in.word();
            in.position += prefix.length();
            plain &= !prefix.toLowerCase(Locale.ROOT).contains("f");
            String quote = in.takeAny("\"\"\"", "'''", "\"", "'");
            while (!in.take(quote)) {
                if (in.atEnd() || (in.peek() == '\n' && quote.length() == 1)) {
                    throw new SyntaxFault("a quote is not closed", line, true);
                }
                plain &= in.peek() != '\\';
                text.append(in.peek());
                in.position += in.peek() == '\\' ? 2 : 1;
            }
        }
        return new Expression.Literal(plain ? new Text(text.toString()) : new Library("builtins.str"));
    }
}
