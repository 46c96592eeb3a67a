package org.intersample.core.inversion.internal.multirate;

import java.util.List;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.inversion.internal.continuous.DesiredTrajectory;
import org.intersample.core.inversion.internal.problem.HeldInput;
import org.intersample.core.inversion.internal.problem.ReachableSubspace;
import org.intersample.core.inversion.internal.problem.TrackingProblem;
import org.intersample.core.inversion.internal.singlerate.FactoredFilter;
import org.intersample.core.inversion.internal.singlerate.SingleRateInverse;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;

/**
 * The input for a split of a scalar plant (van Zundert, Ohnishi, Fujimoto and Oomen, System inversion for sampled-data feedforward control, 2019).
 *
 * <p>The paper's modal form fails for repeated poles, so a virtual output takes its place. Let b₂ hold the zeros of H₂, α the poles, and f be the last row
 * of [Γ, ΦΓ, …]⁻¹. Then c₂ = f·b₂(Φ) reads an output with transfer function b₂/α. In the block that starts at k it must equal c₂Φʲx̂(kh), and the input is the
 * stable inverse α/b₂ of that.
 */
public final class BalancedInverse {
    private final TrackingProblem problem;
    private final Factorings splits;
    private final DesiredTrajectory desired;
    private final Matrix lastRow;
    private final TrackingProblem.Rates source;
    private TrackingProblem.Span known = new TrackingProblem.Span(0, 0);
    private double[][] states = new double[0][];

    public BalancedInverse(TrackingProblem problem, Factorings splits) {
        this.problem = problem;
        this.splits = splits;
        this.desired = DesiredTrajectory.of(problem);
        ReachableSubspace reachable = ReachableSubspace.sampled(problem);
        this.lastRow =
                reachable.basis().rows(problem.order() - 1, problem.order()).times(1 / reachable.volume());
        this.source = new TrackingProblem.Rates(
                desired.slowestRate(1) * problem.period(), desired.slowestRate(-1) * problem.period());
        if (!lastRow.isFinite() || lastRow.isZero()) {
            throw new NoSolutionException("steering " + problem.order()
                    + " states in so short a time overflows; reduce the plant, or use stable or optimal");
        }
    }

    /** For a split of order 1 or more. */
    public HeldInput input(Factoring split) {
        List<Complex> zeros = splits.remaining(split);
        SingleRateInverse.requireOffCircle(zeros);
        TrackingProblem.Rates rates = TrackingProblem.Rates.of(zeros);
        int block = split.order();
        TrackingProblem.Span span = problem.span(source, rates, block);
        double[][] rows = new double[block][];
        Matrix row = virtualOutput(zeros);
        for (int j = 0; j < block; j++) {
            rows[j] = row.toArray()[0];
            row = row.plus(row.times(problem.step().a()));
        }
        cover(span);
        double[] target = new double[span.count()];
        for (int k = 0; k < target.length; k++) {
            target[k] = RowKernels.dot(rows[k % block], states[span.first() - known.first() + k - k % block]);
        }
        return SingleRateInverse.filtered(
                new FactoredFilter(splits.model().poles(), zeros, 1),
                target,
                span,
                Math.min(source.before(), rates.before()));
    }

    private Matrix virtualOutput(List<Complex> zeros) {
        Matrix row = lastRow;
        Matrix delta = problem.step().a();
        for (Complex zero : zeros.stream().filter(zero -> zero.im() >= 0).toList()) {
            Matrix once = row.times(delta).minus(row.times(zero.re()));
            row = zero.im() == 0
                    ? once
                    : once.times(delta).minus(once.times(zero.re())).plus(row.times(zero.im() * zero.im()));
        }
        return row;
    }

    /** Keeps the desired state on a span that contains this one, for the next split. */
    private void cover(TrackingProblem.Span span) {
        int first = Math.min(span.first(), known.first());
        int end = Math.max(span.first() + span.count(), known.first() + known.count());
        if (end - first > known.count()) {
            known = new TrackingProblem.Span(first - problem.order(), end - first + problem.order());
            problem.requireMemory(known.count());
            states = desired.along(problem.times(known, 1));
        }
    }
}
