package org.intersample.io.internal.decode;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;

/** A signal from a CSV file: strictly increasing times in seconds, and one or more columns of finite values. The arrays belong to the caller. */
public final class CsvSamples {
    /** In the order of preference where several fit. A space stands for any run of spaces and tabs. */
    private static final List<Character> SEPARATORS = List.of('\t', ';', ',', '|', ' ');

    private static final int LINES_SAMPLED = 1000;
    private static final int LONGEST_LINE = 1 << 16;
    /** A spreadsheet's errors, such as #N/A and #DIV/0!, are not comments. */
    private static final Pattern COMMENT = Pattern.compile("(?!#N/A|#[A-Z/0]++[!?])(?:[#%]++|//)");

    private final double[] times;
    private final List<double[]> values;

    private final List<String> names;

    private CsvSamples(double[] times, List<double[]> values, List<String> names) {
        this.names = names;
        this.times = times;
        this.values = values;
    }

    public double[] times() {
        return times;
    }

    /** One array for each column, as long as {@link #times}. */
    public List<double[]> values() {
        return values;
    }

    /** The header's cell over each of the {@link #values}, as it is written. It is empty where there is none. */
    public List<String> names() {
        return names;
    }

    /** Reads at least two rows. Every refusal names the file and, where there is one, the line. */
    public static CsvSamples read(Path file) {
        return read(file, false);
    }

    /** The same for a caller that tells the columns by their {@link #names}, so that their order does not matter. */
    public static CsvSamples readNamed(Path file) {
        return read(file, true);
    }

    private static CsvSamples read(Path file, boolean byName) {
        Source source = Source.read(file);
        if (!source.isText()) {
            throw Messages.refusal(file, 0, "this is not a text file; save the sheet or the data as CSV");
        }
        source.requireLinesWithin(LONGEST_LINE);
        try (BufferedReader sample = source.reader();
                BufferedReader lines = source.reader()) {
            List<String> first = sample.lines()
                    .filter(line -> !line.isBlank())
                    .limit(LINES_SAMPLED)
                    .toList();
            return read(file, lines, separator(first), byName);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** The one that makes the most lines start with two numbers. */
    private static char separator(List<String> lines) {
        char best = ',';
        long most = 0;
        for (char candidate : SEPARATORS) {
            long rows = lines.stream()
                    .filter(line -> cells(line, candidate).stream()
                                    .filter(cell -> !cell.isEmpty())
                                    .limit(2)
                                    .filter(CsvNumbers::isNumber)
                                    .count()
                            == 2)
                    .count();
            if (rows > most) {
                best = candidate;
                most = rows;
            }
        }
        return best;
    }

    private static CsvSamples read(Path file, BufferedReader lines, char separator, boolean byName) throws IOException {
        List<CsvColumns.Row> above = new ArrayList<>();
        Table table = null;
        int number = 0;
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            number++;
            Checks.notInterrupted();
            String start = line.stripLeading();
            boolean comment = !start.isEmpty()
                    && !Character.isDigit(start.charAt(0))
                    && COMMENT.matcher(start).lookingAt();
            CsvColumns.Row row = new CsvColumns.Row(
                    cells(comment ? COMMENT.matcher(start).replaceFirst("").strip() : line, separator), number);
            if (row.cells().isEmpty()
                    || (comment && table != null)
                    || (line.startsWith("`") && Source.FENCE.matcher(line).matches())) {
                continue;
            }
            if (table == null && (comment || !startsData(row, line, separator))) {
                above.add(row);
                if (above.size() > LINES_SAMPLED) {
                    break;
                }
                continue;
            }
            if (table == null) {
                table = new Table(
                        file, CsvColumns.of(file, above, row, byName), new CsvNumbers(file, separator == ';'));
            }
            table.add(row);
        }
        if (table == null || table.rows < 2) {
            throw Messages.refusal(
                    file,
                    0,
                    "there are fewer than two rows of numbers; give a row for each sample with the time in seconds, not as a date or a clock time, and then the values");
        }
        return table.finished();
    }

    private static boolean startsData(CsvColumns.Row row, String line, char separator) {
        List<String> filled =
                row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
        return CsvNumbers.isNumber(filled.get(0))
                && (separator == ' '
                        ? filled.size() > 1 && CsvNumbers.isNumber(filled.get(1))
                        : line.indexOf(separator) >= 0);
    }

    /** Cells may be in double quotes. Empty ones at the end are dropped. Between spaces, a unit in brackets stays with its name. */
    private static List<String> cells(String typed, char separator) {
        String line = typed.replace('\u00a0', ' ')
                .replace('\u202f', ' ')
                .replace("\u001a", "")
                .replace("\ufeff", "")
                .replace("\u200b", "");
        line = separator == ' ' ? line.replace('\t', ' ').strip() : line;
        List<String> cells = new ArrayList<>();
        for (int start = 0; start < line.length(); ) {
            while (start < line.length() - 1 && line.charAt(start) == ' ') {
                start++;
            }
            int closing = line.charAt(start) == '"' ? line.indexOf('"', start + 1) : -1;
            int end = line.indexOf(separator, Math.max(start, closing));
            end = end < 0 ? line.length() : end;
            String cell = line.substring(start, end).replace("\"", "").strip();
            if (separator == ' ' && !cells.isEmpty() && (cell.startsWith("(") || cell.startsWith("["))) {
                cell = cells.remove(cells.size() - 1) + cell;
            }
            cells.add(cell);
            start = end + 1;
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** The rows read so far. */
    private static final class Table {
        private final Path file;
        private final CsvColumns columns;
        private final CsvNumbers numbers;
        private final DoubleStream.Builder times = DoubleStream.builder();
        private final List<DoubleStream.Builder> values;
        private final int rowLimit;
        private double lastTime = Double.NEGATIVE_INFINITY;
        private int rows;

        Table(Path file, CsvColumns columns, CsvNumbers numbers) {
            this.file = file;
            this.columns = columns;
            this.numbers = numbers;
            this.values = Stream.generate(DoubleStream::builder)
                    .limit(columns.values().size())
                    .toList();
            this.rowLimit = Math.min(Limits.samples(), FileLimits.NUMBERS / (1 + values.size()));
        }

        void add(CsvColumns.Row row) {
            if (++rows > rowLimit) {
                throw Messages.refusal(
                        file, row.line(), "the file is past the limit of " + rowLimit + " rows; keep fewer samples");
            }
            if (row.cells().size() > columns.width()) {
                throw Messages.refusal(
                        file,
                        row.line(),
                        "this row has more cells than the first; fill every cell, and with decimal commas put semicolons between the columns");
            }
            for (int column : columns.unused()) {
                if (CsvNumbers.isNumber(row.label(column))) {
                    throw Messages.refusal(
                            file,
                            row.line(),
                            "column " + (column + 1)
                                    + " holds a number here but not in the first row of data; give a number in all its cells, or in none");
                }
            }
            double time = Numerals.inSeconds(cell(row, columns.time()), columns.unit())
                    .orElseThrow();
            if (time <= lastTime || Double.isInfinite(time)) {
                throw Messages.refusal(
                        file,
                        row.line(),
                        "the time " + Messages.quoted(row.cells().get(columns.time())) + " in column "
                                + (columns.time() + 1)
                                + " is not after that of the row before; sort the rows, save the times with more digits, and with decimal commas put semicolons between the columns");
            }
            lastTime = time;
            times.add(time);
            for (int k = 0; k < values.size(); k++) {
                values.get(k).add(cell(row, columns.values().get(k)));
            }
        }

        private double cell(CsvColumns.Row row, int column) {
            return numbers.parse(column < row.cells().size() ? row.cells().get(column) : "", row.line(), column);
        }

        CsvSamples finished() {
            numbers.requireCertain();
            return new CsvSamples(
                    times.build().toArray(),
                    values.stream().map(column -> column.build().toArray()).toList(),
                    columns.values().stream()
                            .map(column -> column < columns.names().cells().size()
                                    ? columns.names().cells().get(column)
                                    : "")
                            .toList());
        }
    }
}
