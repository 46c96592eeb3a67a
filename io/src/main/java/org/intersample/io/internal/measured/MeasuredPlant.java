package org.intersample.io.internal.measured;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.Fit;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.decode.Source;

/**
 * A plant that a problem file gives as a measured frequency response.
 *
 * @param reading which columns were read in which units, in words
 */
public record MeasuredPlant(Path file, String reading, Fit fit) {
    /** Files with these endings are not even opened here. */
    private static final List<String> MODEL_ENDINGS = List.of(".mat", ".npz", ".json", ".yaml", ".yml", ".m", ".py");
    /** With one of these keys beside it, the file can only be meant as a response. */
    private static final List<String> TELLING_KEYS =
            List.of("frequency_unit", "magnitude_unit", "phase_unit", "columns");

    /**
     * Reads and fits the export that the key names as {@code {file: ...}}. Empty for every other value, even a faulty one, which is then the
     * model reader's to read or to refuse.
     *
     * @throws BadInputException with its place, if the export is ambiguous or no model fits it
     */
    public static Optional<MeasuredPlant> read(Section parent, String key) {
        Section section;
        Optional<Sheet> sheet;
        try {
            section = parent.section(key);
            if (!section.has("file")) {
                return Optional.empty();
            }
            sheet = sheet(section.path("file"));
        } catch (BadInputException otherValue) {
            return Optional.empty();
        }
        boolean meant = sheet.isPresent();
        for (String telling : TELLING_KEYS) {
            meant |= section.has(telling);
        }
        if (!meant) {
            return Optional.empty();
        }
        MeasuredPlant plant = new MeasurementKeys(section).plant(sheet);
        parent.noteReading(key, plant.summary());
        section.noteReading("file", plant.reading());
        return Optional.of(plant);
    }

    /** A pipe can be read only once, so it is left alone. */
    private static Optional<Sheet> sheet(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (MODEL_ENDINGS.contains(name.substring(Math.max(0, name.lastIndexOf('.')))) || !Files.isRegularFile(file)) {
            return Optional.empty();
        }
        Source source = Source.read(file);
        return source.isText()
                ? Sheet.find(file, source.text()).filter(found -> !found.isInModelFile())
                : Optional.empty();
    }

    private String summary() {
        MathContext digits = new MathContext(2);
        return "a fit of order " + model().order() + (model().delay() > 0 ? " with dead time" : "") + " to "
                + fit.data().values().size() + " measured points, "
                + (fit.error() < 1e-4 ? "under 0.01" : new BigDecimal(100 * fit.error(), digits).toPlainString())
                + "% off";
    }

    /** The fitted model, with its dead time. */
    public ContinuousModel model() {
        return fit.model();
    }
}
