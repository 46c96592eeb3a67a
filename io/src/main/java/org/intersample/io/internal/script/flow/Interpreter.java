package org.intersample.io.internal.script.flow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.io.internal.script.value.Budget;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;
import org.jspecify.annotations.Nullable;

/**
 * Follows the statements of a script. Where a condition is unknown, it follows every branch "in doubt": each variable that is assigned there
 * becomes unknown, and all others keep their values. It assumes that the script runs to its end in the user's tool.
 */
public abstract class Interpreter {
    public enum Flow {
        ON,
        BREAK,
        CONTINUE,
        RETURN
    }

    /** The script ends here, by exit or by an error. */
    public static final class Stopped extends RuntimeException {
        private static final long serialVersionUID = 1;

        public final boolean failed;

        Stopped(boolean failed) {
            super(null, null, false, false);
            this.failed = failed;
        }
    }

    public final Budget budget = new Budget();
    public final Lineage lineage = new Lineage();
    public final Path file;
    public final NeighbourFiles files;
    public final Scope top;
    public Scope scope;
    /** In the script itself, also while another file is followed. */
    public int line;
    /** The other file that is being followed, or "". */
    public String otherFile = "";

    private final List<Statement.Define> running = new ArrayList<>();
    private int lineInOtherFile;
    private int depth;
    private long loopEnd = Long.MAX_VALUE;
    private boolean repeating;
    private int tryLine;
    private Datum returned = Datum.NONE;

    /** Why it is unknown whether the present statement runs: a branch, a try that may have failed, or a jump that may have been taken. */
    private @Nullable Unknown branch;

    private @Nullable Unknown failure;
    private @Nullable Unknown mayBreak;
    private @Nullable Unknown mayContinue;
    private @Nullable Unknown mayReturn;

    public Interpreter(Path file, Scope top) {
        this.file = file;
        this.files = new NeighbourFiles(file, this::parse, budget);
        this.top = top;
        this.scope = top;
    }

    /** One value, which is {@link Unknown} if the expression cannot be followed. */
    public abstract Datum value(Expression expression);

    public abstract void assign(Expression target, Datum value);

    /** A statement that is no control flow. */
    public abstract void perform(Statement statement);

    public abstract boolean truth(Datum condition);

    /** What a for loop takes in turn. */
    public abstract List<Datum> elements(Datum source);

    public abstract List<Statement> parse(String text);

    public final @Nullable Unknown doubt() {
        if (branch != null || failure != null) {
            return branch != null ? branch : failure;
        }
        return mayReturn != null ? mayReturn : mayBreak != null ? mayBreak : mayContinue;
    }

    /** A value that is not known, for a cause on the present line. */
    public final Unknown unknown(String reason) {
        noteFailure();
        return passedOver(reason);
    }

    /** The same from a call that cannot fail, such as printing. */
    public final Unknown passedOver(String reason) {
        return Unknown.of(
                otherFile.isEmpty() ? reason : reason + " (" + otherFile + ", line " + lineInOtherFile + ")", line);
    }

    private void noteFailure() {
        if (tryLine > 0 && failure == null) {
            failure = Unknown.of("it is not known whether this \"try\" fails on line " + line, tryLine);
        }
    }

    /** Runs one operation. If it cannot be followed, the result is unknown, and may be a model if an operand is. */
    public final Datum attempt(List<Datum> operands, Supplier<Datum> operation) {
        try {
            budget.step(1);
            operands.forEach(budget::touch);
            Datum result = operation.get();
            budget.touch(result);
            return result;
        } catch (NotEvaluated fault) {
            noteFailure();
            return fault.operand()
                    .orElseGet(() -> unknown(String.valueOf(fault.getMessage())))
                    .model(operands.stream().anyMatch(Datum::mayBeModel));
        } catch (BadInputException | NoSolutionException fault) {
            return unknown(String.valueOf(fault.getMessage()))
                    .model(operands.stream().anyMatch(Datum::mayBeModel));
        }
    }

    /** Runs a part of an expression or a call, within the limit on depth. */
    public final Datum deeper(Supplier<Datum> part) {
        budget.step(1);
        if (depth >= Budget.DEPTH) {
            // What lies deeper may change anything.
            Unknown cause = unknown("calls and operators are nested past the limit of " + Budget.DEPTH);
            top.forgetAll(cause);
            return cause;
        }
        depth++;
        try {
            return part.get();
        } finally {
            depth--;
        }
    }

    /** Sets a variable, or in doubt makes it unknown. */
    public final void bind(String name, Datum value) {
        Unknown cause = doubt();
        store(name, cause == null ? value : either(cause, scope.find(name), value));
    }

    public final void store(String name, Datum value) {
        scope.put(name, value);
        if (scope == top) {
            lineage.assigned(name, line);
        }
    }

    public final @Nullable Datum variable(String name) {
        Datum value = scope.find(name);
        if (value != null && scope == top) {
            lineage.read(name, value);
        }
        return value;
    }

    /** A value that is one of two. */
    public static Unknown either(Unknown cause, @Nullable Datum first, Datum second) {
        List<Datum> both = first == null ? List.of(second) : List.of(first, second);
        return cause.model(Datum.mayBeModel(first) || Datum.mayBeModel(second))
                .aliasing(
                        both,
                        both.stream()
                                .allMatch(one -> one instanceof Unknown unknown
                                        ? unknown.harmless()
                                        : !(one instanceof Closure || one instanceof Namespace)));
    }

    public final Flow run(List<Statement> statements) {
        for (Statement statement : statements) {
            Checks.notInterrupted();
            budget.step(1);
            at(statement);
            Flow flow = run(statement);
            if (flow != Flow.ON) {
                return flow;
            }
        }
        return Flow.ON;
    }

    private void at(Statement statement) {
        lineInOtherFile = statement.line();
        line = otherFile.isEmpty() ? statement.line() : line;
        if (scope == top) {
            lineage.startStatement();
        }
    }

    private Flow run(Statement statement) {
        if (statement instanceof Statement.Jump jump) {
            return jump(jump);
        }
        if (statement instanceof Statement.Unparsed unparsed) {
            Unknown cause = unknown(unparsed.reason());
            if (unparsed.names().contains("*")) {
                scope.forgetAll(cause);
            } else {
                unparsed.names()
                        .forEach(name ->
                                forgetIfSet(name, cause, unparsed.names().get(0)));
            }
            return Flow.ON;
        }
        if (!(statement instanceof Statement.If
                || statement instanceof Statement.Loop
                || statement instanceof Statement.Try)) {
            perform(statement);
            return Flow.ON;
        }
        depth++;
        try {
            if (statement instanceof Statement.If branching) {
                return branching(branching);
            }
            return statement instanceof Statement.Loop loop ? loop(loop) : guarded((Statement.Try) statement);
        } finally {
            depth--;
        }
    }

    /** The first name of a statement is its likely target. Any other may be a function's, which must stay callable. */
    private void forgetIfSet(String name, Unknown cause, String first) {
        if (scope.find(name) != null || name.equals(first)) {
            scope.forget(name, cause);
        }
    }

    public final Datum decided(Datum condition) {
        return attempt(List.of(), () -> Numeric.logical(truth(condition)));
    }

    public final Unknown undecided(String keyword, Unknown cause) {
        String origin = cause.reason().contains(" is not known (") ? "see line " + cause.line() : cause.reason();
        return passedOver("this \"" + keyword + "\" may change it, and depends on what is not known (" + origin + ")");
    }

    public final <T> T inDoubt(Unknown cause, Supplier<T> work) {
        Unknown outer = branch;
        branch = outer == null ? cause : outer;
        try {
            return work.get();
        } finally {
            branch = outer;
        }
    }

    private Flow branching(Statement.If statement) {
        Datum condition = decided(value(statement.condition()));
        Unknown cause = doubt();
        if (cause == null && condition instanceof Numeric known) {
            return run(known.holds() ? statement.then() : statement.otherwise());
        }
        return inDoubt(cause != null ? cause : undecided(statement.keyword(), (Unknown) condition), () -> {
            run(statement.then());
            return run(statement.otherwise());
        });
    }

    private Flow loop(Statement.Loop loop) {
        Unknown outerBreak = mayBreak;
        Unknown outerContinue = mayContinue;
        long outerEnd = loopEnd;
        loopEnd = Math.min(loopEnd, Math.min(Budget.SOFT_STEPS, budget.steps() + Budget.LOOP_STEPS));
        Flow flow = iterate(loop, outerContinue);
        loopEnd = outerEnd;
        Unknown broken = mayBreak;
        mayBreak = outerBreak;
        mayContinue = outerContinue;
        if (flow != Flow.ON) {
            return flow == Flow.RETURN ? flow : Flow.ON;
        }
        return broken == null ? run(loop.after()) : inDoubt(broken, () -> run(loop.after()));
    }

    private Flow iterate(Statement.Loop loop, @Nullable Unknown outerContinue) {
        Expression target = loop.target();
        String keyword = target == null ? "while" : "for";
        Datum source = target == null ? Datum.NONE : value(loop.source());
        Datum items = target == null ? source : attempt(List.of(), () -> Items.list(elements(source)));
        boolean testsLast = loop.source() instanceof Expression.Unary unary
                && unary.operator().equals("until");
        for (int k = 0; ; k++) {
            at(loop);
            Datum goesOn = target != null
                    ? items instanceof Items list
                            ? Numeric.logical(k < list.items().size())
                            : items
                    : testsLast && k == 0 ? Numeric.logical(true) : decided(value(loop.source()));
            Unknown cause = doubt();
            if (goesOn instanceof Numeric known && !known.holds() && cause == null) {
                return Flow.ON;
            }
            if (cause == null && goesOn instanceof Unknown condition) {
                cause = undecided(keyword, condition);
            } else if (cause == null && budget.steps() > loopEnd) {
                cause = unknown("this \"" + keyword + "\" may change it, and runs past the limit of "
                        + Budget.LOOP_STEPS + " steps");
            }
            if (cause != null) {
                return repeatInDoubt(loop, cause, source);
            }
            if (target != null) {
                assign(target, ((Items) items).items().get(k));
            }
            Flow flow = run(loop.body());
            mayContinue = outerContinue;
            if (flow == Flow.BREAK || flow == Flow.RETURN) {
                return flow;
            }
        }
    }

    /** Twice, so that what the end of the body makes unknown is also unknown at its start. */
    private Flow repeatInDoubt(Statement.Loop loop, Unknown cause, Datum source) {
        boolean outer = repeating;
        repeating = true;
        for (int pass = 0; pass < (outer ? 1 : 2); pass++) {
            inDoubt(cause, () -> {
                if (loop.target() != null) {
                    assign(loop.target(), either(cause, null, source));
                } else {
                    value(loop.source());
                }
                return run(loop.body());
            });
        }
        repeating = outer;
        mayBreak = cause;
        return Flow.ON;
    }

    private Flow guarded(Statement.Try statement) {
        int outerLine = tryLine;
        Unknown outerFailure = failure;
        tryLine = statement.handlers().isEmpty() && statement.body().isEmpty() ? tryLine : line;
        Flow flow = run(statement.body());
        tryLine = outerLine;
        if (failure != null) {
            run(statement.handlers());
        }
        failure = outerFailure;
        Flow last = run(statement.last());
        return last == Flow.ON ? flow : last;
    }

    private Flow jump(Statement.Jump jump) {
        Datum value = value(jump.value());
        Unknown cause = doubt();
        switch (jump.keyword()) {
            case "raise" -> stop(true);
            case "break" -> mayBreak = cause;
            case "continue" -> mayContinue = cause;
            default -> {
                returned = cause == null ? value : either(cause, returned, value);
                mayReturn = cause;
            }
        }
        return cause != null || jump.keyword().equals("raise")
                ? Flow.ON
                : Flow.valueOf(jump.keyword().toUpperCase(Locale.ROOT));
    }

    /** For exit, and with {@code failed} for an error. One that may not be reached is taken not to be. */
    public final void stop(boolean failed) {
        if (failed && tryLine > 0) {
            noteFailure();
        } else if (doubt() == null) {
            throw new Stopped(failed);
        }
    }

    /** Runs a function's body in a scope that holds its arguments, and gives what it returns. */
    public final Datum runFunction(Statement.Define function, Scope local) {
        Unknown cause = doubt();
        if (cause != null
                && running.stream()
                        .anyMatch(other ->
                                other.line() == function.line() && other.name().equals(function.name()))) {
            return cause;
        }
        running.add(function);
        Datum result = runBody(function.body(), local, local.file);
        running.remove(running.size() - 1);
        return result;
    }

    /** Runs statements that a return leaves: a function, a module, or another script. */
    public final Datum runBody(List<Statement> body, Scope local, String fileName) {
        Scope outerScope = scope;
        String outerFile = otherFile;
        int outerLine = line;
        int outerOtherLine = lineInOtherFile;
        Datum outerReturned = returned;
        List<Optional<Unknown>> outer = Stream.of(branch, mayBreak, mayContinue, mayReturn)
                .map(Optional::ofNullable)
                .toList();
        branch = doubt();
        mayBreak = null;
        mayContinue = null;
        mayReturn = null;
        returned = Datum.NONE;
        scope = local;
        otherFile = fileName;
        Datum result = deeper(() -> {
            run(body);
            return returned;
        });
        scope = outerScope;
        otherFile = outerFile;
        line = outerLine;
        lineInOtherFile = outerOtherLine;
        returned = outerReturned;
        branch = outer.get(0).orElse(null);
        mayBreak = outer.get(1).orElse(null);
        mayContinue = outer.get(2).orElse(null);
        mayReturn = outer.get(3).orElse(null);
        return result;
    }
}
