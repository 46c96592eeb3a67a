package org.intersample.io;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.intersample.core.fit.FrequencyResponse;
import org.intersample.io.internal.measured.Export;
import org.intersample.io.internal.measured.Layout;
import org.intersample.io.internal.measured.Role;

/**
 * A frequency response that an analyser or a circuit simulator exported as text. Its header usually gives the columns and their units. The
 * {@code with} methods state them where it does not, and override it where it does.
 *
 * <pre>{@code
 * Fit fit = Fitting.of(ResponseFile.of(Path.of("sweep.csv")).withFrequencyUnit("Hz").read()).fit();
 * }</pre>
 */
public final class ResponseFile {
    private final Path file;
    private final Layout layout;
    private final OptionalDouble gain;

    private ResponseFile(Path file, Layout layout, OptionalDouble gain) {
        this.gain = gain;
        this.file = file;
        this.layout = layout;
    }

    public static ResponseFile of(Path file) {
        return new ResponseFile(file, Layout.UNSTATED, OptionalDouble.empty());
    }

    /** {@code mHz}, {@code Hz}, {@code kHz}, {@code MHz}, {@code GHz} or {@code rad/s}. */
    public ResponseFile withFrequencyUnit(String unit) {
        return with(new Layout(
                Optional.of(unit), layout.magnitudeUnit(), layout.phaseUnit(), layout.columns(), layout.sweep()));
    }

    /** {@code dB} or {@code ratio}. */
    public ResponseFile withMagnitudeUnit(String unit) {
        return with(new Layout(
                layout.frequencyUnit(), Optional.of(unit), layout.phaseUnit(), layout.columns(), layout.sweep()));
    }

    /** {@code deg} or {@code rad}. */
    public ResponseFile withPhaseUnit(String unit) {
        return with(new Layout(
                layout.frequencyUnit(), layout.magnitudeUnit(), Optional.of(unit), layout.columns(), layout.sweep()));
    }

    /** The columns to read, counted from 1. An entry that holds a complex number counts as two. */
    public ResponseFile withPolarColumns(int frequency, int magnitude, int phase) {
        return with(Map.of(Role.FREQUENCY, "" + frequency, Role.MAGNITUDE, "" + magnitude, Role.PHASE, "" + phase));
    }

    /** The same for real and imaginary parts. */
    public ResponseFile withCartesianColumns(int frequency, int real, int imaginary) {
        return with(Map.of(Role.FREQUENCY, "" + frequency, Role.REAL, "" + real, Role.IMAGINARY, "" + imaginary));
    }

    /** Which of several sweeps in the file to read, counted from 1. */
    public ResponseFile withSweep(int sweep) {
        return with(new Layout(
                layout.frequencyUnit(),
                layout.magnitudeUnit(),
                layout.phaseUnit(),
                layout.columns(),
                Optional.of(sweep)));
    }

    /** With every value times this factor. A level, such as dBm, is refused without the factor that turns it into a ratio. */
    public ResponseFile withGain(double factor) {
        return new ResponseFile(file, layout, OptionalDouble.of(factor));
    }

    /**
     * The response, at frequencies in rad/s. Of an export that holds both the plant and the loop, it is that of the plant.
     *
     * @throws org.intersample.core.BadInputException if the file cannot be used, or if its columns or units are ambiguous
     */
    public FrequencyResponse read() {
        return Export.read(file, layout).response(gain);
    }

    private ResponseFile with(Map<Role, String> columns) {
        return with(new Layout(
                layout.frequencyUnit(), layout.magnitudeUnit(), layout.phaseUnit(), columns, layout.sweep()));
    }

    private ResponseFile with(Layout changed) {
        return new ResponseFile(file, changed, gain);
    }
}
