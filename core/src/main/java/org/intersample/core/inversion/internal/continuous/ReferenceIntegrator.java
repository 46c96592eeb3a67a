package org.intersample.core.inversion.internal.continuous;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.inversion.internal.problem.HeldInput;
import org.intersample.core.inversion.internal.reference.PiecewisePolynomial;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Realization;

/**
 * Integrates η′ = Aη + B[r; r′; …] exactly along a reference, forward or backward in time, from the equilibrium in which it rests. The chain r, r′, r″, …
 * joins the state, so a step is one matrix exponential.
 */
final class ReferenceIntegrator {
    private static final int MAX_CACHED = 4096;

    private final Realization model;
    private final PiecewisePolynomial reference;
    private final int direction;
    private final int orders;
    private final Matrix generator;
    /** Column i is the step in η per unit jump in derivative i, from the impulses in all higher derivatives. */
    private final Matrix jumps;

    private final Map<Double, Matrix> steps = new HashMap<>();
    private final double[] state;
    private int index;
    private double time;

    ReferenceIntegrator(Realization model, PiecewisePolynomial reference, boolean forward) {
        this.model = model;
        this.reference = reference;
        this.direction = forward ? 1 : -1;
        this.orders = Math.max(model.inputs(), reference.degree() + 1);
        int n = model.order();
        this.generator = Matrix.blocks(
                model.a(),
                Matrix.beside(model.b(), Matrix.zeros(n, orders - model.inputs())),
                Matrix.zeros(orders, n),
                Matrix.of(orders, orders, (i, j) -> j == i + 1 ? 1 : 0));
        Matrix columns = Matrix.zeros(n, 1);
        for (int order = model.inputs() - 1; order > 0; order--) {
            columns = Matrix.beside(
                    model.b().columns(order, order + 1).plus(model.a().times(columns.columns(0, 1))), columns);
        }
        this.jumps = columns;
        this.index = forward ? 0 : reference.breakCount();
        this.state = n == 0
                ? new double[0]
                : model.a()
                        .solve(model.b().columns(0, 1))
                        .times(new double[] {-reference.segment(index).value(0)});
    }

    /** Adds Cη + D[r; r′; …] at each of the ascending times to its row. */
    void addTo(double[][] rows, double[] times) {
        int resting = index;
        double[][] output = Matrix.beside(model.c(), model.d()).toArray();
        for (int i = direction > 0 ? 0 : times.length - 1; i >= 0 && i < times.length; i += direction) {
            Checks.notInterrupted();
            for (int target = reference.indexAt(times[i]); index != target; ) {
                advance(reference.end(direction > 0 ? index : index - 1), index == resting);
                cross();
            }
            advance(times[i], index == resting);
            double[] joined = joined(model.inputs());
            for (int j = 0; j < output.length; j++) {
                rows[i][j] += RowKernels.dot(output[j], joined);
            }
        }
    }

    private double[] joined(int count) {
        double[] joined = Arrays.copyOf(state, state.length + count);
        System.arraycopy(reference.segment(index).derivatives(time, count), 0, joined, state.length, count);
        return joined;
    }

    private void advance(double to, boolean resting) {
        if (!resting && to != time && state.length > 0) {
            if (steps.size() > MAX_CACHED) {
                steps.clear();
            }
            // On a regular grid, rounding leaves only a few distinct lengths of step.
            double[] change = steps.computeIfAbsent(
                            to - time,
                            length -> Exponential.minusIdentity(generator.times(length))
                                    .rows(0, state.length))
                    .times(joined(orders));
            for (int i = 0; i < state.length; i++) {
                state[i] = HeldInput.flushed(state[i] + change[i]);
            }
        }
        time = to;
    }

    private void cross() {
        int rough = reference.smoothness() + 1;
        if (rough < model.inputs() - 1) {
            double[] jump = reference.segment(index + direction).derivatives(time, model.inputs());
            RowKernels.add(jump, 0, -1, reference.segment(index).derivatives(time, model.inputs()));
            Arrays.fill(jump, 0, rough, 0);
            RowKernels.add(state, 0, 1, jumps.times(jump));
        }
        index += direction;
    }
}
