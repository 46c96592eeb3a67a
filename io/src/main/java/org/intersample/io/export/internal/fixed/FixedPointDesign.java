package org.intersample.io.export.internal.fixed;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.Fault;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.SignalRanges;

/**
 * A controller in q15 or q31, judged without its loop.
 *
 * @param deployed what the program computes, in the user's units
 */
public record FixedPointDesign(
        FixedPointProgram program, Structure deployed, Quantization quantization, List<Fault> faults) {
    /** Noise deserves a warning above one count of q15, as a share of the word, and is grave above eight. */
    private static final double NOTABLE_NOISE = 0x1p-15;

    private static final double UNFIT_NOISE = 0x1p-12;
    /** A signal that spans fewer steps than this is coarse, and one with fewer than the next is no longer near linear. */
    private static final double FEW_STEPS = 100;

    private static final double UNFIT_STEPS = 16;

    /**
     * The first structure without a fault, or else the one with the fewest and mildest.
     *
     * @throws NoSolutionException if none can be scaled
     */
    public static FixedPointDesign of(Rounding rounding, SignalRanges ranges, NumberType type) {
        ActuatorRange counts = ranges.limitCounts(type);
        if (counts.high() - counts.low() < UNFIT_STEPS) {
            throw new NoSolutionException("the output limits are fewer than " + (int) UNFIT_STEPS + " counts apart");
        }
        List<FixedPointDesign> designs = new ArrayList<>();
        List<NoSolutionException> refusals = new ArrayList<>();
        return rounding.candidates()
                .flatMap(structure -> {
                    try {
                        designs.add(of(rounding, Rounding.shortEnough(structure), ranges, type));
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
                                        Fault.firstGrave(design.faults).isPresent())
                                .thenComparingInt(design -> design.faults.size())))
                .orElseThrow(() -> refusals.get(0));
    }

    private static FixedPointDesign of(Rounding rounding, Structure structure, SignalRanges ranges, NumberType type) {
        FixedPointProgram program = Scaling.program(structure, ranges, type);
        Structure deployed = program.counted().times(1 / ranges.countsPerGain());
        Quantization quantization = Quantization.of(program);
        List<Fault> faults = new ArrayList<>(rounding.faults(deployed));
        double noise = Math.scalb(quantization.noise(), -type.bits());
        if (!(noise <= NOTABLE_NOISE)) {
            faults.add(new Fault(
                    "rounding adds noise of " + Fault.figure(quantization.noise()) + " counts to the output",
                    !(noise <= UNFIT_NOISE)));
        }
        if (quantization.stalls()) {
            faults.add(Fault.grave("an integrator does not respond to an input of one count"));
        }
        double deadBand = Math.scalb(quantization.deadBand(), -type.bits());
        if (deadBand > 1 / FEW_STEPS && deadBand < 1) {
            faults.add(Fault.mild(
                    "a steady input of " + Fault.percent(deadBand) + " of its range can leave the output unchanged"));
        }
        ActuatorRange limits = program.antiWindup().limits();
        double steps = (limits.high() - limits.low()) / quantization.jump();
        if (steps < FEW_STEPS) {
            faults.add(new Fault(
                    "one count of the input moves the output by " + Fault.percent(1 / steps) + " of its range",
                    steps < UNFIT_STEPS));
        }
        if (quantization.swing() > 0 && quantization.swing() < FEW_STEPS) {
            faults.add(new Fault(
                    "no input moves the output by more than " + (int) Math.ceil(quantization.swing()) + " counts",
                    quantization.swing() < UNFIT_STEPS));
        }
        return new FixedPointDesign(program, deployed, quantization, List.copyOf(faults));
    }

    /** The units, the noise and the dead band, in sentences. */
    public String note(SignalRanges ranges) {
        NumberType type = program.type();
        double deadBand = quantization.deadBand();
        return "One count is " + Text.number(ranges.inputUnit(type)) + " at the input and "
                + Text.number(ranges.outputUnit(type)) + " at the output. Rounding noise at the output: about "
                + Fault.figure(quantization.noise())
                + " counts RMS. A pulse of one input count moves the output by up to "
                + Fault.figure(quantization.jump()) + " counts at once. Dead band: "
                + (deadBand == 0
                        ? "none, as a steady input of one count moves the output."
                        : deadBand >= Math.scalb(1.0, type.bits())
                                ? "the whole range of a steady input, for which the gain is zero or nearly so."
                                : "a steady input of up to " + (long) deadBand + (deadBand == 1 ? " count" : " counts")
                                        + " can leave the output unchanged.");
    }
}
