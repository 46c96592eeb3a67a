package org.intersample.core.inversion.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.inversion.internal.reference.PiecewisePolynomial;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.internal.HoldRoots;
import org.intersample.core.zoh.internal.HoldStep;
import org.intersample.core.zoh.internal.Plants;

/**
 * An inversion problem in the form that the methods take: no dead time, balanced states, and references that start from rest at 0.
 *
 * @param matrices the plant's, in the balanced states that {@code step} and all the methods use
 * @param step the hold model, with Φ − I as its A
 */
public record TrackingProblem(
        ContinuousModel plant,
        Realization step,
        Realization matrices,
        double period,
        int samples,
        List<PiecewisePolynomial> references) {
    /** A mode is gone after this many time constants. */
    private static final double SETTLED = 40;

    /** The samples first…first + count − 1. */
    public record Span(int first, int count) {}

    /** The slowest decay per sample of a response, before its cause and after it; infinite where there is none. */
    public record Rates(double before, double after) {
        public static final Rates NONE = new Rates(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

        /** Of the bounded inverse of these zeros, each given minus one. */
        public static Rates of(List<Complex> offsets) {
            double[] growths = offsets.stream().mapToDouble(HoldRoots::growth).toArray();
            return new Rates(
                    Arrays.stream(growths).filter(growth -> growth > 0).min().orElse(NONE.before),
                    Arrays.stream(growths)
                            .filter(growth -> growth < 0)
                            .map(Math::abs)
                            .min()
                            .orElse(NONE.after));
        }
    }

    public static TrackingProblem of(
            ContinuousModel plant, double period, int samples, List<PiecewisePolynomial> references) {
        Realization matrices = Realizations.of(plant).balanced();
        HoldStep step = HoldStep.change(matrices, period);
        return new TrackingProblem(
                plant,
                new Realization(step.phi(), step.gamma(), matrices.c(), matrices.d()),
                matrices,
                period,
                samples,
                references);
    }

    public static void requireSquare(ContinuousModel plant, int references) {
        Plants.requireUsable(plant);
        if (plant.inputs() != plant.outputs()) {
            throw new BadInputException(
                    "plant",
                    "the plant is " + plant.d().shape()
                            + ", but inversion needs as many inputs as outputs; drop the extra ones");
        }
        if (references != plant.outputs()) {
            throw new BadInputException(
                    "reference",
                    "the plant has " + plant.outputs() + " outputs and there are " + references
                            + " references; give one for each output");
        }
    }

    public int order() {
        return plant.order();
    }

    public int channels() {
        return references.size();
    }

    public double onset() {
        return references.stream().mapToDouble(PiecewisePolynomial::onset).min().orElseThrow();
    }

    /**
     * The span on which a filter must run for its output to be exact in the window. It reaches as far out as the filter's input is still moving and the
     * filter still remembers it. It starts at a multiple of {@code block}.
     *
     * @param source how the filter's input dies out around the references
     */
    public Span span(Rates source, Rates filter, int block) {
        double start = references.stream()
                        .mapToDouble(reference -> reference.end(0))
                        .min()
                        .orElseThrow()
                / period;
        double stop = references.stream()
                        .mapToDouble(reference -> reference.end(reference.breakCount() - 1))
                        .max()
                        .orElseThrow()
                / period;
        double lead = Math.min(source.before, filter.before);
        double from = Math.min(0, Math.max(start - SETTLED / (lead + filter.after), -SETTLED / filter.after));
        double to = Math.max(
                samples, Math.min(stop + SETTLED / (filter.before + source.after), samples + SETTLED / filter.before));
        if (to - from - samples > Limits.samples() / 2.0) {
            throw new NoSolutionException("a zero is so near the unit circle that the input would take over "
                    + Limits.samples() / 2 + " samples to settle; use optimal");
        }
        int margin = 3 * order() + 2;
        int first = Math.floorDiv((int) Math.floor(from) - margin, block) * block;
        return new Span(first, (int) Math.ceil(to) + margin - first);
    }

    /** Refuses work that would keep more than 10⁸ numbers. */
    public void requireMemory(long count) {
        if (count * (order() + channels() + 4) > 100_000_000) {
            throw new NoSolutionException("this method would store " + order() + " states for each of " + count
                    + " samples, which takes too much memory; shorten the duration"
                    + (channels() == 1 ? " or use stable" : ""));
        }
    }

    public double[] times(Span span, int stride) {
        return IntStream.rangeClosed(0, (span.count + stride - 1) / stride)
                .mapToDouble(k -> (span.first + k * stride) * period)
                .toArray();
    }

    /** Moves the x in joined = [x; u] one sample on, where rows = [Φ − I, Γ]. */
    public static void advance(double[][] rows, double[] joined, double[] scratch) {
        for (int i = 0; i < rows.length; i++) {
            scratch[i] = HeldInput.flushed(joined[i] + RowKernels.dot(rows[i], joined));
        }
        System.arraycopy(scratch, 0, joined, 0, rows.length);
    }

    /** The rows of [Φ − I, Γ]. */
    public double[][] stepRows() {
        return Matrix.beside(step.a(), step.b()).toArray();
    }
}
