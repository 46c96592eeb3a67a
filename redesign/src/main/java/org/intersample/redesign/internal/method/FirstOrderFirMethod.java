package org.intersample.redesign.internal.method;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.intersample.core.BadInputException;
import org.intersample.core.Bounds;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Lazy;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.lifting.internal.ParrottBound;
import org.intersample.redesign.internal.objective.FirstOrderError;
import org.intersample.redesign.internal.solver.AffineModel;
import org.intersample.redesign.internal.solver.CuttingPlaneSolver;
import org.intersample.redesign.internal.solver.DesignProblem;
import org.intersample.redesign.internal.solver.KypSolver;
import org.intersample.redesign.internal.solver.Solution;

/** The FIR design of Yamamoto, Anderson and Nagahara (CDC 2002): optimal for the first-order error under fast sampling, which is convex. It may destabilize the true loop. */
public final class FirstOrderFirMethod {
    private static final int MOST_KYP_STATES = 24;
    /** The gaps that the other two solvers reach in reasonable time. */
    private static final double CUTTING_PLANE_TOLERANCE = 7e-4;

    private static final double KYP_TOLERANCE = 5e-4;

    private final DesignTask task;
    private final SampledProblem problem;
    private final Settings settings;
    private final FirSetup setup;

    /** As in the public enum of solvers. */
    public enum ConvexSolver {
        LMI,
        CUTTING_PLANE,
        KYP
    }

    public FirstOrderFirMethod(DesignTask task) {
        this.task = task;
        this.problem = task.problem();
        this.settings = task.settings();
        this.setup = new FirSetup(task);
    }

    /** Designs at the given or the measured N. A measured one is checked again on the result, and raised once if need be. */
    public Draft design() {
        requireSolverFits();
        if (settings.upsampling != null) {
            return design(settings.upsampling);
        }
        Draft draft = design(problem.upsampling());
        int needed = problem.controllerUpsampling(draft.controller()).orElse(0);
        draft = needed > draft.upsampling() ? design(needed) : draft;
        return draft.upsampling() < SampledProblem.MOST_MEASURED_UPSAMPLING
                ? draft
                : draft.noting("The search for N stopped at its limit of " + SampledProblem.MOST_MEASURED_UPSAMPLING
                        + ", so the objective may be more than 1% from the true first-order error.");
    }

    private void requireSolverFits() {
        if (settings.solver != ConvexSolver.KYP) {
            return;
        }
        int states = problem.firstOrder().plant().model().order()
                + (int) Math.ceil(problem.loop().computationDelay() / problem.period())
                + settings.taps
                - 1;
        if (setup.structure.entries() > 1) {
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

    private Draft design(int upsampling) {
        return FirSetup.padded(task, shorter -> new FirstOrderFirMethod(shorter).ifOptimal(upsampling))
                .orElseGet(() -> solve(upsampling, Double.POSITIVE_INFINITY).orElseThrow());
    }

    /** Only Parrott's bound holds for more taps too. */
    private Optional<Draft> ifOptimal(int upsampling) {
        double floor =
                ParrottBound.of(problem.firstOrder().fastSampled(upsampling).lifting());
        double enough = floor * (1 + 2 * FirSetup.TOLERANCE);
        return solve(upsampling, enough)
                .flatMap(draft -> draft.objective()
                        .get()
                        .filter(bounds -> bounds.upper() <= enough)
                        .map(bounds -> new Draft(
                                draft.controller(),
                                draft.notes(),
                                () -> Optional.of(new Bounds(Math.min(floor, bounds.upper()), bounds.upper())),
                                upsampling,
                                List.of())));
    }

    /** Empty if the objective stays above the useless level. */
    private Optional<Draft> solve(int upsampling, double useless) {
        settings.progress.report("first-order FIR design, " + settings.taps + " taps, N = " + upsampling);
        FirstOrderError.FastSampled approximant = problem.firstOrder().fastSampled(upsampling);
        DesignProblem posed = setup.minimizing(approximant.objective());
        AffineModel affine = new AffineModel(approximant.lifting(), setup.structure);
        Solution solution = switch (settings.solver) {
            case LMI -> setup.solveConvex(posed, FirSetup.TOLERANCE, useless);
            case CUTTING_PLANE -> CuttingPlaneSolver.minimize(posed, CUTTING_PLANE_TOLERANCE);
            case KYP -> kyp(posed, affine);
        };
        if (solution.peak() > useless) {
            return Optional.empty();
        }
        List<String> notes = FirSetup.notes(posed, solution);
        Optional<DoubleSupplier> proof = affine.upperBound(solution, FirSetup.TOLERANCE / 10);
        if (proof.isEmpty()) {
            notes.add(
                    "The first-order error is infinite, because a pole of the controller on the unit circle does not cancel in it, so there are no bounds on it.");
        }
        Lazy<Optional<Bounds>> bounds =
                new Lazy<>(() -> proof.flatMap(upper -> bounds(solution, upper, approximant.lifting())));
        return Optional.of(
                new Draft(setup.structure.model(solution.x()), List.copyOf(notes), bounds, upsampling, List.of()));
    }

    /** Parrott's bound holds for every controller, and is the tighter one where the taps come near it. Empty if rounding allows no proof. */
    private static Optional<Bounds> bounds(Solution solution, DoubleSupplier proof, FiniteLifting lifting) {
        try {
            double upper = proof.getAsDouble();
            return Optional.of(
                    new Bounds(Math.min(upper, Math.max(solution.lower(), ParrottBound.of(lifting))), upper));
        } catch (NoSolutionException unproven) {
            return Optional.empty();
        }
    }

    private static Solution kyp(DesignProblem posed, AffineModel affine) {
        try {
            return KypSolver.minimize(posed, affine, KYP_TOLERANCE);
        } catch (NoClassDefFoundError missing) {
            throw new BadInputException(
                    "solver",
                    "the solver kyp needs com.joptimizer:joptimizer:5.0.0 on the class path; add it, or use the solver lmi");
        }
    }
}
