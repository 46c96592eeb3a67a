package org.intersample.io.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;

/** Steps in a loop's inputs, from rest. Each input is 0 until its first step, and holds each value until the next. Times are in seconds. Immutable. */
public final class Scenario {
    private static final int MOST_STEPS_IN_WORDS = 4;

    private final double duration;
    private final Map<String, Steps> inputs;

    /** Only the steps that change the value. */
    static final class Steps {
        final double[] times;
        final double[] values;

        private Steps(double[] times, double[] values, double before) {
            int[] kept = IntStream.range(0, times.length)
                    .filter(k -> times[k] < before && values[k] != (k == 0 ? 0 : values[k - 1]))
                    .toArray();
            this.times = Arrays.stream(kept).mapToDouble(k -> times[k]).toArray();
            this.values = Arrays.stream(kept).mapToDouble(k -> values[k]).toArray();
        }
    }

    private Scenario(double duration, Map<String, Steps> inputs) {
        this.duration = duration;
        this.inputs = inputs;
    }

    /** With no steps yet. A run may have at most {@link Limits#samples} ticks. */
    public static Scenario lasting(double duration) {
        return new Scenario(Checks.positive("duration", duration), Map.of());
    }

    /** With these steps for an input, in place of any that it had. The times rise, and none is after the end. */
    public Scenario withSteps(String input, double[] times, double[] values) {
        if (times.length != values.length) {
            throw refusal(
                    input + " has " + times.length + " times but " + values.length + " values; give as many of each");
        }
        for (int k = 0; k < times.length; k++) {
            if (!Double.isFinite(times[k]) || !Double.isFinite(values[k]) || times[k] < 0) {
                throw refusal("step " + (k + 1) + " of " + input + " goes to " + Text.number(values[k]) + " at "
                        + Text.number(times[k]) + " s; give finite numbers, and a time of 0 or more");
            }
            if (k > 0 && times[k] <= times[k - 1]) {
                throw refusal("step " + (k + 1) + " of " + input + ", at " + Text.number(times[k])
                        + " s, is not after the one at " + Text.number(times[k - 1])
                        + " s; list the steps in order, each as [time, value]");
            }
            if (times[k] > duration) {
                throw refusal("step " + (k + 1) + " of " + input + ", at " + Text.number(times[k])
                        + " s, is after the end at " + Text.number(duration)
                        + " s; lengthen the duration, or give each step as [time, value]");
            }
        }
        Map<String, Steps> changed = new LinkedHashMap<>(inputs);
        changed.put(input, new Steps(times, values, duration));
        return new Scenario(duration, changed);
    }

    public double duration() {
        return duration;
    }

    /** A sentence with the steps. */
    @Override
    public String toString() {
        List<String> parts = new ArrayList<>();
        List<Map.Entry<String, Steps>> inOrder = inputs.entrySet().stream()
                .filter(entry -> entry.getValue().times.length > 0)
                .sorted(Comparator.comparingDouble((Map.Entry<String, Steps> entry) -> entry.getValue().times[0])
                        .thenComparing(Map.Entry::getKey))
                .toList();
        for (Map.Entry<String, Steps> entry : inOrder) {
            String input = entry.getKey();
            Steps steps = entry.getValue();
            if (steps.times.length > MOST_STEPS_IN_WORDS) {
                parts.add(input + " takes " + steps.times.length + " steps");
            } else {
                parts.add(input + " steps "
                        + Words.listed(IntStream.range(0, steps.times.length)
                                .mapToObj(k -> "to " + Text.number(steps.values[k]) + " at "
                                        + Text.number(steps.times[k]) + " s")
                                .toList()));
            }
        }
        return "The scenario starts at rest and lasts " + Text.number(duration) + " s: "
                + (parts.isEmpty() ? "all inputs stay at 0" : String.join("; ", parts)) + ".";
    }

    Map<String, Steps> inputs() {
        return inputs;
    }

    /** The times between which all inputs rest, with the start and the end. */
    double[] boundaries() {
        double[] all = DoubleStream.concat(
                        DoubleStream.of(0, duration),
                        inputs.values().stream().flatMapToDouble(steps -> Arrays.stream(steps.times)))
                .sorted()
                .toArray();
        return IntStream.range(0, all.length)
                .filter(k -> k == 0 || all[k] > all[k - 1])
                .mapToDouble(k -> all[k])
                .toArray();
    }

    /** With the values that the inputs have just before one time held until another. */
    Scenario held(double from, double until) {
        Map<String, Steps> cut = new LinkedHashMap<>();
        inputs.forEach((input, steps) -> cut.put(input, new Steps(steps.times, steps.values, from)));
        return new Scenario(until, cut);
    }

    private static BadInputException refusal(String message) {
        return new BadInputException("scenario", message);
    }
}
