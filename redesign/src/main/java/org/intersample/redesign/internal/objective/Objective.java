package org.intersample.redesign.internal.objective;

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
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.lifting.internal.LoopPoles;

/**
 * A gain that depends on the digital controller, known only by its blocks at each angle θ = ωh:
 *
 * <pre>
 *        ┌─────────┐
 *  w ───▶│ G₁₁ G₁₂ │───▶ z        E = G₁₁ + G₁₂·K(I − G₂₂K)⁻¹·G₂₁
 *  u ┌──▶│ G₂₁ G₂₂ │──┐ y
 *    │   └─────────┘  │           The objective is the peak of σ̄(E) over θ.
 *    └─────── K ◀─────┘
 * </pre>
 *
 * Samples are kept, so designs on one plant share them.
 */
public final class Objective {
    private final DoubleFunction<FiniteLifting.Blocks> source;
    private final AngleRule angles;
    private final Realization path;
    private final Map<Double, Sample> samples = new ConcurrentHashMap<>();

    /** Gives rising angles between which an objective is smooth in a loop with these poles. */
    @FunctionalInterface
    public interface AngleRule {
        double[] angles(List<Complex> loopPoles, int taps);
    }

    /** The blocks at one angle. */
    public static final class Sample {
        private final FiniteLifting.Blocks blocks;
        private final Lazy<ReducedBlocks> reduced;

        Sample(FiniteLifting.Blocks blocks) {
            this.blocks = blocks;
            this.reduced = new Lazy<>(() -> ReducedBlocks.of(blocks));
        }

        public FiniteLifting.Blocks blocks() {
            return blocks;
        }

        public ReducedBlocks reduced() {
            return reduced.get();
        }

        /** (I − K·G₂₂)⁻¹·x. */
        public ComplexMatrix throughLoop(ComplexMatrix k, ComplexMatrix x) {
            return ComplexMatrix.of(Matrix.identity(k.rows()))
                    .minus(k.times(blocks.g22()))
                    .solve(x);
        }

        /** E. */
        public ComplexMatrix closed(ComplexMatrix k) {
            return blocks.g11().plus(blocks.g12().times(throughLoop(k, k)).times(blocks.g21()));
        }

        /** σ̄(E); infinite at a pole of the closed loop. */
        public double gain(ComplexMatrix k) {
            if (k.rows() == 1 && k.columns() == 1 && blocks.g11().columns() == 1) {
                return columnGain(k.get(0, 0));
            }
            try {
                return closed(k).norm2();
            } catch (NoSolutionException closedLoopPole) {
                return Double.POSITIVE_INFINITY;
            }
        }

        /** The same without matrices, which would cost a scalar design most of its time. */
        private double columnGain(Complex k) {
            Complex control = k.dividedBy(Complex.ONE.minus(k.times(blocks.g22().get(0, 0))))
                    .times(blocks.g21().get(0, 0));
            double sum = 0;
            for (int i = 0; i < blocks.g11().rows(); i++) {
                Complex entry =
                        blocks.g11().get(i, 0).plus(blocks.g12().get(i, 0).times(control));
                sum += entry.re() * entry.re() + entry.im() * entry.im();
            }
            return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : Math.sqrt(sum);
        }
    }

    /** The path is G₂₂ as matrices. Objectives on one loop share one such object. */
    public Objective(DoubleFunction<FiniteLifting.Blocks> source, AngleRule angles, Realization path) {
        this.source = source;
        this.angles = angles;
        this.path = path;
    }

    /** The norm of a lifted generalized plant. */
    public static Objective of(FiniteLifting lifting) {
        Realization model = lifting.model();
        return new Objective(
                lifting::blocks,
                around(Eigenvalues.of(model.a())),
                lifting.plant().controlPath(model).pruned());
    }

    /** Resolves the given poles beside those of the loop, with three angles for each tap. */
    static AngleRule around(List<Complex> features) {
        return (loopPoles, taps) ->
                Angles.grid(Stream.concat(features.stream(), loopPoles.stream()).toList(), 32 + 3 * taps);
    }

    /** To first order in K − K₀, which is affine in K: dE = G₁₂(I − K₀G₂₂)⁻¹·dK·(I − G₂₂K₀)⁻¹G₂₁. */
    public Objective linearized(DiscreteModel about) {
        List<Complex> poles = poles(about);
        return new Objective(
                angle -> {
                    Sample sample = at(angle);
                    ComplexMatrix k = Angles.response(about, angle);
                    FiniteLifting.Blocks open = sample.blocks;
                    ComplexMatrix left =
                            open.g12().times(sample.throughLoop(k, ComplexMatrix.of(Matrix.identity(k.rows()))));
                    ComplexMatrix right = open.g21()
                            .plus(open.g22().times(sample.throughLoop(k, k)).times(open.g21()));
                    return new FiniteLifting.Blocks(
                            sample.closed(k).minus(left.times(k).times(right)),
                            left,
                            right,
                            open.g22().times(Complex.ZERO));
                },
                (none, taps) -> angles.angles(poles, taps),
                Realization.gain(path.d()));
    }

    /** This objective as a share of a bound. */
    public Objective over(double bound) {
        Complex factor = Complex.real(1 / bound);
        return new Objective(
                angle -> {
                    FiniteLifting.Blocks whole = at(angle).blocks;
                    return new FiniteLifting.Blocks(
                            whole.g11().times(factor), whole.g12().times(factor), whole.g21(), whole.g22());
                },
                angles,
                path);
    }

    /** For a controller K that stands for after·K·before in this objective, and whose loop has this path. */
    public Objective behind(Matrix before, Matrix after, Realization newPath) {
        ComplexMatrix first = ComplexMatrix.of(before);
        ComplexMatrix last = ComplexMatrix.of(after);
        return new Objective(
                angle -> {
                    FiniteLifting.Blocks whole = at(angle).blocks;
                    return new FiniteLifting.Blocks(
                            whole.g11(),
                            whole.g12().times(last),
                            first.times(whole.g21()),
                            first.times(whole.g22()).times(last));
                },
                angles,
                newPath);
    }

    public Sample at(double angle) {
        Sample known = samples.get(angle);
        if (known == null) {
            known = new Sample(source.apply(angle));
            samples.put(angle, known);
        }
        return known;
    }

    public double[] angles(List<Complex> loopPoles, int taps) {
        return angles.angles(loopPoles, taps);
    }

    /** Whether G₂₂ = 0, so that E is affine in K and stability is not at stake. */
    public boolean isAffine() {
        return path.order() == 0;
    }

    public int loopOrder() {
        return path.order();
    }

    /** Whether the other objective is measured on the same feedback loop. */
    @SuppressWarnings("ReferenceEquality")
    public boolean sharesLoopWith(Objective other) {
        return path == other.path;
    }

    /** The poles of the feedback loop. */
    public List<Complex> poles(DiscreteModel controller) {
        return LoopPoles.of(path, controller);
    }

    public double gain(DiscreteModel controller, double angle) {
        return at(angle).gain(Angles.response(controller, angle));
    }
}
