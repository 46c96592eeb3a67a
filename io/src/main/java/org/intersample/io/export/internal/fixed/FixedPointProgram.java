package org.intersample.io.export.internal.fixed;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.AntiWindup;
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
        List<Output> outputs) {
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

    /** Whether a bumpless start leaves an offset that fades. */
    public boolean fades() {
        return outputs.stream().anyMatch(output -> !output.fade.isEmpty());
    }

    /** The integer taps, by delay. */
    public List<Matrix> taps() {
        return counted.taps().stream()
                .map(tap -> tap.times(Math.scalb(1.0, tapFraction)))
                .toList();
    }

    /** Per sample, while no limit is reached. */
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
