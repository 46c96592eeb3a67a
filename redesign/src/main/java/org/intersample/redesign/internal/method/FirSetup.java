package org.intersample.redesign.internal.method;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.solver.BarrierSolver;
import org.intersample.redesign.internal.solver.DesignProblem;
import org.intersample.redesign.internal.solver.Solution;
import org.intersample.redesign.internal.structure.ControllerStructure;
import org.intersample.redesign.internal.structure.KeptParts;
import org.intersample.redesign.internal.structure.Structures;

/** What the FIR designs on the exact and on the first-order error share: taps beside the analog controller's integrators and unstable poles. */
final class FirSetup {
    static final double TOLERANCE = 1e-4;
    static final int MAX_STEPS = 600;
    /** The taps of the first shorter design that is tried, and the factor to the next. */
    private static final int FIRST_TRY = 128;

    private static final int TRY_RATIO = 4;

    final ControllerStructure structure;
    final double gainLimit;
    private final SampledProblem problem;

    FirSetup(DesignTask task) {
        this.problem = task.problem();
        this.gainLimit = task.gainLimit();
        this.structure = Structures.fir(
                task.settings().taps,
                KeptParts.forFir(problem.parts(), task.settings().keepDcGain, problem.period()),
                problem.period());
    }

    DesignProblem minimizing(Objective objective) {
        return DesignProblem.minimizing(structure, List.of(objective)).withGainLimit(gainLimit);
    }

    /** It gives up once the optimum is proven to lie above the useless level. */
    Solution solveConvex(DesignProblem affine, double tolerance, double useless) {
        return BarrierSolver.minimize(
                        affine, cutTustin(), new BarrierSolver.Stop(tolerance, 0, MAX_STEPS).givingUpAbove(useless))
                .orElseThrow(() -> new NoSolutionException(
                        "the first-order error overflows at some frequency; rescale the model"));
    }

    /** Tustin's controller with the impulse response of its stable part cut to the taps. */
    double[] cutTustin() {
        Realization stable = problem.parts().stable().bilinear(2 / problem.period());
        Realization kept = problem.parts().notStable();
        // The hold model of the kept poles lags Tustin's by half a period.
        return structure.member(Structures.impulseResponse(
                stable.withD(stable.d().plus(kept.c().times(kept.b()).times(problem.period() / 2))), structure.taps()));
    }

    static List<String> notes(DesignProblem posed, Solution solution) {
        List<String> notes = new ArrayList<>();
        int kept = posed.structure().states();
        if (kept > 0) {
            notes.add("The analog controller's integrators, resonators and unstable poles (" + kept
                    + " in all) are kept beside the taps.");
        }
        if (posed.gainLimitBinds(solution.x())) {
            notes.add("The gain limit of " + Text.number(posed.gainLimit())
                    + " binds; a higher gain_limit may lower the error.");
        }
        if (!solution.converged()) {
            notes.add(Incumbent.STOPPED_SHORT);
        }
        return notes;
    }

    /**
     * For a long filter, the first of the designs with a fraction of its taps that is already as good as any, padded with zeros. A try gives up
     * as soon as it is seen to be too short.
     */
    static Optional<Draft> padded(DesignTask task, Function<DesignTask, Optional<Draft>> ifOptimal) {
        int taps = task.settings().taps;
        for (int fewer = FIRST_TRY; TRY_RATIO * fewer <= taps; fewer *= TRY_RATIO) {
            int count = fewer;
            Optional<Draft> found = ifOptimal.apply(
                    new DesignTask(task.problem(), task.settings().with(copy -> copy.taps = count)));
            if (found.isPresent()) {
                Draft draft = found.get();
                List<Matrix> all = new ArrayList<>(draft.controller().taps());
                all.addAll(Collections.nCopies(taps - count, all.get(0).times(0)));
                DiscreteModel controller = task.problem()
                        .loop()
                        .discrete(Realization.fir(all)
                                .plus(Realizations.of(draft.controller().recursivePart())));
                return Optional.of(
                        new Draft(controller, draft.notes(), draft.objective(), draft.upsampling(), List.of())
                                .noting(count
                                        + " taps already reach the least error of any controller, so the others are zero; ask for "
                                        + count + " to save their multiplications."));
            }
        }
        return Optional.empty();
    }
}
