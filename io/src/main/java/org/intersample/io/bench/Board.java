package org.intersample.io.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;
import org.intersample.io.export.ControllerExport;
import org.intersample.io.export.DiagramExport;
import org.intersample.io.export.OutputLimits;
import org.intersample.io.export.Precision;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.io.export.internal.routine.DiagramRanges;
import org.intersample.lifting.task.Task;

/**
 * What real hardware adds to a linear design, by the names of the signals. A plain loop has the signals r, y, u and load. With several
 * channels, y stands for all of y1, y2 and so on. Immutable.
 *
 * <pre>{@code
 * Board.ideal().withLimits("u", 0, 0.9).withResolution("u", 1.0 / 256).withResolution("y", 0.001)
 * }</pre>
 */
public final class Board {
    // These change only while a board is made.
    final Map<String, ActuatorRange> limits = new LinkedHashMap<>();
    final Map<String, ActuatorRange> rates = new LinkedHashMap<>();
    final Map<String, Double> resolution = new LinkedHashMap<>();
    final Map<String, Double> noise = new LinkedHashMap<>();
    final Map<String, ActuatorRange> jitter = new LinkedHashMap<>();
    Precision precision = Precision.DOUBLE;
    Optional<ActuatorRange> outputLimits = Optional.empty();
    OptionalDouble inputRange = OptionalDouble.empty();
    long seed = 1;
    /** Moves the levels of every task's converter by this share of a step, to tell a cure from a lucky level. */
    double levelShift;

    private Board() {}

    /** No limits, exact converters, no noise, and code in double precision. */
    public static Board ideal() {
        return new Board();
    }

    /**
     * A task's output is clamped to this range, with anti-windup. A signal that a task reads is clipped to it by its converter. Any other
     * signal is only watched, since the plant stays linear.
     */
    public Board withLimits(String signal, double low, double high) {
        if (!(low < high) || Double.isInfinite(low) || Double.isInfinite(high)) {
            throw new BadInputException(
                    "limits",
                    "the limits of " + signal + " are " + Text.number(low) + " and " + Text.number(high)
                            + "; give two finite numbers, the lower one first");
        }
        return with(copy -> copy.limits.put(signal, new ActuatorRange(low, high)));
    }

    /** The fastest fall and rise of a task's output per second, as in −50 and 50. */
    public Board withRateLimits(String task, double fall, double rise) {
        if (!(fall < 0 && rise > 0) || Double.isInfinite(fall) || Double.isInfinite(rise)) {
            throw new BadInputException(
                    "rate_limits",
                    "the rate limits of " + task + " are " + Text.number(fall) + " and " + Text.number(rise)
                            + "; give the fastest fall as a finite number below 0, and then the fastest rise above 0");
        }
        return with(copy -> copy.rates.put(task, new ActuatorRange(fall, rise)));
    }

    /** The step of the converter at a task's output, or at a signal that tasks read. It rounds to the nearest multiple. */
    public Board withResolution(String signal, double step) {
        if (!(step > 0) || Double.isInfinite(step)) {
            throw new BadInputException(
                    "resolution",
                    "the resolution of " + signal + " is " + Text.number(step)
                            + "; give the size of one step of its converter, above 0");
        }
        return with(copy -> copy.resolution.put(signal, step));
    }

    /** White Gaussian noise of this root mean square, added to each sample of a signal before its converter. */
    public Board withNoise(String signal, double rms) {
        if (!(rms >= 0) || Double.isInfinite(rms)) {
            throw new BadInputException(
                    "noise",
                    "the noise of " + signal + " is " + Text.number(rms) + "; give its root mean square, 0 or more");
        }
        return with(copy -> copy.noise.put(signal, rms));
    }

    /** At each sample, the task's computation delay is drawn from 33 evenly spaced values in this range of seconds. */
    public Board withJitter(String task, double shortest, double longest) {
        if (!(0 <= shortest && shortest <= longest) || Double.isInfinite(longest)) {
            throw new BadInputException(
                    "computation_delay",
                    "the delay of " + task + " runs from " + Text.number(shortest) + " to " + Text.number(longest)
                            + "; give two finite times, 0 or more, the shorter one first");
        }
        return with(copy -> copy.jitter.put(task, new ActuatorRange(shortest, longest)));
    }

    /** Of the noise and the jitter. It is 1 by default. */
    public Board withSeed(long seed) {
        return with(copy -> copy.seed = seed);
    }

    public Board withPrecision(Precision precision) {
        return with(copy -> copy.precision = precision);
    }

    /** Replaces the limits of a plain loop's outputs, or those of each task that no other task reads. */
    public Board withOutputLimits(OutputLimits limits) {
        return with(copy -> copy.outputLimits = Optional.of(new ActuatorRange(limits.low(), limits.high())));
    }

    /** The largest magnitude of a plain loop's r − y, or of each signal that a diagram's tasks read and that has no limits. */
    public Board withInputRange(double range) {
        return with(copy -> copy.inputRange = OptionalDouble.of(Checks.positive("input_range", range)));
    }

    /**
     * The export of a plain loop's controller with this board's precision, limits and rate limits.
     *
     * @throws BadInputException if a limit names no signal of a plain loop, or fixed point lacks a range
     */
    public ControllerExport applyTo(ControllerExport export) {
        SignalRanges ranges = plainRanges();
        ControllerExport applied = export.withPrecision(precision);
        applied = ranges.limits().map(Board::asLimits).map(applied::withLimits).orElse(applied);
        applied = plainRate().map(Board::asLimits).map(applied::withRateLimits).orElse(applied);
        return ranges.input().isPresent()
                ? applied.withInputRange(ranges.input().getAsDouble())
                : applied;
    }

    /** The same for a diagram. Limits on signals that the code does not see are left out. */
    public DiagramExport applyTo(DiagramExport export) {
        DiagramExport applied = export.withPrecision(precision);
        Map<String, ActuatorRange> known = diagramRanges().bySignal(export.tasks());
        for (Task task : export.tasks()) {
            for (String signal : Stream.concat(task.inputs().stream(), Stream.of(task.name()))
                    .toList()) {
                ActuatorRange range = known.get(signal);
                applied = range == null ? applied : applied.withLimits(signal, asLimits(range));
            }
        }
        for (Map.Entry<String, ActuatorRange> rate : rates.entrySet()) {
            applied = applied.withRateLimits(rate.getKey(), asLimits(rate.getValue()));
        }
        return applied;
    }

    /** A sentence with all of it. */
    @Override
    public String toString() {
        List<String> parts = new ArrayList<>();
        limits.forEach((signal, range) ->
                parts.add(signal + " from " + Text.number(range.low()) + " to " + Text.number(range.high())));
        outputLimits.ifPresent(
                range -> parts.add("outputs from " + Text.number(range.low()) + " to " + Text.number(range.high())));
        rates.forEach((signal, range) -> parts.add(signal + " changing by " + Text.number(range.low()) + " to "
                + Text.number(range.high()) + " per second"));
        resolution.forEach((signal, step) -> parts.add(signal + " in steps of " + Text.number(step)));
        noise.forEach((signal, rms) -> parts.add("noise of " + Text.number(rms) + " RMS on " + signal));
        jitter.forEach((task, range) -> parts.add("a delay of " + task + " from " + Text.number(range.low()) + " to "
                + Text.number(range.high()) + " s"));
        if (!noise.isEmpty() || !jitter.isEmpty()) {
            parts.add("the seed " + seed);
        }
        return "The code runs in " + precision + ", with "
                + (parts.isEmpty() ? "no limits and exact converters" : Words.listed(parts)) + ".";
    }

    NumberType type() {
        return NumberType.valueOf(precision.name());
    }

    DiagramRanges diagramRanges() {
        return new DiagramRanges(limits, rates, outputLimits, inputRange);
    }

    /** Without an input range, it is the most by which r and y can differ. Without limits, r has those of y. */
    SignalRanges plainRanges() {
        for (String signal : limits.keySet()) {
            if (!signal.matches("(r|y|load)\\d*|u")) {
                throw new BadInputException(
                        "limits",
                        signal.matches("u\\d+")
                                ? "all outputs of a plain loop share their limits; name u in place of " + signal
                                        + ", or write the loop as a diagram"
                                : "a plain loop has no signal '" + signal + "'; choose from r, y, u and load");
            }
        }
        Optional<ActuatorRange> y = spanOf("y");
        OptionalDouble input = inputRange.isPresent() || y.isEmpty()
                ? inputRange
                : OptionalDouble.of(Math.max(
                        spanOf("r").orElse(y.get()).high() - y.get().low(),
                        y.get().high() - spanOf("r").orElse(y.get()).low()));
        SignalRanges ranges = new SignalRanges(input, outputLimits.or(() -> Optional.ofNullable(limits.get("u"))));
        SignalRanges.require(
                type(),
                input.isPresent(),
                ranges.limits().isPresent(),
                "--input-range 2.5, or as the range of y in limits: {y: [0, 2.5]}",
                "--limits=0,0.9, or in limits: {u: [0, 0.9]}");
        return ranges;
    }

    Optional<ActuatorRange> plainRate() {
        rates.keySet().stream()
                .filter(signal -> !signal.equals("u"))
                .findFirst()
                .ifPresent(signal -> {
                    throw new BadInputException(
                            "rate_limits",
                            "a plain loop has no task '" + signal + "'; name u, which stands for all its outputs");
                });
        return Optional.ofNullable(rates.get("u"));
    }

    boolean hasNoise() {
        return noise.values().stream().anyMatch(rms -> rms > 0);
    }

    /** Whether a converter or the code rounds. */
    boolean rounds() {
        return !resolution.isEmpty() || precision != Precision.DOUBLE;
    }

    Board quiet() {
        return with(copy -> copy.noise.clear());
    }

    Board unrounded() {
        return with(copy -> copy.resolution.clear()).withPrecision(Precision.DOUBLE);
    }

    /** With only the noise and the jitter. */
    Board linear() {
        return unrounded().with(copy -> {
            copy.limits.clear();
            copy.rates.clear();
            copy.outputLimits = Optional.empty();
            copy.inputRange = OptionalDouble.empty();
        });
    }

    Board with(Consumer<Board> change) {
        Board copy = new Board();
        copy.limits.putAll(limits);
        copy.rates.putAll(rates);
        copy.resolution.putAll(resolution);
        copy.noise.putAll(noise);
        copy.jitter.putAll(jitter);
        copy.precision = precision;
        copy.outputLimits = outputLimits;
        copy.inputRange = inputRange;
        copy.seed = seed;
        copy.levelShift = levelShift;
        change.accept(copy);
        return copy;
    }

    private Optional<ActuatorRange> spanOf(String channels) {
        return limits.entrySet().stream()
                .filter(entry -> entry.getKey().matches(channels + "\\d*"))
                .map(Map.Entry::getValue)
                .reduce((a, b) -> new ActuatorRange(Math.min(a.low(), b.low()), Math.max(a.high(), b.high())));
    }

    private static OutputLimits asLimits(ActuatorRange range) {
        return new OutputLimits(range.low(), range.high());
    }
}
