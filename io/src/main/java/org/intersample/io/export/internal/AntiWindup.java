package org.intersample.io.export.internal;

import java.util.List;
import java.util.Optional;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;
import org.intersample.core.structure.internal.Structure;

/**
 * Observer anti-windup: while an output is clamped, the states also get gain·(clamped − unclamped output). The controller then
 * runs with A − gain·C, which is stable, so its states stay bounded (Åström and Rundqwist, ACC 1989).
 *
 * <p>Only the {@link WindingPoles} are moved. With the
 * rest of the controller taken as its DC gain, they go to the zeros of the sum, mirrored into the circle. That is the conditioning of
 * Hanus et al. (Automatica 23(6), 1987), found as a Kalman gain so that it exists for any zeros. A PID gets a tracking time of Tᵢ.
 */
public record AntiWindup(Limiter limiter, Matrix gain) {
    private static final int MAX_DOUBLINGS = 70;
    /** Well above the last bit of a float. */
    private static final double NEGLIGIBLE_GAIN = 1e-5;

    /**
     * For limits that are already rounded. The gain is zero if nothing cuts the output.
     *
     * @throws NoSolutionException if no gain makes the states stable
     */
    public static AntiWindup of(Structure structure, NumberType type, Limiter limiter) {
        if (!limiter.cuts()) {
            return new AntiWindup(limiter, Matrix.zeros(structure.network().order(), structure.outputs()));
        }
        return new AntiWindup(
                limiter,
                stabilizingGain(structure, type)
                        .orElseThrow(() -> new NoSolutionException(
                                "no anti-windup holds its states, since an integrating or unstable one hardly shows in the"
                                        + " output; remove poles that zeros cancel, or export without limits")));
    }

    /** The gain from each steady input to the part of the output that is cut off, with the other sign, while the output is held. */
    public Matrix heldGain(Structure structure) {
        Realization model = structure.network().realization().withD(structure.tapSum());
        return new Realization(
                        model.a().minus(gain.times(model.c())),
                        model.b().minus(gain.times(model.d())),
                        model.c(),
                        model.d())
                .at(1);
    }

    /** Whether an input's column of such a gain is only what rounding left of zero, beside its taps. */
    public static boolean isWashedOut(Matrix heldGain, List<Matrix> taps, int input) {
        return heldGain.columns(input, input + 1).norm1()
                <= NEGLIGIBLE_GAIN
                        * taps.stream()
                                .mapToDouble(
                                        tap -> tap.columns(input, input + 1).norm1())
                                .sum();
    }

    private static Optional<Matrix> stabilizingGain(Structure structure, NumberType type) {
        Realization model = structure.network().realization();
        try {
            return gain(WindingPoles.of(structure))
                    .map(type::round)
                    .filter(gain -> gain.isFinite()
                            && Eigenvalues.largestModulus(
                                            Eigenvalues.of(model.a().minus(gain.times(model.c()))))
                                    < 1);
        } catch (NoSolutionException singular) {
            return Optional.empty();
        }
    }

    private static Optional<Matrix> gain(WindingPoles poles) {
        Realization model = poles.model();
        int n = model.order();
        int outputs = model.outputs();
        if (poles.winding().isEmpty()) {
            return Optional.of(Matrix.zeros(n, outputs));
        }
        Realization.Parts parts = poles.splitWithStates(poles.winding());
        Realization slow = parts.selected().withD(parts.rest().at(1)).channels(0, outputs, 0, model.inputs());
        return kalmanGain(slow).map(parts.selected().c().rows(outputs, outputs + n)::times);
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
