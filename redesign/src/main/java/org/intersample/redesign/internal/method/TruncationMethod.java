package org.intersample.redesign.internal.method;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Reduction;

/**
 * Sampled-data weighted balanced truncation (Madievski and Anderson, IEEE TAC 40(11), 1995). The weights are G₂ and G₃
 * of the fast-sampled first-order plant. Both the hold model and Tustin's are truncated, and the better result is kept.
 */
public final class TruncationMethod {
    private final DesignTask task;
    private final SampledProblem problem;
    private final boolean keepDcGain;
    private final int upsampling;
    private final Map<String, Reduction<DiscreteModel>> sources = new LinkedHashMap<>();

    public TruncationMethod(DesignTask task) {
        this.task = task;
        this.problem = task.problem();
        this.keepDcGain = task.settings().keepDcGain;
        this.upsampling = task.upsampling();
        Realization model =
                problem.firstOrder().fastSampled(upsampling).lifting().model();
        int w = model.inputs() - problem.controller().outputs();
        int z = model.outputs() - problem.controller().inputs();
        DiscreteModel left =
                problem.loop().discrete(model.channels(0, z, w, model.inputs()).pruned());
        DiscreteModel right =
                problem.loop().discrete(model.channels(z, model.outputs(), 0, w).pruned());
        sources.put("the hold model", Reduction.weighted(problem.zoh(), left, right));
        // Tustin's rule moves a resonator along the circle.
        if (!keepDcGain || problem.parts().resonators().order() == 0) {
            sources.put("Tustin's controller", Reduction.weighted(problem.tustin(), left, right));
        }
    }

    /** One truncation of each source. */
    List<Draft> candidates(int order) {
        return sources.entrySet().stream()
                .map(source -> new Draft(
                        keepDcGain
                                ? source.getValue().residualize(order)
                                : source.getValue().truncate(order),
                        List.of("Reduced from " + source.getKey() + (keepDcGain ? " by singular perturbation." : ".")),
                        Optional::empty,
                        upsampling,
                        source.getValue().hankelValues()))
                .toList();
    }

    /** At the given order, or else with half of the analog controller's stable states. */
    public Draft design() {
        int order = task.settings().order != null
                ? task.order()
                : task.order() - problem.parts().stable().order() / 2;
        List<Draft> candidates = candidates(order);
        List<Double> errors = candidates.stream()
                .map(candidate -> problem.exact().estimate(candidate.controller()))
                .toList();
        return candidates.get(errors.indexOf(Collections.min(errors)));
    }
}
