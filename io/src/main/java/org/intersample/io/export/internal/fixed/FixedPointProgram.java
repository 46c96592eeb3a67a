package org.intersample.io.export.internal.fixed;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.AntiWindup;
import org.intersample.io.export.internal.CodeModel;
import org.intersample.io.export.internal.CodeProgram;
import org.intersample.io.export.internal.NumberType;

/**
 * The integer sums of one controller. The C writer prints them and {@link FixedPointModel} runs them.
 *
 * @param counted the structure that they compute, from input counts to output counts, with the coefficients as rounded
 * @param antiWindup with its limits in counts
 * @param tapFraction the fraction bits of the integer taps
 * @param signals the sums of the links and then of the states
 */
public record FixedPointProgram(
        NumberType type,
        Structure counted,
        AntiWindup antiWindup,
        int tapFraction,
        List<Signal> signals,
        List<Output> outputs)
        implements CodeProgram {
    /**
     * A link or a state.
     *
     * @param bits it saturates at −2^bits and 2^bits − 1
     * @param start its value at a bumpless start; empty for a link
     */
    public record Signal(Operand operand, int bits, List<Term> terms, List<Term> start) {}

    /**
     * An output, whose sum has the given fraction bits.
     *
     * @param steering for each state, what the cut-off part of this output adds to it, if anything
     * @param fade the slope of the offset after a bumpless start; empty if the states hold the output
     */
    public record Output(int fraction, List<Term> terms, List<Optional<Term>> steering, List<Term> fade) {}

    @Override
    public Structure structure() {
        return counted;
    }

    @Override
    public CodeModel model() {
        return new FixedPointModel(this);
    }

    /** The most that an output may fall and rise in one sample, rounded towards zero, in the last bits of its sum. */
    public Optional<long[]> largestChanges(int output) {
        // No two outputs are further apart than twice the word.
        double span = Math.scalb(2.0, type.bits());
        int fraction = outputs.get(output).fraction;
        return antiWindup.limiter().perSample().map(changes -> new long[] {
            (long) Math.scalb(Math.max(changes.low(), -span), fraction),
            (long) Math.scalb(Math.min(changes.high(), span), fraction)
        });
    }

    /** The term for a multiple of what is cut off the first output, in whole counts. Empty if that is always zero, or could overflow. */
    public Optional<Term> ofCut(double factor) {
        int fraction = outputs.get(0).fraction;
        return Math.getExponent(factor) >= fraction - 1
                ? Optional.empty()
                : Term.of(type.round(factor), Scaling.cutOff(0, fraction), 0, Scaling.product(type));
    }

    @Override
    public boolean fades() {
        return outputs.stream().anyMatch(output -> !output.fade.isEmpty());
    }

    /** The integer taps, by delay. */
    public List<Matrix> taps() {
        return counted.taps().stream()
                .map(tap -> tap.times(Math.scalb(1.0, tapFraction)))
                .toList();
    }

    @Override
    public int multiplications() {
        return counted.taps().size() * counted.inputs() * counted.outputs()
                + (int) Stream.concat(
                                signals.stream().map(Signal::terms),
                                outputs.stream().map(Output::terms))
                        .flatMap(List::stream)
                        .filter(term -> term.product() != Term.Product.NONE)
                        .count();
    }
}
