package org.intersample.redesign.internal;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.FiniteLifting;

/** The error E = G₁₁ + G₁₂K(I − G₂₂K)⁻¹G₂₁ of a lifted plant, sampled at angles on demand. Samples are kept, so designs on one plant share them. */
public final class ErrorModel {
    private final DoubleFunction<FiniteLifting.Blocks> source;
    private final List<Complex> features;
    private final Realization path;
    private final Map<Double, Sample> samples = new ConcurrentHashMap<>();

    /** The blocks at one angle, and the LMI that bounds σ̄(E) there. */
    static final class Sample {
        final FiniteLifting.Blocks blocks;
        final Lazy<Lmi> lmi;

        Sample(FiniteLifting.Blocks blocks) {
            this.blocks = blocks;
            this.lmi = new Lazy<>(() -> Lmi.of(blocks));
        }

        /** (I − K·G₂₂)⁻¹·x. */
        ComplexMatrix throughLoop(ComplexMatrix k, ComplexMatrix x) {
            return ComplexMatrix.of(Matrix.identity(k.rows()))
                    .minus(k.times(blocks.g22()))
                    .solve(x);
        }

        ComplexMatrix error(ComplexMatrix k) {
            return blocks.g11().plus(blocks.g12().times(throughLoop(k, k)).times(blocks.g21()));
        }

        double gain(ComplexMatrix k) {
            try {
                return error(k).norm2();
            } catch (NoSolutionException closedLoopPole) {
                return Double.POSITIVE_INFINITY;
            }
        }
    }

    private ErrorModel(DoubleFunction<FiniteLifting.Blocks> source, List<Complex> features, Realization path) {
        this.source = source;
        this.features = features;
        this.path = path;
    }

    public static ErrorModel of(FiniteLifting lifting) {

        Realization model = lifting.model();
        Realization path = lifting.plant().controlPath(model).pruned();
        return new ErrorModel(lifting::blocks, Eigenvalues.of(model.a()), path);
    }

    /** The error to first order in K − K₀, which is affine in K: dE = G₁₂(I − K₀G₂₂)⁻¹·dK·(I − G₂₂K₀)⁻¹G₂₁. */
    public ErrorModel linearized(DiscreteModel about) {
        return new ErrorModel(
                angle -> {
                    Sample sample = at(angle);
                    ComplexMatrix k = Angles.response(about, angle);
                    FiniteLifting.Blocks open = sample.blocks;
                    ComplexMatrix left =
                            open.g12().times(sample.throughLoop(k, ComplexMatrix.of(Matrix.identity(k.rows()))));
                    ComplexMatrix right = open.g21()
                            .plus(open.g22().times(sample.throughLoop(k, k)).times(open.g21()));
                    return new FiniteLifting.Blocks(
                            sample.error(k).minus(left.times(k).times(right)),
                            left,
                            right,
                            open.g22().times(Complex.ZERO));
                },
                Stream.concat(features.stream(), poles(about).stream()).toList(),
                Realization.gain(path.d()));
    }

    Sample at(double angle) {
        Sample known = samples.get(angle);
        if (known == null) {
            known = new Sample(source.apply(angle));
            samples.put(angle, known);
        }
        return known;
    }

    /** The poles of the plant, around which the error varies fast. */
    List<Complex> features() {
        return features;
    }

    /** Whether G₂₂ = 0, so that the error is affine in K and stability is not at stake. */
    boolean isAffine() {
        return path.order() == 0;
    }

    int loopOrder() {
        return path.order();
    }

    /** The poles of the feedback loop. */
    List<Complex> poles(DiscreteModel controller) {
        return Eigenvalues.of(path.closedBy(Realizations.of(controller)).a());
    }

    public double spectralRadius(DiscreteModel controller) {
        return Eigenvalues.largestModulus(poles(controller));
    }

    /** With a margin that rounding cannot cross. */
    public boolean isStabilizedBy(DiscreteModel controller) {
        return spectralRadius(controller) < Search.STABLE_RADIUS;
    }

    double gain(DiscreteModel controller, double angle) {
        return at(angle).gain(Angles.response(controller, angle));
    }
}
