package org.intersample.core.inversion.internal.continuous;

import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.inversion.internal.problem.TrackingProblem;
import org.intersample.core.inversion.internal.reference.PiecewisePolynomial;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.zoh.internal.Plants;

/**
 * The state and the input with which a square plant follows its references exactly in continuous time. The stable part of the {@link ZeroDynamics} is
 * integrated forward and the unstable part backward, so both stay bounded. A zero on the imaginary axis belongs to neither, and is refused.
 */
public final class DesiredTrajectory {
    private final int order;
    private final List<PiecewisePolynomial> references;
    private final ZeroDynamics dynamics;
    private final Realization.Parts parts;

    private DesiredTrajectory(int order, List<PiecewisePolynomial> references, ZeroDynamics dynamics) {
        this.order = order;
        this.references = references;
        this.dynamics = dynamics;
        this.parts = dynamics.split(zero -> zero.re() > 0);
    }

    public static DesiredTrajectory of(TrackingProblem problem) {
        return of(problem.plant(), problem.matrices(), problem.references());
    }

    public static DesiredTrajectory of(
            ContinuousModel plant, Realization matrices, List<PiecewisePolynomial> references) {
        List<Complex> zeros = plant.isScalar()
                ? Plants.roots(plant).zeros()
                : Plants.snapped(plant.zeros(), Eigenvalues.largestModulus(plant.poles()));
        for (Complex zero : zeros) {
            if (zero.re() == 0) {
                throw new NoSolutionException("the plant's zero at s = " + zero
                        + " lies on the imaginary axis, so it has no bounded desired state; use optimal");
            }
        }
        return new DesiredTrajectory(
                plant.order(),
                references,
                ZeroDynamics.continuous(plant, matrices).orElseThrow(ZeroDynamics::singular));
    }

    /** The slowest rate, in 1/s, at which the state dies out before the references start (side 1) or settles after they end (side −1). */
    public double slowestRate(int side) {
        return dynamics.zeros().stream()
                .mapToDouble(zero -> side * zero.re())
                .filter(rate -> rate > 0)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The rows [x; u]. */
    public double[][] along(double[] times) {
        Checks.inRange("times", times.length, 1, Integer.MAX_VALUE);
        Checks.finite("the list of times", times);
        if (IntStream.range(1, times.length).anyMatch(i -> times[i] < times[i - 1])) {
            throw new BadInputException("the times are out of order; sort them");
        }
        int channels = references.size();
        double[][] rows = new double[times.length][order + channels];
        for (int channel = 0; channel < channels; channel++) {
            int first = channel;
            Matrix pick = Matrix.of(
                    dynamics.model().inputs(), dynamics.derivatives() + 1, (i, j) -> i == first + j * channels ? 1 : 0);
            new ReferenceIntegrator(Realization.gain(pick).then(parts.rest()), references.get(channel), true)
                    .addTo(rows, times);
            if (parts.selected().order() > 0) {
                new ReferenceIntegrator(Realization.gain(pick).then(parts.selected()), references.get(channel), false)
                        .addTo(rows, times);
            }
        }
        return rows;
    }
}
