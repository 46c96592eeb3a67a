package org.intersample.io.internal.script.python;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Budget;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.Elementwise;
import org.intersample.io.internal.script.value.Fraction;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Matrices;
import org.intersample.io.internal.script.value.ModelAlgebra;
import org.intersample.io.internal.script.value.ModelOperations;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;
import org.intersample.io.internal.script.value.NumericFunctions;
import org.intersample.io.internal.script.value.SciPySystem;
import org.intersample.io.internal.script.value.StabilityMargins;
import org.intersample.io.internal.script.value.StateFeedback;
import org.jspecify.annotations.Nullable;

/** The models of python-control, and which library a function belongs to. */
final class PythonLibraries {
    private static final Set<String> MAKERS =
            Set.of(("tf zpk ss TransferFunction StateSpace ZerosPolesGain lti dlti series parallel"
                            + " feedback negate minreal c2d sample sample_system tf2ss ss2tf interconnect connect balred modred frd"
                            + " to_tf to_ss to_zpk to_discrete linearize rss drss")
                    .split(" "));

    private PythonLibraries() {}

    static boolean makesModel(String function) {
        return MAKERS.contains(function);
    }

    /** Null if the full name is no constant. */
    static @Nullable Datum constant(String name) {
        String[] parts = name.split("\\.", -1);
        String last = parts[parts.length - 1];
        if (parts[0].equals("control")
                && parts.length > 2
                && List.of("tf", "TransferFunction").contains(parts[parts.length - 2])) {
            return last.equals("s") || last.equals("z")
                    ? LinearModel.variable(LinearModel.Type.TF, last.equals("s") ? 0 : -1)
                    : null;
        }
        boolean numerical = parts.length == 2
                && List.of("numpy", "math", "cmath", "scipy", "pylab").contains(parts[0]);
        if (!numerical && !name.equals("scipy.constants.pi")) {
            return null;
        }
        return switch (last) {
            case "pi" -> Numeric.of(Math.PI);
            case "e" -> Numeric.of(Math.E);
            case "inf" -> Numeric.of(Double.POSITIVE_INFINITY);
            default -> null;
        };
    }

    /** Null if the module has no such function here. */
    static @Nullable Datum call(String module, String name, Arguments in) {
        return switch (module) {
            case "builtins" -> NumPyFunctions.builtin(name, in);
            case "math", "cmath" -> name.equals("eig") ? null : NumPyFunctions.math(name, in, module.equals("cmath"));
            case "numpy", "numpy.linalg", "pylab", "scipy" -> NumPyFunctions.call(name, in);
            // Unlike NumPy's, these give an array for a numpy.matrix.
            case "scipy.linalg" ->
                NumPyFunctions.call(name, in) instanceof Numeric result
                        ? result.as(Collections.min(List.of(result.rank(), Numeric.Rank.MATRIX)))
                        : null;
            case "scipy.signal" -> SciPySignal.call(name, in);
            case "copy" -> name.equals("deepcopy") && !in.is(0, Fields.class) ? in.get(0) : null;
            default -> module.equals("control") || module.startsWith("control.") ? control(name, in) : null;
        };
    }

    /** The receiver is the first argument. */
    static @Nullable Datum method(String name, Arguments in) {
        if (in.get(0) instanceof SciPySystem system) {
            return switch (name) {
                case "to_tf", "to_zpk", "to_ss" ->
                    new SciPySystem(system.model().as(type(name)));
                case "to_discrete" -> new SciPySystem(discretized(system.model(), in.named("", "dt", "method")));
                default -> null;
            };
        }
        if (!in.is(0, LinearModel.class)) {
            return in.is(0, Numeric.class) ? NumPyFunctions.call(name, in) : null;
        }
        return switch (name) {
            case "__call__" ->
                in.numeric(1).isScalar()
                        ? ModelOperations.valueAt(in.model(0), in.numeric(1).at(0))
                        : null;
            case "to_tf", "to_ss" -> in.model(0).as(type(name));
            case "copy" -> in.model(0);
            case "feedback", "minreal", "sample", "dcgain", "pole", "poles", "zero", "zeros", "append" ->
                control(name, in);
            default -> null;
        };
    }

    static LinearModel.Type type(String conversion) {
        return LinearModel.Type.valueOf(conversion.substring("to_".length()).toUpperCase(Locale.ROOT));
    }

    private static @Nullable Datum control(String name, Arguments in) {
        in.ignore("name", "inputs", "outputs", "states", "display_format", "verbose");
        Budget budget = in.budget();
        if (in.is(0, LinearModel.class)) {
            ModelAlgebra.pay(in.model(0), in.is(1, LinearModel.class) ? in.model(1) : in.model(0), budget);
        }
        return switch (name) {
            case "tf", "TransferFunction" -> transferFunction(in.named("num", "den"));
            case "zpk" ->
                LinearModel.of(LinearModel.Type.TF, factored(in.named("zeros", "poles", "gain")), 0)
                        .withPeriod(period(in, 3, 0));
            case "ss", "StateSpace", "ss2tf" -> {
                LinearModel model = in.count() == 1 ? converted(in) : stateSpace(in, period(in, 4, 0));
                yield model.as(name.equals("ss2tf") ? LinearModel.Type.TF : LinearModel.Type.SS);
            }
            case "tf2ss" -> transferFunction(in).as(LinearModel.Type.SS);
            case "series" -> folded(in, (first, next) -> ModelAlgebra.times(next, first));
            case "parallel" -> folded(in, ModelAlgebra::plus);
            case "append" -> in.is(0, LinearModel.class) ? folded(in, ModelAlgebra::appended) : null;
            case "negate" -> ModelAlgebra.negated(in.model(0));
            case "feedback" -> {
                in.named("sys1", "sys2").named("sys1", "other");
                LinearModel path = in.count() > 1 ? in.model(1) : LinearModel.from(Numeric.of(1));
                double sign = in.keyword("sign")
                        .map(value -> Arguments.numeric(value).real())
                        .orElse(in.real(2, -1));
                yield ModelAlgebra.feedback(in.model(0), path, sign);
            }
            case "minreal" ->
                ModelOperations.minimal(
                        in.named("sys", "tol").model(0),
                        in.count() > 1 ? OptionalDouble.of(in.real(1)) : OptionalDouble.empty());
            case "c2d", "sample", "sample_system" -> discretized(in.model(0), in.named("sysc", "Ts", "method"));
            case "pade" -> {
                int order = in.named("T", "n", "numdeg").integer(1, 1);
                int top = in.integer(2, order);
                Fraction approximant = NumericFunctions.pade(in.real(0), top < 0 ? top + order : top, order);
                yield Items.tuple(list(approximant.numerator()), list(approximant.denominator()));
            }
            case "dcgain" -> ModelOperations.response(in.model(0), 0);
            case "evalfr" -> method("__call__", in);
            case "pole", "poles" -> PythonArrays.flat(ModelOperations.poles(in.model(0), budget));
            case "zero", "zeros" ->
                in.is(0, LinearModel.class) ? PythonArrays.flat(ModelOperations.zeros(in.model(0), budget)) : null;
            case "tfdata" -> {
                LinearModel model = in.model(0).as(LinearModel.Type.TF);
                yield Items.tuple(attribute(model, "num", budget), attribute(model, "den", budget));
            }
            case "ssdata" ->
                new Items(List.copyOf(ModelOperations.matrices(in.model(0).ownMatrices())), 1, true);
            case "db2mag", "mag2db", "place", "acker" -> NumericFunctions.call(name, in);
            case "zpk2tf", "tf2zpk" -> SciPySignal.call(name, in);
            case "margin" -> new Items(StabilityMargins.of(converted(in), in), 1, true);
            case "lqr" -> regulator(in);
            default -> null;
        };
    }

    private static Items list(double[] values) {
        return Items.list(Arrays.stream(values).mapToObj(Numeric::of).toList());
    }

    private static LinearModel folded(Arguments in, BinaryOperator<LinearModel> operation) {
        return IntStream.range(1, in.count()).mapToObj(in::model).reduce(in.model(0), (a, b) -> {
            ModelAlgebra.pay(a, b, in.budget());
            return operation.apply(a, b);
        });
    }

    private static @Nullable Datum regulator(Arguments in) {
        boolean ofModel = in.is(0, LinearModel.class);
        if (ofModel && in.model(0).isDiscrete()) {
            return null;
        }
        Matrix a = ofModel ? in.model(0).ownMatrices().a() : Matrices.square(in.numeric(0), in.budget());
        Matrix b = ofModel ? in.model(0).ownMatrices().b() : in.numeric(1).matrix();
        int first = ofModel ? 1 : 2;
        List<Numeric> found = StateFeedback.regulator(
                a,
                b,
                Matrices.square(in.numeric(first), in.budget()),
                Matrices.square(in.numeric(first + 1), in.budget()),
                in.budget());
        return Items.tuple(found.get(0), found.get(1), PythonArrays.flat(found.get(2)));
    }

    private static LinearModel discretized(LinearModel model, Arguments in) {
        String method = in.count() > 2 ? in.text(2) : "zoh";
        return ModelOperations.discretized(model, in.real(1), method);
    }

    /** dt, at this position or by name. True leaves the period open. */
    static double period(Arguments in, int position, double otherwise) {
        Optional<Datum> given = in.count() > position ? Optional.of(in.get(position)) : in.keyword("dt");
        return given.map(PythonLibraries::period).orElse(otherwise);
    }

    private static double period(Datum dt) {
        if (dt.equals(Datum.NONE)) {
            return 0;
        }
        Numeric number = Arguments.numeric(dt);
        return number.kind() == Numeric.Kind.LOGICAL ? -number.real() + 0.0 : Checks.nonNegative("dt", number.real());
    }

    private static LinearModel converted(Arguments in) {
        if (!in.is(0, LinearModel.class)) {
            throw NotEvaluated.wanting("a model", in.get(0));
        }
        return in.model(0);
    }

    private static LinearModel transferFunction(Arguments in) {
        if (in.is(0, Text.class)) {
            if (!in.text(0).equals("s") && !in.text(0).equals("z")) {
                throw new NotEvaluated("the variable of a transfer function must be 's' or 'z'");
            }
            return LinearModel.variable(LinearModel.Type.TF, 0)
                    .withPeriod(in.text(0).equals("s") ? 0 : period(in, 1, -1));
        }
        if (in.count() == 1) {
            return converted(in).as(LinearModel.Type.TF);
        }
        List<List<Datum>> top = entries(in.get(0));
        List<List<Datum>> bottom = entries(in.get(1));
        int inputs = top.get(0).size();
        if (top.size() != bottom.size()
                || Stream.concat(top.stream(), bottom.stream()).anyMatch(row -> row.size() != inputs)) {
            throw new NotEvaluated("the numerators and denominators differ in number");
        }
        LinearModel.Fractions fractions = LinearModel.Fractions.of(
                top.size(),
                inputs,
                (i, j) -> Fraction.of(
                        Arguments.numeric(top.get(i).get(j)).vector(),
                        Arguments.numeric(bottom.get(i).get(j)).vector()));
        return LinearModel.of(LinearModel.Type.TF, fractions, 0).withPeriod(period(in, 2, 0));
    }

    /** Rows of coefficient lists, from three levels of lists or from one. */
    private static List<List<Datum>> entries(Datum value) {
        boolean nested = value instanceof Items rows
                && !rows.items().isEmpty()
                && rows.items().stream()
                        .allMatch(row -> row instanceof Items list
                                && list.items().stream().noneMatch(PythonArrays::isSingle));
        return nested
                ? ((Items) value)
                        .items().stream().map(row -> ((Items) row).items()).toList()
                : List.of(List.of(value));
    }

    static Fraction factored(Arguments in) {
        return ModelOperations.factored(in.inAnyOrder(0), in.inAnyOrder(1), in.real(2));
    }

    /** A flat B is a column, unless there is one state. */
    static LinearModel stateSpace(Arguments in, double period) {
        List<Numeric> parts = IntStream.range(0, 4)
                .mapToObj(k -> NumPyFunctions.fromText(in.get(k)))
                .toList();
        boolean turns =
                parts.get(1).rank() == Numeric.Rank.VECTOR && parts.get(0).rows() > 1;
        return ModelOperations.stateSpace(
                parts.get(0), turns ? parts.get(1).transposed() : parts.get(1), parts.get(2), parts.get(3), period);
    }

    static Datum attribute(Datum holder, String name, Budget budget) {
        if (holder instanceof Numeric array) {
            return arrayAttribute(array, name, budget);
        }
        LinearModel model =
                holder instanceof SciPySystem system ? system.model() : holder instanceof LinearModel own ? own : null;
        boolean ofSciPy = holder instanceof SciPySystem;
        if (model == null) {
            throw NotEvaluated.wanting("an object with the attribute " + Messages.plain(name), holder);
        }
        ModelAlgebra.pay(model, model, budget);
        if (name.length() == 1 && "ABCD".contains(name)) {
            return ModelOperations.matrices(model.ownMatrices()).get(name.charAt(0) - 'A');
        }
        if (name.equals("num") || name.equals("den")) {
            Fraction fraction = ofSciPy ? model.fraction().normalized() : model.fraction();
            Numeric row = Numeric.row(name.equals("num") ? fraction.numerator() : fraction.denominator());
            return ofSciPy ? row : Items.list(List.of(Items.list(List.of(row))));
        }
        if (ofSciPy && (name.equals("poles") || name.equals("zeros"))) {
            return PythonArrays.flat(
                    name.equals("poles") ? ModelOperations.poles(model, budget) : ModelOperations.zeros(model, budget));
        }
        if (ofSciPy && name.equals("gain")) {
            return Numeric.of(model.fraction().ratio().gain());
        }
        if (name.equals("dt") && model.period() > 0) {
            return Numeric.of(model.period());
        }
        throw new NotEvaluated("the attribute " + Messages.plain(name) + " of a model is not evaluated");
    }

    private static Datum arrayAttribute(Numeric array, String name, Budget budget) {
        return switch (name) {
            case "T" -> NumPyFunctions.transposed(array);
            case "I" -> Matrices.inverse(array, budget).as(array.rank());
            case "real", "imag" ->
                array.map(Objects.requireNonNull(Elementwise.function(name))).as(array.kind());
            case "size" -> Numeric.whole(array.size());
            case "shape" ->
                array.rank() == Numeric.Rank.VECTOR
                        ? Items.tuple(Numeric.whole(array.size()))
                        : Items.tuple(Numeric.whole(PythonArrays.length(array)), Numeric.whole(array.columns()));
            default ->
                throw new NotEvaluated("the attribute " + Messages.plain(name) + " of an array is not evaluated");
        };
    }

    /** Only the period of a python-control model is followed. */
    static Datum withAttribute(Datum holder, String name, Datum value) {
        if (holder instanceof LinearModel model && name.equals("dt")) {
            return model.withPeriod(period(value));
        }
        throw holder instanceof Unknown cause
                ? new NotEvaluated(cause)
                : new NotEvaluated("setting the attribute " + Messages.plain(name) + " is not evaluated");
    }
}
