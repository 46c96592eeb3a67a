package org.intersample.fastsample;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.lifting.FrOperator;
import org.intersample.lifting.SampledLoop;

/**
 * The estimate of N in section 3 of the paper, evaluated on the loop's own frequency responses. The figures are
 * estimates, not bounds: suprema are taken on a grid in (0, π/h], and aliases past the 100th are extrapolated.
 *
 * <p>Corrections to the paper: sums run over all aliases, 0 and the negative ones included; P₁₁ stands on the diagonal
 * only; and the fast hold does lose gain, against Lemma 3.10.
 */
public final class AprioriEstimate {
    private static final int ALIASES = 100;
    private static final int FREQUENCIES = 40;
    private static final int MOST_UPSAMPLING = 1 << 14;

    private final SampledLoop loop;
    private final double period;
    private final double norm;
    private final List<Column> columns;

    /** The responses at the aliases of one frequency. Index ALIASES is the frequency itself. */
    private final class Column {
        final double[] frequencies = new double[2 * ALIASES + 1];
        /** ‖T_i0‖. */
        final double[] outputs = new double[frequencies.length];
        /** ‖P₁₁ − D₁₁‖ at the aliases other than 0, where T_00 counts it. */
        final double[] direct = new double[frequencies.length];

        final ComplexMatrix[] sensed = new ComplexMatrix[frequencies.length];
        final double sensedEnergy;

        Column(double frequency) {
            ContinuousModel model = loop.plant().model().withDelay(0);
            int z = model.outputs() - loop.plant().measurements();
            int w = model.inputs() - loop.plant().controls();
            ComplexMatrix feedthrough = ComplexMatrix.of(model.d().block(0, z, 0, w));
            FrOperator operator = loop.frOperator(frequency);
            for (int i = 0; i < frequencies.length; i++) {
                frequencies[i] = operator.frequency(i - ALIASES);
                ComplexMatrix response = model.response(frequencies[i]);
                outputs[i] = operator.entry(i - ALIASES, 0).norm2();
                direct[i] = i == ALIASES
                        ? 0
                        : response.block(0, z, 0, w).minus(feedthrough).norm2();
                sensed[i] = response.block(z, model.outputs(), 0, w);
            }
            sensedEnergy = sum(i -> energy(sensed[i]), -1);
        }

        double c0() {
            return sensedEnergy == 0 ? 1 : Math.sqrt(sensedEnergy / energy(sensed[ALIASES]));
        }

        /** The share of ‖P₂₁‖ that inputs held over h/N cannot excite. */
        double holdLoss(int upsampling) {
            // The sum converges as 1/aliases, so it is extrapolated.
            double excited = 2 * excitedEnergy(upsampling, ALIASES) - excitedEnergy(upsampling, ALIASES / 2);
            return sensedEnergy == 0 ? 0 : Math.max(0, 1 - Math.sqrt(Math.max(0, excited) / sensedEnergy));
        }

        /** Aliases N apart share one fast sinusoid. */
        private double excitedEnergy(int upsampling, int aliases) {
            Map<Integer, ComplexMatrix> folded = new TreeMap<>();
            for (int i = ALIASES - aliases; i <= ALIASES + aliases; i++) {
                double half = frequencies[i] * period / upsampling / 2;
                folded.merge(
                        i % upsampling,
                        sensed[i].times(Complex.polar(Math.sin(half) / half, -half)),
                        ComplexMatrix::plus);
            }
            return folded.values().stream().mapToDouble(AprioriEstimate::energy).sum();
        }

        /** ψ = |1 − e^{jωd}| for a shift of d = h/steps. */
        double psi(int i, int steps) {
            return 2 * Math.abs(Math.sin(frequencies[i] * period / steps / 2));
        }

        double truncationError(int aliases) {
            return c0() * Math.sqrt(sum(i -> outputs[i] * outputs[i], aliases))
                    + largest(i -> Math.abs(i - ALIASES) > aliases ? direct[i] : 0);
        }

        double error(int upsampling) {
            double reading = Math.sqrt(sum(
                    i -> Math.pow(Math.min(2, Math.abs(frequencies[i]) * period / upsampling / 2) * outputs[i], 2),
                    -1));
            double holding = holdLoss(upsampling) * Math.sqrt(sum(i -> outputs[i] * outputs[i], -1));
            // P₁₁ is both held and read.
            return c0() * (reading + holding)
                    + largest(i -> Math.min(1, Math.abs(frequencies[i]) * period / upsampling) * direct[i]);
        }
    }

    private AprioriEstimate(SampledLoop loop) {
        this.loop = loop;
        this.period = loop.plant().period();
        this.norm = loop.hinfNorm().lower();
        double[] grid = loop.frequencies();
        // The factor keeps the frequencies off any undamped pole of the plant.
        this.columns = DoubleStream.concat(
                        IntStream.range(0, FREQUENCIES)
                                .mapToDouble(i -> grid[i * (grid.length - 1) / (FREQUENCIES - 1)]),
                        DoubleStream.of(Math.max(grid[0], loop.hinfNorm().frequency())))
                .distinct()
                .mapToObj(frequency -> new Column(frequency * (1 - 1e-9)))
                .toList();
    }

    /** The loop must be stable. */
    public static AprioriEstimate of(SampledLoop loop) {
        return new AprioriEstimate(loop);
    }

    /** C₀ of Lemma 3.2: by how much aliased inputs can outdo the baseband one at the sampler. */
    public double c0() {
        return worst(Column::c0);
    }

    /** The least M for which the output aliases beyond −M…M carry less than the tolerance, as a share of the norm (Proposition 3.4); empty if 100 are too few. */
    public OptionalInt aliases(double tolerance) {
        Checks.positive("tolerance", tolerance);
        return IntStream.range(0, ALIASES)
                .filter(aliases -> worst(column -> column.truncationError(aliases)) <= tolerance * norm)
                .findFirst();
    }

    /** The paper's expression (7): the peak of ψ(ω_i)·‖T_i0‖ with ψ(ω) = |1 − e^{jωh/N}|. */
    public double samplingError(int upsampling) {
        return peakError(checked(upsampling));
    }

    /** The same with the samples shifted by half a step (Remark 3.8). */
    public double shiftedSamplingError(int upsampling) {
        return peakError(2 * checked(upsampling));
    }

    /** The largest share of gain that the fast hold loses on the way to the sampler. */
    public double holdLoss(int upsampling) {
        return worst(column -> column.holdLoss(checked(upsampling)));
    }

    /** The least N for which the shifted sampling error over all aliases, the hold loss and the error in P₁₁ together stay within the tolerance, as a share of the norm; empty past 16,384. */
    public OptionalInt upsampling(double tolerance) {
        Checks.positive("tolerance", tolerance);
        IntPredicate enough = upsampling -> worst(column -> column.error(upsampling)) <= tolerance * norm;
        if (!enough.test(MOST_UPSAMPLING)) {
            return OptionalInt.empty();
        }
        int tooFew = 0;
        int least = MOST_UPSAMPLING;
        while (least - tooFew > 1) {
            int middle = (tooFew + least) / 2;
            if (enough.test(middle)) {
                least = middle;
            } else {
                tooFew = middle;
            }
        }
        return OptionalInt.of(least);
    }

    /** The paper's assumptions that this loop breaks, each with what was done about it. */
    public List<String> brokenAssumptions() {
        ContinuousModel model = loop.plant().model();
        int z = model.outputs() - loop.plant().measurements();
        List<String> broken = new ArrayList<>();
        if (worst(column -> largest(i -> column.direct[i])) > 1e-13 * norm) {
            broken.add("(A) P11 is not zero: its aliases are added as a diagonal term.");
        }
        if (model.inputs() > 2 || model.outputs() > 2) {
            broken.add("(B) The blocks are not scalar: matrix norms stand in for moduli.");
        }
        if (!sensedGainFalls()) {
            broken.add("(C) |P21| does not fall monotonically: C0 is taken from the response itself.");
        }
        if (!model.d().rows(0, z).isZero()) {
            broken.add("P11 or P12 is not strictly proper: the aliases of z decay slowly.");
        }
        if (!loop.controller().isStable()) {
            broken.add(
                    "The controller is not stable, as Theorem 2.1 assumes: the estimate holds for this controller only.");
        }
        return List.copyOf(broken);
    }

    private boolean sensedGainFalls() {
        TreeMap<Double, Double> gains = new TreeMap<>();
        columns.forEach(column -> IntStream.range(0, column.sensed.length)
                .forEach(i -> gains.put(Math.abs(column.frequencies[i]), energy(column.sensed[i]))));
        List<Double> sorted = List.copyOf(gains.values());
        return IntStream.range(1, sorted.size())
                .allMatch(i -> sorted.get(i) <= sorted.get(i - 1) * (1 + 1e-9) + 1e-24 * sorted.get(0));
    }

    private double peakError(int steps) {
        return worst(column -> largest(i -> column.psi(i, steps) * column.outputs[i]));
    }

    private double worst(ToDoubleFunction<Column> figure) {
        return columns.stream().mapToDouble(figure).max().orElseThrow();
    }

    private static int checked(int upsampling) {
        return Checks.inRange("upsampling", upsampling, 1, MOST_UPSAMPLING);
    }

    private static double largest(IntToDoubleFunction term) {
        return IntStream.rangeClosed(0, 2 * ALIASES).mapToDouble(term).max().orElseThrow();
    }

    /** The sum over the aliases beyond the given one, with the rest continued as 1/k². */
    private static double sum(IntToDoubleFunction term, int beyond) {
        double tail = (term.applyAsDouble(0) + term.applyAsDouble(2 * ALIASES)) * ALIASES * ALIASES / (ALIASES + 0.5);
        return tail
                + IntStream.rangeClosed(0, 2 * ALIASES)
                        .filter(i -> Math.abs(i - ALIASES) > beyond)
                        .mapToDouble(term)
                        .sum();
    }

    private static double energy(ComplexMatrix matrix) {
        double sum = 0;
        for (int i = 0; i < matrix.rows(); i++) {
            for (int j = 0; j < matrix.columns(); j++) {
                sum += matrix.re(i, j) * matrix.re(i, j) + matrix.im(i, j) * matrix.im(i, j);
            }
        }
        return sum;
    }
}
