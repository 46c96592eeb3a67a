package org.intersample.lifting.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;

/** The poles of a discrete feedback loop. */
public final class LoopPoles {
    /** From this many taps on, and for a rest of the loop with at most a quarter as many states, an iteration on the roots beats the eigenvalues. */
    private static final int MANY_TAPS = 200;

    /** A pole nearer than this to the unit circle cannot be told from one on it. */
    private static final double STABILITY_MARGIN = 1e-13;

    private LoopPoles() {}

    public static boolean areStable(List<Complex> poles) {
        return Eigenvalues.largestModulus(poles) < 1 - STABILITY_MARGIN;
    }

    /** For a strictly proper path from u to y that is closed by u = +K·y. */
    public static List<Complex> of(Realization path, DiscreteModel controller) {
        DiscreteModel shortest = withoutIdleTaps(controller);
        List<Matrix> taps = shortest.taps();
        Optional<List<Complex>> roots =
                shortest.isScalar() && areRoots(taps.size(), path.order() + shortest.order() - taps.size())
                        ? ofLongFir(path, shortest)
                        : Optional.empty();
        List<Complex> poles = new ArrayList<>(roots.orElseGet(
                () -> Eigenvalues.of(path.closedBy(Realizations.of(shortest)).a())));
        poles.addAll(Collections.nCopies(controller.order() - shortest.order(), Complex.ZERO));
        poles.sort(Eigenvalues.ORDER);
        return List.copyOf(poles);
    }

    /** Whether a scalar loop with these taps and further states has its poles found as roots, in quadratic time. */
    public static boolean areRoots(int taps, int states) {
        return taps >= Math.max(MANY_TAPS, 4 * states);
    }

    /** The same controller without the taps at its end that are exactly zero. Their states are poles at 0, and act on nothing. */
    public static DiscreteModel withoutIdleTaps(DiscreteModel controller) {
        List<Matrix> taps = controller.taps();
        int used = taps.size();
        while (used > 1 && taps.get(used - 1).isZero()) {
            used--;
        }
        return used == taps.size()
                ? controller
                : Realizations.discrete(
                        Realization.fir(taps.subList(0, used)).plus(Realizations.of(controller.recursivePart())),
                        controller.period());
    }

    private static Optional<List<Complex>> ofLongFir(Realization path, DiscreteModel controller) {
        Realization rest = path.then(Realization.gain(Matrix.column(1, 1)));
        Realization inner =
                Realization.gain(Matrix.row(1, 1)).then(rest).closedBy(Realizations.of(controller.recursivePart()));
        return new FirLoopRoots(
                        inner.pruned(),
                        controller.taps().stream()
                                .mapToDouble(tap -> tap.get(0, 0))
                                .toArray())
                .find()
                .map(roots -> Stream.concat(roots.stream(), inner.prunedPoles().stream())
                        .toList());
    }
}
