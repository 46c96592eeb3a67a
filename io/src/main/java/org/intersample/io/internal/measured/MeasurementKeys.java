package org.intersample.io.internal.measured;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.Fit;
import org.intersample.core.fit.Fitting;
import org.intersample.core.fit.FrequencyResponse;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;

/**
 * The keys beside {@code file} that say how to read a measurement, and how to fit it.
 *
 * @param loop the section that gives the loop's controller and timing, if there is a single one
 */
record MeasurementKeys(Section section, Optional<Section> loop) {
    private static final List<String> COMMON = List.of(
            "file",
            "columns",
            "gain",
            "measures",
            "sampled",
            "period",
            "computation_delay",
            "order",
            "integrators",
            "delay",
            "unstable",
            "max_error");
    private static final Pattern END = Pattern.compile("([\\d.,]++(?:[eE][+-]?\\d++)?+) *+(\\p{L}[\\p{L}/]*+)");
    /** The ends of a band are widened by this share, so that rounding loses no point that lies on one. */
    private static final double SLACK = 1e-9;

    MeasuredPlant plant(Optional<Sheet> found) {
        Path file = section.path("file");
        Sheet sheet = found.orElseGet(() -> placing(() -> Sheet.read(file)));
        boolean inTime = (section.has("columns") && section.isSection("columns"))
                ? Stream.of("time", "input", "output").anyMatch(section.section("columns")::has)
                : section.has("time_unit") || (!section.has("frequency_unit") && LogColumns.isLog(sheet));
        return inTime ? fromLog(sheet) : fromSweep(sheet);
    }

    private void allowOnly(String... own) {
        section.allowOnly(Stream.concat(COMMON.stream(), Stream.of(own)).toArray(String[]::new));
    }

    private MeasuredPlant fromSweep(Sheet sheet) {
        allowOnly(
                "frequency_unit", "magnitude_unit", "phase_unit", "sweep", "band", "controller", "digital_controller");
        SetupKeys setup = new SetupKeys(section, loop);
        Map<Role, String> columns = new EnumMap<>(Role.class);
        columns("{frequency: 1, magnitude: 2, phase: 3}", "frequency", "magnitude", "phase", "real", "imaginary")
                .forEach((key, column) -> columns.put(Role.valueOf(key.toUpperCase(Locale.ROOT)), column));
        Layout layout = new Layout(
                text("frequency_unit"),
                text("magnitude_unit"),
                text("phase_unit"),
                columns,
                section.optionalWholeNumber("sweep"));
        Measures measures = setup.measures();
        OptionalDouble gain = gain();
        Export export = placing(() -> new Export(sheet, layout, measures));
        FrequencyResponse whole = placing(() -> export.response(gain));
        export.doubtfulLevel()
                .filter(warning -> gain.isEmpty())
                .ifPresent(warning -> section.noteWarning("file", warning));
        setup.warnOfMissingKeys(export);
        Supplier<Fitting> fitting = setup.fitting(section.has("band") ? inBand(whole, export.frequencyUnit()) : whole);
        return new MeasuredPlant(sheet.file, export.reading(), setup.reading(), fit(fitting));
    }

    private MeasuredPlant fromLog(Sheet sheet) {
        SetupKeys setup = new SetupKeys(section, loop);
        if (setup.measures() != Measures.PLANT) {
            throw section.refusal(
                    "measures",
                    "a log in time is fitted from the plant's own input; log the controller's output, name that as the input under \"columns\", and remove \"measures\"");
        }
        allowOnly("time_unit");
        Map<String, String> columns = columns("{time: 1, input: 2, output: 3}", "time", "input", "output");
        Optional<String> unit = text("time_unit");
        OptionalDouble gain = gain();
        LogExport export = placing(() -> new LogExport(sheet, columns, unit, gain.orElse(1)));
        export.warnings().forEach(warning -> section.noteWarning("file", warning));
        return new MeasuredPlant(sheet.file, export.reading(), Optional.empty(), fit(setup.fitting(export.log())));
    }

    /** A factor, or decibels as in {@code -6 dB}. */
    private OptionalDouble gain() {
        if (!section.has("gain")) {
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(attempt(() -> section.text("gain"))
                .filter(text -> text.endsWith("dB"))
                .flatMap(text -> attempt(() ->
                        Math.pow(10, Numerals.number(text.replace("dB", "").strip()) / 20)))
                .orElseGet(() -> section.number("gain")));
    }

    private Optional<String> text(String key) {
        return section.has(key) ? Optional.of(section.text(key)) : Optional.empty();
    }

    /** The column that was chosen for each of these keys. */
    private Map<String, String> columns(String example, String... keys) {
        if (!section.has("columns")) {
            return Map.of();
        }
        Section columns = attempt(() -> section.section("columns"))
                .orElseThrow(() -> section.refusal("columns", "give each column's number or name, as in " + example))
                .allowOnly(keys);
        return Stream.of(keys).filter(columns::has).collect(Collectors.toMap(key -> key, columns::text));
    }

    /** {@code 10 Hz to 2 kHz}, or two numbers in the file's own unit. */
    private FrequencyResponse inBand(FrequencyResponse whole, double fileUnit) {
        Optional<String> range = attempt(() -> section.text("band")).filter(text -> text.contains(" to "));
        double[] ends = range.isPresent()
                ? Pattern.compile(" to ")
                        .splitAsStream(range.get())
                        .mapToDouble(end -> frequency(end.strip()))
                        .toArray()
                : attempt(() -> section.numbers("band")).orElse(new double[0]);
        if (ends.length != 2) {
            throw section.refusal(
                    "band", "give two frequencies, as in \"10 Hz to 2 kHz\", or as [10, 2000] in the file's own unit");
        }
        double unit = range.isPresent() ? 1 : fileUnit;
        return placing(() -> whole.between(ends[0] * unit * (1 - SLACK), ends[1] * unit * (1 + SLACK)));
    }

    private double frequency(String end) {
        Matcher parts = END.matcher(end);
        Optional<Units.Unit> unit = parts.matches() ? Units.frequencyIn(parts.group(2)) : Optional.empty();
        return unit.flatMap(found -> attempt(() -> Numerals.number(parts.group(1)) * found.size()))
                .orElseThrow(() -> section.refusal(
                        "band", Messages.quoted(end) + " is no frequency; write one as in 2.5 kHz or 300 rad/s"));
    }

    private Fit fit(Supplier<Fitting> start) {
        Optional<Integer> order = section.optionalWholeNumber("order");
        Optional<Integer> integrators = section.optionalWholeNumber("integrators");
        Optional<Double> delay = section.optionalSeconds("delay");
        Optional<Double> error = text("max_error")
                .filter(text -> text.endsWith("%"))
                .flatMap(text -> attempt(() -> Numerals.number(text.substring(0, text.length() - 1)) / 100))
                .or(() -> section.optionalNumber("max_error"));
        boolean unstable = section.optionalFlag("unstable").orElse(false);
        return placing(() -> {
            Fitting fitting = start.get().withUnstablePoles(unstable);
            fitting = order.map(fitting::withOrder).orElse(fitting);
            fitting = integrators.map(fitting::withIntegrators).orElse(fitting);
            fitting = delay.map(fitting::withDelay).orElse(fitting);
            return error.map(fitting::withMaxError).orElse(fitting).fit();
        });
    }

    /** For a key that may be written in several ways. */
    private static <T> Optional<T> attempt(Supplier<T> reading) {
        try {
            return Optional.of(reading.get());
        } catch (BadInputException otherWay) {
            return Optional.empty();
        }
    }

    /** Every refusal gets its place here, or its key, such as {@code order}, would be taken for the problem's own. */
    private <T> T placing(Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException fault) {
            throw section.refusal(fault.key().orElse("file"), String.valueOf(fault.getMessage()));
        }
    }
}
