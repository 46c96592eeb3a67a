package org.intersample.io.export.internal.routine;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.Limiter;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.lifting.task.Task;

/**
 * One step function before rounding. It forms sums of its arguments, and runs a controller on those.
 *
 * @param task empty for a lone controller, whose arguments have no names
 * @param sums a row of 0 and ±1 for each input of the controller, with a column for each argument
 * @param scales for fixed point, the value of a full word of each argument; those in one sum are equal
 * @param rounding of the controller, with its inputs scaled so that all have the first one's range
 * @param rate the fastest fall and rise of the output, per second
 * @param outer the arguments that come from outer tasks, which are to be told how far this one can follow
 */
public record RoutinePlan(
        Optional<Task> task,
        Matrix sums,
        List<Double> scales,
        Rounding rounding,
        SignalRanges ranges,
        Optional<ActuatorRange> rate,
        List<Integer> outer) {
    public static RoutinePlan lone(Rounding rounding, SignalRanges ranges, Optional<ActuatorRange> rate) {
        int inputs = rounding.controller().inputs();
        return new RoutinePlan(
                Optional.empty(),
                Matrix.identity(inputs),
                Collections.nCopies(inputs, ranges.input().orElse(1)),
                rounding,
                ranges,
                rate,
                List.of());
    }

    public String name() {
        return task.map(Task::name).orElse("");
    }

    public int arguments() {
        return sums.columns();
    }

    public double period() {
        return rounding.controller().period();
    }

    /** A structure of the controller, as a model from the arguments to the outputs in the user's units. */
    DiscreteModel model(Structure structure) {
        DiscreteModel ofSums = rounding.model(structure);
        if (task.isEmpty()) {
            return ofSums;
        }
        Matrix scaled = Matrix.of(
                sums.rows(),
                sums.columns(),
                (i, j) -> sums.get(i, j) * (ranges.input().orElse(1) / scales.get(j)));
        return Realizations.discrete(Realization.gain(scaled).then(Realizations.of(ofSums)), period());
    }

    /** Rounded inwards, and in counts for fixed point. */
    Limiter limiter(NumberType type, boolean heldByInner) {
        Optional<ActuatorRange> perSample = rate.map(range -> range.times(period()));
        return type.isFixed()
                ? new Limiter(
                        Optional.of(ranges.limitCounts(type)),
                        perSample.map(range -> range.times(1 / ranges.outputUnit(type))),
                        heldByInner)
                : new Limiter(
                        ranges.limits().map(range -> range.rounded(type)),
                        perSample.map(range -> range.rounded(type)),
                        heldByInner);
    }
}
