package org.intersample.io.internal.measured;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.Fitting;
import org.intersample.core.fit.FrequencyResponse;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;

/** The keys beside {@code file} that say how to read a measured response, and how to fit it. */
record MeasurementKeys(Section section) {
    private static final Pattern END = Pattern.compile("([\\d.,]++(?:[eE][+-]?\\d++)?+) *+(\\p{L}[\\p{L}/]*+)");
    /** The ends of a band are widened by this share, so that rounding loses no point that lies on one. */
    private static final double SLACK = 1e-9;

    MeasuredPlant plant(Optional<Sheet> sheet) {
        section.allowOnly(
                "file",
                "frequency_unit",
                "magnitude_unit",
                "phase_unit",
                "columns",
                "sweep",
                "band",
                "order",
                "integrators",
                "delay",
                "unstable",
                "max_error");
        Path file = section.path("file");
        Layout layout = new Layout(
                text("frequency_unit"),
                text("magnitude_unit"),
                text("phase_unit"),
                columns(),
                section.optionalWholeNumber("sweep"));
        Export export = placing(() -> sheet.isPresent() ? Export.read(sheet.get(), layout) : Export.read(file, layout));
        Fitting fitting = fitting(section.has("band") ? inBand(export) : export.response());
        return new MeasuredPlant(file, export.reading(), placing(fitting::fit));
    }

    private Optional<String> text(String key) {
        return section.has(key) ? Optional.of(section.text(key)) : Optional.empty();
    }

    private Map<Role, String> columns() {
        Map<Role, String> chosen = new EnumMap<>(Role.class);
        if (section.has("columns")) {
            Section columns = attempt(() -> section.section("columns"))
                    .orElseThrow(() -> section.refusal(
                            "columns",
                            "give each column's number or name, as in {frequency: 1, magnitude: 2, phase: 3}"))
                    .allowOnly("frequency", "magnitude", "phase", "real", "imaginary");
            for (Role role : Role.values()) {
                if (columns.has(role.key())) {
                    chosen.put(role, columns.text(role.key()));
                }
            }
        }
        return chosen;
    }

    /** {@code 10 Hz to 2 kHz}, or two numbers in the file's own unit. */
    private FrequencyResponse inBand(Export export) {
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
        double unit = range.isPresent() ? 1 : export.frequencyUnit();
        return placing(() -> export.response().between(ends[0] * unit * (1 - SLACK), ends[1] * unit * (1 + SLACK)));
    }

    private double frequency(String end) {
        Matcher parts = END.matcher(end);
        Optional<Units.Unit> unit = parts.matches() ? Units.frequencyIn(parts.group(2)) : Optional.empty();
        return unit.flatMap(found -> attempt(() -> Numerals.number(parts.group(1)) * found.size()))
                .orElseThrow(() -> section.refusal(
                        "band", Messages.quoted(end) + " is no frequency; write one as in 2.5 kHz or 300 rad/s"));
    }

    private Fitting fitting(FrequencyResponse data) {
        Optional<Integer> order = section.optionalWholeNumber("order");
        Optional<Integer> integrators = section.optionalWholeNumber("integrators");
        Optional<Double> delay = section.optionalSeconds("delay");
        Optional<Double> error = text("max_error")
                .filter(text -> text.endsWith("%"))
                .flatMap(text -> attempt(() -> Numerals.number(text.substring(0, text.length() - 1)) / 100))
                .or(() -> section.optionalNumber("max_error"));
        boolean unstable = section.optionalFlag("unstable").orElse(false);
        return placing(() -> {
            Fitting fitting = Fitting.of(data).withUnstablePoles(unstable);
            fitting = order.map(fitting::withOrder).orElse(fitting);
            fitting = integrators.map(fitting::withIntegrators).orElse(fitting);
            fitting = delay.map(fitting::withDelay).orElse(fitting);
            return error.map(fitting::withMaxError).orElse(fitting);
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
