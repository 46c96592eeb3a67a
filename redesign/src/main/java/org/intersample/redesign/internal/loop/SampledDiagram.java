package org.intersample.redesign.internal.loop;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.Models;
import org.intersample.lifting.internal.frame.Harmonics;
import org.intersample.lifting.internal.frame.Wiring;
import org.intersample.lifting.task.Task;

/** One plant of a diagram with the timing of its tasks, ready for any digital controllers. */
public final class SampledDiagram {
    private final CheckedDiagram.Case plant;
    private final TaskTimes timing;
    private final DelayedSystem natural;
    private final Lazy<Wiring> idle;
    private final Map<List<List<String>>, Harmonics> harmonics = new ConcurrentHashMap<>();

    public SampledDiagram(CheckedDiagram checked, CheckedDiagram.Case plant, TaskTimes timing) {
        this.plant = plant;
        this.timing = timing.withDelays(plant.delays());
        this.timing.check();
        DelayedSystem open = plant.analog().open();
        SampleDelay.of(open.longestDelay(), Collections.min(timing.periods()));
        Matrix scales = checked.errorScales();
        this.natural = open.then(
                Realization.gain(Matrix.blockDiagonal(scales, Matrix.identity(open.outputs() - scales.rows()))));
        // It lends its exponentials to the wirings of all designs.
        this.idle = new Lazy<>(() -> new Wiring(
                open,
                timing.periods().stream()
                        .map(period -> new Wiring.Job(List.of(0), Models.gain(Matrix.row(0), period), 0))
                        .toList()));
    }

    public CheckedDiagram.Case plant() {
        return plant;
    }

    public AnalogDiagram analog() {
        return plant.analog();
    }

    /** With this plant's delays. */
    public TaskTimes timing() {
        return timing;
    }

    /** The plant's outputs have these names, and the tasks get this plant's delays. */
    public List<Wiring.Job> jobs(List<Task> tasks, List<String> outputs) {
        List<String> signals = Stream.concat(outputs.stream(), timing.diagram().taskNames().stream())
                .toList();
        return IntStream.range(0, tasks.size())
                .mapToObj(k -> new Wiring.Job(
                        tasks.get(k).inputs().stream().map(signals::indexOf).toList(),
                        tasks.get(k).controller(),
                        timing.delays().get(k)))
                .toList();
    }

    /** Its signals are those of {@link AnalogDiagram#signals}, in the user's units. */
    public Wiring wiring(List<Task> tasks) {
        return idle.get().withJobs(jobs(tasks, analog().diagram().judged()));
    }

    /** With the errors in natural units. Tasks that read the same signals share it. */
    public Harmonics harmonics(List<Task> tasks) {
        return harmonics.computeIfAbsent(
                tasks.stream().map(Task::inputs).toList(),
                reads -> new Harmonics(
                        new Wiring(natural, jobs(tasks, analog().diagram().judged())),
                        timing.diagram().errors().size()));
    }
}
