package org.intersample.io.internal.script.value;

import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.Realization;

/** Sums, products and loops of a script's models. A delay is kept exact, or the result is not evaluated. */
public final class ModelAlgebra {
    private static final int LARGEST_POWER = 256;

    private ModelAlgebra() {}

    /** One of + - * / \ and ^, of which at least one operand is a model. */
    public static LinearModel apply(String operator, Datum left, Datum right, Budget budget) {
        LinearModel a = LinearModel.from(left);
        if (operator.equals("^")) {
            return power(a, Arguments.numeric(right).integer(), budget);
        }
        LinearModel b = LinearModel.from(right);
        pay(a, b, budget);
        return switch (operator) {
            case "+" -> plus(a, b);
            case "-" -> plus(a, negated(b));
            case "*" -> times(a, b);
            case "/" -> b.isScalar() ? dividedByScalar(a, b) : times(a, inverse(b));
            case "\\" -> a.isScalar() ? dividedByScalar(b, a) : times(inverse(a), b);
            default -> throw new NotEvaluated("the operator " + operator + " is not evaluated for models");
        };
    }

    /** Joining two forms, or several channels, may take the roots of every entry. */
    public static void pay(LinearModel a, LinearModel b, Budget budget) {
        boolean plain = a.isScalar() && b.isScalar() && areFractions(a, b);
        double order = Math.min(a.order() + b.order(), Limits.degree());
        int channels = Math.max(a.inputs() * a.outputs(), b.inputs() * b.outputs());
        budget.flops(plain ? 0 : channels * (10 * order * order * order + 5000.0 * b.outputs()));
    }

    private static boolean areFractions(LinearModel a, LinearModel b) {
        return a.dynamics() instanceof LinearModel.Fractions && b.dynamics() instanceof LinearModel.Fractions;
    }

    /** Whether to work on matrices, which keep a model of high order accurate. */
    private static boolean inStates(LinearModel a, LinearModel b) {
        return !areFractions(a, b) && a.dynamics().isProper() && b.dynamics().isProper();
    }

    private static LinearModel.States states(Realization realization) {
        return new LinearModel.States(realization, false);
    }

    /** The result of an operation on two models, in their common period and unit of time. */
    static LinearModel result(LinearModel a, LinearModel b, LinearModel.Dynamics dynamics, Matrix delays) {
        LinearModel timed = a.isStatic() && !(b.isStatic() && a.isDiscrete()) && !Double.isNaN(b.period()) ? b : a;
        double period = timed.period();
        if (!a.isStatic() && !b.isStatic()) {
            boolean open = a.period() < 0 || b.period() < 0;
            if (a.isDiscrete() != b.isDiscrete()
                    || (!open && a.isDiscrete() && !Checks.samePeriod(a.period(), b.period()))) {
                throw new NotEvaluated("the two models have different sample periods");
            }
            if (a.timeUnit() != b.timeUnit()) {
                throw new NotEvaluated("the two models have different units of time");
            }
            period = Math.max(a.period(), b.period());
        }
        return new LinearModel(
                Collections.max(List.of(a.type(), b.type(), LinearModel.Type.TF)),
                dynamics,
                Delays.carrying(delays, a.delays().count() + b.delays().count()),
                period,
                timed.timeUnit(),
                null);
    }

    public static LinearModel negated(LinearModel model) {
        return times(LinearModel.from(Numeric.of(-1)), model);
    }

    public static LinearModel plus(LinearModel first, LinearModel second) {
        LinearModel a = spread(first, second);
        LinearModel b = spread(second, first);
        if (!a.shape().equals(b.shape())) {
            throw new NotEvaluated("a " + a.shape() + " and a " + b.shape() + " model cannot be added");
        }
        Matrix left = a.delays().total();
        Matrix right = b.delays().total();
        if (inStates(a, b) && left.equals(right)) {
            return result(
                    a, b, states(a.dynamics().realization().plus(b.dynamics().realization())), left);
        }
        return entrywise(
                a,
                b,
                a.outputs(),
                a.inputs(),
                (i, j) -> List.of(
                        new Term(a.dynamics().entry(i, j), left.get(i, j)),
                        new Term(b.dynamics().entry(i, j), right.get(i, j))));
    }

    /** A scalar in every entry, as a sum takes it. */
    private static LinearModel spread(LinearModel model, LinearModel other) {
        return model.isScalar() && !other.isScalar()
                ? selected(model, new int[other.outputs()], new int[other.inputs()])
                : model;
    }

    /** A scalar on the diagonal, as a product takes it. */
    private static LinearModel repeated(LinearModel model, int copies) {
        if (!model.isScalar() || copies == 1) {
            return model;
        }
        LinearModel.Dynamics dynamics = model.dynamics() instanceof LinearModel.States states
                ? states(states.realization().repeated(copies))
                : LinearModel.Fractions.of(copies, copies, (i, j) -> i == j ? model.fraction() : Fraction.constant(0));
        double delay = model.delays().total().get(0, 0);
        return model.with(dynamics)
                .with(Delays.carrying(
                        Matrix.of(copies, copies, (i, j) -> delay),
                        model.delays().count()));
    }

    /** a·b, in which b comes first in the signal's path. */
    public static LinearModel times(LinearModel first, LinearModel second) {
        LinearModel a = repeated(first, second.outputs());
        LinearModel b = repeated(second, first.inputs());
        if (a.inputs() != b.outputs()) {
            throw new NotEvaluated("a " + a.shape() + " and a " + b.shape() + " model cannot be multiplied");
        }
        Matrix left = a.delays().total();
        Matrix right = b.delays().total();
        if (inStates(a, b) && isSameInEachRow(left) && isSameInEachRow(right.transpose())) {
            Matrix delays = Matrix.of(a.outputs(), b.inputs(), (i, j) -> left.get(i, 0) + right.get(0, j));
            return result(
                    a, b, states(b.dynamics().realization().then(a.dynamics().realization())), delays);
        }
        LinearModel.Dynamics x = a.as(LinearModel.Type.TF).dynamics();
        LinearModel.Dynamics y = b.as(LinearModel.Type.TF).dynamics();
        return entrywise(
                a,
                b,
                a.outputs(),
                b.inputs(),
                (i, j) -> IntStream.range(0, a.inputs())
                        .mapToObj(k -> new Term(x.entry(i, k).times(y.entry(k, j)), left.get(i, k) + right.get(k, j)))
                        .toList());
    }

    private static boolean isSameInEachRow(Matrix delays) {
        return delays.equals(Matrix.of(delays.rows(), delays.columns(), (i, j) -> delays.get(i, 0)));
    }

    private record Term(Fraction fraction, double delay) {}

    /** The model whose every entry is a sum of terms. */
    private static LinearModel entrywise(
            LinearModel a, LinearModel b, int outputs, int inputs, BiFunction<Integer, Integer, List<Term>> terms) {
        double[][] delays = new double[outputs][inputs];
        LinearModel.Fractions sums = LinearModel.Fractions.of(outputs, inputs, (i, j) -> {
            List<Term> present = terms.apply(i, j).stream()
                    .filter(term -> !term.fraction().isZero())
                    .toList();
            if (present.stream().anyMatch(term -> term.delay() != present.get(0).delay())) {
                throw new NotEvaluated("terms with different delays cannot be added without pade");
            }
            delays[i][j] = present.isEmpty() ? 0 : present.get(0).delay();
            return present.stream().map(Term::fraction).reduce(Fraction::plus).orElse(Fraction.constant(0));
        });
        return result(a, b, sums, Matrix.of(delays));
    }

    private static LinearModel dividedByScalar(LinearModel a, LinearModel b) {
        if (!a.isScalar() || a.dynamics() instanceof LinearModel.States) {
            return times(a, inverse(b));
        }
        requireUndelayed(b, "dividing by a model with a delay is not evaluated");
        return entrywise(
                a,
                b,
                1,
                1,
                (i, j) -> List.of(new Term(
                        a.fraction().dividedBy(b.fraction()), a.delays().total().get(0, 0))));
    }

    private static void requireUndelayed(LinearModel model, String cause) {
        if (!model.delays().isZero()) {
            throw new NotEvaluated(cause + " (apply pade first)");
        }
    }

    public static LinearModel inverse(LinearModel model) {
        requireUndelayed(model, "dividing by a model with a delay is not evaluated");
        int n = model.inputs();
        if (model.outputs() != n) {
            throw new NotEvaluated("a " + model.shape() + " model has no inverse");
        }
        LinearModel.Dynamics inverse;
        if (n == 1) {
            inverse = LinearModel.Fractions.of(
                    1, 1, (i, j) -> Fraction.constant(1).dividedBy(model.fraction()));
        } else if (model.dynamics().isProper()) {
            Realization r = model.dynamics().realization();
            Matrix d = r.d().solve(Matrix.identity(n));
            Matrix c = d.times(r.c());
            inverse = states(new Realization(r.a().minus(r.b().times(c)), r.b().times(d), c.times(-1), d));
        } else {
            // (sE + F)⁻¹, as in C*inv(s*eye(n) - A)*B.
            Matrix input = coefficient(model, 0).solve(Matrix.identity(n));
            inverse = states(new Realization(
                    input.times(coefficient(model, 1)).times(-1), input, Matrix.identity(n), Matrix.zeros(n, n)));
        }
        return result(model, model, inverse, Matrix.zeros(n, n));
    }

    private static Matrix coefficient(LinearModel pencil, int index) {
        return Matrix.of(pencil.outputs(), pencil.inputs(), (i, j) -> {
            Ratio entry = pencil.dynamics().entry(i, j).ratio();
            if (!entry.bottom().isEmpty() || entry.degree() > 1) {
                throw new NotEvaluated("the inverse of this improper transfer matrix is not evaluated");
            }
            return Polynomials.padded(entry.numerator(), 2)[index];
        });
    }

    private static LinearModel power(LinearModel model, int exponent, Budget budget) {
        if (Math.abs(exponent) > LARGEST_POWER) {
            throw new NotEvaluated("the power of a model is past the limit of " + LARGEST_POWER);
        }
        LinearModel factor = exponent < 0 ? inverse(model) : model;
        LinearModel result = LinearModel.from(Matrices.identity(model.outputs(), model.outputs()));
        for (int k = 0; k < Math.abs(exponent); k++) {
            budget.touch(result);
            pay(result, factor, budget);
            result = times(result, factor);
        }
        return result;
    }

    /** (I − sign·G·H)⁻¹G. */
    public static LinearModel feedback(LinearModel forward, LinearModel path, double sign) {
        if (Math.abs(sign) != 1 || forward.inputs() != path.outputs() || forward.outputs() != path.inputs()) {
            throw new NotEvaluated("feedback needs a sign of 1 or -1, and a " + forward.inputs() + "x"
                    + forward.outputs() + " model in its return path");
        }
        requireUndelayed(forward, "a delay inside a feedback loop is not evaluated");
        requireUndelayed(path, "a delay inside a feedback loop is not evaluated");
        Matrix none = Matrix.zeros(forward.outputs(), forward.inputs());
        if (forward.isScalar() && !inStates(forward, path)) {
            Fraction loop = forward.fraction().feedback(path.fraction(), sign);
            return result(forward, path, LinearModel.Fractions.of(1, 1, (i, j) -> loop), none);
        }
        int m = forward.inputs();
        int p = forward.outputs();
        Realization closed = forward.dynamics()
                .realization()
                .append(path.dynamics().realization())
                .wired(
                        Matrix.blocks(
                                Matrix.zeros(m, p),
                                Matrix.identity(m).times(sign),
                                Matrix.identity(p),
                                Matrix.zeros(p, m)),
                        Matrix.identity(m + p).columns(0, m))
                .channels(0, p, 0, m);
        return result(forward, path, states(closed), none);
    }

    /** Both models, with separate inputs and outputs. */
    public static LinearModel appended(LinearModel a, LinearModel b) {
        Matrix delays = Matrix.blockDiagonal(a.delays().total(), b.delays().total());
        if (inStates(a, b)) {
            return result(
                    a, b, states(a.dynamics().realization().append(b.dynamics().realization())), delays);
        }
        int p = a.outputs();
        int m = a.inputs();
        LinearModel.Fractions both = LinearModel.Fractions.of(p + b.outputs(), m + b.inputs(), (i, j) -> {
            if (i < p != j < m) {
                return Fraction.constant(0);
            }
            return i < p ? a.dynamics().entry(i, j) : b.dynamics().entry(i - p, j - m);
        });
        return result(a, b, both, delays);
    }

    /** [a; b] or [a, b]. */
    public static LinearModel joined(LinearModel a, LinearModel b, boolean stacked) {
        if (!stacked) {
            return transposed(joined(transposed(a), transposed(b), true));
        }
        if (a.inputs() != b.inputs()) {
            throw new NotEvaluated("the models in these brackets do not fit together");
        }
        Matrix delays = Matrix.stack(a.delays().total(), b.delays().total());
        if (inStates(a, b)) {
            Matrix split = Matrix.stack(Matrix.identity(a.inputs()), Matrix.identity(a.inputs()));
            Realization both = a.dynamics().realization().append(b.dynamics().realization());
            return result(a, b, states(Realization.gain(split).then(both)), delays);
        }
        int p = a.outputs();
        LinearModel.Fractions rows = LinearModel.Fractions.of(
                p + b.outputs(),
                a.inputs(),
                (i, j) -> i < p ? a.dynamics().entry(i, j) : b.dynamics().entry(i - p, j));
        return result(a, b, rows, delays);
    }

    public static LinearModel transposed(LinearModel model) {
        LinearModel.Dynamics dynamics = model.dynamics() instanceof LinearModel.States states
                ? states(states.realization().transpose())
                : LinearModel.Fractions.of(
                        model.inputs(),
                        model.outputs(),
                        (i, j) -> model.dynamics().entry(j, i));
        return model.with(dynamics)
                .with(Delays.carrying(
                        model.delays().total().transpose(), model.delays().count()));
    }

    /** These outputs and inputs, counted from 0. A state-space model keeps all its states. */
    public static LinearModel selected(LinearModel model, int[] outputs, int[] inputs) {
        if (Math.min(outputs.length, inputs.length) < 1 || Math.max(outputs.length, inputs.length) > Limits.order()) {
            throw new NotEvaluated("a model must have 1 to " + Limits.order() + " inputs and outputs");
        }
        UnaryOperator<Matrix> part =
                whole -> Matrix.of(outputs.length, inputs.length, (i, j) -> whole.get(outputs[i], inputs[j]));
        LinearModel.Dynamics dynamics;
        if (model.dynamics() instanceof LinearModel.States states) {
            Realization r = states.realization();
            Matrix b = Matrix.of(r.order(), inputs.length, (i, j) -> r.b().get(i, inputs[j]));
            Matrix c = Matrix.of(outputs.length, r.order(), (i, j) -> r.c().get(outputs[i], j));
            dynamics = new LinearModel.States(new Realization(r.a(), b, c, part.apply(r.d())), states.own());
        } else {
            dynamics = LinearModel.Fractions.of(
                    outputs.length, inputs.length, (i, j) -> model.dynamics().entry(outputs[i], inputs[j]));
        }
        Delays old = model.delays();
        return model.with(dynamics)
                .with(new Delays(
                        part.apply(old.input()),
                        part.apply(old.output()),
                        part.apply(old.entry()),
                        part.apply(old.carried()),
                        old.parts()));
    }

    /** With one entry replaced, and grown with zeros where that lies outside. */
    public static LinearModel replaced(LinearModel model, int output, int input, LinearModel entry) {
        int p = model.outputs();
        int m = model.inputs();
        LinearModel.Fractions grid =
                LinearModel.Fractions.of(Math.max(p, output + 1), Math.max(m, input + 1), (i, j) -> {
                    if (i == output && j == input) {
                        return entry.fraction();
                    }
                    return i < p && j < m ? model.dynamics().entry(i, j) : Fraction.constant(0);
                });
        Matrix old = model.delays().total();
        Matrix delays = Matrix.of(grid.outputs(), grid.inputs(), (i, j) -> {
            if (i == output && j == input) {
                return entry.delays().total().get(0, 0);
            }
            return i < p && j < m ? old.get(i, j) : 0;
        });
        return result(model, entry, grid, delays);
    }
}
