package org.intersample.io.internal.script.matlab;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.script.flow.Cursor;
import org.intersample.io.internal.script.flow.Expression;
import org.intersample.io.internal.script.flow.Statement;
import org.intersample.io.internal.script.flow.SyntaxFault;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Numeric;

/** Parses the statements of a MATLAB or Octave file. One that is not understood becomes {@link Statement.Unparsed}. */
final class MatlabParser {
    private static final Set<String> ENDS = Set.of(
            "end",
            "endif",
            "endfor",
            "endparfor",
            "endwhile",
            "endswitch",
            "endfunction",
            "end_try_catch",
            "end_unwind_protect");
    private static final Set<String> DIVIDERS =
            Set.of("else", "elseif", "case", "otherwise", "catch", "until", "unwind_protect_cleanup");
    private static final Expression NOTHING = new Expression.Literal(Datum.NONE);

    private final Cursor in;
    private final MatlabExpressions expressions;
    /** Whether every function has its end, so that one inside another is nested in it. */
    private final boolean nesting;
    /** A name that was assigned starts an expression, where another starts a command such as "hold on". */
    private final Set<String> assigned = new HashSet<>();

    private MatlabParser(String text, boolean nesting) {
        this.in = new Cursor(text);
        this.expressions = new MatlabExpressions(in, null);
        this.nesting = nesting;
    }

    static List<Statement> parse(String typed) {
        String text = Numerals.withPlainMinus(typed);
        MatlabParser parser = new MatlabParser(text, false);
        List<Statement> statements = parser.block(false);
        if (!parser.in.atEnd() && statements.stream().anyMatch(Statement.Define.class::isInstance)) {
            parser = new MatlabParser(text, true);
            statements = parser.block(false);
        }
        if (!parser.in.atEnd()) {
            throw new SyntaxFault("\"" + parser.in.word() + "\" belongs to no block", parser.in.line(), true);
        }
        return statements;
    }

    private void skipSeparators() {
        do {
            expressions.skipSpace();
        } while (!in.atEnd() && !in.takeAny(";", ",", "\n", ">>").isEmpty());
    }

    /** Up to a word that ends or divides a block, which is not consumed. */
    private List<Statement> block(boolean inFunction) {
        return in.nested(() -> {
            List<Statement> statements = new ArrayList<>();
            for (skipSeparators(); !in.atEnd(); skipSeparators()) {
                String word = in.word();
                if (ENDS.contains(word)
                        || DIVIDERS.contains(word)
                        || (word.equals("function") && inFunction && !nesting)) {
                    break;
                }
                statement(word, statements);
            }
            return statements;
        });
    }

    private void end(String keyword, int line) {
        if (!ENDS.contains(in.word())) {
            throw new SyntaxFault("this \"" + keyword + "\" has no \"end\"", line, true);
        }
        in.name();
    }

    private void statement(String word, List<Statement> into) {
        int line = in.line();
        in.countOperand();
        int start = in.position;
        in.position += word.length();
        switch (word) {
            case "if" -> {
                into.add(conditional(line));
                end(word, line);
            }
            case "for", "parfor" -> into.add(forLoop(line));
            case "while" -> {
                into.add(new Statement.Loop(null, header(), block(false), List.of(), line));
                end(word, line);
            }
            case "do" -> into.add(doUntil(line));
            case "switch" -> {
                into.add(new Statement.Assign(List.of(new Expression.Name("(switch)")), "", header(), line));
                skipSeparators();
                into.addAll(cases());
                end(word, line);
            }
            case "try", "unwind_protect" -> into.add(guarded(word, line));
            case "function" -> into.add(function(line));
            case "break", "continue", "return" -> into.add(new Statement.Jump(word, NOTHING, line));
            case "global", "persistent" -> {
                List<String> names = words();
                assigned.addAll(names);
                into.add(
                        names.stream().anyMatch(name -> name.contains("="))
                                ? new Statement.Unparsed(
                                        "a declaration with a value is not evaluated", namesIn(start), line)
                                : new Statement.Declare(word, names, line));
            }
            case "classdef" -> throw new SyntaxFault("a class is not evaluated", line, true);
            default -> {
                in.position = start;
                into.add(recovering(word, line));
            }
        }
    }

    /** The condition or range of a block. */
    private Expression header() {
        int start = in.position;
        try {
            Expression value = expressions.statementPart();
            if (in.peek() == '=') {
                throw in.unexpected();
            }
            return value;
        } catch (SyntaxFault fault) {
            in.position = start;
            throw new SyntaxFault(String.valueOf(fault.getMessage()), in.line(), true);
        }
    }

    private Statement conditional(int line) {
        Expression condition = header();
        List<Statement> then = block(false);
        int next = in.line();
        List<Statement> otherwise = in.takeWord("elseif")
                ? List.of(in.nested(() -> conditional(next)))
                : in.takeWord("else") ? block(false) : List.of();
        return new Statement.If("if", condition, then, otherwise, line);
    }

    private List<Statement> cases() {
        int line = in.line();
        if (!in.takeWord("case")) {
            return in.takeWord("otherwise") ? block(false) : List.of();
        }
        Expression matches = new Expression.Binary("case", new Expression.Name("(switch)"), header());
        return List.of(new Statement.If("case", matches, block(false), in.nested(this::cases), line));
    }

    private Statement forLoop(int line) {
        expressions.skipSpace();
        boolean bracketed = in.take("(");
        expressions.skipSpace();
        String name = in.name();
        assigned.add(name);
        expressions.skipSpace();
        if (!in.take("=")) {
            throw in.unexpected();
        }
        Expression source = header();
        if (bracketed && !in.take(")")) {
            throw in.unexpected();
        }
        List<Statement> body = block(false);
        end("for", line);
        return new Statement.Loop(new Expression.Name(name), source, body, List.of(), line);
    }

    /** As a while loop whose first test is skipped. */
    private Statement doUntil(int line) {
        List<Statement> body = block(false);
        if (!in.takeWord("until")) {
            throw new SyntaxFault("this \"do\" has no \"until\"", line, true);
        }
        return new Statement.Loop(null, new Expression.Unary("until", header()), body, List.of(), line);
    }

    private Statement guarded(String keyword, int line) {
        List<Statement> body = block(false);
        List<Statement> handlers = new ArrayList<>();
        if (in.takeWord("catch")) {
            expressions.skipSpace();
            int start = in.position;
            String name = in.word();
            in.position += name.length();
            expressions.skipSpace();
            if (!name.isEmpty() && !ENDS.contains(name) && in.peek() == '\n') {
                handlers.add(new Statement.Unparsed("this is a caught error", List.of(name), line));
            } else {
                in.position = start;
            }
            handlers.addAll(block(false));
        }
        List<Statement> last = in.takeWord("unwind_protect_cleanup") ? block(false) : List.of();
        end(keyword, line);
        return keyword.equals("try")
                ? new Statement.Try(body, handlers, last, line)
                : new Statement.Try(
                        List.of(),
                        List.of(),
                        Stream.concat(body.stream(), last.stream()).toList(),
                        line);
    }

    private Statement function(int line) {
        expressions.skipSpace();
        List<String> outputs = in.peek() == '[' ? expressions.names("]") : List.of(in.name());
        expressions.skipSpace();
        String name;
        if (in.take("=")) {
            expressions.skipSpace();
            name = in.name();
            expressions.skipSpace();
        } else {
            name = String.join("", outputs);
            outputs = List.of();
        }
        List<String> parameters = in.peek() == '(' ? expressions.names(")") : List.of();
        assigned.addAll(parameters);
        List<Statement> body = new ArrayList<>();
        for (skipSeparators(); in.takeWord("arguments"); skipSeparators()) {
            // Such a block may convert the parameters, and give them defaults.
            body.add(new Statement.Unparsed("an arguments block is not evaluated", parameters, in.line()));
            for (skipSeparators(); !in.atEnd() && !in.takeWord("end"); skipSeparators()) {
                in.skipLine();
            }
        }
        body.addAll(block(true));
        if (ENDS.contains(in.word())) {
            in.name();
        }
        return new Statement.Define(name, parameters, Map.of(), outputs, body, line);
    }

    private Statement recovering(String word, int line) {
        int start = in.position;
        try {
            return simple(word, line);
        } catch (SyntaxFault fault) {
            if (fault.isFatal()) {
                throw fault;
            }
            in.position = start;
            skipStatement(line);
            List<String> names = namesIn(start);
            boolean reachesAll = names.stream().anyMatch(MatlabCommands::mayChangeAll)
                    || (names.size() == 1 && in.text.startsWith(word + "-", start));
            return new Statement.Unparsed(
                    "this line is not understood: " + fault.getMessage(), reachesAll ? List.of("*") : names, line);
        }
    }

    /** To the end of the line on which all brackets are closed. */
    private void skipStatement(int line) {
        int depth = 0;
        while (!in.atEnd() && (depth > 0 || in.peek() != '\n')) {
            char c = in.peek();
            int before = in.position;
            expressions.skipSpace();
            if (in.position > before) {
                continue;
            }
            boolean transposes = Character.isLetterOrDigit(in.peek(-1)) || ")]}'._".indexOf(in.peek(-1)) >= 0;
            in.position++;
            if (c == '"' || (c == '\'' && !transposes)) {
                while (in.peek() != '\n' && !in.take(String.valueOf(c))) {
                    in.position++;
                }
            }
            depth = Math.max(0, depth + ("([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0));
        }
        if (depth > 0) {
            throw new SyntaxFault("a bracket in this statement is not closed", line, true);
        }
    }

    /** The names from {@code start} to here that the text may change: those before its last =, or else all. */
    private List<String> namesIn(int start) {
        String text = in.text.substring(start, Math.min(in.position, in.text.length()));
        boolean onlyAssigns = text.contains("=") && !text.contains("++") && !text.contains("--");
        Cursor scan = new Cursor(text);
        int end = onlyAssigns ? text.lastIndexOf('=') : text.length();
        Set<String> names = new LinkedHashSet<>();
        while (!scan.atEnd()) {
            String word = scan.word();
            if (!word.isEmpty() && (scan.position < end || MatlabCommands.mayChangeAll(word))) {
                names.add(word);
            }
            scan.position += Math.max(1, word.length());
        }
        return List.copyOf(names);
    }

    private Statement simple(String word, int line) {
        if (in.peek() == '!') {
            in.skipLine();
            return new Statement.Evaluate(NOTHING, line);
        }
        if (!word.isEmpty() && !assigned.contains(word) && startsCommand(word.length())) {
            in.name();
            List<Expression> arguments =
                    words().stream().map(MatlabExpressions::text).toList();
            return new Statement.Evaluate(new Expression.Call(new Expression.Name(word), arguments, Map.of()), line);
        }
        String step = in.takeAny("++", "--");
        Expression first = expressions.statementPart();
        step = step.isEmpty() ? in.takeAny("++", "--") : step;
        String operator = step.isEmpty() ? in.takeAny("=", "+=", "-=", "*=", "/=", "^=", ".*=", "./=") : step;
        Statement statement = new Statement.Evaluate(first, line);
        if (!operator.isEmpty()) {
            noteTargets(first);
            Expression value = step.isEmpty() ? expressions.statementPart() : new Expression.Literal(Numeric.of(1));
            statement = new Statement.Assign(List.of(first), operator.substring(0, operator.length() - 1), value, line);
        }
        expressions.skipSpace();
        if (";,\n".indexOf(in.peek()) < 0 && !ENDS.contains(in.word()) && !DIVIDERS.contains(in.word())) {
            throw in.unexpected();
        }
        return statement;
    }

    private void noteTargets(Expression target) {
        if (target instanceof Expression.Brackets list && list.rows().size() == 1) {
            list.rows().get(0).forEach(this::noteTargets);
        } else {
            assigned.add(MatlabIndexing.root(target).orElseThrow(() -> in.fault("this cannot be assigned to")));
        }
    }

    /** After a name and a space, anything but =, ( or an operator with a space after it. */
    private boolean startsCommand(int length) {
        int offset = length;
        while (in.peek(offset) == ' ' || in.peek(offset) == '\t') {
            offset++;
        }
        int end = offset;
        while ("+-*/\\^<>&|=~.:".indexOf(in.peek(end)) >= 0) {
            end++;
        }
        boolean operator = end > offset && (Character.isWhitespace(in.peek(end)) || in.peek(end - 1) == '=');
        return offset > length
                && "=({;,%#\n".indexOf(in.peek(offset)) < 0
                && !operator
                && !in.text.startsWith("...", in.position + offset);
    }

    /** The words of a command, up to its end. */
    private List<String> words() {
        List<String> words = new ArrayList<>();
        for (expressions.skipSpace(); ";,\n".indexOf(in.peek()) < 0; expressions.skipSpace()) {
            StringBuilder word = new StringBuilder();
            while (" \t;,%\n".indexOf(in.peek()) < 0) {
                if (in.peek() == '\'' || in.peek() == '"') {
                    word.append(MatlabLiterals.string(in));
                } else {
                    word.append(in.peek());
                    in.position++;
                }
            }
            if (word.toString().equals("=") && !words.isEmpty()) {
                // As in "double K = 5" or "my gain = 5", which no tool would take for a command.
                throw in.unexpected();
            }
            words.add(word.toString());
        }
        return words;
    }
}
