package org.intersample.core.zoh;

import java.util.Arrays;
import java.util.List;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.internal.HoldStep;

/** [A B; 0 0]h = log[Φ Γ; 0 I], by inverse scaling and squaring (Higham, Functions of Matrices, 2008, chapters 6 and 11). */
final class HoldInverse {
    private static final int MAX_STEPS = 100;
    private static final int SERIES_TERMS = 25;

    private HoldInverse() {}

    static ContinuousModel of(DiscreteModel model) {
        List<Complex> dynamic =
                model.poles().stream().filter(pole -> pole.abs() != 0).toList();
        int delay = model.order() - dynamic.size();
        if (delay > 0 && model.isScalar() && model.zeros().size() <= dynamic.size()) {
            ZeroPoleGain roots = model.zeroPoleGain();
            return of(Models.zpk(new ZeroPoleGain(roots.zeros(), dynamic, roots.gain()), model.period()))
                    .withDelay(delay * model.period());
        }
        for (Complex pole : model.poles()) {
            if (pole.re() <= 0 && Math.abs(pole.im()) <= 1e-12 * pole.abs()) {
                throw new NoSolutionException("no real continuous pole samples to z = " + pole
                        + "; remove that pole, or identify the model at a shorter period");
            }
        }
        Realization shifted = Realizations.of(model).shifted(-1);
        double[] scales = Balancing.scales(shifted.a(), shifted.b(), shifted.c());
        Realization scaled = shifted.scaled(scales);
        int n = model.order();
        Matrix log = log1p(HoldStep.generator(scaled)).times(1 / model.period());
        return Realizations.continuous(
                new Realization(log.block(0, n, 0, n), log.block(0, n, n, log.columns()), scaled.c(), scaled.d())
                        .scaled(Arrays.stream(scales).map(scale -> 1 / scale).toArray()));
    }

    /** log(I + X). Each square root R replaces X by (R + I)⁻¹X = R − I, without subtraction. */
    private static Matrix log1p(Matrix start) {
        Matrix identity = Matrix.identity(start.rows());
        Matrix x = start;
        int roots = 0;
        while (x.norm1() > 0.5) {
            if (++roots > MAX_STEPS) {
                throw failure();
            }
            x = squareRoot(x.plus(identity)).plus(identity).solve(x);
        }
        // log(I + X) = 2·atanh(X(2I + X)⁻¹)
        Matrix power = x.plus(identity.times(2)).solve(x);
        Matrix square = power.times(power);
        Matrix sum = power;
        for (int k = 1; k < SERIES_TERMS; k++) {
            power = power.times(square);
            sum = sum.plus(power.times(1.0 / (2 * k + 1)));
        }
        return sum.times(Math.scalb(2.0, roots));
    }

    /** The Denman–Beavers iteration. It converges quadratically, so a step of 1e-9 is the last. */
    private static Matrix squareRoot(Matrix a) {
        Matrix identity = Matrix.identity(a.rows());
        Matrix root = a;
        Matrix inverse = identity;
        for (int step = 0; step < MAX_STEPS; step++) {
            Checks.notInterrupted();
            Matrix next = root.plus(inverse.solve(identity)).times(0.5);
            Matrix nextInverse = inverse.plus(root.solve(identity)).times(0.5);
            if (next.minus(root).norm1() <= 1e-9 * next.norm1()
                    && nextInverse.minus(inverse).norm1() <= 1e-9 * nextInverse.norm1()) {
                return next;
            }
            root = next;
            inverse = nextInverse;
        }
        throw failure();
    }

    private static NoSolutionException failure() {
        return new NoSolutionException("a matrix logarithm did not converge in " + MAX_STEPS
                + " steps: a pole is too near the negative real axis; identify the model at a shorter period");
    }
}
