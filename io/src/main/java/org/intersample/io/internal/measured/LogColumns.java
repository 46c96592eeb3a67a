package org.intersample.io.internal.measured;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.io.internal.decode.Messages;

/** The three columns of a log, counted from 0. */
record LogColumns(int time, int input, int output) {
    private static final String EXAMPLE = "\"columns: {time: 1, input: 2, output: 3}\"";
    private static final Set<String> TIME = words(
            "time times timestamp datetime tout elapsed uptime epoch millis micros zeit zeitstempel uhrzeit temps tiempo tempo");
    /** These name the time only at the start of a name. A capital T is left to the temperature, unless a unit of time follows. */
    private static final Set<String> SHORT_TIME = words("t ts s sec secs seconds ms milliseconds us minutes min hours");

    private static final Set<String> INPUT = words(
            "u q in input vin op mv co duty pwm heater power valve drive command cmd control effort throttle stellgröße eingang");
    private static final Set<String> OUTPUT =
            words("y t out output vout pv measured measurement response feedback actual sensor temperature temp"
                    + " speed velocity rpm position angle level pressure flow istwert ausgang temperatur");
    private static final Set<String> NEITHER =
            words("r sp ref reference setpoint set target soll sollwert error index sample row n k i no date datum");

    private static Set<String> words(String list) {
        return Set.of(list.split(" "));
    }

    static boolean namesTime(String name) {
        List<String> words = Role.words(name);
        if (words.isEmpty() || !Collections.disjoint(words, TIME)) {
            return !words.isEmpty();
        }
        boolean capital = name.startsWith("T") && words.get(0).equals("t");
        return SHORT_TIME.contains(words.get(0))
                && (words.size() == 1
                        ? !capital
                        : LogTimes.unitIn(words.get(words.size() - 1)).isPresent());
    }

    /** A sweep may list the time of each point, and a log may hold a frequency or an angle, but not a whole response. */
    static boolean isLog(Sheet sheet) {
        Set<Role> roles =
                sheet.names().stream().map(Role::of).flatMap(Optional::stream).collect(Collectors.toSet());
        boolean response = roles.contains(Role.FREQUENCY)
                && (roles.contains(Role.IMAGINARY) || roles.containsAll(Set.of(Role.MAGNITUDE, Role.PHASE)));
        return !response && times(sheet).length > 0;
    }

    /** The columns that may hold the time: numbers that are named so, and then timestamps. */
    private static int[] times(Sheet sheet) {
        List<String> names = sheet.names();
        List<Cell> cells = sheet.typicalCells();
        return IntStream.concat(
                        IntStream.range(0, Math.min(names.size(), cells.size()))
                                .filter(j -> !Timestamp.isDateOrTime(
                                                cells.get(j).text())
                                        && (namesTime(names.get(j))
                                                || (j == 0 && names.get(j).equals("T")))),
                        IntStream.range(0, cells.size())
                                .filter(j -> Timestamp.of(cells.get(j).text()).isPresent()))
                .toArray();
    }

    private static boolean isSignal(Cell cell) {
        return cell.isNumber() && !Timestamp.isDate(cell.text());
    }

    /**
     * The columns that the user chose, and for the rest those that the header and the data agree on.
     *
     * @param values those of a column, without the entries that are no numbers
     */
    static LogColumns of(Sheet sheet, Map<String, String> chosen, IntFunction<double[]> values) {
        List<String> names = sheet.names();
        List<Cell> cells = sheet.typicalCells();
        int[] times = times(sheet);
        int[] stated = List.of("time", "input", "output").stream()
                .mapToInt(key -> chosen.containsKey(key) ? Columns.find(names, chosen.get(key)) : -1)
                .toArray();
        int time = stated[0] >= 0 ? stated[0] : times.length > 0 ? times[0] : -1;
        List<Integer> open = IntStream.range(0, names.size())
                .filter(j -> j != time
                        && j != stated[1]
                        && j != stated[2]
                        && Arrays.stream(times).noneMatch(other -> other == j))
                .filter(j -> j >= cells.size() || cells.get(j).text().isEmpty() || isSignal(cells.get(j)))
                .filter(j -> !names.get(j).isEmpty() && !has(names.get(j), NEITHER))
                .boxed()
                .toList();
        int input = stated[1] >= 0 ? stated[1] : only(open, names, INPUT, OUTPUT);
        int output = stated[2] >= 0 ? stated[2] : only(open, names, OUTPUT, INPUT);
        List<Integer> rest =
                open.stream().filter(j -> j != input && j != output).toList();
        LogColumns found = new LogColumns(time, input, output);
        if (input < 0 && output < 0 && rest.size() == 2) {
            boolean firstSteps = stepsAlone(values.apply(rest.get(0)), values.apply(rest.get(1)));
            boolean secondSteps = stepsAlone(values.apply(rest.get(1)), values.apply(rest.get(0)));
            found = firstSteps || secondSteps
                    ? new LogColumns(time, rest.get(firstSteps ? 0 : 1), rest.get(firstSteps ? 1 : 0))
                    : found;
        } else if ((input < 0) != (output < 0) && rest.size() == 1) {
            found = new LogColumns(time, input < 0 ? rest.get(0) : input, output < 0 ? rest.get(0) : output);
        }
        return found.checked(names, stated[1] >= 0 || stated[2] >= 0, values);
    }

    private LogColumns checked(List<String> names, boolean stated, IntFunction<double[]> values) {
        String choice = "; the columns are " + Columns.listed(names) + ". Choose three, as in " + EXAMPLE;
        if (names.size() < 3) {
            throw new BadInputException("the log has only " + names.size()
                    + " columns; add one with the plant's input, which shows the time and the size of each step");
        }
        if (time < 0 || input < 0 || output < 0) {
            throw new BadInputException(
                    "columns",
                    "the header does not say which column holds "
                            + (time < 0
                                    ? "the time"
                                    : input < 0
                                            ? "the plant's input, which is the controller's output and not a setpoint"
                                            : "the plant's output")
                            + choice);
        }
        if (time == input || time == output || input == output) {
            throw new BadInputException("columns", "one column is named twice" + choice);
        }
        // A controller's own log calls the measurement its input.
        if (!stated && stepsAlone(values.apply(output), values.apply(input))) {
            throw new BadInputException(
                    "columns",
                    Messages.quoted(names.get(output))
                            + " is named like the plant's output, but it moves in steps like an input" + choice);
        }
        boolean ofController = names.stream().anyMatch(name -> has(name, Set.of("setpoint", "sp")))
                && has(names.get(input), Set.of("input"));
        if (!stated && ofController && !stepsAlone(values.apply(input), values.apply(output))) {
            throw new BadInputException(
                    "columns",
                    "beside a setpoint, " + Messages.quoted(names.get(input))
                            + " may be that of the controller or of the plant" + choice);
        }
        return this;
    }

    private static boolean has(String name, Set<String> words) {
        return Role.words(name.replaceAll("[(\\[].*", "")).stream()
                .anyMatch(word -> words.contains(word.replaceAll("\\d++$", "")));
    }

    /** The one column whose name has one of these words and none of the others, or −1. */
    private static int only(List<Integer> open, List<String> names, Set<String> own, Set<String> others) {
        List<Integer> fitting = open.stream()
                .filter(j -> has(names.get(j), own) && !has(names.get(j), others))
                .toList();
        return fitting.size() == 1 ? fitting.get(0) : -1;
    }

    /** Whether the first signal clearly moves in steps, and the second does not. */
    private static boolean stepsAlone(double[] first, double[] second) {
        return abruptness(first) > 0.2 && abruptness(first) > 2 * abruptness(second);
    }

    /** The largest change from row to row as a share of the range, after a running median has taken out spikes. */
    private static double abruptness(double[] values) {
        double[] levels = values.clone();
        for (int i = 1; i + 1 < values.length; i++) {
            levels[i] = Math.max(
                    Math.min(values[i - 1], values[i]), Math.min(Math.max(values[i - 1], values[i]), values[i + 1]));
        }
        double largest = IntStream.range(1, levels.length)
                .mapToDouble(i -> Math.abs(levels[i] - levels[i - 1]))
                .max()
                .orElse(0);
        var extremes = Arrays.stream(levels).summaryStatistics();
        // This is NaN for a signal that never moves, which is left for the fit to refuse.
        return largest / (extremes.getMax() - extremes.getMin());
    }
}
