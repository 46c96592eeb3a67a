package org.intersample.redesign.internal.method;

import java.util.List;
import java.util.Optional;
import org.intersample.core.lti.DiscreteModel;
import org.jspecify.annotations.Nullable;

/** The best controller that a search from several starts has found so far. */
final class Incumbent {
    static final String STOPPED_SHORT =
            "The optimizer reached its iteration limit, or the limit of precision, before its tolerance; the figures are still those of this controller.";
    /** A further start cannot gain more than this share. */
    private static final double NEAR_OPTIMUM = 5e-4;

    private double optimum;
    private double error = Double.POSITIVE_INFINITY;
    private @Nullable Draft best;

    Incumbent(double floor) {
        this.optimum = floor;
    }

    void knowOptimum(double value) {
        optimum = Math.max(optimum, value);
    }

    /** An infinite error marks an unstable loop. */
    void offer(DiscreteModel controller, double itsError, List<String> notes) {
        if (itsError < error) {
            error = itsError;
            best = Draft.of(controller, notes);
        }
    }

    boolean isOptimal() {
        return error <= optimum * (1 + NEAR_OPTIMUM);
    }

    boolean isEmpty() {
        return best == null;
    }

    Optional<Draft> draft() {
        return Optional.ofNullable(best);
    }
}
