package org.intersample.redesign;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Reduction;

/**
 * Sampled-data weighted balanced truncation (Madievski and Anderson, IEEE TAC 40(11), 1995). The weights are G₂ and G₃
 * of the fast-sampled first-order plant. Both the hold model and Tustin's are truncated, and the better result is kept.
 */
final class TruncationDesigner {
    private final SampledProblem problem;
    private final boolean keepDcGain;
    private final int upsampling;
    private final Map<String, Reduction<DiscreteModel>> sources = new LinkedHashMap<>();

    TruncationDesigner(Designer designer) {
        this.problem = designer.problem();
        this.keepDcGain = designer.settings().keepDcGain;
        this.upsampling = designer.upsampling();
        Realization model = problem.firstOrder(upsampling).lifting().model();
        int w = model.inputs() - problem.wiring.controls();
        int z = model.outputs() - problem.wiring.measurements();
        DiscreteModel left =
                problem.discrete(model.channels(0, z, w, model.inputs()).pruned());
        DiscreteModel right =
                problem.discrete(model.channels(z, model.outputs(), 0, w).pruned());
        sources.put("the hold model", Reduction.weighted(problem.zoh(), left, right));
        sources.put("Tustin's controller", Reduction.weighted(problem.tustin(), left, right));
    }

    /** One truncation of each source. */
    List<Draft> candidates(int order) {
        return sources.entrySet().stream()
                .map(source -> new Draft(
                        keepDcGain
                                ? source.getValue().residualize(order)
                                : source.getValue().truncate(order),
                        List.of("Reduced from " + source.getKey() + (keepDcGain ? " by singular perturbation." : ".")),
                        null,
                        upsampling,
                        source.getValue().hankelValues()))
                .toList();
    }

    Draft best(int order) {
        List<Draft> candidates = candidates(order);
        List<Double> errors = candidates.stream()
                .map(candidate -> problem.estimate(candidate.controller()))
                .toList();
        return candidates.get(errors.indexOf(Collections.min(errors)));
    }
}
