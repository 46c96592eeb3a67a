package org.intersample.lifting.internal;

import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Svd;

/** The assumptions without which no digital controller stabilizes a plant, by the Popov–Belevitch–Hautus test. */
final class Solvability {
    private Solvability() {}

    static void require(HeldPlant held) {
        Realization model = held.plant();
        Realization path = held.controlPath(model);
        Realization sampled = held.holdModel().shifted(-1);
        double edge = -1e-12 * model.a().norm1();
        for (Complex pole : held.poles().stream()
                .filter(pole -> pole.re() >= edge && pole.im() >= 0)
                .distinct()
                .toList()) {
            if (!reaches(path, pole)) {
                throw new NoSolutionException("the plant is not stabilizable: the controls cannot move its pole at s = "
                        + pole + "; add an actuator, or move a weight's pole into the left half-plane");
            }
            if (!reaches(path.transpose(), pole)) {
                throw new NoSolutionException(
                        "the plant is not detectable: the measurements do not see its pole at s = " + pole
                                + "; add a sensor, or move a weight's pole into the left half-plane");
            }
            Complex mapped = pole.times(held.period()).expm1();
            if (Math.abs(pole.im()) * held.period() > 1
                    && !(reaches(sampled, mapped) && reaches(sampled.transpose(), mapped))) {
                throw new NoSolutionException("the period is pathological: sampling hides the pole at s = " + pole
                        + ", so the sampled plant is not stabilizable or not detectable; change the period");
            }
        }
    }

    /** Whether [A − λI, B] has full row rank. */
    private static boolean reaches(Realization model, Complex pole) {
        Realization scaled = model.balanced();
        double size = Math.max(scaled.a().norm1(), Double.MIN_NORMAL / Math.ulp(1.0));
        Matrix unit = Matrix.diagonal(IntStream.range(0, model.inputs())
                .mapToDouble(j -> Balancing.nearestPowerOfTwo(
                        1 / scaled.b().columns(j, j + 1).norm1()))
                .toArray());
        Matrix re = Matrix.beside(
                scaled.shifted(-pole.re()).a().times(1 / size), scaled.b().times(unit));
        Matrix im = HeldPlant.padded(Matrix.identity(model.order()).times(pole.im() / size), re.rows(), re.columns());
        Matrix pencil = pole.im() == 0 ? re : Matrix.blocks(re, im, im.times(-1), re);
        return Svd.of(pencil).rank(1e-14) == pencil.rows();
    }
}
