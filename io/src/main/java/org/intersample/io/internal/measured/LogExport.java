package org.intersample.io.internal.measured;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.intersample.core.fit.TimeLog;
import org.intersample.io.internal.decode.Messages;

/** The log in time in an exported file. A refusal names the file, and carries the key that settles it if there is one. */
public final class LogExport {
    /** How loggers and spreadsheets write a reading that they missed. */
    private static final Pattern MISSED = Pattern.compile("(?i)|-++|nan|n/?a|#n/a|null|none");

    private final TimeLog log;
    private final String reading;
    private final List<String> warnings = new ArrayList<>();

    /** The columns are given under the keys time, input and output, each by its number or by a part of its name. */
    public static TimeLog read(Path file, Map<String, String> columns, Optional<String> timeUnit) {
        return new LogExport(Sheet.read(file), columns, timeUnit, 1).log;
    }

    /** The gain multiplies the output. */
    LogExport(Sheet sheet, Map<String, String> chosen, Optional<String> timeUnit, double gain) {
        Export.checkedGain(gain);
        List<Sheet.Row> all = sheet.rows();
        Decimals decimals = new Decimals(sheet, all);
        LogColumns columns = sheet.naming(() -> LogColumns.of(
                sheet,
                chosen,
                column -> all.stream()
                        .mapToDouble(row -> decimals.valueOrNaN(row, column))
                        .filter(Double::isFinite)
                        .toArray()));
        List<Sheet.Row> complete = complete(sheet, all, columns);
        LogTimes times = new LogTimes(sheet, complete, decimals, columns.time(), timeUnit);
        warnings.addAll(times.warnings);
        double[] input = decimals.column(times.rows, columns.input());
        double[] output = decimals.column(times.rows, columns.output());
        // Of rows with the same time, as a simulator writes them at a step, the last holds from then on.
        int[] kept = IntStream.range(0, input.length)
                .filter(i -> i + 1 == input.length || times.seconds[i + 1] > times.seconds[i])
                .toArray();
        log = sheet.naming(() -> TimeLog.of(
                Arrays.stream(kept).mapToDouble(i -> times.seconds[i]).toArray(),
                Arrays.stream(kept).mapToDouble(i -> input[i]).toArray(),
                Arrays.stream(kept).mapToDouble(i -> gain * output[i]).toArray()));
        List<String> names = sheet.names();
        reading = times.reading + ", input" + quoted(names.get(columns.input())) + ", output"
                + quoted(names.get(columns.output())) + "; columns " + (columns.time() + 1) + ", "
                + (columns.input() + 1) + ", " + (columns.output() + 1);
    }

    private static String quoted(String name) {
        return name.isEmpty() ? "" : " " + Messages.quoted(name);
    }

    private List<Sheet.Row> complete(Sheet sheet, List<Sheet.Row> all, LogColumns columns) {
        List<Sheet.Row> missed = new ArrayList<>();
        List<Sheet.Row> complete = new ArrayList<>();
        for (Sheet.Row row : all) {
            (isMissed(row, columns.input()) || isMissed(row, columns.output()) ? missed : complete).add(row);
        }
        if (missed.size() > complete.size()) {
            throw Messages.refusal(
                    sheet.file,
                    missed.get(0).line(),
                    "this row lacks its input or its output, as most do; fill in both, or choose others with \"columns\"");
        }
        if (!missed.isEmpty()) {
            warnings.add((missed.size() == 1
                            ? "a row lacks the input or the output and was left out, on"
                            : missed.size() + " rows lack the input or the output and were left out, from")
                    + " line " + missed.get(0).line() + " of the log");
        }
        return complete;
    }

    private static boolean isMissed(Sheet.Row row, int column) {
        return column >= row.cells().size()
                || (!row.cells().get(column).isNumber()
                        && MISSED.matcher(row.cells().get(column).text()).matches());
    }

    TimeLog log() {
        return log;
    }

    /** Which columns were read in which units, in words. */
    String reading() {
        return reading;
    }

    List<String> warnings() {
        return warnings;
    }
}
