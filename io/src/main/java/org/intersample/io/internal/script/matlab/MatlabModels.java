package org.intersample.io.internal.script.matlab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.io.internal.decode.PidCall;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Budget;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Several;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;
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

/** The constructors and connections of MATLAB's Control System Toolbox and Octave's control package. */
final class MatlabModels {
    private static final Set<String> MAKERS =
            Set.of(("tf zpk ss dss filt pid pidstd pid2 pidstd2 series parallel feedback append"
                            + " minreal c2d d2c d2d pade frd idtf idss idproc tfest ssest procest linearize pidtune makeweight")
                    .split(" "));

    private MatlabModels() {}

    static boolean makesModel(String function) {
        return MAKERS.contains(function);
    }

    /** Null if there is no such function here, or none for these arguments. */
    static @Nullable Datum call(String name, Arguments in) {
        boolean ofModel = in.is(0, LinearModel.class);
        if (ofModel) {
            ModelAlgebra.pay(in.model(0), in.is(1, LinearModel.class) ? in.model(1) : in.model(0), in.budget());
        }
        return switch (name) {
            case "tf", "filt", "zpk", "ss", "dss" -> constructed(name, in);
            case "pid", "pidstd", "pid2", "pidstd2" ->
                MatlabPids.constructed(PidCall.Form.named(name).orElseThrow(), in);
            case "series" -> ModelAlgebra.times(in.model(1), someModel(in));
            case "parallel" -> ModelAlgebra.plus(someModel(in), in.model(1));
            case "feedback" -> feedback(in);
            case "append", "blkdiag" ->
                IntStream.range(0, in.count()).anyMatch(k -> in.is(k, LinearModel.class))
                        ? IntStream.range(0, in.count())
                                .mapToObj(in::model)
                                .reduce(ModelAlgebra::appended)
                                .orElseThrow()
                        : null;
            case "exp" -> ofModel ? ModelOperations.exponential(in.model(0)) : null;
            case "inv" -> ofModel ? ModelAlgebra.inverse(in.model(0)) : null;
            case "minreal" -> {
                boolean given = in.count() > 1 && in.numeric(1).size() > 0;
                in.ignore(2);
                yield ModelOperations.minimal(
                        someModel(in), given ? OptionalDouble.of(in.real(1)) : OptionalDouble.empty());
            }
            case "pade", "padecoef" -> {
                int order = in.integer(1, 1);
                yield ofModel
                        ? ModelOperations.pade(in.model(0), order)
                        : several(ModelOperations.paddedCoefficients(NumericFunctions.pade(in.real(0), order, order)));
            }
            case "c2d" ->
                ModelOperations.discretized(
                        someModel(in), in.real(1), in.count() > 2 ? in.text(2).toLowerCase(Locale.ROOT) : "zoh");
            case "get" -> ofModel ? MatlabProperties.property(in.model(0), in.text(1)) : null;
            default -> ofModel ? measured(name, in.model(0), in) : converted(name, in);
        };
    }

    /** The first argument, where the old calls on coefficients, such as series(n1, d1, n2, d2), must not be taken for gains. */
    private static LinearModel someModel(Arguments in) {
        if (!in.is(0, LinearModel.class) && !in.is(1, LinearModel.class)) {
            throw NotEvaluated.wanting("a model", in.is(1, Unknown.class) ? in.get(1) : in.get(0));
        }
        return in.model(0);
    }

    private static LinearModel feedback(Arguments in) {
        LinearModel forward = someModel(in);
        LinearModel path =
                in.count() > 1 ? in.model(1) : LinearModel.from(Matrices.identity(forward.inputs(), forward.inputs()));
        return ModelAlgebra.feedback(forward, path, in.real(2, -1));
    }

    private static Several several(List<Numeric> outputs) {
        return new Several(List.copyOf(outputs));
    }

    private static @Nullable Datum measured(String name, LinearModel model, Arguments in) {
        Budget budget = in.budget();
        return switch (name) {
            case "dcgain" -> ModelOperations.response(model, 0);
            case "evalfr" -> ModelOperations.valueAt(model, onePoint(in.numeric(1)));
            case "freqresp" -> ModelOperations.response(model, in.real(1));
            // Tools unwrap the phase differently, so only the magnitude is given.
            case "bode" -> ModelOperations.response(model, in.real(1)).map(x -> Complex.real(x.abs()));
            case "margin" -> new Several(StabilityMargins.of(model, in));
            case "pole", "eig" -> ModelOperations.poles(model, budget);
            case "zero" -> ModelOperations.zeros(model, budget);
            case "ssdata" -> {
                List<Datum> outputs = new ArrayList<>(ModelOperations.matrices(model.ownMatrices()));
                outputs.add(MatlabProperties.property(model, "ts"));
                yield new Several(outputs);
            }
            case "tfdata", "zpkdata" -> {
                boolean vectors = in.count() > 1 && in.text(1).startsWith("v");
                List<Datum> outputs = new ArrayList<>();
                for (String part : name.equals("tfdata") ? List.of("num", "den", "ts") : List.of("z", "p", "k", "ts")) {
                    Datum value = MatlabProperties.property(
                            name.equals("tfdata") ? model.as(LinearModel.Type.TF) : model.as(LinearModel.Type.ZPK),
                            part);
                    outputs.add(
                            vectors && value instanceof Items cell
                                    ? cell.items().get(0)
                                    : value);
                }
                yield new Several(outputs);
            }
            case "lqr" ->
                model.isDiscrete()
                        ? null
                        : regulator(model.ownMatrices().a(), model.ownMatrices().b(), in, 1);
            default -> null;
        };
    }

    private static Complex onePoint(Numeric point) {
        if (!point.isScalar()) {
            throw new NotEvaluated("one number is needed here");
        }
        return point.at(0);
    }

    private static Several regulator(Matrix a, Matrix b, Arguments in, int first) {
        return several(StateFeedback.regulator(
                a,
                b,
                Matrices.square(in.numeric(first), in.budget()),
                Matrices.square(in.numeric(first + 1), in.budget()),
                in.budget()));
    }

    /** The functions that go between coefficients, roots and matrices without an object. */
    private static @Nullable Datum converted(String name, Arguments in) {
        return switch (name) {
            case "tf2ss" ->
                several(ModelOperations.matrices(NumericFunctions.controllerForm(in.vector(0), in.vector(1))));
            case "ss2tf" ->
                several(ModelOperations.coefficientsOf(
                        stateSpace(in, 0).ownMatrices(), in.integer(4, 1) - 1, in.budget()));
            case "zp2tf" ->
                several(ModelOperations.paddedCoefficients(
                        ModelOperations.factored(in.inAnyOrder(0), in.inAnyOrder(1), in.real(2))));
            case "tf2zp" -> {
                LinearModel model = LinearModel.of(LinearModel.Type.ZPK, Fraction.of(in.vector(0), in.vector(1)), 0);
                yield Several.of(
                        ModelOperations.zeros(model, in.budget()),
                        ModelOperations.poles(model, in.budget()),
                        MatlabProperties.property(model, "k"));
            }
            case "lqr" ->
                regulator(
                        Matrices.square(in.numeric(0), in.budget()),
                        in.numeric(1).matrix(),
                        in,
                        2);
            default -> null;
        };
    }

    private static LinearModel stateSpace(Arguments in, double period) {
        return ModelOperations.stateSpace(
                Numeric.from(in.get(0)),
                Numeric.from(in.get(1)),
                Numeric.from(in.get(2)),
                Numeric.from(in.get(3)),
                period);
    }

    /** The number of arguments before the first property name. */
    static int leading(Arguments in) {
        int count = 0;
        while (count < in.count() && !in.is(count, Text.class)) {
            in.get(count++);
        }
        return count;
    }

    /** The pairs of a property and its value from {@code first} on, without the labels. */
    static List<Datum> options(Arguments in, int first) {
        List<Datum> options = new ArrayList<>();
        for (int k = first; k < in.count(); k += 2) {
            if (MatlabProperties.isLabel(in.get(k)) && k + 1 < in.count()) {
                in.ignore(k + 1);
            } else {
                options.addAll(List.of(in.get(k), in.get(k + 1)));
            }
        }
        return options;
    }

    static LinearModel constructed(String name, Arguments in) {
        LinearModel.Type type = name.equals("zpk")
                ? LinearModel.Type.ZPK
                : name.endsWith("ss") ? LinearModel.Type.SS : LinearModel.Type.TF;
        int given = leading(in);
        if (given == 0) {
            return variable(type, in);
        }
        if (given == 1 && !name.equals("filt")) {
            LinearModel model = in.model(0).as(type);
            if (in.count() == 2 && type == LinearModel.Type.SS && in.text(1).startsWith("min")) {
                return ModelOperations.minimal(model, OptionalDouble.empty());
            }
            return MatlabProperties.withProperties(
                    Double.isNaN(model.period()) ? model.withPeriod(0) : model, options(in, 1));
        }
        int parts = name.equals("dss") ? 5 : type == LinearModel.Type.SS ? 4 : type == LinearModel.Type.ZPK ? 3 : 2;
        if (given != parts && given != parts + 1) {
            throw new NotEvaluated(name + " is not evaluated with " + given + " arguments");
        }
        double period = given == parts ? (name.equals("filt") ? -1 : 0) : period(in.get(parts));
        List<Datum> options = options(in, given);
        boolean rising = name.equals("filt")
                || IntStream.range(1, options.size())
                        .anyMatch(k -> options.get(k) instanceof Text value
                                && value.text().endsWith("^-1"));
        if (rising && type != LinearModel.Type.TF) {
            throw new NotEvaluated("the variable z^-1 is evaluated only for tf");
        }
        LinearModel model = switch (type) {
            case SS -> name.equals("dss") ? explicit(stateSpace(in, period), in) : stateSpace(in, period);
            case ZPK -> LinearModel.of(type, factored(in.get(0), in.get(1), Numeric.from(in.get(2))), 0);
            default -> LinearModel.of(type, fractions(in.get(0), in.get(1), rising), 0);
        };
        return MatlabProperties.withProperties(model.withPeriod(period), options);
    }

    private static LinearModel explicit(LinearModel descriptor, Arguments in) {
        Realization r = descriptor.ownMatrices();
        Numeric a = Matrices.solve(in.numeric(4), Numeric.of(r.a()), in.budget());
        Numeric b = Matrices.solve(in.numeric(4), Numeric.of(r.b()), in.budget());
        return descriptor.with(new LinearModel.States(new Realization(a.matrix(), b.matrix(), r.c(), r.d()), false));
    }

    static double period(Datum value) {
        return Numeric.from(value).size() == 0 ? -1 : Numeric.from(value).real();
    }

    private static LinearModel variable(LinearModel.Type type, Arguments in) {
        String letter = in.text(0);
        boolean discrete = letter.equals("z") || letter.equals("q");
        if (type == LinearModel.Type.SS || !(discrete || letter.equals("s") || letter.equals("p"))) {
            throw new NotEvaluated("the variable of a transfer function must be 's' or 'z'");
        }
        return LinearModel.variable(type, 0).withPeriod(discrete ? (in.count() > 1 ? period(in.get(1)) : -1) : 0);
    }

    /** The entry of a cell array, or the one vector that stands for all. */
    static Numeric part(Datum value, int row, int column, int[] size) {
        if (!(value instanceof Items cells)) {
            return Numeric.from(value);
        }
        if (cells.rows() != size[0] || cells.columns() != size[1]) {
            throw new NotEvaluated("the cell arrays of this model differ in size");
        }
        return Numeric.from(cells.items().get(column * cells.rows() + row));
    }

    /** With {@code rising}, the coefficients are those of z⁰, z⁻¹, …. */
    static LinearModel.Fractions fractions(Datum numerators, Datum denominators, boolean rising) {
        int[] size = numerators instanceof Items ? MatlabIndexing.size(numerators) : new int[] {1, 1};
        return LinearModel.Fractions.of(size[0], size[1], (i, j) -> {
            double[] top = part(numerators, i, j, size).vector();
            double[] bottom = part(denominators, i, j, size).vector();
            int length = Math.max(top.length, bottom.length);
            return rising
                    ? Fraction.of(Arrays.copyOf(top, length), Arrays.copyOf(bottom, length))
                    : Fraction.of(top, bottom);
        });
    }

    static LinearModel.Fractions factored(Datum zeros, Datum poles, Numeric gains) {
        int[] size = MatlabIndexing.size(gains);
        Matrix gain = gains.matrix();
        return LinearModel.Fractions.of(
                size[0],
                size[1],
                (i, j) -> ModelOperations.factored(part(zeros, i, j, size), part(poles, i, j, size), gain.get(i, j)));
    }
}
