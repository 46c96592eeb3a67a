package org.intersample.io.internal.script.python;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.Limits;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Budget;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Fraction;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.Matrices;
import org.intersample.io.internal.script.value.ModelAlgebra;
import org.intersample.io.internal.script.value.ModelOperations;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;
import org.intersample.io.internal.script.value.NumericFunctions;
import org.intersample.io.internal.script.value.StabilityMargins;
import org.intersample.io.internal.script.value.StateFeedback;
import org.jspecify.annotations.Nullable;

/** The functions of python-control, as its version 0.10.2 has them. */
final class PythonControl {
    /** Above this order, a product with a transfer function stays in state space, where it keeps its digits. */
    private static final int MOST_CONVERTED = 10;

    private PythonControl() {}

    /** Null if there is no such function here. */
    static @Nullable Datum call(String name, Arguments in) {
        in.ignore("name", "inputs", "outputs", "states", "display_format", "verbose");
        Budget budget = in.budget();
        if (in.is(0, LinearModel.class)) {
            ModelAlgebra.pay(in.model(0), in.is(1, LinearModel.class) ? in.model(1) : in.model(0), budget);
        }
        return switch (name) {
            case "tf", "TransferFunction" -> transferFunction(in.named("num", "den"));
            case "zpk" ->
                LinearModel.of(LinearModel.Type.TF, PythonLibraries.factored(in.named("zeros", "poles", "gain")), 0)
                        .withPeriod(PythonLibraries.period(in, 3, 0));
            case "ss", "StateSpace", "ss2tf" -> {
                LinearModel model = in.count() == 1
                        ? converted(in)
                        : PythonLibraries.stateSpace(in, PythonLibraries.period(in, 4, 0));
                yield as(name.equals("ss2tf") ? LinearModel.Type.TF : LinearModel.Type.SS, model, budget);
            }
            case "tf2ss" -> as(LinearModel.Type.SS, transferFunction(in), budget);
            case "series" -> folded(in, (first, next) -> apply("*", next, first, budget));
            case "parallel" -> folded(in, (first, next) -> apply("+", first, next, budget));
            case "append" ->
                in.is(0, LinearModel.class)
                        ? folded(in, (first, next) -> combined(first, next, ModelAlgebra::appended, budget))
                        : null;
            case "negate" -> ModelAlgebra.negated(in.model(0));
            case "feedback" -> {
                in.named("sys1", "sys2").named("sys1", "other");
                LinearModel path = in.count() > 1 ? in.model(1) : LinearModel.from(Numeric.of(1));
                double sign = in.keyword("sign")
                        .map(value -> Arguments.numeric(value).real())
                        .orElse(in.real(2, -1));
                yield combined(
                        in.model(0), path, (forward, back) -> ModelAlgebra.feedback(forward, back, sign), budget);
            }
            case "minreal" ->
                ModelOperations.minimal(
                        in.named("sys", "tol").model(0),
                        in.count() > 1 ? OptionalDouble.of(in.real(1)) : OptionalDouble.empty());
            case "c2d", "sample", "sample_system" -> {
                LinearModel model = in.model(0);
                LinearModel sampled = PythonLibraries.discretized(model, in.named("sysc", "Ts", "method"));
                // SciPy, which does the work, keeps the poles that cancel, and adds one to a plain gain.
                boolean followed = model.dynamics() instanceof LinearModel.States
                        ? model.type() == LinearModel.Type.SS
                        : !model.isScalar()
                                || (model.order() > 0 && model.fraction().hasOnlyOwnPoles());
                yield followed || model.order() > Limits.degree() ? sampled : withoutCoefficients(sampled);
            }
            case "pade" -> {
                int order = in.named("T", "n", "numdeg").integer(1, 1);
                int top = in.integer(2, order);
                Fraction approximant = NumericFunctions.pade(in.real(0), top < 0 ? top + order : top, order);
                yield Items.tuple(list(approximant.numerator()), list(approximant.denominator()));
            }
            case "dcgain" -> ModelOperations.response(in.model(0), 0);
            case "evalfr" -> PythonLibraries.method("__call__", in);
            case "pole", "poles" -> PythonArrays.flat(ModelOperations.poles(withItsRoots(in.model(0), budget), budget));
            case "zero", "zeros" ->
                in.is(0, LinearModel.class)
                        ? PythonArrays.flat(ModelOperations.zeros(withItsRoots(in.model(0), budget), budget))
                        : null;
            case "tfdata" -> {
                LinearModel model = as(LinearModel.Type.TF, in.model(0), budget);
                yield Items.tuple(
                        PythonLibraries.attribute(model, "num", budget),
                        PythonLibraries.attribute(model, "den", budget));
            }
            case "ssdata" ->
                new Items(List.copyOf(ModelOperations.matrices(in.model(0).ownMatrices())), 1, true);
            case "place_acker" -> PythonArrays.flat(Objects.requireNonNull(NumericFunctions.call("acker", in)));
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
                    .withPeriod(in.text(0).equals("s") ? 0 : PythonLibraries.period(in, 1, -1));
        }
        if (in.count() == 1) {
            return as(LinearModel.Type.TF, converted(in), in.budget());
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
        return LinearModel.of(LinearModel.Type.TF, fractions, 0).withPeriod(PythonLibraries.period(in, 2, 0));
    }

    /** Rows of coefficient lists, from three levels of lists or from one. In two levels, each number is an entry. */
    private static List<List<Datum>> entries(Datum value) {
        boolean nested = value instanceof Items rows
                && !rows.items().isEmpty()
                && rows.items().stream().allMatch(Items.class::isInstance);
        return nested
                ? ((Items) value)
                        .items().stream().map(row -> ((Items) row).items()).toList()
                : List.of(List.of(value));
    }

    /** An operator with a model on at least one side. */
    static LinearModel apply(String operator, Datum left, Datum right, Budget budget) {
        if (operator.equals("/") && right instanceof Numeric array && !array.isScalar()) {
            throw new NotEvaluated("dividing a model by an array is not evaluated");
        }
        if (operator.equals("^")) {
            // The power 0 of a transfer matrix is the number 1 there.
            if (Arguments.numeric(right).integer() == 0
                    && LinearModel.from(left).type() == LinearModel.Type.TF) {
                return LinearModel.from(Numeric.of(1));
            }
            LinearModel power = ModelAlgebra.apply(operator, left, right, budget);
            return power.isScalar() || power.dynamics() instanceof LinearModel.States
                    ? power
                    : withoutCoefficients(power);
        }
        boolean adds = operator.equals("+") || operator.equals("-");
        return combined(
                LinearModel.from(left),
                LinearModel.from(right),
                (a, b) -> adds ? sum(operator, a, b, budget) : ModelAlgebra.apply(operator, a, b, budget),
                budget);
    }

    /** A scalar model that is added to a matrix gets states for each entry there, and shares them here. */
    private static LinearModel sum(String operator, LinearModel a, LinearModel b, Budget budget) {
        LinearModel sum = ModelAlgebra.apply(operator, a, b, budget);
        return a.isScalar() != b.isScalar() && (a.isScalar() ? a : b).order() > 0 ? withoutCoefficients(sum) : sum;
    }

    /** The result has the class of the first model, into which the second is converted. A plain gain has no class. */
    private static LinearModel combined(
            LinearModel first, LinearModel second, BinaryOperator<LinearModel> operation, Budget budget) {
        boolean converts = !Double.isNaN(first.period())
                && !Double.isNaN(second.period())
                && second.order() <= MOST_CONVERTED
                && second.isScalar();
        LinearModel result = operation.apply(first, converts ? as(first.type(), second, budget) : second);
        if (result.dynamics() instanceof LinearModel.States) {
            return Double.isNaN(first.period())
                    ? result
                    : LinearModel.of(first.type(), result.dynamics(), result.period());
        }
        // In a product of transfer matrices, even a term that is 0 adds its denominator.
        return first.isScalar() && second.isScalar() ? result : withoutCoefficients(result);
    }

    /** With slycot, a conversion drops the modes that it finds hidden, and gives the entries of a row one denominator. */
    static LinearModel as(LinearModel.Type type, LinearModel model, Budget budget) {
        LinearModel converted = model.as(type);
        boolean followed = model.type() == type
                || model.order() == 0
                || (model.isScalar()
                        && model.order() <= Limits.degree()
                        && !converted.fraction().mayHideMode(budget));
        return followed ? converted : withoutCoefficients(converted);
    }

    private static LinearModel withoutCoefficients(LinearModel model) {
        return model.with(LinearModel.Fractions.of(
                model.outputs(),
                model.inputs(),
                (i, j) -> model.dynamics().entry(i, j).withoutCoefficients()));
    }

    /** With python-control's coefficients. They are not known for a continuous transfer function that is kept in state space here. */
    static Fraction fraction(LinearModel model) {
        boolean kept = model.type() == LinearModel.Type.TF
                && model.dynamics() instanceof LinearModel.States
                && !model.isDiscrete();
        return (kept ? model.fraction().withoutCoefficients() : model.fraction()).multipliedOut();
    }

    /** The model with all the poles and zeros that python-control's algebra leaves in it. */
    private static LinearModel withItsRoots(LinearModel model, Budget budget) {
        if (model.dynamics() instanceof LinearModel.States states
                && (states.own() || (!model.isScalar() && model.type() == LinearModel.Type.SS))) {
            return model;
        }
        Fraction fraction = fraction(model);
        if (fraction.isZero()
                || (model.type() == LinearModel.Type.SS ? fraction.mayHideMode(budget) : !fraction.hasCoefficients())) {
            throw new NotEvaluated(
                    "which poles and zeros this model keeps depends on the version of python-control and on slycot");
        }
        return model.dynamics() instanceof LinearModel.States
                ? model
                : LinearModel.of(model.type(), fraction, model.period());
    }
}
