package org.intersample.io.export.internal;

import java.util.Optional;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Svd;
import org.intersample.core.structure.internal.Structure;

/**
 * The state from which the next step gives a chosen output u for the present input e. Both matrices multiply [e; u].
 *
 * <p>Integrators and dominant slow lags take up the output, and all other states start as if e had always been there. Whatever
 * part of u they cannot hold is added to the output as an offset, which fades to zero along a ramp.
 *
 * @param fade that offset divided by {@link #FADE_SAMPLES}; empty if the states hold all of u
 */
public record BumplessStart(Matrix states, Optional<Matrix> fade) {
    /** A loop is sampled at 10 to 50 times its bandwidth, so it follows a ramp of this length without a bump. */
    public static final int FADE_SAMPLES = 128;

    /** Directions that the holding states drive less than this share of the most are left to the offset. */
    private static final double FAINT = 1e-9;

    public static BumplessStart of(Structure structure, NumberType type) {
        try {
            BumplessStart start = settled(structure, type);
            if (start.states.isFinite() && start.fade.map(Matrix::isFinite).orElse(true)) {
                return start;
            }
            return atRest(structure, type);
        } catch (NoSolutionException inseparable) {
            return atRest(structure, type);
        }
    }

    /** The offset alone gives the output. */
    private static BumplessStart atRest(Structure structure, NumberType type) {
        return withFade(
                structure, Matrix.zeros(structure.network().order(), structure.inputs() + structure.outputs()), type);
    }

    private static BumplessStart settled(Structure structure, NumberType type) {
        int n = structure.network().order();
        int outputs = structure.outputs();
        if (n == 0) {
            return atRest(structure, type);
        }
        WindingPoles poles = WindingPoles.of(structure);
        Realization.Parts parts = poles.splitWithStates(poles.holding());
        Matrix steady = parts.rest().at(1);
        Realization holder = parts.selected();
        Matrix c = holder.c().rows(0, outputs);
        // The holding states z with Cz = r that move least: the least squares of [C; ‖C‖(A − I)]z = [r; 0].
        Matrix hold = holder.order() == 0
                ? Matrix.zeros(0, outputs)
                : pseudoInverse(Matrix.stack(c, holder.shifted(-1).a().times(c.norm1())))
                        .columns(0, outputs);
        Matrix identity = Matrix.identity(outputs);
        Matrix held = c.times(hold);
        boolean holdsAll = identity.minus(held).norm1() < 0.25;
        Matrix toStates =
                holder.c().rows(outputs, outputs + n).times(holdsAll ? hold.times(held.solve(identity)) : hold);
        Matrix states = type.round(Matrix.beside(
                steady.rows(outputs, outputs + n).minus(toStates.times(steady.rows(0, outputs))), toStates));
        return holdsAll ? new BumplessStart(states, Optional.empty()) : withFade(structure, states, type);
    }

    private static BumplessStart withFade(Structure structure, Matrix states, NumberType type) {
        Matrix offset = Matrix.beside(structure.tapSum().times(-1), Matrix.identity(structure.outputs()))
                .minus(structure.network().realization().c().times(states));
        return new BumplessStart(states, Optional.of(type.round(offset.times(1.0 / FADE_SAMPLES))));
    }

    private static Matrix pseudoInverse(Matrix matrix) {
        Svd svd = Svd.of(matrix);
        int rank = svd.rank(FAINT * svd.values().get(0));
        return svd.v()
                .columns(0, rank)
                .times(Matrix.of(
                        rank,
                        matrix.rows(),
                        (i, j) -> svd.u().get(j, i) / svd.values().get(i)));
    }
}
