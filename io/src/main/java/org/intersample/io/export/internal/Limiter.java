package org.intersample.io.export.internal;

import java.util.Optional;

/**
 * What cuts the outputs of one step function: in the user's units, or in counts for fixed-point code. The rate limit acts first, so
 * that no output ever leaves the range.
 *
 * @param perSample the largest fall, as a negative number, and the largest rise from one sample to the next
 * @param heldByInner whether a task that follows this output can be at a limit, which cuts what the states see but not the output
 */
public record Limiter(Optional<ActuatorRange> range, Optional<ActuatorRange> perSample, boolean heldByInner) {
    public static final Limiter NONE = new Limiter(Optional.empty(), Optional.empty(), false);

    public boolean cuts() {
        return range.isPresent() || perSample.isPresent() || heldByInner;
    }
}
