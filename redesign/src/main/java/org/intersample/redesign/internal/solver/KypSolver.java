package org.intersample.redesign.internal.solver;

import com.joptimizer.exception.JOptimizerException;
import com.joptimizer.functions.LinearMultivariateRealFunction;
import com.joptimizer.optimizers.BarrierMethod;
import com.joptimizer.optimizers.OptimizationRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Reduction;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.redesign.internal.structure.ControllerStructure;

/**
 * The first-order problem as one bounded-real LMI, on JOptimizer. With one input and one output the loop is a linear
 * combination of fixed filters, so in their joint realization the taps enter only C and D:
 *
 * <pre>[P − AᵀPA, −AᵀPB, Cᵀ; (…)ᵀ, γI − BᵀPB, Dᵀ; C, D, γI] ≻ 0.</pre>
 *
 * The realization is input-normal, which bounds P by γI. The gain limit is a second LMI of the same kind.
 */
public final class KypSolver {
    /** Covers the states dropped as rounding when the joint realization is made minimal. */
    private static final double REALIZATION_SLACK = 1e-5;

    private KypSolver() {}

    public static Solution minimize(DesignProblem problem, AffineModel affine, double tolerance) {
        ControllerStructure structure = problem.structure();
        problem.soleAffineObjective();
        PeakFinder finder = new PeakFinder(problem, new ConstraintGrid(problem, loop -> List.of()));
        WhitenedFit fit = new WhitenedFit(finder);
        double unit = finder.errorPeaks(fit.centre, 1, 0.01).get(0).value();
        int count = fit.basis.columns();
        // Each variable is a whitened direction in x. The first of these members is the constant term.
        List<double[]> members = Stream.concat(
                        Stream.of(fit.centre),
                        Arrays.stream(fit.basis.times(unit).transpose().toArray()))
                .toList();
        Realization error = jointError(structure, affine, members).times(1 / unit);
        Realization register = Realization.fir(Collections.nCopies(structure.taps(), Matrix.row(0)));
        Matrix taps = Matrix.of(count + 1, structure.taps(), (i, j) -> members.get(i)[j] / problem.gainLimit());
        Realization gain =
                new Realization(register.a(), register.b(), taps.columns(1, structure.taps()), taps.columns(0, 1));
        BoundedRealBarrier system = new BoundedRealBarrier(count, error, gain);
        OptimizationRequest request = new OptimizationRequest();
        request.setF0(new LinearMultivariateRealFunction(system.cost(), 0));
        request.setInitialPoint(system.start());
        request.setTolerance(0.1 * tolerance);
        request.setMu(10);
        request.setMaxIteration(200);
        BarrierMethod method = new BarrierMethod(system);
        method.setOptimizationRequest(request);
        try {
            method.optimize();
        } catch (JOptimizerException failed) {
            throw new NoSolutionException("JOptimizer stopped without a solution (" + failed.getMessage()
                    + "), which does not prove that there is none; use the solver lmi");
        }
        double[] found = method.getOptimizationResponse().getSolution();
        double[] x = finder.limited(fit.member(Polynomials.scaled(Arrays.copyOf(found, count), unit)), 1);
        double peak = finder.errorPeaks(x, 0.8, 1e-3).get(0).value();
        double lower = Math.min(peak, system.lowerBound(found) * unit * (1 - REALIZATION_SLACK));
        return new Solution(x, peak, 0, lower, peak - lower <= tolerance * peak);
    }

    /** A minimal input-normal model whose outputs are the error of the first member, and then G₂·K·G₃ of each other one. */
    private static Realization jointError(ControllerStructure structure, AffineModel affine, List<double[]> members) {
        List<Realization> terms = new ArrayList<>();
        for (double[] member : members) {
            Realization controller = Realizations.of(structure.model(member));
            // A fixed recursive part belongs to the constant term alone.
            controller = terms.isEmpty()
                    ? controller
                    : new Realization(
                            controller.a(),
                            controller.b(),
                            controller
                                    .c()
                                    .minus(structure
                                            .model(new double[member.length])
                                            .c()),
                            controller.d());
            Realization term = affine.through(controller)
                    .filter(model -> Eigenvalues.largestModulus(Eigenvalues.of(model.a())) < 1)
                    .orElseThrow(
                            () -> new BadInputException(
                                    "solver",
                                    "the solver kyp cannot take a controller with unstable poles or a double integrator; use the solver lmi"));
            terms.add(terms.isEmpty() ? term.plus(affine.offset()) : term);
        }
        Realization joint = terms.stream()
                .reduce((first, second) -> new Realization(
                        Matrix.blockDiagonal(first.a(), second.a()),
                        Matrix.stack(first.b(), second.b()),
                        Matrix.blockDiagonal(first.c(), second.c()),
                        Matrix.stack(first.d(), second.d())))
                .orElseThrow();
        Reduction<DiscreteModel> reduction = Reduction.of(Realizations.discrete(joint, 1));
        List<Double> values = reduction.hankelValues();
        DiscreteModel minimal = reduction.truncate((int)
                values.stream().filter(value -> value > 1e-7 * values.get(0)).count());
        Matrix root = Symmetric.factor(minimal.reachabilityGramian()).transpose();
        return Realizations.of(minimal).projected(root.solve(Matrix.identity(root.rows())), root);
    }
}
