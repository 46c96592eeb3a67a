package org.intersample.redesign;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.intersample.core.BadInputException;
import org.intersample.core.Bounds;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.redesign.internal.AffineModel;
import org.intersample.redesign.internal.BarrierSolver;
import org.intersample.redesign.internal.CuttingPlaneSolver;
import org.intersample.redesign.internal.Family;
import org.intersample.redesign.internal.KypSolver;
import org.intersample.redesign.internal.Search;
import org.intersample.redesign.internal.Solution;
import org.intersample.redesign.internal.Stabilizer;

/** FIR controllers beside the analog controller's integrators and unstable poles: the paper's first-order design and its refinement. */
final class FirDesigner {
    private static final double TOLERANCE = 1e-4;
    private static final double START_TOLERANCE = 0.03;
    private static final int MAX_STEPS = 600;
    private static final int MOST_KYP_STATES = 24;

    private final Designer designer;
    private final SampledProblem problem;
    private final Settings settings;
    private final Family family;
    private final double gainLimit;

    FirDesigner(Designer designer) {
        this.designer = designer;
        this.problem = designer.problem();
        this.settings = designer.settings();
        this.gainLimit = designer.gainLimit();
        KeptParts.requireFewEntries(problem);
        KeptParts kept = KeptParts.of(problem, settings.keepDcGain);

        this.family = Family.fir(settings.taps, kept.adjustable(), kept.fixed(), kept.dcGain(), problem.period);
    }

    /** Designs at the given or the measured N. A measured one is checked again on the result, and raised once if need be. */
    Draft firstOrder() {
        requireSolverFits();
        if (settings.upsampling != null) {
            return firstOrder(settings.upsampling);
        }
        Draft draft = firstOrder(problem.upsampling.get());
        int needed = problem.controllerUpsampling(draft.controller()).orElse(0);
        draft = needed > draft.upsampling() ? firstOrder(needed) : draft;
        return draft.upsampling() < SampledProblem.MOST_MEASURED_UPSAMPLING
                ? draft
                : draft.noting("The search for N stopped at its limit of " + SampledProblem.MOST_MEASURED_UPSAMPLING
                        + ", so the objective may be more than 1% from the true first-order error.");
    }

    private void requireSolverFits() {
        if (settings.solver != Solver.KYP) {
            return;
        }
        int states = problem.firstOrder.get().model().order()
                + (int) Math.ceil(problem.computationDelay / problem.period)
                + settings.taps
                - 1;
        if (family.inputs() * family.outputs() > 1) {
            throw new BadInputException(
                    "solver", "the solver kyp takes one input and one output only; use the solver lmi");
        }
        if (states > MOST_KYP_STATES) {
            throw new BadInputException(
                    "solver",
                    "the bounded-real LMI would have " + states + " states, past the limit of " + MOST_KYP_STATES
                            + " for the solver kyp; use the solver lmi");
        }
    }

    private Draft firstOrder(int upsampling) {
        settings.progress.report("first-order FIR design, " + settings.taps + " taps, N = " + upsampling);
        SampledProblem.FirstOrder approximant = problem.firstOrder(upsampling);
        Search search = new Search(approximant.error(), family, gainLimit);
        AffineModel affine = new AffineModel(approximant.lifting(), family);
        Solution solution = switch (settings.solver) {
            case LMI -> convex(search, TOLERANCE);
            case CUTTING_PLANE -> CuttingPlaneSolver.minimize(search, 7 * TOLERANCE);
            case KYP -> kyp(search, affine);
        };
        List<String> notes = notes(search, solution);
        OptionalDouble upper = affine.upperBound(solution, TOLERANCE / 10);
        if (upper.isEmpty()) {
            notes.add(
                    "The first-order error is infinite, because a pole of the controller on the unit circle does not cancel in it, so there are no bounds on it.");
        }
        return new Draft(
                family.model(solution.x()),
                List.copyOf(notes),
                upper.isPresent() ? new Bounds(solution.lower(), upper.getAsDouble()) : null,
                upsampling,
                List.of());
    }

    private static Solution kyp(Search search, AffineModel affine) {
        try {
            return KypSolver.minimize(search, affine, 5 * TOLERANCE);
        } catch (NoClassDefFoundError missing) {
            throw new BadInputException(
                    "solver",
                    "the solver kyp needs com.joptimizer:joptimizer:5.0.0 on the class path; add it, or use the solver lmi");
        }
    }

    private Solution convex(Search search, double tolerance) {
        return BarrierSolver.minimize(search, cutTustin(), tolerance, 0, MAX_STEPS)
                .orElseThrow();
    }

    /** Refines each start in turn on the exact error, until one is as good as any controller can be. */
    Draft refined() {
        Search search = new Search(problem.exactError.get(), family, gainLimit)
                .checkedBy(controller -> problem.close(controller).isStable());
        int upsampling = designer.upsampling();
        Lazy<Optional<Optimum>> optimum = new Lazy<>(() -> problem.optimumIfAny(settings.progress));
        Incumbent best = new Incumbent(problem.floor.get());
        Consumer<double[]> refine = start -> {
            settings.progress.report("refining " + settings.taps + " taps on the exact error");
            BarrierSolver.minimize(search, start, TOLERANCE, problem.floor.get() * (1 + 1e-6), MAX_STEPS)
                    .ifPresent(found -> best.offer(family.model(found.x()), found.peak(), notes(search, found)));
        };
        refine.accept(convex(new Search(problem.firstOrder(upsampling).error(), family, gainLimit), START_TOLERANCE)
                .x());
        if (!best.isOptimal()) {
            optimum.get().ifPresent(found -> best.knowOptimum(found.error()));
        }
        if (!best.isOptimal()) {
            refine.accept(cutTustin());
        }
        double[] nearest = cutTustin();
        if (!best.isOptimal() && optimum.get().isPresent()) {
            nearest = convex(
                            new Search(
                                    problem.exactError
                                            .get()
                                            .linearized(optimum.get().get().controller()),
                                    family,
                                    gainLimit),
                            START_TOLERANCE)
                    .x();
            refine.accept(nearest);
        }
        double[] faint = family.pinned(Polynomials.scaled(cutTustin(), 0.01));
        if (!best.isOptimal()) {
            refine.accept(faint);
        }
        for (double[] start : List.of(nearest, faint)) {
            if (best.isEmpty()) {
                Stabilizer.find(problem.held.coarse(), search, start).ifPresent(refine);
            }
        }
        Draft draft = best.draft()
                .orElseThrow(() -> new NoSolutionException("no stabilizing FIR controller with " + settings.taps
                        + " taps and a gain limit of " + Text.number(gainLimit)
                        + " was found; try more taps, a higher gain_limit, a shorter period, or the method iir"));
        return new Draft(draft.controller(), draft.notes(), null, upsampling, List.of());
    }

    /** Tustin's controller with the impulse response of its stable part cut to the taps. */
    private double[] cutTustin() {
        Realization.Parts parts = problem.controllerParts.get();
        Realization stable = parts.rest().bilinear(2 / problem.period);
        // The hold model of the kept poles lags Tustin's by half a period.
        List<Matrix> taps = new ArrayList<>(List.of(
                stable.d().plus(parts.selected().c().times(parts.selected().b()).times(problem.period / 2))));
        for (Matrix state = stable.b();
                taps.size() < settings.taps;
                state = stable.a().times(state)) {
            taps.add(stable.c().times(state));
        }
        return family.member(taps);
    }

    private List<String> notes(Search search, Solution solution) {
        List<String> notes = new ArrayList<>();
        int kept = problem.controllerParts.get().selected().order();
        if (kept > 0) {
            notes.add("The analog controller's integrators and unstable poles (" + kept
                    + " in all) are kept beside the taps.");
        }
        if (search.limitBinds(solution.x())) {
            notes.add(
                    "The gain limit of " + Text.number(gainLimit) + " binds; a higher gain_limit may lower the error.");
        }
        if (!solution.converged()) {
            notes.add(Incumbent.STOPPED_SHORT);
        }
        return notes;
    }
}
