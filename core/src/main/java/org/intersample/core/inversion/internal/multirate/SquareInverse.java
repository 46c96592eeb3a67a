package org.intersample.core.inversion.internal.multirate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.inversion.internal.continuous.DesiredTrajectory;
import org.intersample.core.inversion.internal.continuous.ZeroDynamics;
import org.intersample.core.inversion.internal.problem.HeldInput;
import org.intersample.core.inversion.internal.problem.ReachableSubspace;
import org.intersample.core.inversion.internal.problem.TrackingProblem;
import org.intersample.core.inversion.internal.singlerate.FactoredFilter;
import org.intersample.core.inversion.internal.singlerate.SingleRateInverse;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.zoh.internal.HoldRoots;

/** Stable and multirate inversion of plants with several inputs and as many outputs. */
public final class SquareInverse {
    private SquareInverse() {}

    /** The zero dynamics of the hold model, run forward for the zeros inside the unit circle and backward for the rest. */
    public static HeldInput stable(TrackingProblem problem) {
        ZeroDynamics dynamics = ZeroDynamics.sampled(problem.step()).orElseThrow(ZeroDynamics::singular);
        // Zeros from matrices have fewer digits than those of a scalar plant.
        double noise = 1e-12 * Eigenvalues.largestModulus(problem.plant().poles()) * problem.period();
        for (Complex zero : dynamics.zeros()) {
            if (Math.abs(HoldRoots.growth(zero)) <= 1e-9 * Math.min(1, zero.abs()) + noise) {
                throw SingleRateInverse.onCircle(zero.abs() <= noise ? Complex.ZERO : zero);
            }
        }
        TrackingProblem.Rates rates = TrackingProblem.Rates.of(dynamics.zeros());
        TrackingProblem.Span span = problem.span(TrackingProblem.Rates.NONE, rates, 1);
        problem.requireMemory(span.count());
        int m = problem.channels();
        double[][] differences = new double[dynamics.model().inputs()][];
        for (int i = 0; i < differences.length; i++) {
            differences[i] = i < m
                    ? problem.references().get(i).sampled(problem.period(), span.first(), span.count())
                    : new FactoredFilter(List.of(Complex.ZERO), List.of(), 1).apply(differences[i - m].clone(), true);
        }
        Realization.Parts parts = dynamics.split(zero -> HoldRoots.growth(zero) > 0);
        double[][] input = new double[m][span.count()];
        int n = problem.order();
        addResponse(parts.rest().channels(n, n + m, 0, differences.length), differences, input, true);
        if (parts.selected().order() > 0) {
            addResponse(parts.selected().channels(n, n + m, 0, differences.length), differences, input, false);
        }
        double size = Arrays.stream(differences, 0, m)
                .mapToDouble(row -> HeldInput.peak(row, 0, row.length))
                .max()
                .orElseThrow();
        return new HeldInput(
                span.first(),
                input,
                rates.before(),
                Math.ulp(size) * dynamics.model().d().rows(n, n + m).norm1());
    }

    private static void addResponse(Realization model, double[][] source, double[][] input, boolean forward) {
        int n = model.order();
        int count = source[0].length;
        Matrix flow = Matrix.beside(model.a(), model.b());
        // Backward, η[k] = η[k+1] − (I + A)⁻¹(Aη[k+1] + Bρ[k]), from the equilibrium.
        double[][] step = (forward ? flow : model.shifted(1).a().solve(flow).times(-1)).toArray();
        double[][] output = Matrix.beside(model.c(), model.d()).toArray();
        double[] joined = new double[n + source.length];
        double[] scratch = new double[n];
        if (!forward) {
            System.arraycopy(
                    model.a()
                            .solve(model.b())
                            .times(Arrays.stream(source)
                                    .mapToDouble(row -> -row[count - 1])
                                    .toArray()),
                    0,
                    joined,
                    0,
                    n);
        }
        for (int done = 0; done < count; done++) {
            Checks.notInterrupted();
            int k = forward ? done : count - 1 - done;
            for (int i = 0; i < source.length; i++) {
                joined[n + i] = source[i][k];
            }
            if (!forward) {
                TrackingProblem.advance(step, joined, scratch);
            }
            for (int i = 0; i < input.length; i++) {
                input[i][k] += RowKernels.dot(output[i], joined);
            }
            if (forward) {
                TrackingProblem.advance(step, joined, scratch);
            }
        }
    }

    /**
     * Reaches the desired state at the end of each block (Fujimoto, Hori and Kawamura, IEEE Trans. Ind. Electron. 48(3), 2001). A block is as short as the
     * inputs allow. If it has inputs to spare, they stay nearest to the continuous inverse.
     */
    public static HeldInput multirate(TrackingProblem problem) {
        DesiredTrajectory desired = DesiredTrajectory.of(problem);
        ReachableSubspace reachable = ReachableSubspace.sampled(problem);
        int n = problem.order();
        int m = problem.channels();
        int block = Math.max(1, reachable.steps());
        // x(k + block) − x(k) = change·x(k) + reach·[u[k]; …]
        Matrix change = Matrix.zeros(n, n);
        Matrix reach = Matrix.zeros(n, 0);
        for (int j = 0; j < block; j++) {
            change = change.plus(problem.step().a()).plus(problem.step().a().times(change));
            reach = Matrix.beside(
                    reach.plus(problem.step().a().times(reach)), problem.step().b());
        }
        Matrix correction = rightInverse(reachable.basis().times(reach)).times(reachable.basis());
        TrackingProblem.Span span = problem.span(TrackingProblem.Rates.NONE, TrackingProblem.Rates.NONE, block);
        problem.requireMemory(span.count());
        double[][] states = desired.along(problem.times(span, block));
        int count = (states.length - 1) * block;
        double[][] middles = desired.along(IntStream.range(0, count)
                .mapToDouble(k -> (span.first() + k + 0.5) * problem.period())
                .toArray());
        double[][] input = new double[m][count];
        double size = 0;
        for (int start = 0; start < count; start += block) {
            Checks.notInterrupted();
            double[] guess = Arrays.stream(middles, start, start + block)
                    .flatMapToDouble(row -> Arrays.stream(row, n, n + m))
                    .toArray();
            double[] from = Arrays.copyOf(states[start / block], n);
            double[] miss = Arrays.copyOf(states[start / block + 1], n);
            RowKernels.add(miss, 0, -1, from);
            RowKernels.add(miss, 0, -1, change.times(from));
            RowKernels.add(miss, 0, -1, reach.times(guess));
            RowKernels.add(guess, 0, 1, correction.times(miss));
            for (int i = 0; i < guess.length; i++) {
                input[i % m][start + i / m] = guess[i];
            }
            size = Math.max(size, HeldInput.peak(from, 0, n));
        }
        return new HeldInput(
                span.first(),
                input,
                desired.slowestRate(1) * problem.period(),
                Math.ulp(size) * correction.transpose().norm1());
    }

    /** Wᵀ(WWᵀ)⁻¹ = Qᵀ(WQᵀ)⁻¹, where the rows of Q are an orthonormal basis of those of W. */
    private static Matrix rightInverse(Matrix wide) {
        Matrix basis = ReachableSubspace.basisOf(wide.transpose()).transpose();
        if (basis.columns() < wide.rows()) {
            throw new NoSolutionException(
                    "steering " + wide.rows()
                            + " states in so short a time is beyond double precision; lengthen the period, or use stable or optimal");
        }
        return basis.times(wide.times(basis).solve(Matrix.identity(wide.rows())));
    }
}
