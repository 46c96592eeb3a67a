package org.intersample.io.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.intersample.io.export.internal.ActuatorRange;

/**
 * A step in each reference and then in each load. The analog loop decides their sizes and how long each is held, so every design gets the same ones.
 *
 * <p>A step has the size 1, or more if that would span fewer than 100 levels of a converter. It is made smaller if its steady state would take
 * more than half the room that is left to a limit.
 */
final class DefaultScenario {
    private static final int FEWEST_LEVELS = 100;
    /** A signal has settled once it stays within this share of its peak. */
    private static final double SETTLED = 0.005;
    /** A prime, so that no oscillation hides between the points. */
    private static final int POINTS = 397;

    /** In samples of the slowest task. Hunting between levels can be slow, and gets the longer time. */
    private static final int SHORTEST_HOLD = 50;

    private static final int SHORTEST_HOLD_WITH_LEVELS = 1000;
    private static final int MOST_TICKS = 500_000;

    private final Rig rig;
    private final Map<String, ActuatorRange> limits;
    private final Map<String, Double> levels;
    /** The steady value of each signal after the steps so far. */
    private final Map<String, Double> steady = new HashMap<>();

    private record Response(double settling, Map<String, Double> gains) {}

    private DefaultScenario(Rig rig, Board board) {
        this.rig = rig;
        this.limits = rig.limits(board);
        this.levels = rig.byChannel(board.resolution);
    }

    static Scenario of(Rig rig, Board board) {
        DefaultScenario maker = new DefaultScenario(rig, board);
        List<String> inputs = maker.inputs();
        double longest = MOST_TICKS * rig.tick() / inputs.size();
        List<Response> responses =
                inputs.stream().map(input -> maker.response(input, longest / 2)).toList();
        boolean hasLevels = !board.resolution.isEmpty() || board.type().isFixed();
        double wanted = Math.max(
                2 * responses.stream().mapToDouble(Response::settling).max().orElseThrow(),
                (hasLevels ? SHORTEST_HOLD_WITH_LEVELS : SHORTEST_HOLD) * rig.slowestPeriod());
        double hold = roundedDown(Math.min(2 * wanted, longest));
        Scenario scenario = Scenario.lasting(times(inputs.size(), hold));
        for (int k = 0; k < inputs.size(); k++) {
            scenario = scenario.withSteps(
                    inputs.get(k), new double[] {times(k, hold)}, new double[] {maker.size(responses.get(k).gains)});
        }
        return scenario;
    }

    /** A diagram that names no load gets one at its first actuator. */
    private List<String> inputs() {
        List<String> loads = rig.analog().get().inputs().stream()
                .filter(input -> !rig.references().contains(input))
                .toList();
        List<String> named = loads.stream().filter(load -> !load.contains(" ")).toList();
        return Stream.concat(
                        rig.references().stream(),
                        named.isEmpty() ? loads.stream().limit(1) : named.stream())
                .toList();
    }

    /** The run doubles until its second half is at rest. */
    private Response response(String input, double longest) {
        for (double length = 8 * rig.slowestPeriod(); ; length *= 2) {
            Recording recording = Player.record(
                    rig.analog().get(),
                    Scenario.lasting(length).withSteps(input, new double[] {0}, new double[] {1}),
                    length / POINTS);
            if (length >= longest
                    || Stream.concat(rig.errors().stream(), rig.outputs().stream())
                            .allMatch(signal -> rests(recording, signal))) {
                Map<String, Double> gains = new HashMap<>();
                for (String signal : recording.signals()) {
                    // What is left of a transient is no steady gain.
                    gains.put(
                            signal,
                            Math.abs(recording.last(signal)) > 2 * SETTLED * peak(recording, signal)
                                    ? recording.last(signal)
                                    : 0);
                }
                return new Response(length / 2, gains);
            }
        }
    }

    /** One that has not moved yet may be waiting for a dead time. */
    private boolean rests(Recording recording, String signal) {
        DoubleSummaryStatistics late =
                Arrays.stream(recording.samples(signal)).skip(POINTS / 2).summaryStatistics();
        return late.getMax() - late.getMin() <= SETTLED * peak(recording, signal)
                && rig.errors().stream().anyMatch(error -> recording.lowest(error) < recording.highest(error));
    }

    private static double peak(Recording recording, String signal) {
        return Math.max(-recording.lowest(signal), recording.highest(signal));
    }

    private double size(Map<String, Double> gains) {
        double preferred = 1;
        double least = Double.NEGATIVE_INFINITY;
        double most = Double.POSITIVE_INFINITY;
        for (Map.Entry<String, Double> entry : gains.entrySet()) {
            double gain = entry.getValue();
            if (gain != 0) {
                ActuatorRange range = limits.getOrDefault(entry.getKey(), ActuatorRange.UNLIMITED);
                double base = steady.getOrDefault(entry.getKey(), 0.0);
                least = Math.max(least, ((gain > 0 ? range.low() : range.high()) - base) / gain);
                most = Math.min(most, ((gain > 0 ? range.high() : range.low()) - base) / gain);
                if (rig.sampled().contains(entry.getKey())) {
                    preferred = Math.max(
                            preferred, 2.5 * FEWEST_LEVELS * levels.getOrDefault(entry.getKey(), 0.0) / Math.abs(gain));
                }
            }
        }
        double size = !(least < most)
                ? 1
                : least > 0 || most < 0
                        ? new BigDecimal((least + most) / 2)
                                .round(new MathContext(3))
                                .doubleValue()
                        : most > 1e-3 * Math.min(preferred, -least)
                                ? roundedDown(Math.min(preferred, most / 2))
                                : -roundedDown(Math.min(preferred, -least / 2));
        gains.forEach((signal, gain) -> steady.merge(signal, size * gain, Double::sum));
        return size;
    }

    /** To 1, 2 or 5 times a power of ten. */
    private static double roundedDown(double value) {
        BigDecimal digit = new BigDecimal(value * (1 + 1e-9)).round(new MathContext(1, RoundingMode.DOWN));
        int first = digit.unscaledValue().intValue();
        return BigDecimal.valueOf(first >= 5 ? 5 : Math.min(first, 2), digit.scale())
                .doubleValue();
    }

    private static double times(int count, double hold) {
        return BigDecimal.valueOf(hold).multiply(BigDecimal.valueOf(count)).doubleValue();
    }
}
