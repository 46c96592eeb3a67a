package org.intersample.io.export.internal.fixed;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.Limiter;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.Shortfall;
import org.intersample.io.export.internal.SignalRanges;

/**
 * A controller in q15 or q31, judged without its loop.
 *
 * @param deployed what the program computes, in the user's units
 */
public record FixedPointDesign(
        FixedPointProgram program, Structure deployed, Quantization quantization, List<Shortfall> faults) {
    /** Noise deserves a warning above one count of q15, as a share of the word, and is grave above eight. */
    private static final double NOTABLE_NOISE = 0x1p-15;

    private static final double UNFIT_NOISE = 0x1p-12;
    /** A signal that spans fewer steps than this is coarse, and one with fewer than the next is no longer near linear. */
    private static final double FEW_STEPS = 100;

    private static final double UNFIT_STEPS = 16;

    /**
     * The first structure without a fault, or else the one with the fewest and mildest. The limiter is in counts.
     *
     * @throws NoSolutionException if none can be scaled
     */
    public static FixedPointDesign of(Rounding rounding, SignalRanges ranges, NumberType type, Limiter limiter) {
        ActuatorRange counts = limiter.range().orElseThrow();
        if (counts.high() - counts.low() < UNFIT_STEPS) {
            throw new NoSolutionException("the output limits are fewer than " + (int) UNFIT_STEPS + " counts apart");
        }
        List<FixedPointDesign> designs = new ArrayList<>();
        List<NoSolutionException> refusals = new ArrayList<>();
        return rounding.candidates()
                .flatMap(structure -> {
                    try {
                        designs.add(of(rounding, Rounding.shortEnough(structure), ranges, type, limiter));
                        return Stream.of(designs.get(designs.size() - 1));
                    } catch (NoSolutionException refusal) {
                        refusals.add(refusal);
                        return Stream.empty();
                    }
                })
                .filter(design -> design.faults.isEmpty())
                .findFirst()
                .or(() -> designs.stream()
                        .min(Comparator.comparing((FixedPointDesign design) ->
                                        Shortfall.firstGrave(design.faults).isPresent())
                                .thenComparingInt(design -> design.faults.size())))
                .orElseThrow(() -> refusals.get(0));
    }

    private static FixedPointDesign of(
            Rounding rounding, Structure structure, SignalRanges ranges, NumberType type, Limiter limiter) {
        FixedPointProgram program = Scaling.program(structure, ranges, type, limiter);
        Structure deployed = program.counted().times(1 / ranges.countsPerGain());
        Quantization quantization = Quantization.of(program);
        List<Shortfall> faults = new ArrayList<>(rounding.faults(deployed));
        double noise = Math.scalb(quantization.noise(), -type.bits());
        if (!(noise <= NOTABLE_NOISE)) {
            faults.add(new Shortfall(
                    "rounding adds noise of " + Shortfall.figure(quantization.noise()) + " counts to the output",
                    !(noise <= UNFIT_NOISE)));
        }
        if (quantization.stalls()) {
            faults.add(Shortfall.grave("an integrator does not respond to an input of one count"));
        }
        double deadBand = Math.scalb(quantization.deadBand(), -type.bits());
        if (deadBand > 1 / FEW_STEPS && deadBand < 1) {
            faults.add(Shortfall.mild("a steady input of " + Shortfall.percent(deadBand)
                    + " of its range can leave the output unchanged"));
        }
        ActuatorRange limits = limiter.range().orElseThrow();
        double steps = (limits.high() - limits.low()) / quantization.jump();
        if (steps < FEW_STEPS) {
            faults.add(new Shortfall(
                    "one count of the input moves the output by " + Shortfall.percent(1 / steps) + " of its range",
                    steps < UNFIT_STEPS));
        }
        if (program.largestChanges(0)
                .filter(changes -> changes[0] == 0 || changes[1] == 0)
                .isPresent()) {
            faults.add(Shortfall.grave("the rate limit allows no change in one sample"));
        }
        if (quantization.swing() > 0 && quantization.swing() < FEW_STEPS) {
            faults.add(new Shortfall(
                    "no input moves the output by more than " + (int) Math.ceil(quantization.swing()) + " counts",
                    quantization.swing() < UNFIT_STEPS));
        }
        return new FixedPointDesign(program, deployed, quantization, List.copyOf(faults));
    }

    /** The noise and the dead band, in sentences. */
    public String note() {
        NumberType type = program.type();
        double deadBand = quantization.deadBand();
        return "Rounding noise at the output: about "
                + Shortfall.figure(quantization.noise())
                + " counts RMS. A pulse of one input count moves the output by up to "
                + Shortfall.figure(quantization.jump()) + " counts at once. Dead band: "
                + (deadBand == 0
                        ? "none, as a steady input of one count moves the output."
                        : deadBand >= Math.scalb(1.0, type.bits())
                                ? "the whole range of a steady input, for which the gain is zero or nearly so."
                                : "a steady input of up to " + (long) deadBand + (deadBand == 1 ? " count" : " counts")
                                        + " can leave the output unchanged.");
    }
}
