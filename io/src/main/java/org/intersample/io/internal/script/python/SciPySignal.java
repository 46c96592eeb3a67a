package org.intersample.io.internal.script.python;

import java.util.List;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Budget;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Fraction;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.ModelOperations;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;
import org.intersample.io.internal.script.value.NumericFunctions;
import org.intersample.io.internal.script.value.SciPySystem;
import org.jspecify.annotations.Nullable;

/** The models and conversions of scipy.signal. */
final class SciPySignal {
    private SciPySignal() {}

    /** Null if there is no such function here. */
    static @Nullable Datum call(String name, Arguments in) {
        Budget budget = in.budget();
        return switch (name) {
            case "lti", "dlti", "TransferFunction", "ZerosPolesGain", "StateSpace" -> system(name, in);
            case "tf2ss" ->
                new Items(
                        List.copyOf(ModelOperations.matrices(
                                NumericFunctions.controllerForm(coefficients(in.numeric(0)), in.vector(1)))),
                        1,
                        true);
            case "ss2tf" -> {
                int input = in.named("A", "B", "C", "D", "input").integer(4, 0);
                yield new Items(
                        List.copyOf(ModelOperations.coefficientsOf(
                                PythonLibraries.stateSpace(in, 0).ownMatrices(), input, budget)),
                        1,
                        true);
            }
            case "zpk2tf" ->
                Items.tuple(
                        Numeric.row(PythonLibraries.factored(in).numerator()),
                        Numeric.row(PythonLibraries.factored(in).denominator()));
            case "tf2zpk" -> {
                SciPySystem system = system("lti", in);
                yield Items.tuple(
                        PythonLibraries.attribute(system, "zeros", budget),
                        PythonLibraries.attribute(system, "poles", budget),
                        Numeric.of(system.model().fraction().ratio().gain()));
            }
            case "convolve" -> NumPyFunctions.call(name, in);
            default -> null;
        };
    }

    /** In SciPy, each row of a numerator belongs to an output. */
    private static double[] coefficients(Numeric numerator) {
        if (numerator.rows() != 1) {
            throw new NotEvaluated("a numerator with several rows is not evaluated");
        }
        return numerator.vector();
    }

    private static SciPySystem system(String name, Arguments in) {
        if (in.count() == 1 && in.get(0) instanceof SciPySystem other) {
            return new SciPySystem(other.model()
                    .as(PythonLibraries.type(
                            name.equals("StateSpace") ? "to_ss" : name.equals("ZerosPolesGain") ? "to_zpk" : "to_tf")));
        }
        double period = PythonLibraries.period(in, Integer.MAX_VALUE, name.equals("dlti") ? -1 : 0);
        LinearModel model = switch (in.count()) {
            case 2 ->
                LinearModel.of(LinearModel.Type.TF, Fraction.of(coefficients(in.numeric(0)), in.vector(1)), period);
            case 3 -> LinearModel.of(LinearModel.Type.ZPK, PythonLibraries.factored(in), period);
            default -> PythonLibraries.stateSpace(in, period);
        };
        int needed = name.equals("TransferFunction")
                ? 2
                : name.equals("ZerosPolesGain") ? 3 : name.equals("StateSpace") ? 4 : in.count();
        if (in.count() != needed) {
            throw new NotEvaluated(name + " takes " + needed + " arguments, and dt by name");
        }
        if (in.count() == 2) {
            requireKeptBySciPy(model.fraction().normalized().numerator());
        }
        return new SciPySystem(model);
    }

    /** scipy.signal.normalize drops leading coefficients up to 1e-14 of the denominator's first, and warns. */
    private static void requireKeptBySciPy(double[] numerator) {
        if (numerator.length > 1 && Math.abs(numerator[0]) <= 1e-14) {
            throw new NotEvaluated("SciPy drops the numerator's first coefficient here as too small");
        }
    }
}
