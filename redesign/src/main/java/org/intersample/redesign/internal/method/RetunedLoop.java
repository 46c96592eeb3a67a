package org.intersample.redesign.internal.method;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.intersample.core.NoSolutionException;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.zoh.Discretization;
import org.intersample.redesign.internal.structure.NamedGains;

/** The retuned designs of a plain loop, whose controller follows from named gains. */
public final class RetunedLoop {
    private RetunedLoop() {}

    /** The gains of a firmware, with the controller that they give. It is in s, or else in z. */
    public record Tuning(NamedGains gains, Function<Map<String, Double>, ? extends Model<?>> controller) {}

    public static Draft design(DesignTask task) {
        return task.problem()
                .shared(
                        List.of(RetunedLoop.class, task.settings()),
                        Draft.class,
                        () -> search(task, List.of(), Map.of()));
    }

    /** Never worse than {@link #design}. */
    public static Draft designWithLead(DesignTask task) {
        return search(task, List.of("lead"), design(task).parameters());
    }

    private static Draft search(DesignTask task, List<String> leads, Map<String, Double> start) {
        Tuning tuning = task.settings().tuning;
        if (tuning == null) {
            throw new NoSolutionException(RetunedMethod.NO_GAINS);
        }
        NamedGains gains = tuning.gains().withLeads(leads);
        SampledProblem problem = task.problem();
        boolean prewarps = tuning.controller().apply(gains.present()) instanceof ContinuousModel
                && task.settings().prewarp == 0
                && !Conversions.warpedFrequencies(task).isEmpty()
                && RetunedMethod.needsPrewarping(task.faults(
                        problem.assessAndKeep(Conversions.tustin(task).controller())));
        Function<Map<String, Double>, DiscreteModel> controller =
                values -> gains.led(digital(task, tuning.controller().apply(gains.gains(values)), prewarps), 0, values);
        RetunedMethod.Retuned found = new RetunedMethod(
                        gains,
                        values -> problem.assess(controller.apply(values)).plants(),
                        problem.assessAndKeep(controller.apply(gains.present())).plants(),
                        task.noiseBound(),
                        task.settings().sensitivityLimit,
                        false)
                .from(start.isEmpty() ? gains.present() : start);
        Draft draft = Draft.of(controller.apply(found.values()), found.notes()).withParameters(found.values());
        return prewarps ? draft.noting(RetunedMethod.prewarpingNote(Conversions.warpedFrequencies(task))) : draft;
    }

    private static DiscreteModel digital(DesignTask task, Model<?> model, boolean prewarps) {
        if (model instanceof DiscreteModel given) {
            return given;
        }
        ContinuousModel analog = (ContinuousModel) model;
        ContinuousModel proper = analog.isProper()
                ? analog
                : analog.withDerivativeFilter(task.problem().loop().analog().derivativeFilter());
        double period = task.problem().period();
        return prewarps
                ? Discretization.tustinPrewarped(proper, period)
                : Discretization.tustin(proper, period, task.settings().prewarp);
    }
}
