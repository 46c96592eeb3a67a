package org.intersample.io.internal.script.python;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.script.flow.Cursor;
import org.intersample.io.internal.script.flow.Expression;
import org.intersample.io.internal.script.flow.Statement;

/** Parses the statements of a Python file, also with the magics of a notebook and the print of Python 2. */
final class PythonParser {
    private static final int TAB = 8;

    private final Cursor in;
    private final PythonExpressions expressions;
    private boolean printStatement;
    private boolean trueDivision;

    private PythonParser(String text) {
        this.in = new Cursor(text);
        this.expressions = new PythonExpressions(in);
    }

    static List<Statement> parse(String text) {
        PythonParser parser = new PythonParser(Numerals.withPlainMinus(text));
        if (text.contains("default_dt")) {
            parser.in.position = text.indexOf("default_dt");
            throw parser.in.fault("default_dt changes the period of every model, and is not evaluated");
        }
        List<Statement> statements = new ArrayList<>(parser.block(Math.max(0, parser.indent())));
        if (parser.indent() >= 0) {
            throw parser.in.fault("this line is indented less than the first");
        }
        if (parser.printStatement && !parser.trueDivision) {
            statements.add(0, new Statement.Declare("python2", List.of(), 1));
        }
        return statements;
    }

    /** Moves to the start of the next line with code, and gives its indentation, or −1 at the end. */
    private int indent() {
        while (!in.atEnd()) {
            int width = 0;
            int offset = 0;
            for (; " \t\f".indexOf(in.peek(offset)) >= 0; offset++) {
                width += in.peek(offset) == '\t' ? TAB - width % TAB : 1;
            }
            if (in.peek(offset) != '\n' && in.peek(offset) != '#') {
                return width;
            }
            in.skipLine();
            in.position++;
        }
        return -1;
    }

    private List<Statement> block(int width) {
        return in.nested(() -> {
            List<Statement> statements = new ArrayList<>();
            while (indent() >= width) {
                if (indent() > width) {
                    throw in.fault("this line is indented more than the one before");
                }
                statement(width, statements);
            }
            return statements;
        });
    }

    /** From the colon on. */
    private List<Statement> suite(int width) {
        expressions.expect(":");
        expressions.skipSpace();
        if (in.peek() != '\n') {
            List<Statement> statements = new ArrayList<>();
            simpleLine(statements);
            return statements;
        }
        in.position++;
        if (indent() <= width) {
            throw in.fault("an indented block is missing");
        }
        return block(indent());
    }

    /** Takes a keyword that goes on with a statement at this indentation. */
    private boolean continues(int width, String keyword) {
        boolean aligned = indent() == width;
        int start = in.position;
        if (aligned && expressions.take(keyword)) {
            return true;
        }
        in.position = start;
        return false;
    }

    private List<Statement> optionalSuite(int width, String keyword) {
        return continues(width, keyword) ? suite(width) : List.of();
    }

    private void statement(int width, List<Statement> into) {
        expressions.take("async");
        int line = in.line();
        in.countOperand();
        if (in.take("@")) {
            decorated(width, into, line);
        } else if (in.takeWord("if")) {
            into.add(conditional(width, line));
        } else if (in.takeWord("while")) {
            into.add(new Statement.Loop(null, expressions.one(), suite(width), optionalSuite(width, "else"), line));
        } else if (in.takeWord("for")) {
            Expression target = expressions.targets();
            expressions.expect("in");
            into.add(new Statement.Loop(
                    target, expressions.several(), suite(width), optionalSuite(width, "else"), line));
        } else if (in.takeWord("try")) {
            into.add(guarded(width, line));
        } else if (in.takeWord("with")) {
            do {
                Expression manager = new Expression.Opaque("with", List.of(expressions.one()));
                into.add(assignment(
                        expressions.take("as") ? expressions.one() : new Expression.Name("_"), manager, line));
            } while (expressions.take(","));
            into.addAll(suite(width));
        } else if (in.takeWord("def")) {
            into.add(function(width, line));
        } else if (in.takeWord("class")) {
            into.add(type(width, line));
        } else if (in.peek() == '%' || in.peek() == '!') {
            boolean shows = Stream.of("!", "%matplotlib", "%config", "%pip", "%load_ext", "%autoreload", "%precision")
                    .anyMatch(in::at);
            into.add(
                    new Statement.Unparsed("this magic command may change it", shows ? List.of() : List.of("*"), line));
            in.skipLine();
        } else {
            simpleLine(into);
        }
    }

    private static Statement assignment(Expression target, Expression value, int line) {
        return new Statement.Assign(List.of(target), "", value, line);
    }

    private Statement conditional(int width, int line) {
        Expression condition = expressions.one();
        List<Statement> then = suite(width);
        List<Statement> otherwise = continues(width, "elif")
                ? List.of(in.nested(() -> conditional(width, in.line())))
                : optionalSuite(width, "else");
        return new Statement.If("if", condition, then, otherwise, line);
    }

    private Statement guarded(int width, int line) {
        List<Statement> body = new ArrayList<>(suite(width));
        List<Statement> handlers = new ArrayList<>();
        while (continues(width, "except")) {
            if (expressions.startsValue()) {
                expressions.several();
            }
            if (expressions.take("as")) {
                handlers.add(new Statement.Unparsed("this is a caught error", List.of(expressions.name()), line));
            }
            handlers.addAll(suite(width));
        }
        body.addAll(optionalSuite(width, "else"));
        return new Statement.Try(body, handlers, optionalSuite(width, "finally"), line);
    }

    private Statement.Define function(int width, int line) {
        String name = expressions.name();
        expressions.expect("(");
        Map<String, Expression> defaults = new HashMap<>();
        List<String> parameters = expressions.parameters(")", defaults);
        if (expressions.take("->")) {
            expressions.one();
        }
        return new Statement.Define(name, parameters, defaults, List.of(), suite(width), line);
    }

    /** A class is unknown, but keeps its methods and attributes, for what they may change. */
    private Statement type(int width, int line) {
        String name = expressions.name();
        List<Expression> parts = new ArrayList<>();
        if (expressions.take("(")) {
            expressions.enclosed(")", () -> expressions.list(() -> baseClass(parts), ")"));
        }
        for (Statement member : suite(width)) {
            if (member instanceof Statement.Define method) {
                parts.add(new Expression.Lambda(method));
            } else if (member instanceof Statement.Assign attribute) {
                parts.add(attribute.value());
            } else if (member instanceof Statement.Evaluate call) {
                parts.add(call.value());
            } else {
                return new Statement.Unparsed("the body of this class may change it", List.of("*"), member.line());
            }
        }
        return assignment(new Expression.Name(name), new Expression.Opaque("a class", parts), line);
    }

    private Expression baseClass(List<Expression> parts) {
        Expression base = expressions.one();
        parts.add(base);
        return expressions.take("=") ? expressions.one() : base;
    }

    private void decorated(int width, List<Statement> into, int line) {
        expressions.one();
        endLine();
        if (indent() != width) {
            throw in.fault("a definition must follow a decorator");
        }
        List<Statement> next = new ArrayList<>();
        in.nested(() -> {
            statement(width, next);
            return next;
        });
        for (Statement statement : next) {
            into.add(
                    statement instanceof Statement.Define function
                            ? assignment(
                                    new Expression.Name(function.name()),
                                    new Expression.Opaque(
                                            "a decorated function", List.of(new Expression.Lambda(function))),
                                    line)
                            : statement);
        }
    }

    private void endLine() {
        expressions.skipSpace();
        if (in.peek() != '\n') {
            throw in.unexpected();
        }
        in.position++;
    }

    private void simpleLine(List<Statement> into) {
        do {
            simple(into, in.line());
        } while (expressions.take(";") && expressions.startsValue());
        endLine();
    }

    private void simple(List<Statement> into, int line) {
        expressions.skipSpace();
        String word = in.word();
        int start = in.position;
        in.position += word.length();
        switch (word) {
            case "pass" -> {}
            case "break", "continue", "return", "raise" -> {
                if (word.equals("raise") && in.at(" SystemExit")) {
                    into.add(new Statement.Evaluate(expressions.one(), line));
                    into.add(new Statement.Evaluate(
                            new Expression.Call(new Expression.Name("exit"), List.of(), Map.of()), line));
                    return;
                }
                into.add(new Statement.Jump(
                        word, expressions.startsValue() ? expressions.several() : PythonExpressions.NOTHING, line));
                if (expressions.take("from")) {
                    expressions.one();
                }
            }
            case "global", "nonlocal" ->
                into.add(new Statement.Declare(word, expressions.list(expressions::name, "\n"), line));
            case "assert" -> into.add(new Statement.Evaluate(expressions.several(), line));
            case "del" -> into.add(assignment(expressions.several(), new Expression.Opaque("del", List.of()), line));
            case "import" -> into.addAll(expressions.list(() -> imported("", line), "\n"));
            case "from" -> into.addAll(importedFrom(line));
            default -> {
                boolean prints =
                        word.equals("print") && in.peek() == ' ' && expressions.startsValue() && in.peek() != '(';
                printStatement |= prints;
                in.position = prints ? in.position : start;
                assignmentOrValue(into, line);
            }
        }
    }

    private void assignmentOrValue(List<Statement> into, int line) {
        Expression value = expressions.several();
        if (expressions.take(":")) {
            expressions.one();
        }
        expressions.skipSpace();
        String operator = in.takeAny("+=", "-=", "*=", "/=", "**=", "//=", "%=", "@=", "&=", "|=", "^=", "<<=", ">>=");
        if (!operator.isEmpty()) {
            into.add(new Statement.Assign(List.of(value), operator.replace("=", ""), expressions.several(), line));
            return;
        }
        List<Expression> targets = new ArrayList<>();
        while (expressions.take("=")) {
            targets.add(value);
            value = expressions.several();
        }
        into.add(
                targets.isEmpty()
                        ? new Statement.Evaluate(value, line)
                        : new Statement.Assign(targets, "", value, line));
    }

    private String dottedName() {
        StringBuilder name = new StringBuilder(expressions.name());
        while (expressions.take(".")) {
            name.append('.').append(expressions.name());
        }
        return name.toString();
    }

    /** "import a.b" binds a, and "import a.b as c" binds a.b. */
    private Statement imported(String prefix, int line) {
        String name = dottedName();
        String first = name.split("\\.", 2)[0];
        trueDivision |= (prefix + name).equals("__future__.division");
        return new Statement.Declare(
                "import",
                expressions.take("as") ? List.of(prefix + name, expressions.name()) : List.of(prefix + first, first),
                line);
    }

    private List<Statement> importedFrom(int line) {
        while (expressions.take(".")) {
            in.countOperand();
        }
        String module = in.word().equals("import") ? "" : dottedName();
        String prefix = module.isEmpty() ? "" : module + ".";
        expressions.expect("import");
        if (expressions.take("*")) {
            return List.of(new Statement.Declare("import", List.of(module, "*"), line));
        }
        return expressions.take("(")
                ? expressions.enclosed(")", () -> expressions.list(() -> imported(prefix, line), ")"))
                : expressions.list(() -> imported(prefix, line), "\n");
    }
}
