package org.intersample.core.inversion;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.internal.Plants;

/**
 * The bounded input that makes a square plant follow its references exactly in continuous time, and the state along the way (van Zundert, Ohnishi, Fujimoto
 * and Oomen, System inversion for sampled-data feedforward control, 2019, section IV). Zeros in the left half-plane are integrated forward, and those in
 * the right half-plane backward, each step exactly. Impulses that a rough reference would need are left out of the input.
 */
public final class ContinuousInverse {
    private final int order;
    private final List<Reference> references;
    private final ZeroDynamics dynamics;
    private final Realization.Parts parts;

    private ContinuousInverse(int order, List<Reference> references, ZeroDynamics dynamics) {
        this.order = order;
        this.references = references;
        this.dynamics = dynamics;
        this.parts = dynamics.split(zero -> zero.re() > 0);
    }

    /**
     * With one reference for each output. Dead time makes input and state lead by that time.
     *
     * @throws NoSolutionException for a zero on the imaginary axis
     */
    public static ContinuousInverse of(ContinuousModel plant, Reference... references) {
        Task.requireSquare(plant, references.length);
        return of(
                plant,
                Realizations.undelayed(plant),
                Arrays.stream(references)
                        .map(reference -> reference.shifted(plant.delay(), 0))
                        .toList());
    }

    static ContinuousInverse of(Task task) {
        return of(task.plant(), task.matrices(), task.references());
    }

    private static ContinuousInverse of(ContinuousModel plant, Realization matrices, List<Reference> references) {
        List<Complex> zeros = plant.isScalar()
                ? Plants.roots(plant).zeros()
                : Plants.snapped(plant.zeros(), Eigenvalues.largestModulus(plant.poles()));
        for (Complex zero : zeros) {
            if (zero.re() == 0) {
                throw new NoSolutionException("the plant's zero at s = " + zero
                        + " lies on the imaginary axis, so it has no bounded desired state; use optimal");
            }
        }
        return new ContinuousInverse(
                plant.order(),
                references,
                ZeroDynamics.continuous(plant, matrices).orElseThrow(ZeroDynamics::singular));
    }

    /** The desired state in the plant's own coordinates: one row for each of the ascending times. */
    public Matrix states(double... times) {
        return Matrix.of(along(times)).columns(0, order);
    }

    /** The input: one row for each of the ascending times. */
    public Matrix inputs(double... times) {
        return Matrix.of(along(times)).columns(order, order + references.size());
    }

    /** The slowest rate, in 1/s, at which the state dies out before the references start (side 1) or settles after they end (side −1). */
    double slowestRate(int side) {
        return dynamics.zeros().stream()
                .mapToDouble(zero -> side * zero.re())
                .filter(rate -> rate > 0)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The rows [x; u]. */
    double[][] along(double[] times) {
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
            new Sweep(Realization.gain(pick).then(parts.rest()), references.get(channel), true).addTo(rows, times);
            if (parts.selected().order() > 0) {
                new Sweep(Realization.gain(pick).then(parts.selected()), references.get(channel), false)
                        .addTo(rows, times);
            }
        }
        return rows;
    }
}
