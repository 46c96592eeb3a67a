package org.intersample.core.lti;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;
import org.intersample.core.Norm;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.MatrixEquations;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.jspecify.annotations.Nullable;

/**
 * G(s) = (C(sI − A)⁻¹B + D + s·derivative)·e^{−s·delay}. The derivative term is zero except in an ideal PID and its like.
 * Build one with {@link Models}.
 */
public final class ContinuousModel extends Model<ContinuousModel> {
    private final Matrix derivative;
    private final double delay;
    private final Lazy<Resolvent> resolvent;

    ContinuousModel(
            Realization realization, Matrix derivative, double delay, @Nullable Supplier<ZeroPoleGain> knownRoots) {
        super(realization, knownRoots);
        this.derivative = derivative;
        this.delay = delay;
        this.resolvent = new Lazy<>(() -> new Resolvent(realization));
    }

    ContinuousModel(Realization realization) {
        this(realization, Matrix.zeros(realization.outputs(), realization.inputs()), 0, null);
    }

    /** The coefficient of s: the gain of an ideal derivative. */
    public Matrix derivative() {
        return derivative;
    }

    /** Whether there is no ideal derivative. */
    public boolean isProper() {
        return derivative.isZero();
    }

    /** The dead time in seconds, the same on every input. */
    public double delay() {
        return delay;
    }

    /** This model with the given dead time in place of its own. */
    public ContinuousModel withDelay(double seconds) {
        return new ContinuousModel(realization, derivative, Checks.nonNegative("delay", seconds), knownRoots);
    }

    /** This model with the given coefficient of s in place of its own, as in an ideal PID with several channels. */
    public ContinuousModel withDerivative(Matrix gain) {
        if (!gain.shape().equals(d().shape()) || !gain.isFinite()) {
            throw new BadInputException(
                    "the derivative gain is " + gain.shape() + "; give " + d().shape() + " finite numbers");
        }
        return new ContinuousModel(realization, gain, delay, null);
    }

    /** This model with its dead time replaced by a Padé approximant on each input. */
    public ContinuousModel pade(int order) {
        Checks.inRange("order", order, 1, 20);
        if (delay == 0) {
            return this;
        }
        // e^{−x} ≈ q(−x)/q(x), realized in x = s·delay and then rescaled.
        double[] q = new double[order + 1];
        q[order] = 1;
        for (int k = 1; k <= order; k++) {
            q[order - k] = q[order - k + 1] * (order - k + 1) / (k * (2.0 * order - k + 1));
        }
        List<Complex> poles = Polynomials.roots(q);
        Realization unit = Sections.cascade(
                new ZeroPoleGain(poles.stream().map(pole -> pole.times(-1)).toList(), poles, order % 2 == 0 ? 1 : -1));
        Realization scaled = new Realization(unit.a().times(1 / delay), unit.b().times(1 / delay), unit.c(), unit.d());
        return like(scaled.repeated(inputs()).then(withDelay(0).plain()));
    }

    /** This model with its ideal derivative s replaced by s/(timeConstant·s + 1). */
    public ContinuousModel withDerivativeFilter(double timeConstant) {
        double rate = 1 / Checks.positive("time_constant", timeConstant);
        if (isProper()) {
            return this;
        }
        Matrix identity = Matrix.identity(inputs());
        Realization filtered = new Realization(
                identity.times(-rate), identity.times(rate), derivative.times(-rate), derivative.times(rate));
        return like(realization.plus(filtered.pruned())).withDelay(delay);
    }

    /** The series connection. Dead times add, and an ideal derivative is absorbed by a strictly proper partner. */
    @Override
    public ContinuousModel then(ContinuousModel next) {
        if (delay == 0 && next.delay == 0 && isProper() && next.isProper()) {
            return super.then(next);
        }
        Realization product = like(realization).then(like(next.realization)).realization;
        if (!isProper() && !next.isProper()) {
            throw new BadInputException(
                    "two ideal derivatives in series are not supported; filter one with withDerivativeFilter");
        }
        // s·C(sI − A)⁻¹B = CB + CA(sI − A)⁻¹B moves each derivative into the other model's states.
        Matrix input = Matrix.stack(
                Matrix.zeros(order(), inputs()), next.a().times(next.b()).times(derivative));
        Matrix output =
                Matrix.beside(next.derivative.times(c()).times(a()), Matrix.zeros(next.outputs(), next.order()));
        Matrix feedthrough = next.c()
                .times(next.b())
                .times(derivative)
                .plus(next.derivative.times(c()).times(b()));
        return new ContinuousModel(
                new Realization(
                        product.a(),
                        product.b().plus(input),
                        product.c().plus(output),
                        product.d().plus(feedthrough)),
                next.d().times(derivative).plus(next.derivative.times(d())),
                delay + next.delay,
                null);
    }

    @Override
    public ContinuousModel times(double factor) {
        return new ContinuousModel(realization.times(factor), derivative.times(factor), delay, knownRootsTimes(factor));
    }

    @Override
    public ContinuousModel channel(int output, int input) {
        Realization path = channelOf(output, input);
        return isScalar()
                ? this
                : new ContinuousModel(path, derivative.block(output, output + 1, input, input + 1), delay, null);
    }

    @Override
    public double h2Norm() {
        return isStable() && isProper() && d().isZero() ? Math.sqrt(impulseEnergy()) : Double.POSITIVE_INFINITY;
    }

    @Override
    ContinuousModel like(Realization matrices) {
        return new ContinuousModel(matrices);
    }

    @Override
    Realization plain() {
        if (delay != 0) {
            throw new BadInputException(
                    "this operation cannot keep a dead time exact; replace it first with pade(order)");
        }
        if (!isProper()) {
            throw new BadInputException(
                    "this operation needs a proper model; filter the ideal derivative first with withDerivativeFilter");
        }
        return realization;
    }

    @Override
    Realization partner(ContinuousModel other) {
        return other.plain();
    }

    @Override
    double growth(Complex pole) {
        return pole.re();
    }

    @Override
    Optional<ComplexMatrix> valueAt(Complex s) {
        return resolvent
                .get()
                .at(s)
                .map(value -> isProper()
                        ? value
                        : value.plus(ComplexMatrix.of(derivative).times(s)));
    }

    @Override
    Optional<ComplexMatrix> responseAt(double frequency) {
        return valueAt(new Complex(0, frequency))
                .map(value -> delay == 0 ? value : value.times(Complex.polar(1, -frequency * delay)));
    }

    @Override
    List<Complex> computedZeros() {
        // Dividing by s + rate makes the model proper. The extra poles cancel no zero of the system matrix.
        return InvariantZeros.of(
                isProper()
                        ? realization
                        : withDelay(0)
                                .then(like(Sections.cascade(
                                                new ZeroPoleGain(List.of(), List.of(Complex.real(-1 - a().norm1())), 1))
                                        .repeated(outputs())))
                                .realization);
    }

    @Override
    Norm peakGain(double tolerance) {
        return isProper()
                ? PeakGain.of(realization, poles(), this::gain, tolerance)
                : PeakGain.infinite(Double.POSITIVE_INFINITY);
    }

    @Override
    Matrix solveGramian(Matrix a, Matrix q) {
        return MatrixEquations.lyapunov(a, q);
    }

    @Override
    public String toString() {
        return "continuous " + d().shape() + " model of order " + order()
                + (isProper() ? "" : " with an ideal derivative")
                + (delay == 0 ? "" : ", dead time " + Text.number(delay) + " s");
    }
}
