package org.intersample.redesign.internal.method;

import java.util.List;
import java.util.OptionalDouble;
import org.intersample.core.Progress;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Reduction;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.Synthesis;

/**
 * The H∞-optimal controller, cut to the states that it needs.
 *
 * @param infimum the least error of any controller, to the precision of synthesis; empty if that did not settle
 * @param reduction its truncations under the weights of its own closed loop
 */
record Optimum(
        DiscreteModel controller,
        double error,
        OptionalDouble infimum,
        List<String> notes,
        Reduction<DiscreteModel> reduction) {
    /** The share by which dropping states may raise the error. */
    private static final double LOSS = 2e-5;

    static Optimum of(SampledProblem problem, Progress progress) {
        Synthesis.Result result = Synthesis.exact(problem.exact().held(), progress);
        return reduced(problem, result.controller(), result.notes(), result.infimum());
    }

    /** The error that another method may aim at. */
    double target() {
        return infimum.orElse(error);
    }

    static Optimum reduced(SampledProblem problem, DiscreteModel full, List<String> notes, OptionalDouble infimum) {
        Reduction<DiscreteModel> reduction = closedLoopReduction(problem, full);
        double error = problem.exact().estimate(full);
        // Truncation must not undo the conditioning.
        double clearance =
                Math.min(1, Synthesis.clearance(new ClosedLoop(problem.exact().held(), full))) / 2;
        DiscreteModel best = full;
        int tooFew = reduction.keptOrder() - 1;
        int enough = full.order();
        while (enough - tooFew > 1) {
            int middle = (tooFew + enough) / 2;
            DiscreteModel cut = reduction.truncate(middle);
            ClosedLoop loop = new ClosedLoop(problem.exact().held(), cut);
            if (Synthesis.clearance(loop) >= clearance && loop.estimate() <= error * (1 + LOSS)) {
                enough = middle;
                best = cut;
            } else {
                tooFew = middle;
            }
        }
        return new Optimum(best, error, infimum, notes, reduction);
    }

    /** A change dK changes the error by (u → z)·dK·(w → y) of the closed loop, so these are the weights. */
    private static Reduction<DiscreteModel> closedLoopReduction(SampledProblem problem, DiscreteModel controller) {
        Realization open = problem.exact().held().coarse().model();
        int m = controller.outputs();
        int l = controller.inputs();
        int w = open.inputs() - m;
        int z = open.outputs() - l;
        Realization ports = Realization.gain(Matrix.beside(
                        Matrix.identity(w + m), Matrix.identity(w + m).columns(w, w + m)))
                .then(open)
                .then(Realization.gain(Matrix.stack(
                        Matrix.identity(z + l), Matrix.identity(z + l).rows(z, z + l))));
        Realization closed = ports.closedBy(Realizations.of(controller));
        return Reduction.weighted(
                controller,
                problem.loop().discrete(closed.channels(0, z, w, w + m).pruned()),
                problem.loop().discrete(closed.channels(z, z + l, 0, w).pruned()));
    }
}
