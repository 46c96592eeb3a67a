package org.intersample.redesign.internal.loop;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Graphs;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.internal.Text;
import org.intersample.lifting.internal.frame.Schedule;

/**
 * When the tasks of a diagram run. Both lists are in seconds, and in the order of the tasks that act.
 *
 * @param delays from each sample until the task's output changes
 */
public record TaskTimes(ParsedDiagram diagram, List<Double> periods, List<Double> delays) {
    /** Refuses periods without a common tick, and a cycle of tasks without a delay. */
    public void check() {
        if (!hasSchedule()) {
            throw new BadInputException(
                    "period",
                    "the periods (" + described(periods) + ") have no common tick that repeats within "
                            + Schedule.MOST_TICKS
                            + " ticks; make each a whole multiple of the shortest, and write one that is rounded as a fraction or a rate, as in 3 kHz");
        }
        List<String> names = diagram.taskNames();
        for (int task = 0; task < names.size(); task++) {
            try {
                SampleDelay.of(delays.get(task), periods.get(task));
            } catch (BadInputException tooLong) {
                throw new BadInputException(
                        "computation_delay", "in the task " + names.get(task) + ", " + tooLong.getMessage());
            }
        }
        List<Integer> cycle = Graphs.cycle(
                names.size(),
                (task, other) -> delays.get(other) < 1e-9 * periods.get(other)
                        && diagram.reads(task).contains(names.get(other)));
        if (!cycle.isEmpty()) {
            throw diagram.tasks()
                    .get(cycle.get(0))
                    .line()
                    .refusal(
                            "the tasks " + cycle.stream().map(names::get).collect(Collectors.joining(" and "))
                                    + " read each other and none has a delay, so none can run first, as in an algebraic loop; give a computation_delay to those whose old value the others read");
        }
    }

    public boolean hasSchedule() {
        return Schedule.find(periods).isPresent();
    }

    /** The values that a map gives to the tasks that act. It must not name any other signal. */
    public static List<Double> ofTasks(
            ParsedDiagram diagram, String key, Map<String, Double> values, OptionalDouble byDefault) {
        values.keySet().forEach(name -> requireTask(diagram, key, name));
        return diagram.taskNames().stream()
                .map(name -> Optional.ofNullable(values.get(name))
                        .orElseGet(() -> byDefault.orElseThrow(() -> new BadInputException(
                                key,
                                "the task " + name + " has no period; add one, as in period: {" + name
                                        + ": 1 ms}, or give one time for all tasks"))))
                .toList();
    }

    public static void requireTask(ParsedDiagram diagram, String key, String name) {
        if (!diagram.declaredTaskNames().contains(name)) {
            throw new BadInputException(
                    key,
                    name + " is no task; a task is named for the left side of its equation in the controller, so use "
                            + String.join(", ", diagram.declaredTaskNames()));
        }
    }

    private String described(List<Double> times) {
        return IntStream.range(0, times.size())
                .mapToObj(task -> diagram.taskNames().get(task) + ": " + Text.number(times.get(task)) + " s")
                .collect(Collectors.joining(", "));
    }

    /** With these delays, by the tasks' names, in place of their own. */
    public TaskTimes withDelays(Map<String, Double> others) {
        List<String> names = diagram.taskNames();
        return new TaskTimes(
                diagram,
                periods,
                IntStream.range(0, names.size())
                        .mapToObj(task -> others.getOrDefault(names.get(task), delays.get(task)))
                        .toList());
    }

    public double slowestPeriod() {
        return Collections.max(periods);
    }

    /** Σ(h/2 + τ): the lag of all holds and delays together. */
    public double lag() {
        return IntStream.range(0, periods.size())
                .mapToDouble(task -> periods.get(task) / 2 + delays.get(task))
                .sum();
    }
}
