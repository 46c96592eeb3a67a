package org.intersample.lifting;

import java.util.List;
import org.intersample.core.Norm;
import org.intersample.core.lti.DiscreteModel;

/**
 * The result of H∞ synthesis. The optimum lies between {@code floor} and {@code norm.upper()}.
 *
 * @param norm the exact norm of the true sampled-data loop with this controller
 * @param floor a lower bound for every controller; it ignores causality, so it may lie well below the optimum
 * @param notes what was regularized, and any doubt about the result
 */
public record OptimalController(DiscreteModel controller, Norm norm, double floor, List<String> notes) {
    public OptimalController {
        notes = List.copyOf(notes);
    }
}
