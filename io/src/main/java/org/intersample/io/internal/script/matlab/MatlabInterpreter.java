package org.intersample.io.internal.script.matlab;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.intersample.io.internal.script.flow.Closure;
import org.intersample.io.internal.script.flow.Expression;
import org.intersample.io.internal.script.flow.Interpreter;
import org.intersample.io.internal.script.flow.Scope;
import org.intersample.io.internal.script.flow.Statement;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Several;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Matrices;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;

/** MATLAB's and Octave's expressions and assignments. Where the two differ, it follows MATLAB. */
public final class MatlabInterpreter extends Interpreter {
    final Scope globals = new Scope(null, "");
    /** The scopes of the functions that wait for the present one. */
    final List<Scope> callers = new ArrayList<>();

    final MatlabCalls calls = new MatlabCalls(this);

    /** What "end" means in the index being evaluated. */
    private Datum end = Datum.NONE;

    public MatlabInterpreter(Path file) {
        super(file, new Scope(null, "").inner());
    }

    /** A file that only defines functions stands for its first one, called without arguments. */
    public void runFile(List<Statement> statements) {
        define(statements, top.outermost());
        if (isFunctionFile(statements)) {
            Statement.Define main = (Statement.Define) statements.get(0);
            line = main.line();
            main.parameters().forEach(name -> top.put(name, unknown(name + " is an argument of the function")));
            top.put("nargin", Numeric.of(0));
            define(main.body(), top);
            run(main.body());
        } else {
            run(statements);
        }
    }

    static boolean isFunctionFile(List<Statement> statements) {
        return !statements.isEmpty() && statements.stream().allMatch(Statement.Define.class::isInstance);
    }

    static void define(List<Statement> statements, Scope home) {
        for (Statement statement : statements) {
            if (statement instanceof Statement.Define function) {
                home.functions.putIfAbsent(function.name(), new Closure(function, home, Map.of()));
            }
        }
    }

    @Override
    public List<Statement> parse(String text) {
        return MatlabParser.parse(text);
    }

    @Override
    public void perform(Statement statement) {
        if (statement instanceof Statement.Evaluate evaluate) {
            if (evaluate.value() instanceof Expression.Member
                    && MatlabIndexing.root(evaluate.value())
                            .filter(root -> scope.find(root) == null)
                            .isPresent()) {
                scope.forgetAll(unknown("this may be a script in a package, which changes it"));
            }
            Datum result = outputs(evaluate.value(), 0);
            boolean shown = evaluate.value() instanceof Expression.Name name && scope.find(name.name()) != null;
            if (!shown && !result.equals(Datum.NONE)) {
                bind("ans", first(result));
            }
        } else if (statement instanceof Statement.Assign assignment) {
            assignment(assignment.targets().get(0), assignment);
        } else if (statement instanceof Statement.Declare declaration) {
            for (String name : declaration.names()) {
                if (declaration.keyword().equals("persistent")) {
                    scope.put(name, unknown("a persistent variable is not followed"));
                } else {
                    globals.variables.putIfAbsent(name, scope.variables.getOrDefault(name, Numeric.EMPTY));
                    scope.variables.remove(name);
                    scope.homes.put(name, globals);
                }
            }
        } else if (statement instanceof Statement.Define function && !scope.functions.containsKey(function.name())) {
            // Octave lets a script define a function again.
            Scope home = new Scope(scope.outermost(), otherFile);
            scope.outermost().functions.put(function.name(), new Closure(function, home, Map.of()));
        }
    }

    private void assignment(Expression target, Statement.Assign assignment) {
        if (!(target instanceof Expression.Brackets list)) {
            assign(
                    target,
                    value(
                            assignment.operator().isEmpty()
                                    ? assignment.value()
                                    : new Expression.Binary(assignment.operator(), target, assignment.value())));
            return;
        }
        List<Expression> targets = list.rows().get(0);
        Datum result = outputs(assignment.value(), targets.size());
        List<Datum> values = result instanceof Several several ? several.values() : List.of(result);
        for (int k = 0; k < targets.size(); k++) {
            Datum missing = result instanceof Unknown cause ? cause.model(false) : Datum.NONE;
            Datum value = k < values.size() ? values.get(k) : missing;
            assign(
                    targets.get(k),
                    value.equals(Datum.NONE) ? unknown("output " + (k + 1) + " is not evaluated") : value);
        }
    }

    @Override
    public void assign(Expression target, Datum value) {
        if (target instanceof Expression.Name name) {
            bind(name.name(), value);
            return;
        }
        String root = MatlabIndexing.root(target).orElse("~");
        List<Expression> path = new ArrayList<>();
        for (Expression step = target; MatlabIndexing.holder(step).isPresent(); ) {
            path.add(0, step);
            step = MatlabIndexing.holder(step).orElseThrow();
        }
        Datum old = variable(root);
        Unknown cause = doubt();
        Datum start = old != null ? old : scope.unlisted != null ? scope.unlisted : Numeric.EMPTY;
        store(root, updated(start, path, cause == null ? value : either(cause, null, value)));
    }

    /** The holder with the value at the end of a path of fields and indices. */
    private Datum updated(Datum holder, List<Expression> path, Datum value) {
        if (path.isEmpty()) {
            return value;
        }
        Expression step = path.get(0);
        List<Datum> keys = keys(holder, step);
        Unknown cause = doubt();
        if (cause != null
                && !(step instanceof Expression.Member member && member.name() instanceof Expression.Literal)) {
            return cause.model(Datum.mayBeModel(holder) || Datum.mayBeModel(value));
        }
        if (holder instanceof LinearModel
                && step instanceof Expression.Member
                && MatlabProperties.isLabel(keys.get(0))) {
            return holder;
        }
        Datum inner = path.size() == 1
                ? value
                : deeper(() -> updated(
                        attempt(List.of(), () -> MatlabIndexing.readOrEmpty(holder, step, keys)),
                        path.subList(1, path.size()),
                        value));
        return attempt(List.of(holder, inner), () -> MatlabIndexing.written(holder, step, keys, inner));
    }

    /** The field's name or the indices of one step of a path. */
    private List<Datum> keys(Datum holder, Expression step) {
        if (step instanceof Expression.Member member) {
            return List.of(value(member.name()));
        }
        List<Expression> indices =
                step instanceof Expression.Call call ? call.arguments() : ((Expression.Index) step).indices();
        Datum outer = end;
        List<Datum> keys = new ArrayList<>();
        for (int k = 0; k < indices.size(); k++) {
            int place = k;
            end = attempt(List.of(), () -> Numeric.of(MatlabIndexing.extent(holder, place, indices.size())));
            keys.add(value(indices.get(k)));
        }
        end = outer;
        return keys;
    }

    @Override
    public boolean truth(Datum condition) {
        if (condition instanceof Numeric numbers && numbers.entries().stream().noneMatch(x -> Double.isNaN(x.re()))) {
            return numbers.holds();
        }
        throw NotEvaluated.wanting("a number", condition);
    }

    @Override
    public List<Datum> elements(Datum source) {
        if (source instanceof Items cells && cells.rows() == 1) {
            return cells.items().stream()
                    .<Datum>map(cell -> Items.list(List.of(cell)))
                    .toList();
        }
        Numeric matrix = Numeric.from(source).ordered();
        budget.entries(8L * matrix.size());
        return IntStream.range(0, matrix.size() == 0 ? 0 : matrix.columns())
                .<Datum>mapToObj(j -> Matrices.selected(matrix, Matrices.all(matrix.rows()), new int[] {j}))
                .toList();
    }

    @Override
    public Datum value(Expression expression) {
        Datum result = first(outputs(expression, 1));
        return result.equals(Datum.NONE) && !(expression instanceof Expression.Literal)
                ? unknown("this gives no value")
                : result;
    }

    private static Datum first(Datum result) {
        return result instanceof Several several
                ? several.values().stream().findFirst().orElse(Datum.NONE)
                : result;
    }

    /** With the contents of c{:} as separate values. */
    private List<Datum> values(List<Expression> expressions) {
        List<Datum> values = new ArrayList<>();
        for (Expression expression : expressions) {
            Datum result = expression instanceof Expression.Index ? outputs(expression, 1) : value(expression);
            values.addAll(result instanceof Several several ? several.values() : List.of(result));
        }
        return values;
    }

    private Datum outputs(Expression expression, int count) {
        return expression instanceof Expression.Literal literal
                ? literal.value()
                : deeper(() -> evaluate(expression, count));
    }

    private Datum evaluate(Expression expression, int count) {
        if (expression instanceof Expression.Name name) {
            Datum value = name.name().equals("end") ? end : variable(name.name());
            return value != null ? value : calls.callNamed(name.name(), List.of(), count);
        }
        if (expression instanceof Expression.Binary binary) {
            return binary(binary);
        }
        if (expression instanceof Expression.Unary unary) {
            if (unary.operand() instanceof Expression.Name name
                    && unary.operator().equals("@")) {
                Closure local = scope.function(name.name());
                return local != null ? local : new Library(name.name());
            }
            Datum operand = value(unary.operand());
            return attempt(List.of(operand), () -> MatlabOperators.unary(unary.operator(), operand));
        }
        if (expression instanceof Expression.Range range) {
            List<Datum> parts = List.of(value(range.start()), value(range.step()), value(range.stop()));
            return attempt(parts, () -> MatlabOperators.range(parts));
        }
        if (expression instanceof Expression.Brackets brackets) {
            List<List<Datum>> rows = brackets.rows().stream().map(this::values).toList();
            return attempt(
                    rows.stream().flatMap(List::stream).toList(),
                    () -> MatlabOperators.brackets(rows, brackets.opening() == '{', budget));
        }
        if (expression instanceof Expression.Lambda lambda) {
            Scope captured = new Scope(scope.outermost(), otherFile);
            budget.step(scope.variables.size() / 4);
            captured.variables.putAll(scope.variables);
            scope.homes.forEach((name, home) -> captured.put(name, home.variables.getOrDefault(name, Numeric.EMPTY)));
            captured.functions.putAll(scope.functions);
            return new Closure(lambda.function(), captured, Map.of());
        }
        return accessed(expression, count);
    }

    private Datum binary(Expression.Binary binary) {
        String operator = binary.operator();
        Datum left = value(binary.left());
        if (operator.equals("&&") || operator.equals("||")) {
            Datum decided = decided(left);
            if (decided instanceof Unknown cause) {
                inDoubt(undecided(operator, cause), () -> value(binary.right()));
                return cause;
            }
            return ((Numeric) decided).holds() == operator.equals("||") ? decided : decided(value(binary.right()));
        }
        Datum right = value(binary.right());
        return attempt(List.of(left, right), () -> MatlabOperators.binary(operator, left, right, budget));
    }

    /** A call, an index or a field. */
    private Datum accessed(Expression step, int count) {
        Expression target = MatlabIndexing.holder(step).orElseThrow();
        if (step instanceof Expression.Call call
                && target instanceof Expression.Name name
                && scope.find(name.name()) == null) {
            boolean ofA = !call.arguments().isEmpty()
                    && call.arguments().get(0) instanceof Expression.Name first
                    && first.name().equalsIgnoreCase("A");
            lineage.called(name.name(), ofA);
            if (name.name().equals("set") && !call.arguments().isEmpty()) {
                return set(call.arguments(), count);
            }
            return calls.callNamed(name.name(), values(call.arguments()), count);
        }
        Datum holder = value(target);
        if (step instanceof Expression.Call call && (holder instanceof Closure || holder instanceof Library)) {
            return calls.call(holder, values(call.arguments()), count);
        }
        List<Datum> keys = keys(holder, step);
        if (holder instanceof Unknown cause) {
            // It may be a function handle.
            return step instanceof Expression.Call ? calls.afterForeignCall(cause, keys) : cause.model(false);
        }
        return attempt(List.of(), () -> MatlabIndexing.read(holder, step, keys));
    }

    /** set(G, 'InputDelay', 1) changes the variable G itself. With an output it leaves G alone. */
    private Datum set(List<Expression> arguments, int count) {
        List<Datum> values = values(arguments);
        if (values.isEmpty() || !(values.get(0) instanceof LinearModel model)) {
            return passedOver("set is not evaluated here");
        }
        Datum changed = attempt(values, () -> MatlabProperties.withProperties(model, values.subList(1, values.size())));
        if (count == 0 && MatlabIndexing.root(arguments.get(0)).isPresent() && !changed.equals(model)) {
            assign(arguments.get(0), changed);
        }
        return count == 0 ? Datum.NONE : changed;
    }
}
