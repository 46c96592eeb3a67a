package org.intersample.io.export.internal.fixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.structure.internal.Network;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.AntiWindup;
import org.intersample.io.export.internal.BumplessStart;
import org.intersample.io.export.internal.ImpulseSums;
import org.intersample.io.export.internal.Limiter;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.SignalRanges;

/**
 * Scales a structure to integers, in two steps.
 *
 * <p>First each link and state gets a range that no input can make it leave. With anti-windup the states always obey the stable system
 *
 * <pre>
 *   x[k+1] = (A − LC)·x[k] + (B − LD)·e[k] + L·u[k],
 * </pre>
 *
 * whose inputs, e and the clamped output u, both fit in their words. So the range is the sum of the magnitudes of that system's impulse
 * response (ℓ₁ scaling: Jackson, Bell Syst. Tech. J. 49(2), 1970), plus what a bumpless start can add. The code saturates at that range all the same.
 *
 * <p>Then each 64-bit sum gets as many fraction bits as it can hold with every operand at the worst end of its range. That nothing
 * wraps rests on this step and on the saturation alone. All scales are powers of two, so they change no pole.
 */
final class Scaling {
    /** The magnitudes of a sum's terms add up to less than 2^this, which leaves a bit for the rounding of each. */
    private static final int SUM_BITS = 62;

    private static final int TOP_BITS = 31;
    /** Room in each range for the rounding of the signals, and of the range itself. */
    private static final double MARGIN = 1.125;

    private final NumberType type;
    private final Structure counted;
    private final Network network;
    private final AntiWindup antiWindup;
    private final BumplessStart start;
    private final int tapFraction;
    /** The largest magnitude of an input or output, in counts. */
    private final double word;
    /** The range of each column of the network, in input counts. */
    private final double[] ranges;
    /** The range of the part of each output that is cut off, in output counts. */
    private final double[] cutOffs;

    private Scaling(Structure exact, SignalRanges given, NumberType type, Limiter limiter) {
        this.type = type;
        this.word = Math.scalb(1.0, type.bits());
        Structure scaled = exact.times(given.countsPerGain());
        if (!scaled.isFinite() || given.countsPerGain() < Double.MIN_NORMAL) {
            throw new NoSolutionException("the input range and the limits are too far apart in size");
        }
        this.tapFraction = tapFraction(scaled);
        this.network = scaled.rounded(type::round).network();
        this.counted = new Structure(
                scaled.rounded(tap -> Math.scalb(Math.rint(Math.scalb(tap, tapFraction)), -tapFraction))
                        .taps(),
                network);
        this.antiWindup = AntiWindup.of(counted, type, limiter);
        this.start = BumplessStart.of(counted, NumberType.Q31);
        this.ranges = ranges();
        this.cutOffs = IntStream.range(0, counted.outputs())
                .mapToDouble(
                        i -> MARGIN * (rowRange(network.signals() + i) + (tapSum(counted, i, 0) + fade(i) + 1) * word))
                .toArray();
    }

    /**
     * The program for a structure with exact coefficients in the user's units, and a limiter in counts.
     *
     * @throws NoSolutionException if no anti-windup exists, or a signal does not fit in 64 bits
     */
    static FixedPointProgram program(Structure exact, SignalRanges ranges, NumberType type, Limiter limiter) {
        return new Scaling(exact, ranges, type, limiter).program(exact.network());
    }

    private FixedPointProgram program(Network unscaled) {
        List<Operand> columns = new ArrayList<>();
        for (int row = 0; row < network.signals(); row++) {
            int fraction = fractionFor(signalSumRange(row));
            int bits = Math.getExponent(ranges[row]) + fraction;
            if (bits < TOP_BITS) {
                throw new NoSolutionException("the terms of a state cancel by more digits than a 64-bit sum holds");
            }
            boolean link = row < network.links();
            columns.add(new Operand(
                    link ? Operand.Kind.LINK : Operand.Kind.STATE,
                    link ? row : row - network.links(),
                    fraction,
                    bits - TOP_BITS));
        }
        columns.addAll(words(Operand.Kind.INPUT, counted.inputs()));
        List<FixedPointProgram.Signal> signals = IntStream.range(0, network.signals())
                .mapToObj(row -> {
                    Operand own = columns.get(row);
                    return new FixedPointProgram.Signal(
                            own,
                            own.topShift() + TOP_BITS,
                            terms(row, own.fraction(), columns, unscaled),
                            row < network.links()
                                    ? List.of()
                                    : startTerms(start.states(), own.index(), own.fraction()));
                })
                .toList();
        List<FixedPointProgram.Output> outputs = IntStream.range(0, counted.outputs())
                .mapToObj(i -> output(i, columns, unscaled))
                .toList();
        return new FixedPointProgram(type, counted, antiWindup, tapFraction, signals, outputs);
    }

    private FixedPointProgram.Output output(int i, List<Operand> columns, Network unscaled) {
        int fraction = fractionFor(cutOffs[i]);
        if (fraction < 1) {
            throw new NoSolutionException(
                    "a full-scale input drives the output further past its limits than a 64-bit sum holds");
        }
        List<Term> terms = new ArrayList<>();
        Term.of(1, new Operand(Operand.Kind.FIR_SUM, i, tapFraction, 0), fraction, Term.Product.NONE)
                .filter(term -> tapSum(counted, i, 0) > 0)
                .ifPresent(terms::add);
        terms.addAll(terms(network.signals() + i, fraction, columns, unscaled));
        Operand cutOff = cutOff(i, fraction);
        return new FixedPointProgram.Output(
                fraction,
                terms,
                columns.subList(network.links(), network.signals()).stream()
                        .map(state -> Term.of(
                                antiWindup.gain().get(state.index(), i), cutOff, state.fraction(), product(type)))
                        .toList(),
                start.fade().map(fade -> startTerms(fade, i, fraction)).orElse(List.of()));
    }

    /** A coefficient of ±1 needs only a shift, unless the ratio of the units has changed it. */
    private List<Term> terms(int row, int fraction, List<Operand> columns, Network unscaled) {
        List<Term> terms = new ArrayList<>();
        for (int column = 0; column < columns.size(); column++) {
            double coefficient = network.coefficient(row, column);
            boolean shifts = Math.abs(unscaled.coefficient(row, column)) == 1
                    && Math.abs(coefficient) == Math.scalb(1.0, Math.getExponent(coefficient));
            Term.of(coefficient, columns.get(column), fraction, shifts ? Term.Product.NONE : product(type))
                    .ifPresent(terms::add);
        }
        return terms;
    }

    private List<Term> startTerms(Matrix map, int row, int fraction) {
        List<Operand> operands = Stream.concat(
                        words(Operand.Kind.INPUT, counted.inputs()).stream(),
                        words(Operand.Kind.GIVEN_OUTPUT, counted.outputs()).stream())
                .toList();
        return IntStream.range(0, operands.size())
                .mapToObj(j -> Term.of(map.get(row, j), operands.get(j), fraction, Term.Product.TOP))
                .flatMap(Optional::stream)
                .toList();
    }

    private List<Operand> words(Operand.Kind kind, int count) {
        return IntStream.range(0, count)
                .mapToObj(j -> new Operand(kind, j, 0, type.bits() - TOP_BITS))
                .toList();
    }

    static Operand cutOff(int output, int fraction) {
        return new Operand(Operand.Kind.CUT_OFF, output, fraction, SUM_BITS - TOP_BITS);
    }

    /** The top 32 bits of a state leave 16 to spare in q15, and none in q31. */
    static Term.Product product(NumberType type) {
        return type == NumberType.Q15 ? Term.Product.TOP : Term.Product.WHOLE;
    }

    /** Each tap fits in 32 bits, and each output's sum of them in 64. */
    private int tapFraction(Structure scaled) {
        double largestSum = IntStream.range(0, scaled.outputs())
                .mapToDouble(i -> tapSum(scaled, i, 0))
                .max()
                .orElseThrow();
        double largest = scaled.taps().stream()
                .flatMap(tap -> Arrays.stream(tap.toArray()))
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .max()
                .orElseThrow();
        return largest == 0
                ? 0
                : Math.min(TOP_BITS - 1 - Math.getExponent(MARGIN * largest), fractionFor(MARGIN * largestSum * word));
    }

    private double[] ranges() {
        int links = network.links();
        int n = network.order();
        int inputs = counted.inputs();
        Realization all = network.withLinksAsOutputs();
        Matrix gain = antiWindup.gain();
        // The later taps and the fading offset reach the states through L, as the clamped output does.
        Matrix throughGain =
                Matrix.of(n, counted.outputs(), (i, j) -> gain.get(i, j) * (1 + tapSum(counted, j, 1) + fade(j)));
        Matrix observed = Matrix.stack(all.c().rows(0, links), Matrix.identity(n));
        Matrix held = all.a().minus(gain.times(all.c().rows(links, all.outputs())));
        List<Double> peaks = ImpulseSums.of(new Realization(
                        held,
                        Matrix.beside(all.b().minus(gain.times(counted.taps().get(0))), throughGain),
                        observed,
                        Matrix.blocks(
                                all.d().rows(0, links),
                                Matrix.zeros(links, counted.outputs()),
                                Matrix.zeros(n, inputs),
                                Matrix.zeros(n, counted.outputs()))))
                .peaks();
        double[] started = largestFreeResponse(held, start.states(), observed);
        double[] ranges = new double[network.signals() + inputs];
        Arrays.fill(ranges, word);
        for (int row = 0; row < network.signals(); row++) {
            double range = MARGIN * (peaks.get(row) + started[row]) * word;
            if (!Double.isFinite(range)) {
                throw new NoSolutionException("a state has no bound, as a pole is too near the unit circle");
            }
            ranges[row] = range == 0 ? 1 : Math.scalb(2.0, Math.getExponent(range));
        }
        return ranges;
    }

    /**
     * At least the largest of each signal as the states decay from a bumpless start, whose arguments are within ±1. A sequence h that
     * dies out has h² ≤ 2‖h‖·‖Δh‖ at every sample, where Δh is its change from one sample to the next.
     */
    private static double[] largestFreeResponse(Matrix a, Matrix starts, Matrix observed) {
        Realization free = new Realization(a, starts, observed, Matrix.zeros(observed.rows(), starts.columns()));
        List<Double> sizes = ImpulseSums.of(free).energies();
        List<Double> changes = ImpulseSums.of(
                        new Realization(a, free.shifted(-1).a().times(starts), observed, free.d()))
                .energies();
        return IntStream.range(0, observed.rows())
                .mapToDouble(i -> Math.sqrt(2 * starts.columns() * Math.sqrt(sizes.get(i)) * Math.sqrt(changes.get(i))))
                .toArray();
    }

    /** With the signal's own range, which covers its old value and its start, and with the anti-windup of a state. */
    private double signalSumRange(int row) {
        double range = rowRange(row) + ranges[row];
        for (int i = 0; i < counted.outputs() && row >= network.links(); i++) {
            range += Math.abs(antiWindup.gain().get(row - network.links(), i)) * cutOffs[i];
        }
        return range;
    }

    private double rowRange(int row) {
        return IntStream.range(0, ranges.length)
                .mapToDouble(column -> Math.abs(network.coefficient(row, column)) * ranges[column])
                .sum();
    }

    /** The largest offset after a bumpless start, in full words. */
    private double fade(int output) {
        return start.fade()
                .map(slope -> BumplessStart.FADE_SAMPLES * magnitudes(slope, output))
                .orElse(0.0);
    }

    /** The sum of the magnitudes of an output's taps, from one delay on. */
    static double tapSum(Structure structure, int output, int firstDelay) {
        return structure.taps().stream()
                .skip(firstDelay)
                .mapToDouble(tap -> magnitudes(tap, output))
                .sum();
    }

    static double magnitudes(Matrix matrix, int row) {
        return IntStream.range(0, matrix.columns())
                .mapToDouble(j -> Math.abs(matrix.get(row, j)))
                .sum();
    }

    private static int fractionFor(double range) {
        return SUM_BITS - 1 - Math.getExponent(range);
    }
}
