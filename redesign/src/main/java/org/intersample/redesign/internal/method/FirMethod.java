package org.intersample.redesign.internal.method;

import java.util.List;
import java.util.Optional;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.lifting.internal.ParrottBound;
import org.intersample.redesign.internal.objective.FirstOrderError;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.solver.BarrierSolver;
import org.intersample.redesign.internal.solver.DesignProblem;
import org.intersample.redesign.internal.solver.EarlierSearches;
import org.intersample.redesign.internal.solver.Stabilizer;
import org.intersample.redesign.internal.structure.ControllerStructure;

/**
 * An FIR controller that is locally optimal for the exact error. Each start is refined in turn, until one is as good as any controller can be,
 * or, for a very long filter, until one gives a stable loop.
 */
public final class FirMethod {
    /** A convex design that only serves as a start need not be accurate. */
    private static final double START_TOLERANCE = 0.03;
    /** A shorter filter is not refined if its first-order error is this multiple of the least error, as a solution to this tolerance shows. */
    private static final double FAR_TOO_SHORT = 10;

    private static final double ROUGH_TOLERANCE = 0.5;
    /** The share of Tustin's gain in the start that a stable plant always accepts. */
    private static final double FAINT = 0.01;

    /** From this many taps on a start costs many seconds, so the first that gives a stable loop is the last. */
    private static final int TOO_LONG_FOR_ALL_STARTS = 1024;
    /** Its search also ends after so many stages without progress. */
    private static final int MOST_STALLS = 3;

    private final DesignTask task;
    private final SampledProblem problem;
    private final FirSetup setup;
    private final ControllerStructure structure;
    private final DesignProblem posed;
    private final Incumbent best;
    private final EarlierSearches earlier = new EarlierSearches();

    public FirMethod(DesignTask task) {
        this.task = task;
        this.problem = task.problem();
        this.setup = new FirSetup(task);
        this.structure = setup.structure;
        this.posed = setup.minimizing(problem.exact().objective());
        this.best = new Incumbent(problem.exact().floor());
    }

    /**
     * Runs the search.
     *
     * @throws NoSolutionException if no start leads to a stabilizing controller
     */
    public Draft design() {
        return FirSetup.padded(task, shorter -> new FirMethod(shorter).ifOptimal())
                .orElseGet(this::search);
    }

    private Optional<Draft> ifOptimal() {
        try {
            return isFarTooShort() ? Optional.empty() : Optional.of(search()).filter(draft -> best.isOptimal());
        } catch (NoSolutionException tooShort) {
            return Optional.empty();
        }
    }

    /** Whether even the first-order error, whose optimum is quickly bounded, is out of all proportion to the least that any controller has. */
    private boolean isFarTooShort() {
        FirstOrderError.FastSampled approximant = problem.firstOrder().fastSampled(task.upsampling());
        double least = Math.max(problem.exact().floor(), ParrottBound.of(approximant.lifting()));
        double bound = setup.solveConvex(
                        setup.minimizing(approximant.objective()), ROUGH_TOLERANCE, FAR_TOO_SHORT * least)
                .lower();
        return bound > FAR_TOO_SHORT * least
                && task.optimumIfAny()
                        .map(optimum -> bound > FAR_TOO_SHORT * optimum.target())
                        .orElse(true);
    }

    private Draft search() {
        int upsampling = task.upsampling();
        // So many taps cut little from Tustin's controller, which then saves the convex design.
        boolean tustinFirst = isVeryLong() && stabilizes(setup.cutTustin());
        if (tustinFirst) {
            refine(setup.cutTustin());
        }
        if (!isDone()) {
            refine(convexStart(problem.firstOrder().fastSampled(upsampling).objective()));
        }
        Optional<Optimum> optimum = best.isOptimal() ? Optional.empty() : task.optimumIfAny();
        optimum.ifPresent(found -> best.knowOptimum(found.target()));
        if (!tustinFirst) {
            refine(setup.cutTustin());
        }
        double[] nearest = setup.cutTustin();
        if (!isDone() && optimum.isPresent()) {
            nearest = convexStart(
                    problem.exact().objective().linearized(optimum.get().controller()));
            refine(nearest);
        }
        double[] faint = structure.pinned(Polynomials.scaled(setup.cutTustin(), FAINT));
        refine(faint);
        for (double[] start : List.of(nearest, faint)) {
            if (best.isEmpty()) {
                Stabilizer.find(posed, problem.exact()::dilated, start).ifPresent(this::refine);
            }
        }
        Draft draft = best.draft()
                .orElseThrow(() -> new NoSolutionException("no stabilizing FIR controller with " + structure.taps()
                        + " taps and a gain limit of " + Text.number(setup.gainLimit)
                        + " was found; try more taps, a higher gain_limit, a shorter period, or the method iir"));
        return new Draft(draft.controller(), draft.notes(), Optional::empty, upsampling, List.of());
    }

    private boolean isVeryLong() {
        return structure.taps() >= TOO_LONG_FOR_ALL_STARTS;
    }

    private boolean isDone() {
        return best.isOptimal() || (isVeryLong() && !best.isEmpty());
    }

    private boolean stabilizes(double[] x) {
        return problem.exact().close(structure.model(x)).isStable();
    }

    private double[] convexStart(Objective affine) {
        return setup.solveConvex(setup.minimizing(affine), START_TOLERANCE, Double.POSITIVE_INFINITY)
                .x();
    }

    private void refine(double[] start) {
        if (isDone()) {
            return;
        }
        task.settings().progress.report("refining " + structure.taps() + " taps on the exact error");
        BarrierSolver.Stop stop = new BarrierSolver.Stop(
                        FirSetup.TOLERANCE, problem.exact().floor() * (1 + 1e-6), FirSetup.MAX_STEPS)
                .after(earlier);
        BarrierSolver.minimize(posed, start, isVeryLong() ? stop.withPatience(MOST_STALLS) : stop, this::stabilizes)
                .ifPresent(found -> best.offer(structure.model(found.x()), found.peak(), FirSetup.notes(posed, found)));
    }
}
