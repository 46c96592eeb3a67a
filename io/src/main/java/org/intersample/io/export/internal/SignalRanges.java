package org.intersample.io.export.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.intersample.core.BadInputException;

/**
 * What the user said about the sizes of the signals.
 *
 * @param input the largest magnitude of any input
 * @param outputScale the value of a full output word, which is at least the larger limit
 */
public record SignalRanges(OptionalDouble input, Optional<ActuatorRange> limits, double outputScale) {
    public static final SignalRanges UNKNOWN = new SignalRanges(OptionalDouble.empty(), Optional.empty());

    /** The output word spans the larger limit. */
    public SignalRanges(OptionalDouble input, Optional<ActuatorRange> limits) {
        this(input, limits, limits.map(ActuatorRange::size).orElse(Double.NaN));
    }

    /**
     * Refuses fixed point without both ranges, and explains those that are missing.
     *
     * @param inputExample how this caller's user gives the input range, and the limits likewise
     */
    public static void require(
            NumberType type, boolean hasInput, boolean hasLimits, String inputExample, String limitsExample) {
        List<String> missing = new ArrayList<>();
        if (!hasInput) {
            missing.add(
                    "the input range, which is the largest magnitude that the controller's input can have, in your own units,"
                            + " such as the full scale of the sensor; give it as in " + inputExample);
        }
        if (!hasLimits) {
            missing.add(
                    "the output limits, which are the lowest and highest value that the actuator takes; give them as in "
                            + limitsExample);
        }
        if (type.isFixed() && !missing.isEmpty()) {
            throw new BadInputException(type + " code works in counts, and to know what one count is worth it needs "
                    + String.join(". It also needs ", missing));
        }
    }

    /** Whether both are known, as fixed point needs. */
    public boolean areKnown() {
        return input.isPresent() && limits.isPresent();
    }

    /** The value of one input count. The word spans the input range exactly. */
    public double inputUnit(NumberType type) {
        return Math.scalb(input.orElseThrow(), -type.bits());
    }

    /** The value of one output count. */
    public double outputUnit(NumberType type) {
        return Math.scalb(outputScale, -type.bits());
    }

    /** The factor from a gain in the user's units to one in counts. */
    public double countsPerGain() {
        return input.orElseThrow() / outputScale;
    }

    /** The limits in counts, rounded inwards. */
    public ActuatorRange limitCounts(NumberType type) {
        ActuatorRange range = limits.orElseThrow();
        double word = Math.scalb(1.0, type.bits());
        return new ActuatorRange(
                Math.ceil(range.low() / outputScale * word),
                Math.min(Math.floor(range.high() / outputScale * word), word - 1));
    }
}
