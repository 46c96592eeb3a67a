package org.intersample.lifting.internal.frame;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;

/** Where a stable wired loop comes to rest under constant sources. Nothing moves then, so periods and delays do not matter. */
public final class SteadyState {
    private SteadyState() {}

    /** From the sources to the signals. */
    public static Matrix gains(Wiring wiring) {
        DelayedSystem plant = wiring.plant();
        int sources = wiring.sources();
        int held = plant.inputs() - sources;
        // Every part is written so that its rest is its value at the point 0. The inputs are [sources; held outputs].
        Realization signals = Realization.gain(Matrix.stack(
                        plant.selector(), Matrix.identity(plant.inputs()).rows(sources, plant.inputs())))
                .then(tied(plant).append(Realization.gain(Matrix.identity(held))));
        Realization laws = wiring.jobs().stream()
                .map(job -> atRest(job.controller()))
                .reduce(Realization::append)
                .orElseThrow();
        int[] reads = wiring.jobs().stream()
                .flatMap(job -> job.reads().stream())
                .mapToInt(Integer::intValue)
                .toArray();
        Matrix all = Matrix.identity(wiring.signals());
        Realization open = signals.then(Realization.gain(Matrix.stack(
                all, Matrix.of(reads.length, wiring.signals(), (i, j) -> j == reads[i] ? 1 : 0))));
        return solved(open.then(Realization.gain(all).append(laws)).balanced(), sources, wiring.signals());
    }

    /** With each copy of a state equal to its original, which its own equation would leave open. */
    private static Realization tied(DelayedSystem plant) {
        Realization model = plant.rational();
        if (plant.copies().echoes().isEmpty()) {
            return model;
        }
        double[][] a = model.a().toArray();
        double[][] b = model.b().toArray();
        for (DelayedSystem.Echo echo : plant.copies().echoes()) {
            Arrays.fill(a[echo.copy()], 0);
            Arrays.fill(b[echo.copy()], 0);
            a[echo.copy()][echo.copy()] = -1;
            a[echo.copy()][echo.original()] = 1;
        }
        return new Realization(Matrix.of(a), Matrix.of(b), model.c(), model.d());
    }

    /** In z − 1, with the taps summed. */
    private static Realization atRest(DiscreteModel controller) {
        return Realizations.of(controller.recursivePart())
                .withD(controller.taps().stream().reduce(Matrix::plus).orElseThrow())
                .shifted(-1);
    }

    /** Solves 0 = Ax + Bu together with held outputs that equal the last outputs. Each equation is scaled first, since pivots compare across units. */
    private static Matrix solved(Realization open, int sources, int signals) {
        int n = open.order();
        Matrix system = Matrix.blocks(open.a(), open.b(), open.c(), open.d());
        int held = open.inputs() - sources;
        Matrix rows = Matrix.stack(
                system.rows(0, n),
                system.rows(n + signals, system.rows())
                        .minus(Matrix.beside(Matrix.zeros(held, n + sources), Matrix.identity(held))));
        UnaryOperator<Matrix> unknowns =
                matrix -> Matrix.beside(matrix.columns(0, n), matrix.columns(n + sources, matrix.columns()));
        Matrix square = unknowns.apply(rows);
        Matrix scales = Matrix.diagonal(IntStream.range(0, square.rows())
                .mapToDouble(i ->
                        Balancing.nearestPowerOfTwo(1 / square.rows(i, i + 1).norm1()))
                .toArray());
        Matrix shown = system.rows(n, n + signals);
        return shown.columns(n, n + sources)
                .minus(unknowns.apply(shown)
                        .times(scales.times(square).solve(scales.times(rows.columns(n, n + sources)))));
    }
}
