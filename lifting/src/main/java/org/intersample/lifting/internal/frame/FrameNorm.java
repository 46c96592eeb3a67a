package org.intersample.lifting.internal.frame;

import java.util.Optional;
import org.intersample.core.Bounds;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.lifting.internal.FlowTriples;
import org.intersample.lifting.internal.HeldPlant;
import org.intersample.lifting.internal.LevelSearch;
import org.intersample.lifting.internal.ScatteringTriple;

/**
 * The L2-induced norm of a stable wired loop, from its sources to its plant's first outputs. The scattering triples of a frame's flows and jumps are
 * joined, and the result is doubled as that of one period is. The sources have no dead time, and no feedthrough to any output.
 */
public final class FrameNorm {
    private final Wiring wiring;
    private final FrameChain chain;
    private final Realization flow;

    public FrameNorm(Wiring wiring, int outputs) {
        this.wiring = wiring;
        this.chain = new FrameChain(wiring);
        Realization plant = wiring.plant().rational();
        int n = plant.order();
        int size = n + plant.inputs();
        Matrix fromSources = wiring.plant().selector().columns(0, wiring.sources());
        Matrix held = Matrix.of(
                plant.inputs(),
                plant.inputs(),
                (i, j) -> i == j && fromSources.rows(i, i + 1).isZero() ? 1 : 0);
        this.flow = new Realization(
                HeldPlant.padded(Matrix.beside(plant.a(), plant.b().times(held)), size, size),
                HeldPlant.padded(plant.b().times(fromSources), size, wiring.sources()),
                Matrix.beside(plant.c(), plant.d().times(held)).rows(0, outputs),
                Matrix.zeros(outputs, wiring.sources()));
    }

    /** From a gain that some signal attains, bounds this far apart relatively. */
    public Bounds above(double attained, double tolerance) {
        return LevelSearch.above(attained, tolerance, this::isBelow);
    }

    /** Whether the norm is proven to be below the level. */
    boolean isBelow(double level) {
        FlowTriples spans =
                new FlowTriples(flow, wiring.states(), wiring.schedule().tick(), level, ScatteringTriple::then);
        int size = chain.size();
        Matrix none = Matrix.zeros(size, size);
        return chain.fold(new FrameChain.Algebra<Optional<ScatteringTriple>>() {
                    @Override
                    public Optional<ScatteringTriple> jump(Matrix map) {
                        return Optional.of(new ScatteringTriple(map, none, none, 0));
                    }

                    @Override
                    public Optional<ScatteringTriple> flow(double seconds) {
                        return spans.over(seconds)
                                .map(span -> new ScatteringTriple(
                                        Matrix.blockDiagonal(span.e(), Matrix.identity(size - flow.order())),
                                        HeldPlant.padded(span.x(), size, size),
                                        HeldPlant.padded(span.y(), size, size),
                                        0));
                    }

                    @Override
                    public Optional<ScatteringTriple> join(
                            Optional<ScatteringTriple> first, Optional<ScatteringTriple> second) {
                        return first.flatMap(before -> second.flatMap(before::then));
                    }
                })
                .filter(ScatteringTriple::staysBelowLevel)
                .isPresent();
    }
}
