package org.intersample.io.internal.measured;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Text;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.measured.Units.Unit;

/** The time column of a log, in seconds from its first row. It holds numbers in some unit, or timestamps. */
final class LogTimes {
    private static final double DAY = 86_400;
    private static final String CHOICES = "\"time_unit\" as ns, us, ms, s, min, h or days";
    private static final Pattern BRACKETED = Pattern.compile("[(\\[]([^()\\[\\]]++)[)\\]]");

    /** Each unit with its spellings. */
    private record Spelled(Unit unit, String spellings) {}

    private static final List<Spelled> UNITS = List.of(
            new Spelled(new Unit("s", 1), "s|secs?|seconds?|sek|sekunden"),
            new Spelled(new Unit("ms", 1e-3), "ms|msecs?|millis|milliseconds?"),
            new Spelled(new Unit("us", 1e-6), "[uµμ]s|[uµμ]secs?|micros|microseconds?"),
            new Spelled(new Unit("ns", 1e-9), "ns|nsecs?|nanos|nanoseconds?"),
            new Spelled(new Unit("min", 60), "mins?|minutes?|minuten"),
            new Spelled(new Unit("h", 3600), "h|hrs?|hours?|std|stunden"),
            new Spelled(new Unit("days", DAY), "d|days?"));

    /** The oldest first. */
    final List<Sheet.Row> rows;

    final double[] seconds;
    /** How the times were read, such as "time in ms". */
    final String reading;

    final List<String> warnings = new ArrayList<>();

    private final Sheet sheet;
    private final int column;

    LogTimes(Sheet sheet, List<Sheet.Row> given, Decimals decimals, int column, Optional<String> statedUnit) {
        this.sheet = sheet;
        this.column = column;
        Optional<Unit> stated = statedUnit.map(text -> unitIn(text)
                .orElseThrow(() -> new BadInputException(
                        "time_unit", Messages.quoted(text) + " is no unit of time; give " + CHOICES)));
        boolean stamped = Timestamp.of(text(given.get(0))).isPresent();
        double[] shown = stamped
                ? given.stream().mapToDouble(row -> stamp(row).seconds()).toArray()
                : decimals.column(given, column);
        rows = new ArrayList<>(given);
        if (IntStream.range(1, shown.length)
                        .map(i -> (int) Math.signum(shown[i] - shown[i - 1]))
                        .sum()
                < 0) {
            Collections.reverse(rows);
        }
        if (stamped) {
            seconds = fromStamps(stated);
            reading = "timestamps";
        } else {
            double[] numbers = decimals.column(rows, column);
            Unit unit = stated.or(this::namedUnit).orElseGet(() -> assumedUnit(numbers));
            seconds = Arrays.stream(numbers)
                    .map(time -> (time - numbers[0]) * unit.size())
                    .toArray();
            reading = "time in " + unit.name();
        }
        requireRising();
        spreadRepeats();
    }

    static Optional<Unit> unitIn(String word) {
        return UNITS.stream()
                .filter(one -> word.toLowerCase(Locale.ROOT).matches(one.spellings()))
                .map(Spelled::unit)
                .findFirst();
    }

    private String text(Sheet.Row row) {
        return column < row.cells().size() ? row.cells().get(column).text() : "";
    }

    private Optional<Unit> namedUnit() {
        String name = sheet.names().get(column);
        Matcher bracketed = BRACKETED.matcher(name);
        if (bracketed.find()) {
            String inside = bracketed.group(1).strip().replaceFirst("^in ", "");
            return Optional.of(unitIn(inside)
                    .orElseThrow(
                            () -> refusal("the unit of " + Messages.quoted(name) + " is not known; give " + CHOICES)));
        }
        List<String> words = Role.words(name);
        if (!Collections.disjoint(words, List.of("ticks", "tick", "samples", "cycles", "counts"))) {
            throw refusal(Messages.quoted(name) + " counts steps of unknown length; save the time itself, or give "
                    + CHOICES);
        }
        return words.stream().map(LogTimes::unitIn).flatMap(Optional::stream).findFirst();
    }

    /** Times since 1970 show their unit by their size. A spreadsheet's dates count days since 1900, and so may a long run's seconds. */
    private Unit assumedUnit(double[] numbers) {
        for (Spelled one : UNITS.subList(0, 4)) {
            if (numbers[0] * one.unit().size() > 1e9 && numbers[0] * one.unit().size() < 4e9) {
                return one.unit();
            }
        }
        double span = numbers[numbers.length - 1] - numbers[0];
        if (numbers[0] > 36_000 && numbers[0] < 73_000 && span < 10) {
            throw refusal("the times may be a spreadsheet's dates, which count days, or seconds; give " + CHOICES);
        }
        if (Arrays.stream(numbers).allMatch(time -> time == Math.rint(time))) {
            warnings.add("the header gives no unit for the time, so the log is taken to last " + Text.number(span)
                    + " seconds; to confirm or change that, give " + CHOICES);
        }
        return UNITS.get(0).unit();
    }

    private Timestamp stamp(Sheet.Row row) {
        return Timestamp.of(text(row))
                .orElseThrow(
                        () -> Messages.refusal(
                                sheet.file,
                                row.line(),
                                Messages.quoted(text(row))
                                        + " is no timestamp like the others; write it as in 2024-05-31 14:30:05.2, or remove the row"));
    }

    /** The clock turns back at midnight, and only then may the date change. */
    private double[] fromStamps(Optional<Unit> stated) {
        Timestamp first = stamp(rows.get(0));
        double scale = !first.ambiguous()
                ? 1
                : stated.filter(unit -> unit.size() == 1 || unit.size() == 60)
                        .orElseThrow(
                                () -> refusal(
                                        Messages.quoted(text(rows.get(0)))
                                                + " may be hours and minutes, or minutes and seconds; give \"time_unit\" as min or s, for its last field"))
                        .size();
        double[] times = new double[rows.size()];
        Timestamp before = first;
        int days = 0;
        for (int i = 1; i < times.length; i++) {
            Timestamp stamp = stamp(rows.get(i));
            boolean midnight = scale * (stamp.seconds() - before.seconds()) < -DAY / 2;
            boolean newDate = !date(rows.get(i), stamp).equals(date(rows.get(i - 1), before));
            if (newDate != midnight && !date(rows.get(i), stamp).isEmpty()) {
                throw Messages.refusal(
                        sheet.file,
                        rows.get(i).line(),
                        "the date and the time jump here by more than half a day; keep one unbroken run, with its rows in order");
            }
            days += midnight ? 1 : 0;
            times[i] = days * DAY + scale * (stamp.seconds() - first.seconds()) - (stamp.zone() - first.zone());
            before = stamp;
        }
        return times;
    }

    /** The date may have a column of its own, before the time. */
    private String date(Sheet.Row row, Timestamp stamp) {
        String left = column > 0 ? row.cells().get(column - 1).text() : "";
        return stamp.date().isEmpty() && Timestamp.isDate(left) ? left : stamp.date();
    }

    private void requireRising() {
        for (int i = 1; i < seconds.length; i++) {
            if (seconds[i] < seconds[i - 1]) {
                throw Messages.refusal(
                        sheet.file,
                        rows.get(i).line(),
                        "the time " + Messages.quoted(text(rows.get(i))) + " is before that of the neighbouring row, "
                                + Messages.quoted(text(rows.get(i - 1))) + "; keep one run, with its rows in order");
            }
        }
    }

    /**
     * A clock that is coarser than the rows gives several the same time, and they are spread evenly over its tick. The rows of the first and the
     * last tick, which are incomplete, take the spacing of the others. An occasional repeat is left as it is.
     */
    private void spreadRepeats() {
        int[] starts = IntStream.range(0, seconds.length)
                .filter(i -> i == 0 || seconds[i] > seconds[i - 1])
                .toArray();
        int ticks = starts.length;
        if (10 * ticks > 9 * seconds.length || ticks < 3) {
            return;
        }
        double usual = (seconds[starts[ticks - 1]] - seconds[starts[1]]) / (starts[ticks - 1] - starts[1]);
        double[] shown = seconds.clone();
        for (int tick = 0; tick < ticks; tick++) {
            int from = starts[tick];
            int to = tick + 1 < ticks ? starts[tick + 1] : seconds.length;
            double gap = tick == 0 || to == seconds.length
                    ? usual
                    : Math.min(2 * usual, (shown[to] - shown[from]) / (to - from));
            double start = tick == 0 ? shown[to] - gap * to : shown[from];
            for (int i = from; i < to; i++) {
                seconds[i] = start + gap * (i - from);
            }
        }
        double origin = seconds[0];
        Arrays.setAll(seconds, i -> seconds[i] - origin);
        warnings.add(
                "several rows share each time, so they are taken to be evenly spaced; save the times with more digits");
    }

    private BadInputException refusal(String message) {
        return sheet.refusal("time_unit", message);
    }
}
