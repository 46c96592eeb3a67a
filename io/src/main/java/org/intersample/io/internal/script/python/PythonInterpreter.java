package org.intersample.io.internal.script.python;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.flow.Closure;
import org.intersample.io.internal.script.flow.Expression;
import org.intersample.io.internal.script.flow.Interpreter;
import org.intersample.io.internal.script.flow.Namespace;
import org.intersample.io.internal.script.flow.Scope;
import org.intersample.io.internal.script.flow.Statement;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Several;
import org.intersample.io.internal.script.value.Datum.Slice;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.Mutable;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;

/** Python's expressions, assignments and imports. Lists, arrays, dicts and models are {@link Mutable}, so names share them as they do there. */
public final class PythonInterpreter extends Interpreter {
    final PythonObjects objects = new PythonObjects(this);
    final SharedArrays shared = new SharedArrays(this);
    public final PythonCalls calls = new PythonCalls(this);

    private final Map<String, Namespace> modules = new HashMap<>();
    private boolean python2;

    /** Whether acker gives a matrix of one row, as it did before python-control 0.10.2, and not a flat array. */
    final boolean olderControl;

    public PythonInterpreter(Path file, boolean olderControl) {
        super(file, new Scope(null, ""));
        this.olderControl = olderControl;
        top.put("__name__", new Text("__main__"));
    }

    @Override
    public List<Statement> parse(String text) {
        return PythonParser.parse(text);
    }

    @Override
    public void perform(Statement statement) {
        if (statement instanceof Statement.Evaluate evaluate) {
            value(evaluate.value());
        } else if (statement instanceof Statement.Define function) {
            bind(function.name(), closure(function));
        } else if (statement instanceof Statement.Declare declaration) {
            declare(declaration.keyword(), declaration.names());
        } else if (statement instanceof Statement.Assign assignment
                && assignment.operator().isEmpty()) {
            Datum value = value(assignment.value());
            assignment.targets().forEach(target -> assign(target, value));
        } else if (statement instanceof Statement.Assign assignment) {
            augment(assignment.targets().get(0), assignment.operator(), assignment.value());
        }
    }

    /** x += y changes a list or an array in place, and makes a new number or model. */
    private void augment(Expression target, String operator, Expression operand) {
        Datum old = value(target);
        Datum result = binary(operator, old, value(operand));
        boolean ofArray =
                target instanceof Expression.Index index && Mutable.contentOf(value(index.target())) instanceof Numeric;
        if (old instanceof Mutable shared && !Datum.mayBeModel(shared) && !ofArray) {
            objects.change(shared, Mutable.contentOf(result));
            assign(target, shared);
            return;
        }
        if (old instanceof Unknown unknown) {
            objects.changeThrough(unknown, false);
        }
        assign(target, result);
    }

    private Closure closure(Statement.Define function) {
        Map<String, Datum> defaults = new HashMap<>();
        function.defaults().forEach((name, value) -> defaults.put(name, value(value)));
        return new Closure(function, scope, defaults);
    }

    private void declare(String keyword, List<String> names) {
        switch (keyword) {
            case "python2" -> python2 = true;
            case "import" -> importing(names.get(0), names.get(1));
            case "global" -> names.forEach(name -> scope.homes.put(name, scope.outermost()));
            default -> {
                for (String name : names) {
                    Scope home = scope.parent;
                    while (home != null && !home.variables.containsKey(name)) {
                        home = home.parent;
                    }
                    scope.homes.put(name, home == null ? scope : home);
                }
            }
        }
    }

    private void importing(String fullName, String alias) {
        String[] parts = fullName.split("\\.", -1);
        Optional<Namespace> own = module(parts[0]);
        Datum imported = own.isPresent() ? own.get() : new Library(parts[0]);
        for (int k = 1; k < parts.length; k++) {
            imported = objects.attribute(imported, parts[k]);
        }
        if (!alias.equals("*")) {
            // Of two ways to import a module, as in a try and its handler, the first is taken to work.
            if (imported instanceof Library && !(scope.find(alias) instanceof Library && doubt() != null)) {
                store(alias, imported);
            } else if (!(imported instanceof Library)) {
                bind(alias, imported);
            }
        } else if (imported instanceof Namespace module) {
            Map.copyOf(module.scope().variables).forEach((name, value) -> {
                if (!name.startsWith("_")) {
                    bind(name, value);
                }
            });
            scope.outermost().opened.addAll(0, module.scope().opened);
        } else {
            scope.outermost().opened.add(0, fullName);
            if (!PythonEffects.isTrusted(fullName)) {
                scope.forgetAll(unknown("\"import *\" from " + Messages.plain(fullName) + " may set it"));
            }
            Stream.of("pi", "e", "inf")
                    .filter(name -> PythonLibraries.constant(fullName + "." + name) != null)
                    .forEach(name -> bind(name, objects.attribute(new Library(fullName), name)));
        }
    }

    /** A module of the user's, in a file beside the script. */
    private Optional<Namespace> module(String name) {
        Optional<List<Statement>> statements = files.statementsOf(name + ".py");
        if (statements.isPresent() && !modules.containsKey(name)) {
            Scope home = new Scope(null, name + ".py");
            home.put("__name__", new Text(name));
            modules.put(name, new Namespace(home));
            runBody(statements.get(), home, home.file);
        }
        return Optional.ofNullable(modules.get(name));
    }

    @Override
    public void assign(Expression target, Datum value) {
        if (target instanceof Expression.Name name) {
            bind(name.name(), value);
        } else if (target instanceof Expression.Member member) {
            objects.setAttribute(value(member.target()), Arguments.text(value(member.name())), value);
        } else if (target instanceof Expression.Index index) {
            assignItem(index, value);
        } else if (target instanceof Expression.Unary starred) {
            assign(starred.operand(), value);
        } else if (target instanceof Expression.Brackets list && list.opening() != '{') {
            List<Expression> targets = list.rows().get(0);
            Datum parts = attempt(List.of(), () -> {
                List<Datum> found = elements(value);
                if (found.size() != targets.size() || targets.stream().anyMatch(Expression.Unary.class::isInstance)) {
                    throw new NotEvaluated(
                            "these " + found.size() + " values are not unpacked into " + targets.size() + " names");
                }
                return Items.list(found);
            });
            for (int k = 0; k < targets.size(); k++) {
                assign(
                        targets.get(k),
                        parts instanceof Items found ? found.items().get(k) : objects.partOf((Unknown) parts, value));
            }
        }
    }

    /** A[i][j] = x means A[i, j] = x, which needs no view of the row. */
    private void assignItem(Expression.Index target, Datum value) {
        if (!(target.target() instanceof Expression.Index row)) {
            objects.setItem(value(target.target()), values(target.indices()), value);
            return;
        }
        Datum holder = value(row.target());
        List<Datum> first = values(row.indices());
        List<Datum> second = values(target.indices());
        if (Mutable.contentOf(holder) instanceof Numeric array
                && array.rank() == Numeric.Rank.MATRIX
                && first.size() == 1
                && PythonArrays.isSingle(first.get(0))) {
            objects.setItem(
                    holder, Stream.concat(first.stream(), second.stream()).toList(), value);
        } else {
            objects.setItem(objects.item(holder, first), second, value);
        }
    }

    @Override
    public boolean truth(Datum condition) {
        Datum plain = Mutable.contentOf(condition);
        if (plain instanceof Numeric number && number.isScalar()) {
            return number.holds();
        }
        if (plain instanceof Items list) {
            return !list.items().isEmpty();
        }
        if (plain instanceof Text text) {
            return !text.text().isEmpty();
        }
        if (plain.equals(Datum.NONE)) {
            return false;
        }
        throw NotEvaluated.wanting("true or false", plain);
    }

    @Override
    public List<Datum> elements(Datum source) {
        return objects.elements(source);
    }

    /** With the items of *x as separate values. If those are unknown, so is the last value, and it stands for any number. */
    List<Datum> values(List<Expression> expressions) {
        List<Datum> values = new ArrayList<>();
        for (Expression expression : expressions) {
            if (expression instanceof Expression.Unary starred
                    && starred.operator().equals("*")) {
                Datum whole = value(starred.operand());
                Datum parts = attempt(List.of(), () -> Items.list(elements(whole)));
                values.addAll(
                        parts instanceof Items list
                                ? list.items()
                                : List.of(Several.of(objects.partOf((Unknown) parts, whole))));
            } else {
                values.add(value(expression));
            }
        }
        return values;
    }

    @Override
    public Datum value(Expression expression) {
        return expression instanceof Expression.Literal literal ? literal.value() : deeper(() -> evaluate(expression));
    }

    private Datum evaluate(Expression expression) {
        if (expression instanceof Expression.Name name) {
            Datum value = variable(name.name());
            return value != null ? value : new Library(PythonCalls.UNBOUND + name.name());
        }
        if (expression instanceof Expression.Binary binary) {
            return binary(binary);
        }
        if (expression instanceof Expression.Unary unary) {
            Datum operand = value(unary.operand());
            Datum result = objects.computed(
                    List.of(operand),
                    plain -> unary.operator().equals("not")
                            ? Numeric.logical(!truth(plain.get(0)))
                            : PythonOperators.unary(unary.operator(), plain.get(0)));
            return shared.derived(result, List.of(operand));
        }
        if (expression instanceof Expression.Call call) {
            return calls.call(call);
        }
        if (expression instanceof Expression.Member member) {
            return objects.attribute(value(member.target()), Arguments.text(value(member.name())));
        }
        if (expression instanceof Expression.Index index) {
            return objects.item(value(index.target()), values(index.indices()));
        }
        if (expression instanceof Expression.Range slice) {
            return new Slice(value(slice.start()), value(slice.stop()), value(slice.step()));
        }
        if (expression instanceof Expression.Lambda lambda) {
            return closure(lambda.function());
        }
        if (expression instanceof Expression.Conditional choice) {
            return chosen(value(choice.condition()), "if", () -> value(choice.ifTrue()), () -> value(choice.ifFalse()));
        }
        if (expression instanceof Expression.Comprehension comprehension) {
            Scope local = scope.inner();
            Mutable list = new Mutable(Items.list(List.of()));
            local.put(Expression.Comprehension.RESULT, list);
            runBody(comprehension.loops(), local, otherFile);
            return list;
        }
        if (expression instanceof Expression.Opaque opaque) {
            List<Datum> parts = values(opaque.parts());
            // What "with" gives, such as a file or a figure, is as harmless as its source.
            boolean harmless =
                    opaque.what().equals("with") && parts.get(0) instanceof Unknown source && source.harmless();
            return passedOver(opaque.what() + " is not evaluated").aliasing(parts, harmless);
        }
        return brackets((Expression.Brackets) expression);
    }

    private Datum brackets(Expression.Brackets brackets) {
        List<Datum> items =
                values(brackets.rows().stream().flatMap(List::stream).toList());
        if (items.stream().anyMatch(Several.class::isInstance)) {
            return unknown("the length of this list is not known").aliasing(items, true);
        }
        if (brackets.opening() != '{') {
            return brackets.opening() == '(' ? new Items(items, 1, true) : new Mutable(Items.list(items));
        }
        Map<String, Datum> fields = new LinkedHashMap<>();
        for (int k = 0; k < items.size(); k += 2) {
            if (!(items.get(k) instanceof Text key)) {
                return new Mutable(
                        unknown("a dict is evaluated only with texts as keys").aliasing(items, true));
            }
            fields.put(key.text(), items.get(k + 1));
        }
        return new Mutable(new Fields(fields));
    }

    private Datum chosen(Datum condition, String keyword, Supplier<Datum> ifTrue, Supplier<Datum> ifFalse) {
        Datum decided = decided(condition);
        if (decided instanceof Numeric known && doubt() == null) {
            return known.holds() ? ifTrue.get() : ifFalse.get();
        }
        Unknown cause =
                decided instanceof Unknown unknown ? undecided(keyword, unknown) : Objects.requireNonNull(doubt());
        return inDoubt(cause, () -> either(cause, ifTrue.get(), ifFalse.get()));
    }

    private Datum binary(Expression.Binary binary) {
        if (binary.operator().equals(":=")) {
            Datum value = value(binary.right());
            assign(binary.left(), value);
            return value;
        }
        Datum left = value(binary.left());
        return switch (binary.operator()) {
            case "and" -> chosen(left, "and", () -> value(binary.right()), () -> left);
            case "or" -> chosen(left, "or", () -> left, () -> value(binary.right()));
            default -> binary(binary.operator(), left, value(binary.right()));
        };
    }

    private Datum binary(String operator, Datum left, Datum right) {
        Datum a = Mutable.contentOf(left);
        Datum b = Mutable.contentOf(right);
        if (PythonOperators.joinsLists(operator, a, b)) {
            // The new list shares the items of the old.
            return attempt(List.of(), () -> PythonObjects.wrapped(PythonOperators.joinedLists(operator, a, b)));
        }
        return objects.computed(List.of(left, right), plain -> {
            boolean whole = plain.stream()
                    .allMatch(side -> side instanceof Numeric number && number.kind() == Numeric.Kind.INTEGER);
            return PythonOperators.binary(
                    python2 && whole && operator.equals("/") ? "//" : operator, plain.get(0), plain.get(1), budget);
        });
    }
}
