package org.intersample.io.internal.script.value;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.intersample.core.Limits;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;

/** What MATLAB and python-control do with one model beside algebra: build it, reduce it, discretize it and evaluate it. */
public final class ModelOperations {
    /** A direction of the state space counts as reached if this share of it is new. MATLAB's default, √eps. */
    private static final double NEW_DIRECTION = 1.5e-8;
    /** Whatever it means to a tool, a tolerance up to this removes only what cancels but for rounding. */
    private static final double ROUNDING_ONLY = 1e-5;

    private ModelOperations() {}

    /** From A, B, C and D, where a D of 0 fits any size. */
    public static LinearModel stateSpace(Numeric a, Numeric b, Numeric c, Numeric d, double period) {
        int n = a.size() == 0 ? 0 : a.rows();
        Realization realization;
        if (n == 0 && d.size() > 0) {
            realization = Realization.gain(d.matrix());
        } else {
            boolean zero = d.size() == 0 || (d.isScalar() && d.real() == 0);
            realization = new Realization(
                    a.matrix(), b.matrix(), c.matrix(), zero ? Matrix.zeros(c.rows(), b.columns()) : d.matrix());
            if (a.columns() != n
                    || b.rows() != n
                    || c.columns() != n
                    || b.size() * c.size() == 0
                    || (!zero && (d.rows() != c.rows() || d.columns() != b.columns()))) {
                throw new NotEvaluated("A, B, C and D are " + a.shape() + ", " + b.shape() + ", " + c.shape() + " and "
                        + d.shape() + ", which do not fit together");
            }
        }
        return LinearModel.of(LinearModel.Type.SS, new LinearModel.States(realization, true), 0)
                .withPeriod(period);
    }

    public static Fraction factored(Numeric zeros, Numeric poles, double gain) {
        if (!zeros.isVector() || !poles.isVector() || Math.max(zeros.size(), poles.size()) > Limits.order()) {
            throw new NotEvaluated("zeros and poles must be lists of at most " + Limits.order());
        }
        return Fraction.of(new ZeroPoleGain(zeros.entries(), poles.entries(), gain));
    }

    /** e^{−τs} from the model −τs. */
    public static LinearModel exponential(LinearModel exponent) {
        OptionalDouble slope = exponent.fraction().ratio().slope();
        if (slope.isEmpty()
                || slope.getAsDouble() > 0
                || exponent.isDiscrete()
                || !exponent.delays().isZero()) {
            throw new NotEvaluated("exp of a model is evaluated only for a delay, as in exp(-0.5*s)");
        }
        return LinearModel.of(exponent.type(), Fraction.constant(1), 0)
                .withTimeUnit(exponent.timeUnit())
                .with(Delays.carrying(Matrix.row(0 - slope.getAsDouble()), 1));
    }

    /** With a Padé approximant in place of each delay. */
    public static LinearModel pade(LinearModel model, int order) {
        if (model.delays().isZero()) {
            return model;
        }
        if (model.isDiscrete() || model.delays().count() > 1) {
            throw new NotEvaluated(
                    "pade is evaluated for a continuous model with one delay; apply it to each delay first");
        }
        Matrix delays = model.delays().total();
        LinearModel plain = model.with(Delays.none(model.outputs(), model.inputs()));
        if (model.isScalar()) {
            Fraction approximant = NumericFunctions.pade(delays.get(0, 0), order, order);
            return ModelAlgebra.times(
                    plain, LinearModel.of(LinearModel.Type.TF, approximant, 0).withTimeUnit(model.timeUnit()));
        }
        return plain.with(LinearModel.Fractions.of(
                model.outputs(),
                model.inputs(),
                (i, j) -> model.dynamics().entry(i, j).times(NumericFunctions.pade(delays.get(i, j), order, order))));
    }

    public static LinearModel minimal(LinearModel model, OptionalDouble tolerance) {
        boolean inStates = model.dynamics() instanceof LinearModel.States;
        if (tolerance.isPresent()
                && (inStates || (model.type() == LinearModel.Type.SS && tolerance.getAsDouble() > ROUNDING_ONLY))) {
            throw new NotEvaluated("tools differ in what a tolerance means to minreal of a state-space model");
        }
        if (!(model.dynamics() instanceof LinearModel.States states)) {
            return model.with(LinearModel.Fractions.of(
                    model.outputs(),
                    model.inputs(),
                    (i, j) -> model.dynamics().entry(i, j).minimal(tolerance)));
        }
        Realization least = reachable(
                        reachable(states.realization().pruned().balanced()).transpose())
                .transpose();
        return model.with(new LinearModel.States(least, false));
    }

    /** The part in the span of B, AB, …, by Gram–Schmidt applied twice. */
    private static Realization reachable(Realization model) {
        int n = model.order();
        Matrix basis = Matrix.zeros(n, 0);
        for (int k = 0; basis.columns() < n && k < model.inputs() + basis.columns(); k++) {
            int from = k - model.inputs();
            Matrix next = from < 0 ? model.b().columns(k, k + 1) : model.a().times(basis.columns(from, from + 1));
            double before = length(next);
            for (int pass = 0; pass < 2; pass++) {
                next = next.minus(basis.times(basis.transpose().times(next)));
            }
            // A product that is all rounding has no direction.
            double rounding = from < 0 ? 0 : n * Math.ulp(model.a().norm1());
            if (length(next) > Math.max(NEW_DIRECTION * before, rounding)) {
                basis = Matrix.beside(basis, next.times(1 / length(next)));
            }
        }
        return basis.columns() == n ? model : model.projected(basis.transpose(), basis);
    }

    private static double length(Matrix column) {
        return Math.sqrt(column.transpose().times(column).get(0, 0));
    }

    /** By a zero-order hold or Tustin's rule, which all tools define alike. */
    public static LinearModel discretized(LinearModel model, double period, String method) {
        boolean tustin = method.equals("tustin") || method.equals("bilinear") || method.equals("bilin");
        if (!(period > 0) || model.isDiscrete() || !model.delays().isZero()) {
            throw new NotEvaluated("c2d is evaluated for a continuous model without a delay, and a period above 0");
        }
        if (!tustin && (!method.equals("zoh") || model.type().compareTo(LinearModel.Type.TF) < 0)) {
            throw new NotEvaluated("c2d is evaluated only by tustin, and by zoh for a model that is no pid");
        }
        LinearModel.Dynamics result;
        if (tustin && model.dynamics() instanceof LinearModel.Fractions) {
            Fraction s = Fraction.of(new double[] {2, -2}, new double[] {period, period});
            result = LinearModel.Fractions.of(
                    model.outputs(),
                    model.inputs(),
                    (i, j) -> model.dynamics().entry(i, j).substituted(s));
        } else {
            Realization r = model.dynamics().realization();
            boolean own = model.dynamics() instanceof LinearModel.States states && states.own();
            result = new LinearModel.States(tustin ? r.bilinear(2 / period) : held(r, period), own && !tustin);
        }
        return model.as(Collections.max(List.of(model.type(), LinearModel.Type.TF)))
                .with(result)
                .withPeriod(period);
    }

    /** exp([A B; 0 0]·h) = [A_d B_d; 0 I]. */
    private static Realization held(Realization model, double period) {
        int n = model.order();
        int m = model.inputs();
        Matrix both = Exponential.of(Matrix.stack(Matrix.beside(model.a(), model.b()), Matrix.zeros(m, n + m))
                .times(period));
        return new Realization(both.block(0, n, 0, n), both.block(0, n, n, n + m), model.c(), model.d());
    }

    /** The value at a point of the s- or z-plane, with the delays. */
    public static Numeric valueAt(LinearModel model, Complex point) {
        Numeric rational;
        if (model.dynamics() instanceof LinearModel.States states) {
            ComplexMatrix value = new Resolvent(states.realization())
                    .at(point)
                    .orElseThrow(() -> new NotEvaluated("the model has a pole at this point"));
            rational = Numeric.of(value.rows(), value.columns(), value::get);
        } else {
            rational = Numeric.of(
                    model.outputs(),
                    model.inputs(),
                    (i, j) -> model.dynamics().entry(i, j).at(point));
        }
        Numeric factors = Numeric.of(model.delays().total())
                .map(delay -> model.isDiscrete()
                        ? Elementwise.apply("^", point, delay.times(-1))
                        : point.times(-delay.re()).exp());
        return Elementwise.apply("*", rational, factors)
                .as(model.isScalar() ? Numeric.Rank.SCALAR : Numeric.Rank.MATRIX);
    }

    public static Numeric response(LinearModel model, double frequency) {
        return valueAt(
                model,
                model.isDiscrete()
                        ? Complex.polar(1, frequency * Math.abs(model.period()))
                        : new Complex(0, frequency));
    }

    /** Those that the user's tool holds, also where its algebra leaves a pole beside a zero. */
    public static Numeric poles(LinearModel model, Budget budget) {
        return Numeric.roots(
                model.dynamics() instanceof LinearModel.States states
                        ? Eigenvalues.of(
                                Matrices.square(Numeric.of(states.realization().a()), budget))
                        : NumericFunctions.roots(model.fraction().inAnyScale().denominator(), budget));
    }

    public static Numeric zeros(LinearModel model, Budget budget) {
        return Numeric.roots(
                NumericFunctions.roots(model.fraction().inAnyScale().numerator(), budget));
    }

    /** The numerator with leading zeros up to the denominator's length, and the other way round. */
    public static List<Numeric> paddedCoefficients(Fraction fraction) {
        int length = Math.max(fraction.numerator().length, fraction.denominator().length);
        return List.of(
                Numeric.row(Polynomials.padded(fraction.numerator(), length)),
                Numeric.row(Polynomials.padded(fraction.denominator(), length)));
    }

    /** As ss2tf gives them: a row of coefficients for each output, over det(sI − A). */
    public static List<Numeric> coefficientsOf(Realization model, int input, Budget budget) {
        if (input < 0 || input >= model.inputs() || model.order() > Limits.degree()) {
            throw new NotEvaluated("ss2tf needs one of the model's inputs, and at most " + Limits.degree() + " states");
        }
        List<Numeric> rows = new ArrayList<>();
        for (int output = 0; output < model.outputs(); output++) {
            budget.cubic(model.order() + 10);
            ZeroPoleGain roots = Realizations.continuous(model.channels(output, output + 1, input, input + 1))
                    .zeroPoleGain();
            rows.add(Numeric.row(Polynomials.padded(roots.numerator(), model.order() + 1)));
        }
        return List.of(
                Matrices.joined(rows, true).as(Numeric.Rank.MATRIX),
                Numeric.row(Polynomials.fromRoots(Eigenvalues.of(model.a()))));
    }

    public static List<Numeric> matrices(Realization model) {
        return Stream.of(model.a(), model.b(), model.c(), model.d())
                .map(Numeric::of)
                .toList();
    }
}
