package org.intersample.core.inversion;

import java.util.Arrays;
import org.intersample.core.NoSolutionException;
import org.intersample.core.inversion.internal.continuous.DesiredTrajectory;
import org.intersample.core.inversion.internal.problem.TrackingProblem;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;

/**
 * The bounded input that makes a square plant follow its references exactly in continuous time, and the state along the way (van Zundert, Ohnishi, Fujimoto
 * and Oomen, System inversion for sampled-data feedforward control, 2019, section IV). Zeros in the left half-plane are integrated forward, and those in
 * the right half-plane backward, each step exactly. Impulses that a rough reference would need are left out of the input.
 */
public final class ContinuousInverse {
    private final int order;
    private final int channels;
    private final DesiredTrajectory trajectory;

    private ContinuousInverse(int order, int channels, DesiredTrajectory trajectory) {
        this.order = order;
        this.channels = channels;
        this.trajectory = trajectory;
    }

    /**
     * With one reference for each output. Dead time makes input and state lead by that time.
     *
     * @throws NoSolutionException for a zero on the imaginary axis
     */
    public static ContinuousInverse of(ContinuousModel plant, Reference... references) {
        TrackingProblem.requireSquare(plant, references.length);
        return new ContinuousInverse(
                plant.order(),
                references.length,
                DesiredTrajectory.of(
                        plant,
                        Realizations.undelayed(plant),
                        Arrays.stream(references)
                                .map(reference -> reference.curve().shifted(plant.delay(), 0))
                                .toList()));
    }

    /** The desired state in the plant's own coordinates: one row for each of the ascending times. */
    public Matrix states(double... times) {
        return Matrix.of(trajectory.along(times)).columns(0, order);
    }

    /** The input: one row for each of the ascending times. */
    public Matrix inputs(double... times) {
        return Matrix.of(trajectory.along(times)).columns(order, order + channels);
    }
}
