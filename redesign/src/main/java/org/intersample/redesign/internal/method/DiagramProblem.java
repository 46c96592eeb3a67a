package org.intersample.redesign.internal.method;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.diagram.internal.Equation;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.Discretization;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.core.zoh.internal.Prewarping;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.internal.loop.CheckedDiagram;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.loop.LoopChecks;
import org.intersample.redesign.internal.loop.SampledDiagram;
import org.intersample.redesign.internal.loop.TaskTimes;
import org.intersample.redesign.internal.objective.DiagramError;
import org.intersample.redesign.internal.objective.DiagramRatios;
import org.intersample.redesign.internal.structure.AnalogParts;
import org.intersample.redesign.internal.structure.GuardingNotch;
import org.intersample.redesign.internal.verdict.DiagramAssessment;
import org.intersample.redesign.internal.verdict.ShiftedResonances;

/** A checked diagram with the timing of its tasks, and what all its designs share. */
public final class DiagramProblem {
    private final CheckedDiagram checked;
    private final TaskTimes timing;
    private final List<DiagramRatios> ratios;
    private final Lazy<List<AnalogParts>> parts = new Lazy<>(this::split);
    private final Lazy<ShiftedResonances<List<Task>>> shifted =
            new Lazy<>(() -> ShiftedResonances.of(checked(), nominal()));
    private final Map<List<?>, DiagramAssessment> conversions = new ConcurrentHashMap<>();

    public DiagramProblem(CheckedDiagram checked, TaskTimes timing) {
        LoopAtPeriod.requireLongEnough(Collections.min(timing.periods()), checked.bandwidth());
        this.checked = checked;
        this.timing = timing;
        this.ratios = checked.plants().stream()
                .map(plant -> new DiagramRatios(checked, new SampledDiagram(checked, plant, timing)))
                .toList();
    }

    public CheckedDiagram checked() {
        return checked;
    }

    public ShiftedResonances<List<Task>> shiftedResonances() {
        return shifted.get();
    }

    /** A wrong sign, and resonators and notches above their task's Nyquist frequency. */
    public List<String> warnings() {
        return Stream.concat(
                        checked.wrongSign().stream(),
                        IntStream.range(0, checked.laws().size())
                                .boxed()
                                .flatMap(task -> Prewarping.aboveNyquist(
                                                NarrowSection.of(checked.laws().get(task)),
                                                timing.periods().get(task))
                                        .stream()
                                        .map(text -> "in the task "
                                                + checked.diagram().taskNames().get(task) + ", " + text)))
                .toList();
    }

    public SampledDiagram nominal() {
        return ratios.get(0).loop();
    }

    /** Of each analog task. */
    public List<AnalogParts> parts() {
        return parts.get();
    }

    private List<AnalogParts> split() {
        List<Complex> plantPoles = checked.plants().stream()
                .flatMap(plant -> plant.analog().open().poles().stream())
                .toList();
        return IntStream.range(0, checked.laws().size())
                .mapToObj(task -> {
                    ContinuousModel law = checked.laws().get(task);
                    return AnalogParts.of(
                            law,
                            checked.bandwidth(),
                            GuardingNotch.all(
                                    law, NarrowSection.of(law), timing.periods().get(task), plantPoles));
                })
                .toList();
    }

    /** With the weight that was given, or else the default. Empty if the diagram has a dead time or no reference. */
    public Optional<DiagramError> exactError(Optional<ContinuousModel> given) {
        if (checked.references().isEmpty() || checked.nominal().open().longestDelay() > 0) {
            return Optional.empty();
        }
        ContinuousModel weight = LoopChecks.weightOrDefault(given.orElse(null), checked.bandwidth());
        return Optional.of(new DiagramError(
                checked,
                nominal(),
                LoopChecks.onEveryChannel("weight", weight, checked.references().size())));
    }

    public DiagramAssessment assess(List<Task> tasks) {
        return new DiagramAssessment(checked, ratios, tasks);
    }

    /** For tasks that several designs start from or compare with. */
    public DiagramAssessment assessAndKeep(List<Task> tasks) {
        return conversions.computeIfAbsent(
                tasks.stream()
                        .map(task -> List.of(task.inputs(), Realizations.of(task.controller())))
                        .toList(),
                key -> assess(tasks));
    }

    /** Makes a digital controller of a task in s, at a period. */
    public interface Conversion extends BiFunction<ContinuousModel, Double, DiscreteModel> {}

    /** Prewarped at this frequency in rad/s, in every task whose Nyquist frequency lies above it. */
    public static Conversion tustin(double prewarp) {
        return (law, period) -> Discretization.tustin(law, period, prewarp * period < Math.PI ? prewarp : 0);
    }

    /**
     * The tasks with the numbers of this diagram.
     *
     * @param asGiven whether a task that has an equation in z is taken from that
     */
    public List<Task> tasks(Diagram values, Conversion conversion, boolean asGiven) {
        ParsedDiagram diagram = checked.diagram().orTasksOf(values);
        return IntStream.range(0, diagram.tasks().size())
                .mapToObj(k -> {
                    Equation analog = diagram.tasks().get(k);
                    Optional<Equation> digital = diagram.digital(analog.name()).filter(given -> asGiven);
                    double period = timing.periods().get(k);
                    return new Task(
                            analog.name(),
                            digital.orElse(analog).inputs(),
                            digital.isPresent()
                                    ? Realizations.discrete(digital.get().law(values, 'z'), period)
                                    : conversion.apply(Realizations.continuous(analog.law(values, 's')), period),
                            timing.delays().get(k));
                })
                .toList();
    }

    /** Refuses tasks that are not this diagram's, and returns them in its order. */
    public List<Task> fitted(List<Task> tasks) {
        ParsedDiagram diagram = checked.diagram();
        List<String> names = diagram.taskNames();
        if (!tasks.stream()
                .map(Task::name)
                .sorted()
                .toList()
                .equals(names.stream().sorted().toList())) {
            throw new BadInputException(
                    "the tasks are not those of the diagram; give one for each of " + String.join(", ", names));
        }
        for (Task task : tasks) {
            int k = names.indexOf(task.name());
            if (!Checks.samePeriod(task.period(), timing.periods().get(k))
                    || !Checks.samePeriod(task.delay(), timing.delays().get(k))) {
                throw new BadInputException(
                        "the task " + task.name() + " has another period or delay than in the problem; use "
                                + Text.number(timing.periods().get(k)) + " s and "
                                + Text.number(timing.delays().get(k)) + " s");
            }
            if (!diagram.reads(k).containsAll(task.inputs())) {
                throw new BadInputException(
                        "the task " + task.name() + " reads a signal that its equations do not; let it read only "
                                + String.join(", ", diagram.reads(k)));
            }
        }
        return tasks.stream()
                .sorted(Comparator.comparingInt(task -> names.indexOf(task.name())))
                .toList();
    }

    /** The frequencies in rad/s of the tasks' resonators and notches below their Nyquist frequencies. */
    public List<Double> warpedFrequencies() {
        return IntStream.range(0, checked.laws().size())
                .boxed()
                .flatMap(task ->
                        Prewarping.frequencies(
                                NarrowSection.of(checked.laws().get(task)),
                                timing.periods().get(task))
                                .stream())
                .distinct()
                .toList();
    }
}
