package org.intersample.core.linalg.internal;

import org.intersample.core.linalg.Matrix;

/** Removes the repeated integrators and unstable modes of a sum of entries, which no controller could move. Stable repeats do no harm, and stay. */
public final class SharedModes {
    /** A direction counts as new above this share of the model's size. Typed entries that share a pole agree far better. */
    private static final double NEW_DIRECTION = 1e-9;

    private SharedModes() {}

    public static Realization merged(Realization sum) {
        Realization.Parts parts = sum.splitUnstable(false);
        double size = sum.balanced().a().norm1();
        Realization minimal =
                reachable(reachable(parts.selected(), size).transpose(), size).transpose();
        return minimal.order() == parts.selected().order() ? sum : minimal.plus(parts.rest());
    }

    /** Without the stable repeats too, where each state has a cost. */
    public static Realization minimal(Realization sum) {
        Realization balanced = sum.balanced();
        double size = balanced.a().norm1();
        Realization minimal =
                reachable(reachable(balanced, size).transpose(), size).transpose();
        return minimal.order() == sum.order() ? sum : minimal;
    }

    /** The staircase of Van Dooren (IEEE TAC 26(1), 1981), as an orthonormal basis of B, AB, A²B and so on. */
    private static Realization reachable(Realization model, double size) {
        Matrix basis = Matrix.zeros(model.order(), 0);
        Matrix fresh = model.b();
        double scale = model.b().norm1();
        while (basis.columns() < model.order() && fresh.columns() > 0) {
            Svd svd = Svd.of(fresh.minus(basis.times(basis.transpose().times(fresh))));
            Matrix found =
                    svd.u().columns(0, Math.min(model.order() - basis.columns(), svd.rank(NEW_DIRECTION * scale)));
            basis = Matrix.beside(basis, found);
            fresh = model.a().times(found);
            scale = size;
        }
        return model.projected(basis.transpose(), basis);
    }
}
