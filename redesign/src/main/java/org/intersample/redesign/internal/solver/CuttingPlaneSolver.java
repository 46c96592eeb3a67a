package org.intersample.redesign.internal.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.LeastDistance;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.RightSingularVectors;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.ParrottBound;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.structure.ControllerStructure;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;
import org.ojalgo.structure.Access1D;

/**
 * The level method (Lemaréchal, Nemirovskii and Nesterov, Math. Programming 69, 1995) for an affine problem. Each local
 * peak gives a cut, a linear program over the cuts gives the lower bound, and the next point is the nearest one that
 * meets every cut at a level between the bounds. Plain Kelley cuts stall here, because the optimum is a large flat face.
 */
public final class CuttingPlaneSolver {
    private static final int MAX_ROUNDS = 400;
    private static final double LEVEL_SHARE = 0.3;
    /** ojAlgo's solutions are feasible to about 5e-8. */
    private static final double LP_SLACK = 1e-6;

    private final DesignProblem problem;
    private final ControllerStructure structure;
    private final Objective objective;
    private final PeakFinder finder;
    private final WhitenedFit fit;
    private final Matrix whiten;
    private final double unit;
    private final List<Cut> cuts = new ArrayList<>();

    /** slope·y + offset ≤ γ for the error, or ≤ 0 for the gain limit. All are in units of the first peak error. */
    private static final class Cut {
        final double[] slope;
        final double offset;
        final boolean onError;

        Cut(double[] slope, double offset, boolean onError) {
            this.slope = slope;
            this.offset = offset;
            this.onError = onError;
        }
    }

    private CuttingPlaneSolver(DesignProblem problem) {
        this.problem = problem;
        this.structure = problem.structure();
        this.objective = problem.soleAffineObjective();
        this.finder = new PeakFinder(problem, new ConstraintGrid(problem, loop -> List.of()));
        this.fit = new WhitenedFit(finder);
        this.whiten = fit.basis.transpose();
        this.unit = finder.errorPeaks(fit.centre, 1, 0.01).get(0).value();
    }

    public static Solution minimize(DesignProblem problem, double tolerance) {
        return new CuttingPlaneSolver(problem).run(tolerance);
    }

    private Solution run(double tolerance) {
        double[] y = new double[whiten.rows()];
        double[] best = fit.centre;
        double upper = Double.POSITIVE_INFINITY;
        double lower = 0;
        double[] angles = finder.angles(0);
        double floor = Arrays.stream(Angles.map(
                                angles,
                                angle -> ParrottBound.at(objective.at(angle).blocks())))
                        .max()
                        .orElseThrow()
                / unit;
        double gapAtBound = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            Checks.notInterrupted();
            double[] x = fit.member(Polynomials.scaled(y, unit));
            List<PeakSearch.Peak> peaks = finder.errorPeaks(x, 0.7, 3e-3);
            addCuts(x, y, peaks, Math.max(lower, 0.9 * floor) * unit);
            double[] allowed = finder.limited(x, 1);
            double reached = (Arrays.equals(allowed, x) ? peaks : finder.errorPeaks(allowed, 0.9, 3e-3))
                            .get(0)
                            .value()
                    / unit;
            if (reached < upper) {
                upper = reached;
                best = allowed;
            }
            // Parrott's bound keeps the first levels realistic, and so the iterates near the fit.
            double base = upper - floor > 0.5 * tolerance * upper ? Math.max(lower, floor) : lower;
            // The linear program is the costly part, and is needed only once the level is out of reach or the gap has
            // halved.
            Optional<double[]> next = base > lower || upper - lower > 0.5 * gapAtBound
                    ? project(y, base + LEVEL_SHARE * (upper - base))
                    : Optional.empty();
            if (next.isEmpty()) {
                lower = Math.max(lower, lowerBound());
                gapAtBound = upper - lower;
                next = project(y, lower + LEVEL_SHARE * (upper - lower));
            }
            if (upper - Math.max(lower, floor) <= tolerance * upper || next.isEmpty()) {
                break;
            }
            y = next.get();
        }
        lower = Math.max(lower, floor);
        return new Solution(best, upper * unit, 0, Math.min(lower, upper) * unit, upper - lower <= tolerance * upper);
    }

    private void addCuts(double[] x, double[] y, List<PeakSearch.Peak> errorPeaks, double lower) {
        DiscreteModel controller = structure.model(x);
        DiscreteModel fir = structure.firPart(x);
        for (PeakSearch.Peak peak : errorPeaks) {
            if (peak.value() > lower) {
                Objective.Sample sample = objective.at(peak.at());
                ComplexMatrix error = sample.closed(Angles.response(controller, peak.at()));
                double[] slope = slope(
                        sample.blocks()
                                .g21()
                                .times(subgradient(error))
                                .times(sample.blocks().g12()),
                        x,
                        peak.at(),
                        structure.size());
                cuts.add(new Cut(slope, peak.value() / unit - RowKernels.dot(slope, y), true));
            }
        }
        for (PeakSearch.Peak peak : finder.gainPeaks(x)) {
            if (peak.value() > problem.gainLimit()) {
                double[] slope = Polynomials.scaled(
                        slope(
                                subgradient(Angles.response(fir, peak.at())),
                                x,
                                peak.at(),
                                structure.entries() * structure.taps()),
                        unit / problem.gainLimit());
                cuts.add(new Cut(slope, peak.value() / problem.gainLimit() - 1 - RowKernels.dot(slope, y), false));
            }
        }
    }

    /** v·u* for the leading singular vectors, so that σ̄(M′) ≥ Re tr(v·u*·M′) with equality at M. */
    private static ComplexMatrix subgradient(ComplexMatrix matrix) {
        RightSingularVectors svd = RightSingularVectors.of(matrix, ComplexMatrix.of(Matrix.identity(matrix.columns())));
        double square = Collections.max(svd.squares());
        int top = svd.squares().indexOf(square);
        ComplexMatrix v = svd.turned().block(0, matrix.columns(), top, top + 1);
        return v.times(matrix.times(v).adjoint()).times(Complex.real(1 / Math.sqrt(square)));
    }

    /** The slope in y of Re tr(weight·K), through the first {@code count} entries of x. */
    private double[] slope(ComplexMatrix weight, double[] x, double angle, int count) {
        double[] inX = structure.gradient(weight, x, angle);
        Arrays.fill(inX, count, inX.length, 0);
        return whiten.times(inX);
    }

    private Optional<double[]> project(double[] y, double level) {
        double[][] slopes = cuts.stream().map(cut -> cut.slope).toArray(double[][]::new);
        double[] room = cuts.stream()
                .mapToDouble(cut -> (cut.onError ? level : 0) - cut.offset - RowKernels.dot(cut.slope, y))
                .toArray();
        return LeastDistance.solve(slopes, room, y.length).map(step -> {
            RowKernels.add(step, 0, 1, y);
            return step;
        });
    }

    /** The dual of min γ over the cuts: maximize Σλ·offset with λ ≥ 0, Σλ·slope = 0, and the error cuts' λ summing to at most 1. */
    private double lowerBound() {
        int n = whiten.rows();
        int count = cuts.size();
        R064Store equalities = R064Store.FACTORY.make(n + 1, count + 1);
        R064Store sides = R064Store.FACTORY.make(n + 1, 1);
        double[] cost = new double[count + 1];
        for (int k = 0; k < count; k++) {
            Cut cut = cuts.get(k);
            for (int i = 0; i < n; i++) {
                equalities.set(i, k, cut.slope[i]);
            }
            equalities.set(n, k, cut.onError ? 1.0 : 0.0);
            cost[k] = -cut.offset;
        }
        equalities.set(n, count, 1.0);
        sides.set(n, 0, 1.0);
        Optimisation.Options options = new Optimisation.Options();
        options.iterations_abort = 50 * (n + count);
        Optimisation.Result result = LinearSolver.newBuilder(cost)
                .equalities(equalities, (Access1D<?>) sides)
                .lower(0)
                .build(options)
                .solve();
        if (!result.getState().isOptimal()) {
            return 0;
        }
        // The bound is taken from the multipliers themselves, and only if they are feasible.
        double[] lambda = IntStream.range(0, count)
                .mapToDouble(k -> Math.max(0, result.doubleValue(k)))
                .toArray();
        double[] residual = new double[n];
        RowKernels.accumulate(
                residual, lambda, cuts.stream().map(cut -> cut.slope).toArray(double[][]::new), 0, count, 0);
        double total = IntStream.range(0, count)
                .filter(k -> cuts.get(k).onError)
                .mapToDouble(k -> lambda[k])
                .sum();
        double miss = Math.sqrt(RowKernels.dot(residual, residual));
        return miss > LP_SLACK ? 0 : -RowKernels.dot(lambda, cost) / Math.max(1, total) - 10 * miss;
    }
}
