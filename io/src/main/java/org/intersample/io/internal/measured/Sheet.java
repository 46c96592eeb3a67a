package org.intersample.io.internal.measured;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Source;

/** The table in an export: where its rows begin below the instrument's notes, how they are separated, and what its columns are called. */
final class Sheet {
    /** Lines of notes that may stand above the table. */
    private static final int LONGEST_PREAMBLE = 500;
    /** So many like rows in succession are the table, and not a setting in the notes. */
    private static final int RUN = 4;

    private static final int LONGEST_LINE = 10_000;
    private static final int MOST_ROWS = 200_000;
    /** A line by which a model file leads into a matrix: Octave's header, or a key of YAML. */
    private static final Pattern BEFORE_MATRIX =
            Pattern.compile("[#%] (?:type|rows|columns): .*|\\s*\\w+: *[|>]?-?\\s*");

    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(?:N/A|[A-Z/0]++[!?])");
    private static final Pattern RULE = Pattern.compile("[-=_|:+\\s\\f,;]*");
    private static final Pattern COMMENT_SIGN = Pattern.compile("^\\s*(?:[#%!*]++|//)\\s*+(?![,;])");

    record Row(int line, List<Cell> cells) {}

    final Path file;
    private final List<String> lines;
    private final Separator separator;
    private final int start;
    /** A row that is like those after it, and so shows the columns. */
    private final String typical;

    private Sheet(Path file, List<String> lines, Separator separator, int run) {
        this.file = file;
        this.lines = lines;
        this.separator = separator;
        this.start = firstRow(lines, separator, run);
        this.typical = lines.subList(run, run + RUN).stream()
                .filter(line -> !isComment(line) && isRow(separator.cells(line)))
                .max(Comparator.comparingInt(line -> numbers(separator.cells(line))))
                .orElseThrow();
    }

    static Sheet read(Path file) {
        Source source = Source.read(file);
        return (source.isText() ? find(file, source.text()) : Optional.<Sheet>empty())
                .orElseThrow(
                        () -> Messages.refusal(
                                file,
                                0,
                                "there is no table of numbers here; export the measurement as text or CSV, with one frequency or time on each line"));
    }

    /** The table, split in the way that gives its first rows the most numbers. Empty if the text has none. */
    static Optional<Sheet> find(Path file, String text) {
        List<String> lines = text.lines().toList();
        Optional<Sheet> best = Optional.empty();
        int most = 0;
        for (Separator separator : Separator.values()) {
            int first = 0;
            int length = 0;
            int width = 0;
            int numbers = 0;
            int end = best.isEmpty() ? LONGEST_PREAMBLE : best.get().start + 4 * RUN;
            for (int i = 0; i < Math.min(lines.size(), end) && length < RUN; i++) {
                String line = lines.get(i);
                if (line.length() > LONGEST_LINE) {
                    return Optional.empty();
                }
                List<Cell> cells = separator.cells(line);
                if (isRow(cells)) {
                    if (length == 0 || cells.size() != width) {
                        first = i;
                        length = 0;
                        numbers = 0;
                    }
                    length++;
                    width = cells.size();
                    numbers += numbers(cells);
                } else if (!cells.isEmpty() && !isComment(line)) {
                    length = 0;
                }
            }
            if (length == RUN && numbers > most) {
                most = numbers;
                best = Optional.of(new Sheet(file, lines, separator, first));
            }
        }
        return best;
    }

    /** A faulty row near the top breaks the run, and must be reported like any other. */
    private static int firstRow(List<String> lines, Separator separator, int run) {
        boolean stamped =
                Timestamp.isDateOrTime(separator.cells(lines.get(run)).get(0).text());
        int first = run;
        for (; first > 0; first--) {
            List<Cell> above = separator.cells(lines.get(first - 1));
            if (above.size() < 2
                    || !(stamped ? isValue(above.get(0)) : above.get(0).isNumber())) {
                break;
            }
        }
        return first;
    }

    private static boolean isRow(List<Cell> cells) {
        int values = 0;
        int words = 0;
        for (Cell cell : cells) {
            boolean value = isValue(cell);
            values += value ? 1 : 0;
            words += value || cell.text().isEmpty() ? 0 : 1;
        }
        return values >= 2 && values > words && numbers(cells) > 0;
    }

    private static boolean isValue(Cell cell) {
        return cell.isNumber() || Timestamp.isDateOrTime(cell.text());
    }

    private static int numbers(List<Cell> cells) {
        int numbers = 0;
        for (Cell cell : cells) {
            numbers += cell.isNumber() ? 1 : 0;
        }
        return numbers;
    }

    private static boolean isComment(String line) {
        return !line.isEmpty()
                && "#%!*".indexOf(line.charAt(0)) >= 0
                && !SPREADSHEET_ERROR.matcher(line).lookingAt();
    }

    /** Whether the rows are those of a matrix in a script, in JSON, in YAML or in Octave's text format. */
    boolean isInModelFile() {
        int open = 0;
        String last = "";
        for (String line : lines.subList(0, start)) {
            for (int i = 0; i < line.length() && !isComment(line); i++) {
                char next = line.charAt(i);
                open += next == '[' || next == '{' ? 1 : next == ']' || next == '}' ? -1 : 0;
            }
            last = line.isBlank() ? last : line;
        }
        String first = lines.get(start);
        return open > 0
                || first.contains("[")
                || first.stripLeading().startsWith("- ")
                || BEFORE_MATRIX.matcher(last).matches();
    }

    /** Every row. Lines of text among them are passed over, such as a repeated header or a footer. */
    List<Row> rows() {
        int width = names().size();
        int lead = 0;
        while (!isValue(separator.cells(typical).get(lead))) {
            lead++;
        }
        boolean stamped = !separator.cells(typical).get(lead).isNumber();
        List<Row> rows = new ArrayList<>();
        int complete = 0;
        for (int i = start; i < lines.size(); i++) {
            Checks.notInterrupted();
            if (rows.size() > MOST_ROWS || lines.get(i).length() > LONGEST_LINE) {
                throw Messages.refusal(
                        file,
                        i + 1,
                        "the table is past the limit of " + MOST_ROWS + " rows of " + LONGEST_LINE
                                + " characters; export fewer points");
            }
            List<Cell> cells = separator.cells(lines.get(i));
            boolean leads = cells.size() > lead
                    && (stamped ? isValue(cells.get(lead)) : cells.get(lead).isNumber());
            if (!isComment(lines.get(i)) && (leads || isRow(cells))) {
                if (cells.size() > width && numbers(cells.subList(width, cells.size())) > 0) {
                    throw Messages.refusal(
                            file,
                            i + 1,
                            "this row has " + cells.size() + " entries where the table has " + width
                                    + "; give every row the same columns");
                }
                rows.add(new Row(i + 1, cells));
                complete = leads ? rows.size() : complete;
            }
        }
        // What follows the last true row is a footer, such as a spreadsheet's totals.
        return rows.subList(0, complete);
    }

    /** A name for each column, empty where there is none. Names and units on two lines are joined. */
    List<String> names() {
        List<String> entries = separator.split(typical);
        List<String> header = new ArrayList<>(Collections.nCopies(entries.size(), ""));
        int joined = 0;
        for (int i = start - 1; i >= Math.max(0, start - 8) && joined < 2; i--) {
            List<String> found =
                    RULE.matcher(lines.get(i)).matches() ? List.of() : headerEntries(lines.get(i), entries.size());
            for (int j = 0; j < found.size(); j++) {
                if (j == header.size()) {
                    header.add("");
                }
                header.set(j, (found.get(j) + " " + header.get(j)).strip());
            }
            joined += found.isEmpty() ? 0 : found.stream().anyMatch(Sheet::namesAxis) ? 2 : 1;
        }
        List<String> names = new ArrayList<>();
        for (int j = 0; j < header.size(); j++) {
            for (Cell cell : Cell.of(j < entries.size() ? entries.get(j) : "")) {
                names.add((header.get(j) + " " + cell.part() + (cell.unit().isEmpty() ? "" : " (" + cell.unit() + ")"))
                        .replace("  ", " ")
                        .strip());
            }
        }
        return names;
    }

    /** The line as a header of so many columns, or nothing. Between spaces, a name may itself hold spaces. */
    private List<String> headerEntries(String line, int count) {
        String text = COMMENT_SIGN.matcher(line).replaceFirst("");
        List<List<String>> readings = List.of(
                separator.split(text),
                separator.split(line),
                Separator.TAB.split(text.strip().replaceAll("\\s{2,}+", "\t")),
                Separator.TAB.split(text.strip().replaceAll("\\s++(?![(\\[])", "\t")),
                Separator.COMMA.split(text));
        for (List<String> reading : readings) {
            // A note can split into as many words by chance, so any other way to split must find the frequency or the
            // time.
            if (reading.size() == count
                    && (readings.indexOf(reading) < 2 || reading.stream().anyMatch(Sheet::namesAxis))) {
                return reading;
            }
        }
        // The last columns may be empty in the first row, or have no name.
        List<String> plain = readings.get(0);
        return separator != Separator.SPACE
                        && plain.size() >= 3
                        && plain.stream().anyMatch(Sheet::namesAxis)
                        && plain.stream()
                                .noneMatch(entry -> Cell.of(entry).get(0).isNumber())
                ? plain
                : List.of();
    }

    private static boolean namesAxis(String name) {
        return Role.namesFrequency(name) || LogColumns.namesTime(name);
    }

    /** The entries of a row that shows the columns. */
    List<Cell> typicalCells() {
        return separator.cells(typical);
    }

    /** A refusal that names this file, and the key that settles it. */
    BadInputException refusal(String key, String message) {
        return new BadInputException(
                key, String.valueOf(Messages.refusal(file, 0, message).getMessage()));
    }

    /** Runs work whose refusals do not name this file yet. */
    <T> T naming(Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException fault) {
            throw refusal(fault.key().orElse("file"), String.valueOf(fault.getMessage()));
        }
    }

    boolean usesSemicolons() {
        return separator == Separator.SEMICOLON;
    }
}
