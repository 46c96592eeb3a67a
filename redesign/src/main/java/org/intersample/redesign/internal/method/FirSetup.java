package org.intersample.redesign.internal.method;

import java.util.ArrayList;
import java.util.List;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.internal.Realization;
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

    Solution solveConvex(DesignProblem affine, double tolerance) {
        return BarrierSolver.minimize(affine, cutTustin(), new BarrierSolver.Stop(tolerance, 0, MAX_STEPS))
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
}
