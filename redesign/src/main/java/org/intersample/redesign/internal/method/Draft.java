package org.intersample.redesign.internal.method;

import java.util.List;
import java.util.stream.Stream;
import org.intersample.core.Bounds;
import org.intersample.core.lti.DiscreteModel;
import org.jspecify.annotations.Nullable;

/**
 * A controller before it is certified, with what its method has to report.
 *
 * @param upsampling 0 if no approximant was used
 */
public record Draft(
        DiscreteModel controller,
        List<String> notes,
        @Nullable Bounds objective,
        int upsampling,
        List<Double> hankelValues) {
    public static Draft of(DiscreteModel controller, List<String> notes) {
        return new Draft(controller, List.copyOf(notes), null, 0, List.of());
    }

    public Draft noting(String note) {
        return new Draft(
                controller,
                Stream.concat(notes.stream(), Stream.of(note)).toList(),
                objective,
                upsampling,
                hankelValues);
    }
}
