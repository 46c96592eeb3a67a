package org.intersample.core.inversion;

import java.util.List;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;

/**
 * The input for a split of a scalar plant (van Zundert, Ohnishi, Fujimoto and Oomen, System inversion for sampled-data feedforward control, 2019).
 *
 * <p>The paper's modal form fails for repeated poles, so a virtual output takes its place. Let b₂ hold the zeros of H₂, α the poles, and f be the last row
 * of [Γ, ΦΓ, …]⁻¹. Then c₂ = f·b₂(Φ) reads an output with transfer function b₂/α. In the block that starts at k it must equal c₂Φʲx̂(kh), and the input is the
 * stable inverse α/b₂ of that.
 */
final class BalancedInverse {
    private final Task task;
    private final Splits splits;
    private final ContinuousInverse desired;
    private final Matrix lastRow;
    private final Task.Rates source;
    private Task.Span known = new Task.Span(0, 0);
    private double[][] states = new double[0][];

    BalancedInverse(Task task, Splits splits) {
        this.task = task;
        this.splits = splits;
        this.desired = ContinuousInverse.of(task);
        Reachable reachable = Reachable.sampled(task);
        this.lastRow = reachable.basis().rows(task.order() - 1, task.order()).times(1 / reachable.volume());
        this.source = new Task.Rates(desired.slowestRate(1) * task.period(), desired.slowestRate(-1) * task.period());
        if (!lastRow.isFinite() || lastRow.isZero()) {
            throw new NoSolutionException("steering " + task.order()
                    + " states in so short a time overflows; reduce the plant, or use stable or optimal");
        }
    }

    /** For a split of order 1 or more. */
    Signal input(Split split) {
        List<Complex> zeros = splits.remaining(split);
        SingleRate.requireOffCircle(zeros);
        Task.Rates rates = Task.Rates.of(zeros);
        int block = split.order();
        Task.Span span = task.span(source, rates, block);
        double[][] rows = new double[block][];
        Matrix row = virtualOutput(zeros);
        for (int j = 0; j < block; j++) {
            rows[j] = row.toArray()[0];
            row = row.plus(row.times(task.step().a()));
        }
        cover(span);
        double[] target = new double[span.count()];
        for (int k = 0; k < target.length; k++) {
            target[k] = RowKernels.dot(rows[k % block], states[span.first() - known.first() + k - k % block]);
        }
        return SingleRate.filtered(
                new Filter(splits.model().poles(), zeros, 1), target, span, Math.min(source.before(), rates.before()));
    }

    private Matrix virtualOutput(List<Complex> zeros) {
        Matrix row = lastRow;
        Matrix delta = task.step().a();
        for (Complex zero : zeros.stream().filter(zero -> zero.im() >= 0).toList()) {
            Matrix once = row.times(delta).minus(row.times(zero.re()));
            row = zero.im() == 0
                    ? once
                    : once.times(delta).minus(once.times(zero.re())).plus(row.times(zero.im() * zero.im()));
        }
        return row;
    }

    /** Keeps the desired state on a span that contains this one, for the next split. */
    private void cover(Task.Span span) {
        int first = Math.min(span.first(), known.first());
        int end = Math.max(span.first() + span.count(), known.first() + known.count());
        if (end - first > known.count()) {
            known = new Task.Span(first - task.order(), end - first + task.order());
            task.requireMemory(known.count());
            states = desired.along(task.times(known, 1));
        }
    }
}
