package org.intersample.io.internal.measured;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.Fit;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.decode.Source;
import org.intersample.io.internal.model.ModelSummary;

/**
 * A plant that a problem file gives as a measured frequency response, or as a log in time.
 *
 * @param reading which columns were read in which units, in words
 * @param setup what was divided out of the data, in words
 */
public record MeasuredPlant(Path file, String reading, Optional<String> setup, Fit fit) {
    /** Files with these endings are not even opened here. */
    private static final List<String> MODEL_ENDINGS = List.of(".mat", ".npz", ".json", ".yaml", ".yml", ".m", ".py");
    /** Three names of columns, or more, as a logger leaves them that recorded nothing. No model is written so. */
    private static final Pattern HEADER_ALONE =
            Pattern.compile("(?i)\"?(?:time|freq)[^,;\\t=:\\n]*+(?:[,;\\t][^,;\\t=:\\n]*+){2,64}+");
    /** With one of these keys beside it, the file can only be meant as a measurement. */
    private static final List<String> TELLING_KEYS =
            List.of("frequency_unit", "magnitude_unit", "phase_unit", "time_unit", "columns", "measures", "sampled");

    /**
     * Reads and fits the export that the key names as {@code {file: ...}}. Empty for every other value, even a faulty one, which is then the
     * model reader's to read or to refuse. The controller and the timing of a measured loop must stand beside the file.
     *
     * @throws BadInputException with its place, if the export is ambiguous or no model fits it
     */
    public static Optional<MeasuredPlant> read(Section parent, String key) {
        return read(parent, key, Optional.empty());
    }

    /** The same for a plant in a plain loop, whose controller, filter and timing are those of the measurement unless it names others. */
    public static Optional<MeasuredPlant> read(Section parent, String key, Section loop) {
        return read(parent, key, Optional.of(loop));
    }

    private static Optional<MeasuredPlant> read(Section parent, String key, Optional<Section> loop) {
        Section section;
        Optional<Sheet> sheet;
        boolean meant;
        try {
            section = parent.section(key);
            if (!section.has("file")) {
                return Optional.empty();
            }
            Path file = section.path("file");
            Optional<String> text = text(file);
            sheet = text.flatMap(all -> Sheet.find(file, all)).filter(found -> !found.isInModelFile());
            meant = sheet.isPresent()
                    || text.filter(all -> HEADER_ALONE.matcher(all.strip()).matches())
                            .isPresent();
        } catch (BadInputException otherValue) {
            return Optional.empty();
        }
        for (String telling : TELLING_KEYS) {
            meant |= section.has(telling);
        }
        if (!meant) {
            return Optional.empty();
        }
        MeasuredPlant plant = new MeasurementKeys(section, loop).plant(sheet);
        parent.noteFit(key, plant.fit);
        parent.noteReading(key, plant.summary());
        if (loop.filter(top -> !top.equals(parent)).isPresent()) {
            // Variants share one line, so each measured one gets another.
            section.noteReading(
                    "variant " + key,
                    plant.summary()
                            + plant.conclusions().map(text -> "; " + text).orElse(""));
        } else {
            section.noteReading("file", plant.reading);
            plant.conclusions().ifPresent(text -> section.noteReading(key + " as", text));
        }
        return Optional.of(plant);
    }

    /** A pipe can be read only once, so it is left alone. */
    private static Optional<String> text(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (MODEL_ENDINGS.contains(name.substring(Math.max(0, name.lastIndexOf('.')))) || !Files.isRegularFile(file)) {
            return Optional.empty();
        }
        Source source = Source.read(file);
        return source.isText() ? Optional.of(source.text()) : Optional.empty();
    }

    private String summary() {
        MathContext digits = new MathContext(2);
        String data = fit.log()
                .map(log -> log.times().length + " rows")
                .orElseGet(() -> fit.data().values().size() + " points");
        String error = fit.error() < 1e-4 ? "<0.01" : new BigDecimal(100 * fit.error(), digits).toPlainString();
        return ModelSummary.of(model(), "fit to " + data + ", " + error + "% off");
    }

    private Optional<String> conclusions() {
        return Stream.concat(setup.stream(), fit.assumptions().stream()).reduce((first, next) -> first + "; " + next);
    }

    /** The fitted model, with its dead time. */
    public ContinuousModel model() {
        return fit.model();
    }
}
