package org.intersample.lifting.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.DoubleFunction;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;

/**
 * A generalized plant with its hold, as a flow of ξ = [s; u] over one period. The carried state s is the plant's
 * state, followed, under a fractional delay, by the control still held from the period before. The new control u
 * takes its place at the switch time. Whole periods of delay are left to the controller's side.
 */
public final class HeldPlant {
    private final Realization plant;
    private final int controls;
    private final int measurements;
    private final double period;
    private final SampleDelay delay;
    private final Realization flow;
    private final Lazy<List<Complex>> poles;
    private final Lazy<Resolvent> response = new Lazy<>(() -> new Resolvent(plant()));
    private final Lazy<Matrix> transition = new Lazy<>(this::computeTransition);
    private final Lazy<FiniteLifting> coarse = new Lazy<>(() -> LegendreMesh.forSearches(this));
    private final Lazy<FiniteLifting> fine =
            new Lazy<>(() -> LegendreMesh.fine(this).compress(this));

    /** The controls and measurements are the last inputs and outputs, with no feedthrough between them. */
    public HeldPlant(Realization model, int controls, int measurements, double period, SampleDelay delay) {
        int w = model.inputs() - controls;
        int z = model.outputs() - measurements;
        // The units of u and y must not steer the scaling of the states.
        Matrix b = Matrix.beside(unit(model.b().columns(0, w)), unit(model.b().columns(w, model.inputs())));
        Matrix c = Matrix.stack(unit(model.c().rows(0, z)), unit(model.c().rows(z, model.outputs())));
        double[] scales = Balancing.scales(model.a(), b, c);
        Realization performance = model.scaled(scales).channels(0, z, 0, w);
        RowKernels.scale(
                scales,
                Balancing.nearestPowerOfTwo(
                        Math.sqrt(performance.b().norm1() / performance.c().norm1())));
        this.plant = model.scaled(scales);
        this.controls = controls;
        this.measurements = measurements;
        this.period = period;
        this.delay = delay;
        int n = plant.order();
        int size = n + controls * (delay.remainder() > 0 ? 2 : 1);
        this.flow = new Realization(
                padded(Matrix.beside(plant.a(), plant.b().columns(w, plant.inputs())), size, size),
                padded(plant.b().columns(0, w), size, w),
                padded(Matrix.beside(plant.c().rows(0, z), plant.d().block(0, z, w, plant.inputs())), z, size),
                plant.d().block(0, z, 0, w));
        this.poles = new Lazy<>(() -> Eigenvalues.of(plant.a()));
    }

    private static Matrix unit(Matrix block) {
        return block.isZero() ? block : block.times(1 / block.norm1());
    }

    /** The block at the top left of a larger matrix of zeros. */
    public static Matrix padded(Matrix block, int rows, int columns) {
        return Matrix.blockDiagonal(block, Matrix.zeros(rows - block.rows(), columns - block.columns()));
    }

    /** The continuous plant, with its states scaled. */
    public Realization plant() {
        return plant;
    }

    /** ξ′ = Aξ + Bw and z = Cξ + Dw, between jumps. */
    public Realization flow() {
        return flow;
    }

    public int controls() {
        return controls;
    }

    public int measurements() {
        return measurements;
    }

    public double period() {
        return period;
    }

    public SampleDelay delay() {
        return delay;
    }

    public List<Complex> poles() {
        return poles.get();
    }

    /** The poles as the samples see them, e^{ph}. */
    public List<Complex> sampledPoles() {
        return poles().stream().map(pole -> pole.times(period).exp()).toList();
    }

    /** The part from u to y of this plant or of a lifting of it. */
    public Realization controlPath(Realization model) {
        return model.channels(
                model.outputs() - measurements, model.outputs(), model.inputs() - controls, model.inputs());
    }

    /** The length of s. */
    public int carried() {
        return flow.order() - controls;
    }

    /** D₂₁, which only a simulation can take. */
    public Matrix sampledFeedthrough() {
        return plant.d().block(flow.outputs(), plant.outputs(), 0, flow.inputs());
    }

    /** Sampling is unbounded on L2, so norms and gains need D₂₁ = 0. */
    public void requireFiltered() {
        if (!sampledFeedthrough().isZero()) {
            throw new BadInputException(
                    "generalized_plant",
                    "an unfiltered disturbance reaches the sampler, so the norm is infinite; put a low-pass filter before the measurements, which makes D21 zero");
        }
    }

    /** y = sampler·s. */
    public Matrix sampler() {
        return padded(plant.c().rows(flow.outputs(), plant.outputs()), measurements, carried());
    }

    /**
     * The jump at the switch time, which copies the new control into the hold. Without a fractional delay it is I.
     *
     * <pre>
     * [x   ]    [I 0 0] [x   ]
     * [held] ←  [0 0 I] [held]
     * [new ]    [0 0 I] [new ]
     * </pre>
     */
    public Matrix jump() {
        int n = plant.order();
        if (carried() == n) {
            return Matrix.identity(flow.order());
        }
        Matrix one = Matrix.identity(controls);
        Matrix none = Matrix.zeros(controls, controls);
        return Matrix.blockDiagonal(Matrix.identity(n), Matrix.blocks(none, one, none, one));
    }

    /** Joins what {@code span} gives for the times before and after the switch. */
    public <T> T overPeriod(DoubleFunction<T> span, BinaryOperator<T> joinAcrossJump) {
        return delay.remainder() == 0
                ? span.apply(period)
                : joinAcrossJump.apply(span.apply(delay.remainder()), span.apply(period - delay.remainder()));
    }

    /** From u to y at the samples, without the whole periods of delay. */
    public Realization holdModel() {
        int n = carried();
        return new Realization(
                transition.get().block(0, n, 0, n),
                transition.get().block(0, n, n, n + controls),
                sampler(),
                Matrix.zeros(measurements, controls));
    }

    private Matrix computeTransition() {
        return overPeriod(
                time -> Exponential.of(flow.a().times(time)),
                (first, second) -> second.times(jump()).times(first));
    }

    /** The continuous plant's response at a frequency in rad/s; empty at a pole. */
    public Optional<ComplexMatrix> response(double frequency) {
        return response.get().at(new Complex(0, frequency));
    }

    /** The compression that searches and designs use. */
    public FiniteLifting coarse() {
        return coarse.get();
    }

    /** A compression that also resolves the boundary layers of stiff modes. */
    public FiniteLifting fine() {
        return fine.get();
    }

    /** σ̄(D₁₁), below which no gain lies. */
    public double feedthroughGain() {
        return ComplexMatrix.of(flow.d()).norm2();
    }

    /** The triple of one period; empty if the operator within the period reaches the level. */
    public Optional<ScatteringTriple> triple(double level) {
        return level > feedthroughGain() ? triple(level, ScatteringTriple::then) : Optional.empty();
    }

    /** The triple of one period at any level above {@link #feedthroughGain}. */
    ScatteringTriple countingTriple(double level) {
        return triple(level, (first, second) -> Optional.of(first.thenCounting(second)))
                .orElseThrow();
    }

    private Optional<ScatteringTriple> triple(
            double level, BiFunction<ScatteringTriple, ScatteringTriple, Optional<ScatteringTriple>> compose) {
        FlowTriples spans = new FlowTriples(flow, plant.order(), period, level, compose);
        return overPeriod(
                spans::over,
                (first, second) ->
                        first.flatMap(before -> second.flatMap(after -> compose.apply(before, after.after(jump())))));
    }
}
