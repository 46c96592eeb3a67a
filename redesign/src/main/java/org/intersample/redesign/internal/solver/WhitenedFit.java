package org.intersample.redesign.internal.solver;

import java.util.Arrays;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Symmetric;
import org.intersample.redesign.internal.structure.ControllerStructure;

/**
 * The weighted least-squares view of an affine problem. Its Hessian R·R whitens the variables, x = centre + basis·y, so
 * that a unit step in y changes the error by about 1 whatever its direction.
 */
final class WhitenedFit {
    final double[] centre;
    final Matrix basis;

    /** The barrier at a level far above the error is the sum of squares, and the gain limit adds its ridge. */
    WhitenedFit(PeakFinder finder) {
        DesignProblem problem = finder.problem();
        ConstraintGrid grid = finder.grid();
        ControllerStructure structure = problem.structure();
        double[] origin = structure.pinned(new double[structure.size()]);
        int size = structure.size();
        ConstraintGrid.Values values = grid.values(origin);
        double peak = finder.errorPeaks(origin, 1, 0.1).get(0).value();
        double[] x = origin;
        Matrix span = structure.directions(origin).orElseGet(() -> Matrix.identity(size));
        Matrix whitened = span;
        // The second pass weighs the ridge against the error that the first one reached.
        for (int pass = 0; pass < 2; pass++) {
            double far = 1e3
                    * Math.max(peak, finder.errorPeaks(origin, 1, 0.1).get(0).value());
            Barrier.Quadratic squares = new Barrier(grid, problem.withGainLimit(problem.gainLimit() * far / peak), 1)
                    .quadratic(origin, values, far, 1, false);
            double scale = far * far / (2.0 * grid.size());
            Matrix hessian = span.transpose()
                    .times(Matrix.of(size, size, (i, j) -> scale * squares.hessian[i][j] * (i == j ? 1 + 1e-12 : 1)))
                    .times(span);
            whitened = Symmetric.whiten(hessian, span.transpose())
                    .orElseThrow(() -> new NoSolutionException("the taps do not all act on the error; use fewer"))
                    .transpose();
            x = origin.clone();
            RowKernels.add(
                    x, 0, -scale, whitened.times(whitened.transpose().times(Arrays.copyOf(squares.gradient, size))));
            peak = finder.errorPeaks(x, 1, 0.1).get(0).value();
        }
        this.centre = finder.limited(x, 0.9);
        this.basis = whitened;
    }

    double[] member(double[] y) {
        double[] x = centre.clone();
        RowKernels.add(x, 0, 1, basis.times(y));
        return x;
    }
}
