package org.intersample.redesign;

import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.internal.Realizations;
import org.jspecify.annotations.Nullable;

/**
 * What a design takes over from the analog controller.
 *
 * @param adjustable the hold model of the integrators and unstable poles whose residues may change
 * @param fixed the hold model of the integrators, when they are kept as they are
 * @param dcGain the gain to keep at z = 1, when there are no integrators
 */
record KeptParts(
        Realization adjustable, Realization fixed, @Nullable Matrix dcGain) {
    static KeptParts of(SampledProblem problem, boolean keepDcGain) {
        Realization kept = problem.controllerParts.get().selected();
        Realization none = Realization.gain(kept.d());
        if (!keepDcGain) {
            return new KeptParts(problem.hold(kept), none, null);
        }
        Realization.Parts parts = kept.split(pole -> pole.abs() < 1e-5 * problem.wiring.bandwidth());
        return new KeptParts(
                problem.hold(parts.rest()),
                problem.hold(parts.selected()),
                parts.selected().order() > 0
                        ? null
                        : Realizations.of(problem.wiring.controller()).at(0));
    }

    /** The local searches hold one Hessian entry for each pair of K's entries at each frequency. */
    static void requireFewEntries(SampledProblem problem) {
        int entries = problem.wiring.controls() * problem.wiring.measurements();
        if (entries > 64) {
            throw new BadInputException(
                    "controller",
                    "the controller has " + entries
                            + " entries, past the limit of 64 for this method; use iir or truncation");
        }
    }
}
