package org.intersample.io.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.LoopVerdict;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.routine.Cascade;
import org.intersample.io.export.internal.routine.CheckedRoutines;
import org.intersample.io.export.internal.routine.Routine;
import org.intersample.io.export.internal.routine.RoutinePlan;
import org.intersample.lifting.internal.frame.Schedule;
import org.intersample.lifting.task.Firmware;
import org.intersample.lifting.task.LoopRun;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.Behaviour;
import org.intersample.redesign.Design;
import org.intersample.redesign.DiagramBehaviour;
import org.intersample.redesign.DiagramDesign;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.Peak;
import org.intersample.redesign.Redesign;

/**
 * One design on one plant, in the same terms for a plain loop and a diagram.
 *
 * @param stable whether the linear loop is
 * @param tasks empty for a plain loop, whose one job reads all r and then all y
 * @param digital starts the loop with given code
 */
record Rig(
        String design,
        String plant,
        boolean stable,
        List<Job> jobs,
        List<Task> tasks,
        List<String> references,
        List<String> errors,
        Function<Firmware, LoopRun> digital,
        Supplier<LoopRun> analog) {
    /** One step function, by the names of its signals. */
    record Job(String name, List<String> reads, List<String> outputs, DiscreteModel controller) {}

    /** On the nominal plant, and on the worst one if that is another. */
    static List<Rig> of(Redesign problem, Design design) {
        DiscreteModel controller = design.controller();
        List<String> references = numbered("r", controller.inputs());
        List<String> measured = numbered("y", controller.inputs());
        Job job = new Job(
                "u",
                Stream.concat(references.stream(), measured.stream()).toList(),
                numbered("u", controller.outputs()),
                controller);
        List<String> errors = IntStream.range(0, references.size())
                .mapToObj(k -> references.get(k) + " - " + measured.get(k))
                .toList();
        List<Behaviour> plants = design.behaviours();
        return nominalAndWorst(plants.stream().map(Behaviour::degradation).toList())
                .mapToObj(k -> new Rig(
                        design.method(),
                        plants.get(k).plant(),
                        plants.get(k).isStable(),
                        List.of(job),
                        List.of(),
                        references,
                        errors,
                        plants.get(k)::run,
                        problem.analogLoop().behaviours().get(k)::run))
                .toList();
    }

    static List<Rig> of(DiagramRedesign problem, DiagramDesign design) {
        List<Job> jobs = design.tasks().stream()
                .map(task -> new Job(task.name(), task.inputs(), List.of(task.name()), task.controller()))
                .toList();
        List<DiagramBehaviour> plants = design.behaviours();
        return nominalAndWorst(
                        plants.stream().map(DiagramBehaviour::degradation).toList())
                .mapToObj(k -> new Rig(
                        design.method(),
                        plants.get(k).plant(),
                        plants.get(k).isStable(),
                        jobs,
                        design.tasks(),
                        problem.references(),
                        problem.diagram().errors(),
                        plants.get(k)::run,
                        problem.analog().get(k)::run))
                .toList();
    }

    /** An unstable loop has an infinite degradation. */
    private static IntStream nominalAndWorst(List<Peak> degradations) {
        int worst = 0;
        for (int k = 1; k < degradations.size(); k++) {
            worst = degradations.get(k).value() > degradations.get(worst).value() ? k : worst;
        }
        return IntStream.of(0, worst).distinct();
    }

    private static List<String> numbered(String name, int count) {
        return count == 1
                ? List.of(name)
                : IntStream.rangeClosed(1, count).mapToObj(k -> name + k).toList();
    }

    boolean isPlain() {
        return tasks.isEmpty();
    }

    double tick() {
        return Schedule.find(jobs.stream().map(job -> job.controller.period()).toList())
                .orElseThrow()
                .tick();
    }

    double slowestPeriod() {
        return jobs.stream().mapToDouble(job -> job.controller.period()).max().orElseThrow();
    }

    List<String> outputs() {
        return jobs.stream().flatMap(job -> job.outputs.stream()).toList();
    }

    /** What tasks read through a converter, which is all but the other tasks' outputs. */
    List<String> sampled() {
        return jobs.stream()
                .flatMap(job -> job.reads.stream())
                .filter(signal -> !outputs().contains(signal))
                .distinct()
                .toList();
    }

    /** The board's step functions, which are those of the exported code. */
    List<Routine> code(Board board) {
        return CheckedRoutines.of(
                        plans(board), board.type(), (rounded, type) -> new LoopVerdict(Optional.empty(), "", List.of()))
                .routines();
    }

    private List<RoutinePlan> plans(Board board) {
        return isPlain()
                ? List.of(
                        RoutinePlan.lone(new Rounding(jobs.get(0).controller), board.plainRanges(), board.plainRate()))
                : Cascade.plans(tasks, references, board.diagramRanges(), board.type());
    }

    /** The limits of each signal that has some. */
    Map<String, ActuatorRange> limits(Board board) {
        if (!isPlain()) {
            return board.diagramRanges().bySignal(tasks);
        }
        Map<String, ActuatorRange> limits = byChannel(board.limits);
        board.outputLimits.ifPresent(range -> outputs().forEach(output -> limits.put(output, range)));
        return limits;
    }

    /** With a plain loop's y spelt out as y1, y2 and so on. A channel's own value wins. */
    <T> Map<String, T> byChannel(Map<String, T> values) {
        Map<String, T> spelt = new LinkedHashMap<>();
        values.forEach((name, value) ->
                channels(name).forEach(channel -> spelt.put(channel, values.getOrDefault(channel, value))));
        return spelt;
    }

    /** The signals that a name stands for. */
    List<String> channels(String name) {
        if (!isPlain() || !List.of("r", "y", "u", "load").contains(name)) {
            return List.of(name);
        }
        return analog.get().signals().stream()
                .filter(signal -> signal.matches(name + "\\d*"))
                .toList();
    }

    /** Refuses a name that this loop does not have, a key that its signal cannot take, and fixed point without its ranges. */
    void check(Board board) {
        List<String> signals = analog.get().signals();
        require("limits", board.limits, signals, "is no signal of this loop");
        require(
                "rate_limits",
                board.rates,
                outputs(),
                "is not computed by the controller, so no code can limit its rate");
        require("noise", board.noise, sampled(), "is not sampled by the controller, so it has no sensor noise");
        require(
                "resolution",
                board.resolution,
                Stream.concat(sampled().stream(), outputs().stream()).toList(),
                "is neither sampled nor computed by the controller, so it has no converter");
        require("computation_delay", board.jitter, outputs(), "is no task");
        Map<String, ActuatorRange> limits = limits(board);
        byChannel(board.resolution).forEach((signal, step) -> {
            ActuatorRange range = limits.get(signal);
            if (range != null && !(Math.ceil(range.low() / step - 1e-9) < Math.floor(range.high() / step + 1e-9))) {
                throw new BadInputException(
                        "resolution",
                        "a step of " + Text.number(step) + " leaves " + signal
                                + " fewer than two levels within its limits; give the size of one step, as in 1/256, and not the number of bits");
            }
        });
        plans(board);
    }

    void check(Scenario scenario) {
        List<String> inputs = analog.get().inputs();
        for (String input : scenario.inputs().keySet()) {
            if (!inputs.contains(input)) {
                throw new BadInputException(
                        "scenario", "'" + input + "' is no input of this loop; choose from " + Words.listed(inputs));
            }
        }
        double ticks = scenario.duration() / tick();
        if (ticks > Limits.samples() * (1 + 1e-9)) {
            throw new BadInputException(
                    "scenario",
                    "the duration of " + Text.number(scenario.duration()) + " s is " + Text.rough(ticks)
                            + " ticks of " + Text.number(tick()) + " s, past the limit of " + Limits.samples()
                            + "; give a duration of at most "
                            + Text.number(Limits.samples() * tick()) + " s");
        }
    }

    private void require(String key, Map<String, ?> given, List<String> allowed, String otherwise) {
        for (String name : given.keySet()) {
            if (!allowed.containsAll(channels(name))) {
                boolean known = analog.get().signals().containsAll(channels(name));
                throw new BadInputException(
                        key,
                        "'" + name + "' " + (known ? otherwise : "is no signal of this loop") + "; choose from "
                                + Words.listed(allowed.stream()
                                        .filter(signal -> !signal.contains(" "))
                                        .toList()));
            }
        }
    }
}
