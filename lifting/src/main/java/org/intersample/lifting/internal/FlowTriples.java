package org.intersample.lifting.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;

/** The scattering triples of a flow of [plant's states; held controls] at one level, over any length of time. */
public final class FlowTriples {
    private final Optional<Matrix> hamiltonian;
    private final double[] back;
    private final BiFunction<ScatteringTriple, ScatteringTriple, Optional<ScatteringTriple>> compose;

    /**
     * Prepares the flow's Hamiltonian.
     *
     * @param states how many of the flow's states are the plant's
     * @param period the usual length of time, which only guides the scaling
     */
    public FlowTriples(
            Realization flow,
            int states,
            double period,
            double level,
            BiFunction<ScatteringTriple, ScatteringTriple, Optional<ScatteringTriple>> compose) {
        this.compose = compose;
        // Each control is scaled so that its columns do not add to the norm of the Hamiltonian.
        double[] scales = new double[flow.order()];
        for (int i = 0; i < scales.length; i++) {
            scales[i] = i < states
                    ? 1
                    : Balancing.nearestPowerOfTwo(1
                            / (flow.a().columns(i, i + 1).norm1() * period
                                    + flow.c().columns(i, i + 1).norm1() * Math.sqrt(period / level)));
        }
        // H = [Ã, BSBᵀ; −Cᵀ(I + DSDᵀ)C, −Ãᵀ] has the blocks of a discrete step's triple.
        this.hamiltonian = ScatteringTriple.ofStep(flow.scaled(scales), level)
                .map(rate -> Matrix.blocks(
                        rate.e(),
                        rate.x(),
                        rate.y().times(-1),
                        rate.e().transpose().times(-1)));
        this.back = Arrays.stream(scales).map(scale -> 1 / scale).toArray();
    }

    /** Empty if the operator within this time reaches the level. */
    public Optional<ScatteringTriple> over(double time) {
        return hamiltonian.flatMap(h -> interval(h, time)).map(triple -> triple.scaled(back));
    }

    /** With Φ = exp(Ht) on a short step: E = Φ₂₂⁻ᵀ, X = Φ₁₂Φ₂₂⁻¹, Y = −Φ₂₂⁻¹Φ₂₁. The step is then doubled up to the time. */
    private Optional<ScatteringTriple> interval(Matrix h, double time) {
        int n = h.rows() / 2;
        int halvings = Exponential.halvings(h.norm1() * time);
        Matrix phi = Exponential.of(h.times(Math.scalb(time, -halvings)));
        Matrix inverse = phi.block(n, 2 * n, n, 2 * n).solve(Matrix.identity(n));
        Optional<ScatteringTriple> span = Optional.of(new ScatteringTriple(
                inverse.transpose(),
                Symmetric.part(phi.block(0, n, n, 2 * n).times(inverse)),
                Symmetric.part(inverse.times(phi.block(n, 2 * n, 0, n)).times(-1)),
                0));
        for (int k = 0; k < halvings; k++) {
            span = span.flatMap(half -> compose.apply(half, half));
        }
        return span;
    }
}
