package org.intersample.redesign;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.Discretization;
import org.intersample.fastsample.Approximant;
import org.intersample.fastsample.Reading;
import org.intersample.lifting.OptimalController;

/** Runs one method on a problem, with the defaults for what the settings leave open. */
record Designer(SampledProblem problem, Settings settings) {
    Draft draft(Method method) {
        return switch (method) {
            case TUSTIN -> Draft.of(problem.tustin(), List.of());
            case ZOH -> Draft.of(problem.zoh(), List.of());
            case MATCHED -> Draft.of(Discretization.matched(problem.wiring.controller(), problem.period), List.of());
            case FIR_FIRST_ORDER -> new FirDesigner(this).firstOrder();
            case FIR -> new FirDesigner(this).refined();
            case IIR -> noteIntegralAction(settings.keepDcGain ? optimalWithDcGain() : optimal());
            case TRUNCATION -> new TruncationDesigner(this).best(truncationOrder());
            case LOW_ORDER -> noteIntegralAction(new LowOrderDesigner(this, order()).design());
        };
    }

    int order() {
        return settings.order != null
                ? settings.order
                : problem.wiring.controller().order();
    }

    int upsampling() {
        return settings.upsampling != null ? settings.upsampling : problem.upsampling.get();
    }

    double gainLimit() {
        if (settings.gainLimit != null) {
            return settings.gainLimit;
        }
        return 4
                * Math.max(
                        Realizations.continuous(problem.controllerParts.get().rest())
                                .peakGain()
                                .lower(),
                        problem.wiring.controller().gain(problem.wiring.bandwidth()));
    }

    private int truncationOrder() {
        return settings.order != null
                ? settings.order
                : order() - problem.controllerParts.get().rest().order() / 2;
    }

    private Draft optimal() {
        if (settings.upsampling == null) {
            Optimum optimum = problem.optimum(settings.progress);
            boolean lost = problem.estimate(problem.tustin()) < optimum.error();
            return lost
                    ? Draft.of(
                            problem.tustin(),
                            List.of(
                                    "Synthesis found nothing better than Tustin's controller within its precision, so this is Tustin's."))
                    : Draft.of(optimum.controller(), optimum.notes());
        }
        OptimalController found =
                Approximant.of(problem.exact, upsampling(), Reading.SAMPLED).synthesize(settings.progress);
        return new Draft(
                Optimum.reduced(problem, found.controller(), found.notes()).controller(),
                found.notes(),
                null,
                upsampling(),
                List.of());
    }

    /** A constraint at one frequency does not raise the infimum, which an ever slower pole approaches. So this is a search among controllers without one. */
    private Draft optimalWithDcGain() {
        int full = problem.optimum(settings.progress).controller().order()
                + KeptParts.of(problem, true).fixed().order();
        return IntStream.of(full, problem.wiring.controller().order())
                .distinct()
                .mapToObj(order -> new LowOrderDesigner(this, order).design())
                .min(Comparator.comparingDouble(draft -> problem.estimate(draft.controller())))
                .orElseThrow()
                .noting(
                        "With the DC gain kept, this is the best controller that a local search from the optimal one found.");
    }

    private Draft noteIntegralAction(Draft draft) {
        int integrators = KeptParts.of(problem, true).fixed().order();
        long left = draft.controller().poles().stream()
                .filter(pole -> pole.minus(Complex.ONE).abs() < 1e-5 * problem.wiring.bandwidth() * problem.period)
                .count();
        return left < integrators
                ? draft.noting(
                        "The analog controller integrates but this one does not exactly, so a constant disturbance leaves an offset; set keep_dc_gain to keep the integrators.")
                : draft;
    }
}
