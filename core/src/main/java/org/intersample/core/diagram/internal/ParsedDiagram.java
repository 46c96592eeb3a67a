package org.intersample.core.diagram.internal;

import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.internal.Graphs;
import org.intersample.core.linalg.internal.Realization;

/**
 * The equations of a diagram, checked, with the role of each signal. Its models take their numbers from any diagram with the same names, so
 * that a tolerance or a new gain costs no second reading.
 *
 * <p>The sources are the inputs, and then a load that is added to each actuator where the plant reads it.
 */
public final class ParsedDiagram {
    private final Diagram read;
    private final List<String> inputs;
    private final List<Equation> plant;
    private final List<Equation> declaredTasks;
    private final List<Equation> tasks;
    private final List<Equation> digitalTasks;
    private final List<Equation> errors;
    private final List<String> actuators;
    private final List<String> sensed;

    /** What is doubtful about a line, with the key of its place. */
    public record Doubt(String key, String text) {}

    /** Refuses what is wrong whatever the numbers are. */
    public ParsedDiagram(Diagram diagram) {
        List<EquationLine> plantLines = EquationLine.split("plant", diagram.plant());
        List<EquationLine> taskLines = EquationLine.split("controller", diagram.controller());
        requireParts(diagram, plantLines, taskLines);
        DiagramNames names = new DiagramNames(diagram, plantLines, taskLines);
        BiFunction<List<EquationLine>, Character, List<Equation>> parse = (lines, variable) -> lines.stream()
                .map(line -> new Equation(line, names, diagram, variable))
                .toList();
        read = diagram;
        inputs = diagram.inputs();
        plant = parse.apply(plantLines, 's');
        declaredTasks = parse.apply(taskLines, 's');
        digitalTasks = parse.apply(digitalLines(diagram, names), 'z');
        errors = parse.apply(
                IntStream.range(0, diagram.errors().size())
                        .mapToObj(k -> EquationLine.error(k, diagram.errors().get(k)))
                        .toList(),
                's');
        actuators = namesOf(declaredTasks).stream()
                .filter(name -> isRead(name, plant))
                .toList();
        if (actuators.isEmpty()) {
            throw new BadInputException(
                    "plant",
                    "the plant reads no task, so the loop is open; use " + String.join(" or ", namesOf(declaredTasks))
                            + " in one of its equations");
        }
        tasks = tasksThatAct();
        sensed = Stream.concat(tasks.stream(), digitalTasks.stream())
                .flatMap(task -> task.inputs().stream())
                .filter(signal -> !namesOf(declaredTasks).contains(signal))
                .distinct()
                .toList();
    }

    private static void requireParts(Diagram diagram, List<EquationLine> plant, List<EquationLine> tasks) {
        if (plant.isEmpty() || tasks.isEmpty()) {
            String key = plant.isEmpty() ? "plant" : "controller";
            throw new BadInputException(key, "the " + key + " has no equation; give one for each of its signals");
        }
        if (tasks.size() > DiagramNames.MOST_TASKS) {
            throw new BadInputException(
                    "controller",
                    "there are " + tasks.size() + " tasks, past the limit of " + DiagramNames.MOST_TASKS
                            + "; join equations that run at the same period");
        }
        if (diagram.errors().isEmpty() || diagram.errors().size() > Limits.channels()) {
            throw new BadInputException(
                    "error",
                    "the diagram has " + diagram.errors().size() + " errors; give from 1 to " + Limits.channels()
                            + " expressions that the loop is to keep small, as in error: r - y");
        }
    }

    private List<EquationLine> digitalLines(Diagram diagram, DiagramNames names) {
        List<EquationLine> lines = EquationLine.split("digital_controller", diagram.digitalController());
        Set<String> seen = new HashSet<>();
        for (EquationLine line : lines) {
            if (!namesOf(declaredTasks).contains(line.name())) {
                throw line.refusal(line.name() + " is no task of the analog controller; write one equation for each of "
                        + String.join(", ", namesOf(declaredTasks)));
            }
            if (!seen.add(line.name())) {
                throw line.refusal(line.name() + " is defined twice; remove one of its equations");
            }
            if (names.signals().contains("z")) {
                throw line.refusal("z is both a signal and the variable of the digital controller; rename the signal");
            }
        }
        return lines;
    }

    /** Those that reach the plant or an error. Any other would only add its own poles to the loop's. */
    private List<Equation> tasksThatAct() {
        List<String> names = namesOf(declaredTasks);
        BitSet acting = Graphs.needed(
                names.size(),
                (task, other) -> Stream.concat(Stream.of(declaredTasks.get(task)), digital(names.get(task)).stream())
                        .anyMatch(equation -> equation.reads().contains(names.get(other))),
                IntStream.range(0, names.size())
                        .filter(k -> actuators.contains(names.get(k)) || isRead(names.get(k), errors))
                        .boxed()
                        .toList());
        return acting.stream().mapToObj(declaredTasks::get).toList();
    }

    private static List<String> namesOf(List<Equation> equations) {
        return equations.stream()
                .flatMap(equation -> equation.line().outputs().stream())
                .toList();
    }

    private static boolean isRead(String signal, List<Equation> by) {
        return by.stream().anyMatch(equation -> equation.inputs().contains(signal));
    }

    /** One for each signal that nothing uses. */
    public List<Doubt> doubts() {
        List<Equation> all = Stream.of(plant, declaredTasks, digitalTasks, errors)
                .flatMap(List::stream)
                .toList();
        Map<String, String> keys = new LinkedHashMap<>();
        inputs.forEach(name -> keys.put(name, "inputs"));
        Stream.concat(plant.stream(), declaredTasks.stream())
                .forEach(equation -> equation.line()
                        .outputs()
                        .forEach(name -> keys.put(name, equation.line().key())));
        return keys.entrySet().stream()
                .filter(entry -> !isRead(entry.getKey(), all))
                .map(entry -> new Doubt(
                        entry.getValue(),
                        "nothing uses the signal " + entry.getKey()
                                + ", so it is in no figure; use it in an equation, or remove it"))
                .toList();
    }

    public List<String> inputs() {
        return inputs;
    }

    public List<String> sources() {
        return Stream.concat(inputs.stream(), actuators.stream().map(ParsedDiagram::loadAt))
                .toList();
    }

    public static String loadAt(String actuator) {
        return "load at " + actuator;
    }

    public List<Equation> plant() {
        return plant;
    }

    /** Those that act on the loop, in the order of the controller's lines. */
    public List<Equation> tasks() {
        return tasks;
    }

    public List<String> taskNames() {
        return namesOf(tasks);
    }

    /** The signals that a task reads, in s or in z. */
    public List<String> reads(int task) {
        Equation analog = tasks.get(task);
        return Stream.concat(Stream.of(analog), digital(analog.name()).stream())
                .flatMap(equation -> equation.inputs().stream())
                .distinct()
                .toList();
    }

    /** This, unless the other diagram has its numbers in the text of its tasks, which is then read anew. */
    public ParsedDiagram orTasksOf(Diagram other) {
        return other.controller().equals(read.controller())
                        && other.digitalController().equals(read.digitalController())
                ? this
                : new ParsedDiagram(other);
    }

    /** Each task as the firmware has it with these numbers: in z if it is given so, and otherwise in s. */
    public List<Realization> firmwareLaws(Diagram values) {
        ParsedDiagram current = orTasksOf(values);
        return current.tasks.stream()
                .map(task -> current.digital(task.name())
                        .map(given -> given.law(values, 'z'))
                        .orElseGet(() -> task.law(values, 's')))
                .toList();
    }

    /** With those that do not act. */
    public List<String> declaredTaskNames() {
        return namesOf(declaredTasks);
    }

    /** A task as the firmware computes it now, if that was given. */
    public Optional<Equation> digital(String task) {
        return digitalTasks.stream()
                .filter(equation -> equation.name().equals(task))
                .findFirst();
    }

    public List<Equation> errors() {
        return errors;
    }

    /** The tasks that the plant reads. */
    public List<String> actuators() {
        return actuators;
    }

    /** The inputs and the plant's signals that a task reads. */
    public List<String> sensed() {
        return sensed;
    }

    /** The errors and then the {@link #sensed} signals: all that the figures need. */
    public List<String> judged() {
        return Stream.concat(namesOf(errors).stream(), sensed.stream()).toList();
    }

    /** The inputs, the plant's signals, and then the errors. */
    public List<String> shown() {
        return Stream.of(inputs, namesOf(plant), namesOf(errors))
                .flatMap(List::stream)
                .toList();
    }

    /** The plant and the errors with these numbers. */
    public Plant plant(Diagram values) {
        return new Plant(values);
    }

    /** The plant and the errors of the diagram, with numbers. */
    public final class Plant {
        private final SignalNetwork network;

        private Plant(Diagram values) {
            Stream<SignalNetwork.Node> loaded = plant.stream().map(equation -> {
                SignalNetwork.Node node = equation.node(values);
                for (String actuator : actuators) {
                    node = node.adding(loadAt(actuator), actuator);
                }
                return node;
            });
            network = new SignalNetwork(
                    Stream.concat(sources().stream(), taskNames().stream()).toList(),
                    Stream.concat(loaded, errors.stream().map(error -> error.node(values)))
                            .toList());
        }

        /** From the sources and then the tasks to these signals, with exact dead times. */
        public DelayedSystem open(List<String> outputs) {
            return network.system(outputs);
        }

        /** The same with this many Padé sections in place of each dead time. */
        public Realization open(List<String> outputs, int sections) {
            return network.withPade(sections).system(outputs).withoutDelays();
        }

        /** The analog loop with a law in s for each task, from the sources to these signals, and with Padé sections. Tasks may be among the signals. */
        public Realization closed(List<Realization> laws, List<String> outputs, int sections) {
            return network.withPade(sections)
                    .closedBy(nodes(laws, -1))
                    .system(outputs)
                    .withoutDelays();
        }

        /** From the sources and then one task, whose own law is left out, to the errors. No dead time may lie in the loops of the other tasks. */
        public DelayedSystem openAt(List<Realization> laws, int task) {
            return network.closedBy(nodes(laws, task)).system(namesOf(errors));
        }

        private List<SignalNetwork.Node> nodes(List<Realization> laws, int leftOut) {
            return IntStream.range(0, tasks.size())
                    .filter(k -> k != leftOut)
                    .mapToObj(k -> new SignalNetwork.Node(
                            tasks.get(k).line(),
                            tasks.get(k).inputs().stream()
                                    .map(signal -> new LinearForm.Tap(signal, 0))
                                    .toList(),
                            laws.get(k)))
                    .toList();
        }

        /** Refuses a signal that a task samples while a held output jumps through to it. */
        public void requireFiltered(DelayedSystem judged) {
            for (int k = 0; k < judged.lanes().size(); k++) {
                int task = judged.lanes().get(k).input() - sources().size();
                for (int signal = 0; signal < sensed.size() && task >= 0; signal++) {
                    String name = sensed.get(signal);
                    if (judged.rational().d().get(errors.size() + signal, k) != 0) {
                        throw plant.stream()
                                .filter(equation -> equation.line().outputs().contains(name))
                                .findFirst()
                                .orElseThrow()
                                .line()
                                .refusal(name + " is sampled, but has direct feedthrough from the held "
                                        + tasks.get(task).name()
                                        + ", so a sample would fall on a jump; give it the lag of its sensor or filter, as in "
                                        + name + "f = " + name + "/(T*s + 1), and read that");
                    }
                }
            }
        }
    }
}
