package org.intersample.io.export.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;
import org.intersample.core.structure.internal.Poles;
import org.intersample.core.structure.internal.Structure;

/**
 * Observer anti-windup: while an output is clamped, the states also get gain·(clamped − unclamped output). The controller then
 * runs with A − gain·C, which is stable, so its states stay bounded (Åström and Rundqwist, ACC 1989).
 *
 * <p>Only poles that wind up are moved: those on or outside the unit circle, and slow lags that dominate the DC gain. With the
 * rest of the controller taken as its DC gain, they go to the zeros of the sum, mirrored into the circle. That is the conditioning of
 * Hanus et al. (Automatica 23(6), 1987), found as a Kalman gain so that it exists for any zeros. A PID gets a tracking time of Tᵢ.
 */
public record AntiWindup(ActuatorRange limits, Matrix gain) {
    /** Lags within this factor of the slowest one's speed are taken together. */
    private static final double LAG_SPREAD = 3;
    /** They wind up if their DC gain is this many times that of the faster parts. */
    private static final double LAG_DOMINANCE = 4;

    private static final int MAX_DOUBLINGS = 70;

    public static AntiWindup of(Structure structure, NumberType type, ActuatorRange limits) {
        return new AntiWindup(
                limits.rounded(type),
                stabilizingGain(structure, type)
                        .orElseThrow(() -> new NoSolutionException(
                                "no anti-windup holds its states, since an integrating or unstable one hardly shows in the"
                                        + " output; remove poles that zeros cancel, or export without limits")));
    }

    private static Optional<Matrix> stabilizingGain(Structure structure, NumberType type) {
        Realization model = structure.network().realization().withD(structure.tapSum());
        try {
            return gain(model)
                    .map(type::round)
                    .filter(gain -> gain.isFinite()
                            && Eigenvalues.largestModulus(
                                            Eigenvalues.of(model.a().minus(gain.times(model.c()))))
                                    < 1);
        } catch (NoSolutionException singular) {
            return Optional.empty();
        }
    }

    private static Optional<Matrix> gain(Realization model) {
        int n = model.order();
        int outputs = model.outputs();
        List<Complex> poles = Eigenvalues.of(model.a());
        List<Complex> winding = winding(model, poles);
        if (winding.isEmpty()) {
            return Optional.of(Matrix.zeros(n, outputs));
        }
        // With the states as further outputs, the split also gives the way back to the deployed coordinates.
        Realization.Parts parts = split(
                new Realization(
                        model.a(),
                        model.b(),
                        Matrix.stack(model.c(), Matrix.identity(n)),
                        Matrix.stack(model.d(), Matrix.zeros(n, model.inputs()))),
                winding,
                poles);
        Realization slow = parts.selected().withD(parts.rest().at(1)).channels(0, outputs, 0, model.inputs());
        return kalmanGain(slow).map(parts.selected().c().rows(outputs, outputs + n)::times);
    }

    private static List<Complex> winding(Realization model, List<Complex> poles) {
        List<Complex> lags =
                Poles.withoutIntegrators(poles).stream().filter(Poles::decays).toList();
        List<Complex> undamped =
                poles.stream().filter(pole -> !lags.contains(pole)).toList();
        List<Complex> slowest = lags.stream()
                .filter(pole -> Poles.speed(pole) <= LAG_SPREAD * Poles.speed(lags.get(0)))
                .toList();
        if (slowest.isEmpty()
                || slowest.stream()
                        .anyMatch(pole -> pole.re() < 0.5 || Math.abs(pole.im()) > 0.1 * Poles.speed(pole))) {
            return undamped;
        }
        Realization.Parts parts = split(split(model, undamped, poles).rest(), slowest, poles);
        return parts.selected().at(1).norm1()
                        >= LAG_DOMINANCE * parts.rest().at(1).norm1()
                ? Stream.concat(undamped.stream(), slowest.stream()).toList()
                : undamped;
    }

    private static Realization.Parts split(Realization model, List<Complex> chosen, List<Complex> poles) {
        return model.order() == 0
                ? new Realization.Parts(model.times(0), model)
                : model.split(Poles.among(chosen, poles));
    }

    /**
     * The gain L = (AXCᵀ + BDᵀ)(CXCᵀ + R)⁻¹ of the predictor that takes the input as white noise. X solves its Riccati equation,
     * by doubling (Anderson, Int. J. Control 28(2), 1978). Empty if that does not converge.
     */
    private static Optional<Matrix> kalmanGain(Realization model) {
        Matrix c = model.c();
        Matrix identity = Matrix.identity(model.order());
        Matrix r = Symmetric.gram(model.d().transpose()).plus(outputNoise(model));
        Matrix cross = model.b().times(model.d().transpose());
        Matrix q = Symmetric.gram(model.b().transpose());
        Matrix a = model.a().minus(cross.times(r.solve(c))).transpose();
        Matrix g = c.transpose().times(r.solve(c));
        // A trace of noise on every state also moves the poles that the input does not reach.
        Matrix x = q.minus(cross.times(r.solve(cross.transpose())))
                .plus(Matrix.of(q.rows(), q.rows(), (i, j) -> i == j ? 1e-6 * q.get(i, i) : 0));
        for (int k = 0; k < MAX_DOUBLINGS && a.isFinite() && x.isFinite() && g.isFinite(); k++) {
            if (a.norm1() < 1e-14) {
                return Optional.of(c.times(x)
                        .times(c.transpose())
                        .plus(r)
                        .solve(c.times(x).times(model.a().transpose()).plus(cross.transpose()))
                        .transpose());
            }
            Matrix w = identity.plus(g.times(x));
            Matrix step = w.solve(a);
            g = Symmetric.part(g.plus(a.times(w.solve(g)).times(a.transpose())));
            x = Symmetric.part(x.plus(a.transpose().times(x).times(step)));
            a = a.times(step);
        }
        return Optional.empty();
    }

    /** Noise of the size of the first impulse-response samples, which keeps the moved poles off zeros on the unit circle and at infinity. */
    private static Matrix outputNoise(Realization model) {
        Matrix samples = model.d().times(0.1);
        Matrix reached = model.b();
        for (int k = 0; k < Math.min(model.order(), 4); k++) {
            samples = Matrix.beside(samples, model.c().times(reached));
            reached = model.a().times(reached);
        }
        Matrix energy = Symmetric.gram(samples.transpose());
        // A little on each output alone bounds the gain in directions that the controller hardly drives.
        return energy.plus(Matrix.of(
                energy.rows(),
                energy.rows(),
                (i, j) -> i != j ? 0 : energy.get(i, i) > 0 ? 1e-4 * energy.get(i, i) : 1));
    }
}
