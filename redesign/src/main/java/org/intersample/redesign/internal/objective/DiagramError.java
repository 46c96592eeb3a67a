package org.intersample.redesign.internal.objective;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.Bounds;
import org.intersample.core.Norm;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.frame.FrameNorm;
import org.intersample.lifting.internal.frame.HarmonicResponse;
import org.intersample.lifting.internal.frame.Harmonics;
import org.intersample.lifting.internal.frame.Wiring;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.internal.loop.CheckedDiagram;
import org.intersample.redesign.internal.loop.SampledDiagram;

/**
 * The exact error of a diagram without dead times: the L2 gain from the weighted references to the difference between the errors of the digital and the
 * analog loop, in the user's units.
 *
 * <pre>
 * w ─▶ weight ─┬─▶ analog loop ──▶○──▶ z
 *              └─▶ digital loop ──┘−
 * </pre>
 */
public final class DiagramError {
    private static final double TOLERANCE = 1e-5;
    private static final int POINTS = 48;

    private final SampledDiagram loop;
    private final DelayedSystem plant;
    private final int errors;
    private final double bandwidth;

    /** The weight is stable and strictly proper, with a channel for each reference. */
    public DiagramError(CheckedDiagram checked, SampledDiagram loop, Realization weights) {
        this.loop = loop;
        this.errors = checked.diagram().errors().size();
        this.bandwidth = checked.bandwidth();
        Realization open = loop.analog().open().withOneDelayLeftOut();
        Realization analog = Realizations.of(loop.analog().closed());
        int sources = analog.inputs();
        Matrix placed = Matrix.of(
                sources, weights.outputs(), (i, j) -> checked.references().get(j) == i ? 1 : 0);
        // [w; tasks] → [sources; sources; tasks] → [analog errors; errors; sensed] → [z; sensed]
        this.plant = DelayedSystem.of(
                weights.then(Realization.gain(Matrix.stack(placed, placed)))
                        .append(Realization.gain(Matrix.identity(open.inputs() - sources)))
                        .then(analog.channels(0, errors, 0, sources).append(open))
                        .then(Realization.gain(Matrix.beside(
                                Matrix.identity(open.outputs())
                                        .columns(0, errors)
                                        .times(-1),
                                Matrix.identity(open.outputs()))))
                        .pruned(),
                0);
    }

    /** For tasks whose loop is stable. A sinusoid gives the first lower bound, and level tests narrow it. */
    public Norm of(List<Task> tasks) {
        List<Wiring.Job> jobs = loop.jobs(tasks, loop.analog().diagram().judged());
        Wiring wiring = new Wiring(plant, jobs);
        Harmonics harmonics = new Harmonics(wiring, errors);
        List<Resolvent> controllers = tasks.stream()
                .map(task -> Resolvent.discrete(Realizations.of(task.controller())))
                .toList();
        DoubleUnaryOperator gain = frequency -> {
            HarmonicResponse response = new HarmonicResponse(harmonics, harmonics.at(frequency), controllers);
            ComplexMatrix direct = plant.response(frequency);
            return Math.sqrt(IntStream.range(0, wiring.sources())
                    .mapToDouble(reference -> response.meanSquareError(direct, reference))
                    .max()
                    .orElseThrow());
        };
        double top = Math.PI / loop.timing().slowestPeriod();
        double[] grid = FrequencyGrid.logarithmic(1e-3 * Math.min(bandwidth, top), top, POINTS);
        PeakSearch.Peak peak =
                WholeLoop.highest(gain, grid, Arrays.stream(grid).map(gain).toArray());
        Bounds bounds = new FrameNorm(wiring, errors).above(peak.value() * (1 - TOLERANCE / 10), TOLERANCE);
        return new Norm(bounds.lower(), bounds.upper(), peak.at());
    }
}
