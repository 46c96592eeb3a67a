package org.intersample.core.fit;

import java.util.OptionalDouble;
import java.util.OptionalInt;

/** What the user fixed about the model. The delay is in seconds. */
record Constraints(OptionalInt order, OptionalInt integrators, OptionalDouble delay, boolean unstable) {
    static final Constraints NONE =
            new Constraints(OptionalInt.empty(), OptionalInt.empty(), OptionalDouble.empty(), false);

    Constraints withUnstable(boolean allowed) {
        return new Constraints(order, integrators, delay, allowed);
    }

    /** A model without a dead time keeps that form. */
    SweepRefinement refinement(Samples samples, Factored model) {
        return new SweepRefinement(samples, model, delay.isEmpty() && model.delay() > 0, unstable);
    }

    boolean admit(Factored model) {
        return model.relativeDegree() >= 0
                && model.order() == order.orElse(model.order())
                && model.integrators() == integrators.orElse(model.integrators());
    }
}
