package org.intersample.io;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.intersample.core.fit.TimeLog;
import org.intersample.io.internal.measured.LogExport;

/**
 * A log of a plant's input and output over time, saved as text. Its header usually gives the columns and the unit of time. The {@code with}
 * methods state them where it does not, and override it where it does.
 *
 * <pre>{@code
 * Fit fit = Fitting.of(LogFile.of(Path.of("step.csv")).read()).fit();
 * }</pre>
 */
public final class LogFile {
    private final Path file;
    private final Map<String, String> columns;
    private final Optional<String> timeUnit;

    private LogFile(Path file, Map<String, String> columns, Optional<String> timeUnit) {
        this.file = file;
        this.columns = columns;
        this.timeUnit = timeUnit;
    }

    public static LogFile of(Path file) {
        return new LogFile(file, Map.of(), Optional.empty());
    }

    /** The columns to read, counted from 1. */
    public LogFile withColumns(int time, int input, int output) {
        return new LogFile(file, Map.of("time", "" + time, "input", "" + input, "output", "" + output), timeUnit);
    }

    /** {@code ns}, {@code us}, {@code ms}, {@code s}, {@code min}, {@code h} or {@code days}. */
    public LogFile withTimeUnit(String unit) {
        return new LogFile(file, columns, Optional.of(unit));
    }

    /**
     * The log, with times in seconds from its first row. A row that lacks its input or its output is left out.
     *
     * @throws org.intersample.core.BadInputException if the file cannot be used, or if its columns or its unit of time are ambiguous
     */
    public TimeLog read() {
        return LogExport.read(file, columns, timeUnit);
    }
}
