package org.intersample.io.internal.decode;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.intersample.core.Limits;

/**
 * What the lines above the data say of the columns.
 *
 * @param unit of the time, as {@link Numerals#inSeconds} takes it
 * @param values the columns that hold the signal, in the order of the outputs
 * @param unused the columns that are empty or hold notes, and must never hold a number
 * @param width the number of columns up to the last that is not empty
 * @param names the header, which has no cells if there is none
 */
record CsvColumns(int time, String unit, List<Integer> values, List<Integer> unused, int width, Row names) {
    private static final Pattern TIME =
            Pattern.compile("(?:t|time|times|tout|timestamp|seconds|zeit|temps|tiempo|tempo)(?![\\p{L}\\d]).*");
    private static final Pattern UNIT =
            Pattern.compile("(?:[(\\[] *+(?:in )?([^()\\[\\]]*+)[)\\]]|(?:^|[_/ ,])(\\p{L}++))$");
    private static final Pattern NOTE = Pattern.compile("(?!(?:nan|inf|infinity)$)\\p{L}\\D*+");
    /** Brackets at the end of a name hold a unit, unless they hold only an index. */
    private static final Pattern VALUE_UNIT = Pattern.compile("[(\\[](?!\\d++[)\\]])[^()\\[\\]]*+[)\\]]$");
    /** A name that says its place among the outputs, by a number or by an axis: the stem, and the place. */
    private static final List<Pattern> PLACES = List.of(
            Pattern.compile("(\\D++)(\\d{1,9})(?!\\d).*"), Pattern.compile("(.*?)(?<!\\p{L})([xyz])(?!\\p{L}).*"));

    private static final Set<String> COUNTERS = Set.of("", "#", "k", "n", "i", "no", "no.", "index", "row", "sample");
    private static final Map<String, String> UNIT_NAMES = Map.of(
            "secs",
            "s",
            "milliseconds",
            "ms",
            "millis",
            "ms",
            "microseconds",
            "us",
            "micros",
            "us",
            "usec",
            "us",
            "nanoseconds",
            "ns",
            "minutes",
            "min");
    private static final Set<String> OTHER_UNITS = Set.of("h", "hr", "hours", "days", "samples", "ticks", "ps");

    /** A line without its empty cells at the end. */
    record Row(List<String> cells, int line) {
        String label(int column) {
            return column < cells.size() ? cells.get(column).toLowerCase(Locale.ROOT) : "";
        }
    }

    /** The header is the last line above the data that is as wide as they are, or the last two if the second gives units. Columns that are taken by name keep their order. */
    static CsvColumns of(Path file, List<Row> above, Row first, boolean byName) {
        int width = first.cells().size();
        List<Row> headers = new ArrayList<>(above.subList(Math.max(0, above.size() - 2), above.size()));
        Optional<Row> named = headers.stream()
                .filter(row -> row.cells().size() > 1
                        && timeColumn(row) >= 0
                        && row.cells().stream().noneMatch(CsvNumbers::isNumber))
                .reduce((a, b) -> b);
        if (named.isPresent()) {
            headers = headers.subList(headers.indexOf(named.get()), headers.size());
            requireFit(file, headers, first);
        } else {
            headers = headers.stream()
                    .skip(Math.max(0, headers.size() - 1))
                    .filter(row -> row.cells().size() == width)
                    .toList();
        }
        Row names = headers.isEmpty() ? new Row(List.of(), 0) : headers.get(0);
        List<Integer> unused = IntStream.range(0, width)
                .filter(j -> names.label(j).isEmpty()
                        ? first.label(j).isEmpty()
                        : j != timeColumn(names) && NOTE.matcher(first.label(j)).matches())
                .boxed()
                .toList();
        List<Integer> used = new ArrayList<>(IntStream.range(0, width)
                .filter(j -> !unused.contains(j))
                .boxed()
                .toList());
        // A first column that counts the rows, as pandas writes it, is no part of the signal.
        if (!headers.isEmpty()
                && used.size() > 2
                && COUNTERS.contains(names.label(used.get(0)))
                && (named.isPresent() || names.label(used.get(0)).isEmpty())
                && Set.of("0", "1").contains(first.cells().get(used.get(0)))) {
            used.remove(0);
        }
        Integer time = named.isPresent() ? timeColumn(names) : used.get(0);
        used.remove(time);
        if (used.isEmpty() || used.size() > Limits.channels()) {
            throw Messages.refusal(
                    file,
                    first.line(),
                    "there are " + used.size() + " columns of values; give the time and from 1 to " + Limits.channels()
                            + " values in each row");
        }
        return new CsvColumns(
                time,
                headers.stream()
                        .flatMap(row -> unit(file, row, time).stream())
                        .findFirst()
                        .orElse("s"),
                byName ? used : inOrderOfNames(file, names, used),
                unused,
                width,
                names);
    }

    /** Columns such as y2, y1 or "y (mm)", "x (mm)" are put in order. Names that say no order keep that of the file. */
    private static List<Integer> inOrderOfNames(Path file, Row names, List<Integer> columns) {
        for (Pattern pattern : PLACES) {
            Map<Long, Integer> byPlace = new TreeMap<>();
            Set<String> stems = new HashSet<>();
            for (int column : columns) {
                Matcher name =
                        pattern.matcher(VALUE_UNIT.matcher(names.label(column)).replaceFirst(""));
                if (name.matches()) {
                    stems.add(name.group(1).replaceAll("[ _]", ""));
                    // In base 36, numbers keep their order and letters get theirs.
                    byPlace.put(Long.parseLong(name.group(2), Character.MAX_RADIX), column);
                }
            }
            List<Integer> sorted = List.copyOf(byPlace.values());
            if (sorted.size() == columns.size()) {
                if (stems.size() > 1 && !sorted.equals(columns)) {
                    throw Messages.refusal(
                            file,
                            names.line(),
                            "the names " + Messages.quoted(String.join(" | ", names.cells()))
                                    + " suggest another order than that of the columns; name the columns y1, y2, ... after the outputs");
                }
                return sorted;
            }
        }
        return columns;
    }

    private static int timeColumn(Row row) {
        // Past the first column, a capital T is more likely a torque or a temperature.
        return IntStream.range(0, row.cells().size())
                .filter(j -> TIME.matcher(row.label(j)).matches()
                        && (j == 0 || !row.cells().get(j).matches("T(?!\\p{L}).*")))
                .findFirst()
                .orElse(-1);
    }

    private static void requireFit(Path file, List<Row> headers, Row first) {
        Row names = headers.get(0);
        if (names.cells().size() != first.cells().size()) {
            throw Messages.refusal(
                    file,
                    first.line(),
                    "this row has " + first.cells().size() + " cells but the header on line " + names.line() + " has "
                            + names.cells().size()
                            + "; make them agree, and with decimal commas put semicolons between the columns");
        }
        Row last = headers.get(headers.size() - 1);
        if (last.cells().size() == names.cells().size() && last.cells().stream().anyMatch(CsvNumbers::isNumber)) {
            throw Messages.refusal(
                    file,
                    last.line(),
                    "this row mixes numbers and text in " + Messages.quoted(String.join(" | ", last.cells()))
                            + "; give a plain number in every cell below the header");
        }
    }

    private static Optional<String> unit(Path file, Row header, int time) {
        Matcher found = UNIT.matcher(header.label(time));
        if (!found.find()) {
            return Optional.empty();
        }
        String word = found.group(1) != null ? found.group(1).strip() : found.group(2);
        String unit = UNIT_NAMES.getOrDefault(word, word);
        if (Numerals.inSeconds(1, unit).isPresent()) {
            return Optional.of(unit);
        }
        if (found.group(1) != null || OTHER_UNITS.contains(word)) {
            throw Messages.refusal(
                    file,
                    header.line(),
                    "the time's unit " + Messages.quoted(word)
                            + " is not known; put the time first or name it \"time\", in s, ms, us, ns or min");
        }
        return Optional.empty();
    }
}
