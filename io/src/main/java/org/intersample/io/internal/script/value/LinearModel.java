package org.intersample.io.internal.script.value;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.Limits;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.io.internal.decode.PidCall;
import org.intersample.io.internal.realization.EntryRealizer;
import org.intersample.io.internal.script.value.Datum.Items;
import org.jspecify.annotations.Nullable;

/**
 * A tf, zpk, ss or pid object of a script.
 *
 * @param period 0 if continuous, −1 if discrete at a period left open, and NaN for a plain gain, which fits any
 * @param timeUnit the seconds in its unit of time
 * @param pid its gains, as long as it is a PID
 */
public record LinearModel(
        Type type,
        Dynamics dynamics,
        Delays delays,
        double period,
        double timeUnit,
        @Nullable PidCall pid) implements Datum {
    /** In rising order of precedence: algebra on two types gives the later. */
    public enum Type {
        PID,
        PID_STANDARD,
        TF,
        ZPK,
        SS
    }

    /** The model without its delays. */
    public sealed interface Dynamics {
        int outputs();

        int inputs();

        int order();

        Fraction entry(int output, int input);

        boolean isProper();

        Realization realization();
    }

    public interface EntryRule {
        Fraction at(int output, int input);
    }

    public record Fractions(List<List<Fraction>> rows) implements Dynamics {
        public static Fractions of(int outputs, int inputs, EntryRule entries) {
            if (Math.min(outputs, inputs) < 1 || Math.max(outputs, inputs) > Limits.channels()) {
                throw new NotEvaluated("a transfer matrix must have 1 to " + Limits.channels() + " inputs and outputs");
            }
            return new Fractions(IntStream.range(0, outputs)
                    .mapToObj(i -> IntStream.range(0, inputs)
                            .mapToObj(j -> entries.at(i, j))
                            .toList())
                    .toList());
        }

        @Override
        public int outputs() {
            return rows.size();
        }

        @Override
        public int inputs() {
            return rows.get(0).size();
        }

        @Override
        public int order() {
            return rows.stream()
                    .flatMap(List::stream)
                    .mapToInt(entry -> entry.ratio().degree())
                    .sum();
        }

        @Override
        public Fraction entry(int output, int input) {
            return rows.get(output).get(input);
        }

        @Override
        public boolean isProper() {
            return rows.stream().flatMap(List::stream).allMatch(Fraction::isProper);
        }

        @Override
        public Realization realization() {
            requireFactorable(order());
            return outputs() * inputs() == 1
                    ? Realizations.of(entry(0, 0).model())
                    : EntryRealizer.realize(rows.stream()
                            .map(row -> row.stream().map(Fraction::model).toList())
                            .toList());
        }
    }

    /** {@code own} marks the matrices that the script gave. Those of a computed model differ from tool to tool. */
    public record States(Realization realization, boolean own) implements Dynamics {
        public States {
            if (!Stream.of(realization.a(), realization.b(), realization.c(), realization.d())
                    .allMatch(Matrix::isFinite)) {
                throw new NotEvaluated("a number of this model is not finite");
            }
            if (!own && realization.order() > Limits.order()) {
                throw new NotEvaluated("the model is past the limit of " + Limits.order() + " states");
            }
        }

        @Override
        public int outputs() {
            return realization.outputs();
        }

        @Override
        public int inputs() {
            return realization.inputs();
        }

        @Override
        public int order() {
            return realization.order();
        }

        @Override
        public Fraction entry(int output, int input) {
            requireFactorable(order());
            return Fraction.of(
                    Realizations.continuous(realization).channel(output, input).zeroPoleGain());
        }

        @Override
        public boolean isProper() {
            return true;
        }
    }

    private static void requireFactorable(int order) {
        if (order > Limits.degree()) {
            throw new NotEvaluated("a model of order above " + Limits.degree() + " is not converted between forms");
        }
    }

    public static LinearModel of(Type type, Dynamics dynamics, double period) {
        return new LinearModel(type, dynamics, Delays.none(dynamics.outputs(), dynamics.inputs()), period, 1, null);
    }

    public static LinearModel of(Type type, Fraction fraction, double period) {
        return of(type, new Fractions(List.of(List.of(fraction))), period);
    }

    /** A model, or numbers as a static gain. */
    public static LinearModel from(Datum value) {
        if (value instanceof LinearModel model) {
            return model;
        }
        if (!(value instanceof Numeric || value instanceof Items)) {
            throw NotEvaluated.wanting("a model or a gain", value);
        }
        Matrix gain = Arguments.numeric(value).matrix();
        return of(
                Type.TF,
                Fractions.of(gain.rows(), gain.columns(), (i, j) -> Fraction.constant(gain.get(i, j))),
                Double.NaN);
    }

    /** The variable s, or z at this period. */
    public static LinearModel variable(Type type, double period) {
        return of(type, Fraction.of(new double[] {1, 0}, new double[] {1}), period);
    }

    public int outputs() {
        return dynamics.outputs();
    }

    public int inputs() {
        return dynamics.inputs();
    }

    public int order() {
        return dynamics.order();
    }

    public String shape() {
        return outputs() + "x" + inputs();
    }

    public boolean isScalar() {
        return outputs() * inputs() == 1;
    }

    public boolean isDiscrete() {
        return period > 0 || period < 0;
    }

    public boolean isStatic() {
        return order() == 0 && delays.isZero();
    }

    /** Whether it is only s or z. */
    public boolean isVariable() {
        return isScalar()
                && delays.isZero()
                && dynamics instanceof Fractions
                && dynamics.entry(0, 0).ratio().equals(Ratio.VARIABLE);
    }

    /** The transfer function of a scalar model, without its delay. */
    public Fraction fraction() {
        if (!isScalar()) {
            throw new NotEvaluated("a model with one input and one output is needed here");
        }
        return type == Type.ZPK ? dynamics.entry(0, 0).normalized() : dynamics.entry(0, 0);
    }

    /** The matrices that the script gave. */
    public Realization ownMatrices() {
        if (dynamics instanceof States states && states.own()) {
            return states.realization();
        }
        throw new NotEvaluated("each tool chooses its own states for a converted or computed model");
    }

    public LinearModel with(Dynamics other) {
        return new LinearModel(
                type,
                other,
                delays,
                period,
                timeUnit,
                isScalar() && other.inputs() * other.outputs() == 1 ? pid : null);
    }

    public LinearModel with(Delays other) {
        return new LinearModel(type, dynamics, other, period, timeUnit, pid);
    }

    public LinearModel withPeriod(double other) {
        if (!(other >= 0 || other == -1) || Double.isInfinite(other)) {
            throw new NotEvaluated("a sample period must be 0 or more, or -1");
        }
        return new LinearModel(type, dynamics, delays, other, timeUnit, pid);
    }

    public LinearModel withTimeUnit(double seconds) {
        return new LinearModel(type, dynamics, delays, period, seconds, pid == null ? null : pid.withUnit(seconds));
    }

    /** The same model as another type. Fractions stay fractions in an ss, since its states could not be read anyway. */
    public LinearModel as(Type other) {
        if (other == type) {
            return this;
        }
        boolean monic = other != Type.TF || type == Type.ZPK || type == Type.SS || pid != null;
        Dynamics converted = other == Type.SS
                ? dynamics
                : Fractions.of(
                        outputs(),
                        inputs(),
                        (i, j) -> monic ? dynamics.entry(i, j).normalized() : dynamics.entry(i, j));
        // An ss has no IODelay, so MATLAB moves it.
        Delays moved =
                other == Type.SS && !delays.entry().isZero() ? Delays.carrying(delays.total(), delays.count()) : delays;
        return new LinearModel(other, converted, moved, period, timeUnit, null);
    }
}
