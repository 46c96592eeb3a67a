package org.intersample.io.export.internal.routine;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.internal.InputSums;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.structure.internal.Poles;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.io.export.internal.WindingPoles;
import org.intersample.lifting.task.Task;

/**
 * Plans the step functions of a diagram: which tasks are outside which, and what a count of each signal is worth.
 *
 * <p>A task is <i>outside</i> one that reads it if it commands that one, so that it depends on both a reference and the plant. That
 * leaves out filters, estimators and trajectory generators, whose states a limit must not touch, and any task that reads the inner
 * output, and so knows of the limit already. Where the inner task has no reference at all, a task that integrates counts as commanding.
 */
public final class Cascade {
    private final Map<String, Task> tasks = new LinkedHashMap<>();
    private final Map<String, InputSums> factored = new HashMap<>();
    /** Each task with all that it depends on. */
    private final Map<String, Set<String>> sources = new HashMap<>();

    private final Map<String, Boolean> winding = new HashMap<>();
    private final Collection<String> references;

    private Cascade(List<Task> given, Collection<String> references) {
        this.references = references;
        given.forEach(task -> tasks.put(task.name(), task));
        for (Task task : given) {
            factored.put(task.name(), InputSums.of(task.controller()));
            Set<String> found = new HashSet<>();
            collect(task.name(), found);
            sources.put(task.name(), found);
        }
    }

    /**
     * A plan for each task, in the same order.
     *
     * @param references the inputs of the diagram that tasks read; any other signal that is no task comes from the plant
     * @throws BadInputException if fixed point lacks a range
     */
    public static List<RoutinePlan> plans(
            List<Task> tasks, Collection<String> references, DiagramRanges given, NumberType type) {
        Cascade cascade = new Cascade(tasks, references);
        Map<String, ActuatorRange> ranges = given.bySignal(tasks);
        Map<String, Double> scales = type.isFixed() ? cascade.fullScales(ranges, type) : Map.of();
        return tasks.stream()
                .map(task -> cascade.plan(
                        task,
                        scales,
                        Optional.ofNullable(ranges.get(task.name())),
                        Optional.ofNullable(given.rates().get(task.name()))))
                .toList();
    }

    private RoutinePlan plan(
            Task task, Map<String, Double> fullScales, Optional<ActuatorRange> limits, Optional<ActuatorRange> rate) {
        InputSums sums = sums(task);
        List<Double> scales = task.inputs().stream()
                .map(input -> fullScales.getOrDefault(input, 1.0))
                .toList();
        double[] ofSums = IntStream.range(0, sums.weights().rows())
                .mapToDouble(row -> fullScales.getOrDefault(members(task, row).get(0), 1.0))
                .toArray();
        Matrix toFirst = Matrix.of(ofSums.length, ofSums.length, (i, j) -> i == j ? ofSums[i] / ofSums[0] : 0);
        return new RoutinePlan(
                Optional.of(task),
                sums.weights(),
                scales,
                new Rounding(Realizations.discrete(
                        Realization.gain(toFirst).then(Realizations.of(sums.controller())), task.period())),
                fullScales.isEmpty()
                        ? new SignalRanges(OptionalDouble.empty(), limits)
                        : new SignalRanges(
                                OptionalDouble.of(ofSums[0]), limits, fullScales.getOrDefault(task.name(), 1.0)),
                rate,
                IntStream.range(0, task.inputs().size())
                        .filter(j -> windsUpOutside(task.inputs().get(j), task))
                        .boxed()
                        .toList());
    }

    /** Signals that are added or subtracted share one scale, which also holds their sum. */
    private Map<String, Double> fullScales(Map<String, ActuatorRange> ranges, NumberType type) {
        List<String> signals = tasks.values().stream()
                .flatMap(task -> Stream.concat(task.inputs().stream(), Stream.of(task.name())))
                .distinct()
                .toList();
        List<String> missing =
                signals.stream().filter(signal -> !ranges.containsKey(signal)).toList();
        if (!missing.isEmpty()) {
            throw new BadInputException(
                    "limits",
                    type + " code works in counts, and to know what one count is worth it needs the range of "
                            + String.join(", ", missing)
                            + "; give the lowest and highest value of each under limits, as in {"
                            + missing.get(0) + ": [-10, 10]}");
        }
        Map<String, Double> scales = new HashMap<>();
        ranges.forEach((signal, range) -> scales.put(signal, range.size()));
        // Each pass carries a scale over at least one more sum.
        for (int pass = 0; pass < signals.size(); pass++) {
            for (Task task : tasks.values()) {
                for (int row = 0; row < sums(task).weights().rows(); row++) {
                    double shared = members(task, row).stream()
                            .mapToDouble(signal -> scales.getOrDefault(signal, 0.0))
                            .reduce(largestSum(task, sums(task).weights(), row, ranges), Math::max);
                    members(task, row).forEach(signal -> scales.put(signal, shared));
                }
            }
        }
        return scales;
    }

    /** The largest magnitude of one sum of a task's inputs, all of which have a range. */
    public static double largestSum(Task task, Matrix weights, int row, Map<String, ActuatorRange> ranges) {
        double low = 0;
        double high = 0;
        for (int j = 0; j < task.inputs().size(); j++) {
            ActuatorRange term =
                    Objects.requireNonNull(ranges.get(task.inputs().get(j))).times(weights.get(row, j));
            low += Math.min(term.low(), term.high());
            high += Math.max(term.low(), term.high());
        }
        return Math.max(-low, high);
    }

    private List<String> members(Task task, int row) {
        return IntStream.range(0, task.inputs().size())
                .filter(j -> sums(task).weights().get(row, j) != 0)
                .mapToObj(task.inputs()::get)
                .toList();
    }

    /** Whether the signal is a task outside this one that has states to wind up, or has such a task outside it in turn. */
    private boolean windsUpOutside(String signal, Task inner) {
        Task outer = tasks.get(signal);
        if (outer == null || sources(outer).contains(inner.name()) || !commands(outer, inner)) {
            return false;
        }
        if (!winding.containsKey(signal)) {
            winding.put(
                    signal,
                    !WindingPoles.of(new Rounding(sums(outer).controller()).preferred())
                                    .winding()
                                    .isEmpty()
                            || outer.inputs().stream().anyMatch(input -> windsUpOutside(input, outer)));
        }
        return winding.getOrDefault(signal, false);
    }

    private boolean commands(Task outer, Task inner) {
        boolean measures =
                sources(outer).stream().anyMatch(signal -> !tasks.containsKey(signal) && !references.contains(signal));
        return measures
                && (!Collections.disjoint(sources(outer), references)
                        || (Collections.disjoint(sources(inner), references) && integrates(outer)));
    }

    private boolean integrates(Task outer) {
        return tasks.values().stream()
                .filter(task -> sources(outer).contains(task.name()))
                .anyMatch(task -> !task.controller().poles().stream().allMatch(Poles::decays));
    }

    private void collect(String signal, Set<String> found) {
        Task task = tasks.get(signal);
        if (found.add(signal) && task != null) {
            task.inputs().forEach(input -> collect(input, found));
        }
    }

    private Set<String> sources(Task task) {
        return Objects.requireNonNull(sources.get(task.name()));
    }

    private InputSums sums(Task task) {
        return Objects.requireNonNull(factored.get(task.name()));
    }
}
