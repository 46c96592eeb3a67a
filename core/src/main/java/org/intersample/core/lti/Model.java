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
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;
import org.jspecify.annotations.Nullable;

/**
 * What continuous and discrete models share. Models are immutable and safe to share between threads. Frequencies are in rad/s.
 *
 * @param <M> the time domain, so that only like models can be connected
 */
public abstract sealed class Model<M extends Model<M>> permits ContinuousModel, DiscreteModel {
    private static final double NORM_TOLERANCE = 1e-10;

    final Realization realization;
    /** The roots that the model was built from, which are more accurate than any computed from its matrices. */
    final @Nullable Supplier<ZeroPoleGain> knownRoots;

    private final Lazy<List<Complex>> poles;

    Model(Realization realization, @Nullable Supplier<ZeroPoleGain> knownRoots) {
        this(
                realization,
                knownRoots,
                () -> knownRoots != null ? knownRoots.get().poles() : Eigenvalues.of(realization.a()));
    }

    Model(Realization realization, @Nullable Supplier<ZeroPoleGain> knownRoots, Supplier<List<Complex>> poles) {
        this.realization = realization;
        this.knownRoots = knownRoots;
        this.poles = new Lazy<>(poles);
    }

    public final Matrix a() {
        return realization.a();
    }

    public final Matrix b() {
        return realization.b();
    }

    public final Matrix c() {
        return realization.c();
    }

    public final Matrix d() {
        return realization.d();
    }

    /** The number of states. */
    public final int order() {
        return realization.order();
    }

    public final int inputs() {
        return realization.inputs();
    }

    public final int outputs() {
        return realization.outputs();
    }

    /** Whether there is one input and one output. */
    public final boolean isScalar() {
        return inputs() == 1 && outputs() == 1;
    }

    /** The eigenvalues of A, sorted by real, then imaginary part. */
    public final List<Complex> poles() {
        return poles.get();
    }

    /** The finite invariant zeros, sorted by real, then imaginary part. */
    public final List<Complex> zeros() {
        return knownRoots != null ? knownRoots.get().zeros() : computedZeros();
    }

    /** The factored form of a model with one input and one output, without its dead time. */
    public final ZeroPoleGain zeroPoleGain() {
        if (!isScalar()) {
            throw new BadInputException("zeros, poles and gain describe one input and one output, but this model is "
                    + d().shape() + "; pick one with channel(output, input)");
        }
        if (knownRoots != null) {
            return knownRoots.get();
        }
        List<Complex> zeros = zeros();
        return new ZeroPoleGain(zeros, poles(), InvariantZeros.gain(this, zeros));
    }

    /** Whether every pole is strictly stable. */
    public final boolean isStable() {
        return poles().stream().allMatch(pole -> growth(pole) < 0);
    }

    /**
     * The frequency response.
     *
     * @throws BadInputException at a pole
     */
    public final ComplexMatrix response(double frequency) {
        Checks.finite("the frequency", frequency);
        return responseAt(frequency)
                .orElseThrow(() -> new BadInputException("the model has a pole at " + Text.number(frequency)
                        + " rad/s, where its response is infinite; ask at another frequency"));
    }

    /** The largest singular value of the frequency response; infinite at a pole. */
    public final double gain(double frequency) {
        Checks.finite("the frequency", frequency);
        return responseAt(frequency).map(ComplexMatrix::norm2).orElse(Double.POSITIVE_INFINITY);
    }

    /** The H∞ norm to 1e-10 relative; infinite for an unstable model. */
    public final Norm hinfNorm() {
        return isStable() ? peakGain() : PeakGain.infinite(0);
    }

    /** The largest gain over all frequencies (the L∞ norm) to 1e-10 relative, whether or not the model is stable. */
    public final Norm peakGain() {
        return peakGain(NORM_TOLERANCE);
    }

    /** The H2 norm; infinite for an unstable model, and for a continuous one with feedthrough. */
    public abstract double h2Norm();

    /** The reachability Gramian of a stable model. */
    public final Matrix reachabilityGramian() {
        return gramian(realization);
    }

    /** The observability Gramian of a stable model. */
    public final Matrix observabilityGramian() {
        return gramian(realization.transpose());
    }

    /** The series connection in which this model feeds {@code next}. */
    public M then(M next) {
        if (outputs() != next.inputs()) {
            throw new BadInputException(
                    "cannot feed " + outputs() + " outputs into " + next.inputs() + " inputs; make the sizes agree");
        }
        return like(plain().then(partner(next)));
    }

    public final M plus(M other) {
        requireShape(other, outputs(), inputs(), "add");
        return like(plain().plus(partner(other)));
    }

    public final M minus(M other) {
        return plus(other.times(-1));
    }

    public abstract M times(double factor);

    /** The loop closed by unit negative feedback: (I + G)⁻¹G. */
    public final M feedback() {
        return feedback(like(Realization.gain(Matrix.identity(outputs()))));
    }

    /** The loop closed by negative feedback through {@code path}: (I + G·path)⁻¹G. */
    public final M feedback(M path) {
        requireShape(path, /* outputs= */ inputs(), /* inputs= */ outputs(), "close a loop of");
        Matrix in = Matrix.identity(inputs());
        Matrix out = Matrix.identity(outputs());
        return like(Realization.gain(Matrix.beside(in, in.times(-1)))
                .then(plain())
                .then(Realization.gain(Matrix.stack(out, out)))
                .closedBy(partner(path)));
    }

    /** Both models side by side, with separate inputs and outputs. */
    public final M append(M other) {
        return like(plain().append(partner(other)));
    }

    /** The path from one input to one output, counted from 0. States that the pattern of zeros cuts off from it are dropped. */
    public abstract M channel(int output, int input);

    final Realization channelOf(int output, int input) {
        Checks.inRange("output", output, 0, outputs() - 1);
        Checks.inRange("input", input, 0, inputs() - 1);
        return realization.channels(output, output + 1, input, input + 1).pruned();
    }

    final @Nullable Supplier<ZeroPoleGain> knownRootsTimes(double factor) {
        Checks.finite("the factor", factor);
        Supplier<ZeroPoleGain> roots = knownRoots;
        return roots == null
                ? null
                : () -> new ZeroPoleGain(
                        roots.get().zeros(), roots.get().poles(), roots.get().gain() * factor);
    }

    private Matrix gramian(Realization model) {
        if (!isStable()) {
            throw new BadInputException("an unstable model has no Gramians; split off its unstable poles first");
        }
        double[] scales = Balancing.scales(model.a(), model.b(), model.c());
        Realization scaled = model.scaled(scales);
        Matrix gramian = solveGramian(scaled.a(), Symmetric.gram(scaled.b().transpose()));
        return Matrix.of(order(), order(), (i, j) -> gramian.get(i, j) * scales[i] * scales[j]);
    }

    /** The energy of the impulse response without its feedthrough. */
    final double impulseEnergy() {
        return Math.max(0, Symmetric.trace(c().times(reachabilityGramian()).times(c().transpose())));
    }

    private void requireShape(M other, int outputs, int inputs, String action) {
        if (other.outputs() != outputs || other.inputs() != inputs) {
            throw new BadInputException("cannot " + action + " a " + d().shape() + " and a "
                    + other.d().shape() + " model; the second must be " + outputs + "x" + inputs);
        }
    }

    /** A model of the same time domain and period. */
    abstract M like(Realization matrices);

    /** The matrices, after a check that they are the whole model. */
    abstract Realization plain();

    /** The matrices of a model that is to be connected to this one. */
    abstract Realization partner(M other);

    /** Negative for a stable pole, zero on the boundary. */
    abstract double growth(Complex pole);

    /** The rational part at a point of the s- or z-plane; empty at a pole. */
    abstract Optional<ComplexMatrix> valueAt(Complex point);

    abstract Optional<ComplexMatrix> responseAt(double frequency);

    abstract List<Complex> computedZeros();

    abstract Norm peakGain(double tolerance);

    abstract Matrix solveGramian(Matrix a, Matrix q);
}
