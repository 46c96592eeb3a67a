package org.intersample.io.internal.script.python;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.intersample.core.internal.Checks;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Budget;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.Elementwise;
import org.intersample.io.internal.script.value.Fraction;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Matrices;
import org.intersample.io.internal.script.value.ModelAlgebra;
import org.intersample.io.internal.script.value.ModelOperations;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;
import org.intersample.io.internal.script.value.SciPySystem;
import org.jspecify.annotations.Nullable;

/** Which library a function belongs to, and what the models of python-control and SciPy have in common. */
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
            default -> module.equals("control") || module.startsWith("control.") ? PythonControl.call(name, in) : null;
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
            case "to_tf", "to_ss" -> PythonControl.as(type(name), in.model(0), in.budget());
            case "copy" -> in.model(0);
            case "feedback", "minreal", "sample", "dcgain", "pole", "poles", "zero", "zeros", "append" ->
                PythonControl.call(name, in);
            default -> null;
        };
    }

    static LinearModel.Type type(String conversion) {
        return LinearModel.Type.valueOf(conversion.substring("to_".length()).toUpperCase(Locale.ROOT));
    }

    static LinearModel discretized(LinearModel model, Arguments in) {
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
            Fraction fraction = ofSciPy ? model.fraction().normalized() : PythonControl.fraction(model);
            Numeric row = Numeric.row(name.equals("num") ? fraction.numerator() : fraction.denominator());
            boolean whole = row.entries().stream().allMatch(c -> c.re() == Math.rint(c.re()));
            return ofSciPy
                    ? row
                    : Items.list(List.of(Items.list(List.of(whole ? row.as(Numeric.Kind.MAYBE_INTEGER) : row))));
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
