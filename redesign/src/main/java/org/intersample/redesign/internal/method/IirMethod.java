package org.intersample.redesign.internal.method;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.fastsample.Approximant;
import org.intersample.fastsample.Reading;
import org.intersample.lifting.OptimalController;
import org.intersample.redesign.internal.structure.KeptParts;

/** The controller of least exact error, of whatever order it takes. */
public record IirMethod(DesignTask task) {
    public Draft design() {
        return task.settings().keepDcGain ? withDcGain() : task.settings().upsampling == null ? exact() : fastSampled();
    }

    private Draft exact() {
        Optimum optimum = task.optimum();
        DiscreteModel tustin = task.problem().tustin();
        return task.problem().exact().estimate(tustin) < optimum.error()
                ? Draft.of(
                        tustin,
                        List.of(
                                "Synthesis found nothing better than Tustin's controller within its precision, so this is Tustin's."))
                : Draft.of(optimum.controller(), optimum.notes());
    }

    private Draft fastSampled() {
        OptimalController found = Approximant.of(task.problem().exact().plant(), task.upsampling(), Reading.SAMPLED)
                .synthesize(task.settings().progress);
        return new Draft(
                Optimum.reduced(task.problem(), found.controller(), found.notes(), OptionalDouble.empty())
                        .controller(),
                found.notes(),
                Optional::empty,
                task.upsampling(),
                List.of());
    }

    /** A constraint at one frequency does not raise the infimum, which an ever slower pole approaches. So this is a search among controllers without one. */
    private Draft withDcGain() {
        SampledProblem problem = task.problem();
        int full = task.optimum().controller().order()
                + KeptParts.forFreePoles(problem.parts(), true, problem.period())
                        .order();
        return IntStream.of(full, problem.controller().order())
                .distinct()
                .mapToObj(order -> new LowOrderMethod(task, order).design())
                .min(Comparator.comparingDouble(draft -> problem.exact().estimate(draft.controller())))
                .orElseThrow()
                .noting(
                        "With the DC gain kept, this is the best controller that a local search from the optimal one found.");
    }
}
