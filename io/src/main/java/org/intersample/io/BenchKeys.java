package org.intersample.io;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Text;
import org.intersample.io.bench.Bench;
import org.intersample.io.bench.Board;
import org.intersample.io.bench.Scenario;
import org.intersample.io.internal.ProblemKeys;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.decode.CsvSamples;

/** The keys of a problem file that describe the bench. */
record BenchKeys(Section file) {
    private static final Pattern WITH_UNIT = Pattern.compile("(.*?)\\s*[(\\[]([^()\\[\\]]*)[)\\]]");
    /** A unit that is likely not the model's, such as mV or rpm. */
    private static final Pattern SCALED_UNIT = Pattern.compile("[mkuµμ][VAWNsm].*|rpm|deg.*|°|%");
    /** The last row of a file counts as a lost step if it follows the row before by this share of the whole. */
    private static final double LONG_GAP = 0.05;

    boolean areGiven() {
        return ProblemKeys.BENCH.keys().stream().anyMatch(file::has);
    }

    Bench bench() {
        return file.locating(() -> {
            Bench bench = Bench.on(board());
            return file.has("scenario") ? bench.withScenario(scenario()) : bench;
        });
    }

    private Board board() {
        Board board = bySignal(Board.ideal(), "limits", "{u: [-10, 10]}", (before, section, signal) -> {
            double[] ends = pair(section, signal, "its lowest and highest value, as in [-10, 10]", false);
            return before.withLimits(signal, ends[0], ends[1]);
        });
        board = bySignal(board, "rate_limits", "{u: 50}", (before, section, signal) -> {
            double[] ends = pair(
                    section,
                    signal,
                    "its fastest change per second, or its fastest fall and rise, as in [-50, 20]",
                    true);
            return before.withRateLimits(signal, ends[0], ends[1]);
        });
        board = bySignal(
                board,
                "resolution",
                "{y: 0.001, u: 1/256}",
                (before, section, signal) -> before.withResolution(signal, section.quantity(signal)));
        return bySignal(
                board,
                "noise",
                "{y: 0.002}",
                (before, section, signal) -> before.withNoise(signal, section.quantity(signal)));
    }

    private interface Setter {
        Board set(Board before, Section section, String signal);
    }

    private Board bySignal(Board before, String key, String example, Setter setter) {
        if (!file.has(key)) {
            return before;
        }
        if (!file.isSection(key)) {
            throw file.refusal(
                    key, "this names no signal; give each signal with its value, as in " + key + ": " + example);
        }
        Section section = file.namedSection(key);
        Board board = before;
        for (String signal : section.keys()) {
            Board earlier = board;
            board = section.has(signal) ? placed(section, signal, () -> setter.set(earlier, section, signal)) : board;
        }
        return board;
    }

    private static double[] pair(Section section, String signal, String wanted, boolean mayBeOne) {
        double[] given = section.quantities(signal);
        if (mayBeOne && given.length == 1 && given[0] > 0) {
            return new double[] {-given[0], given[0]};
        }
        if (given.length != 2) {
            throw section.refusal(signal, "give " + wanted);
        }
        return given;
    }

    private Scenario scenario() {
        if (file.isText("scenario")) {
            return fromFile(file, "scenario", Optional.empty());
        }
        if (!file.isSection("scenario")) {
            throw file.refusal(
                    "scenario",
                    "give a duration and the steps of each input, as in {duration: 0.5, r: [[0, 1], [0.3, 2]]}, or a CSV file");
        }
        Section section = file.namedSection("scenario");
        Optional<String> durationKey = ownKey(section, "duration");
        Optional<String> fileKey = ownKey(section, "file");
        Optional<Scenario> empty =
                durationKey.map(key -> placed(section, key, () -> Scenario.lasting(section.seconds(key))));
        Scenario scenario = fileKey.map(key -> fromFile(section, key, empty.map(Scenario::duration)))
                .or(() -> empty)
                .orElseThrow(() -> file.refusal("scenario", "it has no duration; add one, as in duration: 0.5"));
        for (String input : section.keys()) {
            if (section.has(input) && !List.of(durationKey, fileKey).contains(Optional.of(input))) {
                if (fileKey.isPresent()) {
                    throw section.refusal(
                            input,
                            "a scenario has either a file or lists of steps; put " + input
                                    + " into the file as a column");
                }
                List<double[]> steps = section.isList(input)
                        ? section.steps(input)
                        : List.of(new double[] {0, section.quantity(input)});
                Scenario before = scenario;
                scenario = placed(
                        section,
                        input,
                        () -> before.withSteps(
                                input,
                                steps.stream().mapToDouble(step -> step[0]).toArray(),
                                steps.stream().mapToDouble(step -> step[1]).toArray()));
            }
        }
        return scenario;
    }

    /** The names of inputs match only as they are spelt, but the scenario's own keys match in any case. */
    private static Optional<String> ownKey(Section section, String key) {
        return section.keys().stream()
                .filter(key::equalsIgnoreCase)
                .filter(section::has)
                .findFirst();
    }

    /** Each row holds until the next. Without a duration, the last row marks the end. */
    private Scenario fromFile(Section section, String key, Optional<Double> duration) {
        CsvSamples samples = CsvSamples.readNamed(section.path(key));
        double[] times = samples.times();
        int last = times.length - 1;
        if (times[0] < 0) {
            throw section.refusal(
                    key,
                    "the file starts at " + Text.number(times[0])
                            + " s; the loop starts at rest at 0, so shift the times");
        }
        double end = duration.orElse(times[last]);
        int rows = (int) Arrays.stream(times).filter(time -> time < end).count();
        List<String> inputs =
                samples.names().stream().map(name -> input(section, key, name)).toList();
        Scenario scenario = Scenario.lasting(end);
        for (int k = 0; k < inputs.size(); k++) {
            double[] values = samples.values().get(k);
            if (inputs.indexOf(inputs.get(k)) < k) {
                throw section.refusal(key, "the file has two columns for " + inputs.get(k) + "; remove one");
            }
            if (duration.isEmpty()
                    && values[last] != values[last - 1]
                    && times[last] - times[last - 1] > LONG_GAP * end) {
                section.noteWarning(
                        key,
                        "the last row only marks the end, so its step in " + inputs.get(k)
                                + " is not played; give a duration beside the file");
            }
            scenario = scenario.withSteps(inputs.get(k), Arrays.copyOf(times, rows), Arrays.copyOf(values, rows));
        }
        section.noteReading(
                key,
                rows + " rows of " + String.join(", ", inputs) + ", each held until the next, up to " + Text.number(end)
                        + " s");
        return scenario;
    }

    /** A column's name without its unit, and in the case of the input that it stands for. */
    private String input(Section section, String key, String label) {
        Matcher withUnit = WITH_UNIT.matcher(label);
        String name = withUnit.matches() ? withUnit.group(1) : label;
        if (name.isEmpty()) {
            throw section.refusal(
                    key, "a column of the file has no name; add a header that names the inputs, as in time,r,load");
        }
        if (withUnit.matches() && SCALED_UNIT.matcher(withUnit.group(2).strip()).matches()) {
            section.noteWarning(
                    key,
                    "the values of " + name + " are taken as they stand, and are not converted from "
                            + withUnit.group(2));
        }
        if (!file.has("inputs")) {
            return name.toLowerCase(Locale.ROOT);
        }
        List<String> alike =
                file.words("inputs").stream().filter(name::equalsIgnoreCase).toList();
        return alike.size() == 1 ? alike.get(0) : name;
    }

    /** Gives a refusal of the library the line of this key. */
    private static <T> T placed(Section section, String key, Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException refused) {
            throw refused.key().isEmpty() ? refused : section.refusal(key, String.valueOf(refused.getMessage()));
        }
    }
}
