package org.intersample.redesign.internal.structure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Svd;

/**
 * How the gains of integrators and resonators may change. They must go on summing the same signals and acting on the same controls, since those
 * are the directions in which the analog loop has no error. So C stays, and B becomes M·B for any M that commutes with A: each pole's residue
 * then keeps its row space and its column space.
 */
final class KeptResidues {
    /** What lies below this share of the loop's angle in A, or of the largest direction, is rounding. */
    private static final double ROUNDING = 1e-9;

    private KeptResidues() {}

    /**
     * Columns that span the allowed B, whose entries are counted row by row. Empty if every B is allowed.
     *
     * @param kept with A − I in place of A
     */
    static Optional<Matrix> span(Realization kept, double bandwidthAngle) {
        int n = kept.order();
        int inputs = kept.inputs();
        if (n == 0 || inputs == 1) {
            return Optional.empty();
        }
        List<Matrix> allowed = new ArrayList<>();
        int[] edges = IntStream.rangeClosed(0, n)
                .filter(k -> kept.a().block(0, k, k, n).isZero()
                        && kept.a().block(k, n, 0, k).isZero())
                .toArray();
        for (int i = 1; i < edges.length; i++) {
            for (int j = 1; j < edges.length; j++) {
                Matrix to = Matrix.identity(n).columns(edges[i - 1], edges[i]);
                Matrix from = Matrix.identity(n).columns(edges[j - 1], edges[j]).transpose();
                for (Matrix block : commuting(
                        to.transpose().times(kept.a()).times(to),
                        from.times(kept.a()).times(from.transpose()),
                        ROUNDING * bandwidthAngle)) {
                    Matrix b = to.times(block).times(from).times(kept.b());
                    double size = Math.max(from.times(kept.b()).norm1(), Double.MIN_NORMAL);
                    allowed.add(Matrix.of(n * inputs, 1, (entry, one) -> b.get(entry / inputs, entry % inputs) / size));
                }
            }
        }
        Svd svd = Svd.of(Matrix.beside(allowed.toArray(Matrix[]::new)));
        int rank = svd.rank(ROUNDING * svd.values().get(0));
        return rank == n * inputs ? Optional.empty() : Optional.of(svd.u().columns(0, rank));
    }

    /** A basis of the X with left·X = X·right. */
    private static List<Matrix> commuting(Matrix left, Matrix right, double zero) {
        int columns = right.rows();
        int size = left.rows() * columns;
        Svd svd = Svd.of(Matrix.of(
                size,
                size,
                (row, entry) -> (row % columns == entry % columns ? left.get(row / columns, entry / columns) : 0)
                        - (row / columns == entry / columns ? right.get(entry % columns, row % columns) : 0)));
        return IntStream.range(svd.rank(zero), size)
                .mapToObj(k -> Matrix.of(left.rows(), columns, (i, j) -> svd.v().get(i * columns + j, k)))
                .toList();
    }
}
