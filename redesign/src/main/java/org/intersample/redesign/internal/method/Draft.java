package org.intersample.redesign.internal.method;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.Bounds;
import org.intersample.core.lti.DiscreteModel;

/**
 * A controller before it is certified, with what its method has to report.
 *
 * @param objective bounds on the method's own objective, computed on first use
 * @param upsampling 0 if no approximant was used
 * @param parameters the named gains that it was made from, if any
 */
public record Draft(
        DiscreteModel controller,
        List<String> notes,
        Supplier<Optional<Bounds>> objective,
        int upsampling,
        List<Double> hankelValues,
        Map<String, Double> parameters) {
    public Draft(
            DiscreteModel controller,
            List<String> notes,
            Supplier<Optional<Bounds>> objective,
            int upsampling,
            List<Double> hankelValues) {
        this(controller, notes, objective, upsampling, hankelValues, Map.of());
    }

    Draft withParameters(Map<String, Double> values) {
        return new Draft(controller, notes, objective, upsampling, hankelValues, values);
    }

    public static Draft of(DiscreteModel controller, List<String> notes) {
        return new Draft(controller, List.copyOf(notes), Optional::empty, 0, List.of());
    }

    public Draft noting(String note) {
        return new Draft(
                controller,
                Stream.concat(notes.stream(), Stream.of(note)).toList(),
                objective,
                upsampling,
                hankelValues,
                parameters);
    }
}
