package org.intersample.io.export.internal.routine;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.lifting.task.Task;

/**
 * What the user said about the signals of a diagram.
 *
 * @param limits by signal: the clamp on a task's output, and otherwise the range that the signal stays in
 * @param rates by task: the fastest fall and rise of its output, per second
 * @param innermost replaces the limits of each task that no other task reads
 * @param otherInputs the largest magnitude of each signal that is read, is no task and has no limits
 */
public record DiagramRanges(
        Map<String, ActuatorRange> limits,
        Map<String, ActuatorRange> rates,
        Optional<ActuatorRange> innermost,
        OptionalDouble otherInputs) {
    /** The range of each signal of these tasks that has one. */
    public Map<String, ActuatorRange> bySignal(List<Task> tasks) {
        Map<String, ActuatorRange> known = new HashMap<>(limits);
        Set<String> read = new HashSet<>();
        tasks.forEach(task -> task.inputs().stream()
                .filter(input -> !input.equals(task.name()))
                .forEach(read::add));
        for (Task task : tasks) {
            if (!read.remove(task.name())) {
                innermost.ifPresent(range -> known.put(task.name(), range));
            }
        }
        otherInputs.ifPresent(
                size -> read.forEach(signal -> known.putIfAbsent(signal, new ActuatorRange(-size, size))));
        return known;
    }
}
