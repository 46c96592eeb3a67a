package org.intersample.io.internal.measured;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.FrequencyResponse;
import org.intersample.core.linalg.Complex;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.measured.Units.Unit;

/** The frequency response in an exported file. A refusal names the file, and carries the key that settles it if there is one. */
public final class Export {
    /** No plant has a gain of this many decibels. */
    private static final double MOST_DECIBELS = 400;

    private static final String GIVE_GAIN =
            "give \"gain\" as the factor that turns it into one, such as \"gain: 10\" if the input's level was -20 dB or 0.1 in that unit";

    private final Sheet sheet;
    private final Layout layout;
    private final List<String> names;
    private final Decimals decimals;
    private final Columns columns;
    private final List<Sheet.Row> rows;
    /** The keys that are needed for want of a unit, each with its choices. */
    private final List<String> missing = new ArrayList<>();

    private final Unit frequencyUnit;
    private final FrequencyResponse response;
    private final String reading;

    public static Export read(Path file, Layout layout) {
        return new Export(Sheet.read(file), layout, Measures.PLANT);
    }

    /** Of an export with several responses whose names say what they measure, the wanted one is read. */
    Export(Sheet sheet, Layout layout, Measures wanted) {
        List<Sheet.Row> all = sheet.rows();
        this.sheet = sheet;
        this.layout = layout;
        this.decimals = new Decimals(sheet, all);
        names = sheet.names();
        columns = columns(all, wanted);
        rows = sweep(all, decimals.column(all, columns.frequency()));
        double[] frequencies = decimals.column(rows, columns.frequency());
        double[] first = decimals.column(rows, columns.first());
        double[] second = decimals.column(rows, columns.second());
        frequencyUnit = unit(
                "frequency_unit",
                "Hz, kHz or rad/s",
                layout.frequencyUnit(),
                Units::frequencyIn,
                statedFrequencyUnit());
        Unit magnitudeUnit = columns.polar()
                ? unit(
                        "magnitude_unit",
                        "dB or ratio",
                        layout.magnitudeUnit(),
                        Units::magnitudeIn,
                        magnitudeUnit(first))
                : Units.RATIO;
        Unit phaseUnit = columns.polar()
                ? unit("phase_unit", "deg or rad", layout.phaseUnit(), Units::phaseIn, phaseUnit(second))
                : Units.RADIANS;
        if (!missing.isEmpty()) {
            throw sheet.refusal(
                    missing.get(0).split("\"", -1)[1],
                    "the header does not give every unit, and the numbers do not show "
                            + (missing.size() == 1 ? "it" : "them") + "; add " + String.join(", and ", missing));
        }
        response = response(frequencies, first, second, magnitudeUnit, phaseUnit);
        reading = "frequency in " + frequencyUnit.name() + ", "
                + (columns.polar()
                        ? "magnitude " + (magnitudeUnit.equals(Units.RATIO) ? "as " : "in ") + magnitudeUnit.name()
                                + ", phase in " + phaseUnit.name()
                        : "real and imaginary parts")
                + "; columns " + (columns.frequency() + 1) + ", " + (columns.first() + 1) + ", "
                + (columns.second() + 1);
    }

    /** Times the gain. Without one, a level is refused, unless the user has called it a ratio. */
    public FrequencyResponse response(OptionalDouble gain) {
        if (gain.isEmpty()) {
            Optional<String> level =
                    layout.magnitudeUnit().or(() -> Optional.of(name())).flatMap(Units::levelIn);
            if (level.isPresent()) {
                throw sheet.refusal(
                        "gain",
                        "the response is a level in " + level.get() + ", and not a ratio of output to input; "
                                + GIVE_GAIN);
            }
            return response;
        }
        double factor = checkedGain(gain.getAsDouble());
        return FrequencyResponse.of(
                response.frequencies(),
                response.values().stream().map(value -> value.times(factor)).toList());
    }

    static double checkedGain(double gain) {
        if (gain == 0 || !Double.isFinite(gain)) {
            throw new BadInputException("gain", "the gain multiplies the data; give a finite number other than 0");
        }
        return gain;
    }

    /** A warning for a column that is read as a ratio, though its name suggests a level. */
    Optional<String> doubtfulLevel() {
        return Units.levelIn(name()).isPresent() || Units.isInVolts(name())
                ? Optional.of("the column " + Messages.quoted(name())
                        + " is read as a ratio of output to input; if it is the level of the output alone, "
                        + GIVE_GAIN)
                : Optional.empty();
    }

    /** That of the magnitude, or of the real part. */
    String name() {
        return names.get(columns.first());
    }

    boolean isFromFirmware() {
        return Measures.areFirmwareColumns(names);
    }

    /** Which columns were read in which units, in words. */
    String reading() {
        return reading;
    }

    /** The file's unit of frequency, in rad/s. */
    double frequencyUnit() {
        return frequencyUnit.size();
    }

    private Columns columns(List<Sheet.Row> all, Measures wanted) {
        return sheet.naming(() -> layout.columns().isEmpty()
                ? Columns.named(
                        wanted.among(names),
                        (one, other) -> all.stream()
                                .allMatch(row ->
                                        Double.compare(decimals.valueOrNaN(row, one), decimals.valueOrNaN(row, other))
                                                == 0))
                : Columns.stated(names, layout.columns()));
    }

    /** A new sweep starts where the frequency turns back. Parts that share no frequency are one sweep, measured in pieces. */
    private List<Sheet.Row> sweep(List<Sheet.Row> all, double[] frequencies) {
        int rises = 0;
        int repeats = 0;
        for (int i = 1; i < frequencies.length; i++) {
            rises += (int) Math.signum(frequencies[i] - frequencies[i - 1]);
            repeats += frequencies[i] == frequencies[i - 1] ? 1 : 0;
        }
        List<Integer> starts = new ArrayList<>(List.of(0));
        for (int i = 1; i < frequencies.length; i++) {
            if (rises >= 0 ? frequencies[i] < frequencies[i - 1] : frequencies[i] > frequencies[i - 1]) {
                starts.add(i);
            }
        }
        int sweeps = starts.size();
        starts.add(frequencies.length);
        if (layout.sweep().isEmpty()) {
            long shared = frequencies.length
                    - repeats
                    - Arrays.stream(frequencies).distinct().count();
            if (4 * shared > frequencies.length || 4L * repeats > frequencies.length) {
                throw sweeps > 1
                        ? sheet.refusal("sweep", "the file holds " + sweeps + " sweeps; choose one, as in \"sweep: 1\"")
                        : sheet.refusal(
                                "columns",
                                "column " + (columns.frequency() + 1) + " repeats its frequencies; export one value for"
                                        + " each frequency with more digits, or choose another column with \"columns\"");
            }
            return all;
        }
        int chosen = layout.sweep().get();
        if (chosen < 1 || chosen > sweeps) {
            throw sheet.refusal("sweep", "there is no sweep " + chosen + "; choose one from 1 to " + sweeps);
        }
        return all.subList(starts.get(chosen - 1), starts.get(chosen));
    }

    private Unit unit(
            String key,
            String choices,
            Optional<String> stated,
            Function<String, Optional<Unit>> parser,
            Optional<Unit> shown) {
        if (stated.isPresent()) {
            return parser.apply(stated.get())
                    .orElseThrow(() -> new BadInputException(
                            key, Messages.quoted(stated.get()) + " is no unit for this; give " + choices));
        }
        if (shown.isEmpty()) {
            missing.add("\"" + key + "\" as " + choices);
        }
        return shown.orElse(Units.RATIO);
    }

    /** SPICE always works in Hz, and ω is always in rad/s. */
    private Optional<Unit> statedFrequencyUnit() {
        String name = names.get(columns.frequency());
        List<String> words = Role.words(name);
        if (words.contains("log") || words.contains("log10")) {
            throw sheet.refusal(
                    "columns",
                    "the column " + Messages.quoted(name) + " holds logarithms; export the frequencies themselves");
        }
        if (words.equals(List.of("omega")) || words.equals(List.of("ω"))) {
            return Optional.of(Units.RAD_PER_SECOND);
        }
        boolean spice = words.size() == 1
                && words.get(0).startsWith("freq")
                && (name.equals("Freq.") || Role.isSpice(names.get(columns.first())));
        return spice ? Optional.of(Units.HZ) : Units.frequencyIn(name);
    }

    /** A ratio is never negative. Decibels do not reach the hundreds, nor do they creep up on 0 as a falling ratio does. */
    private Optional<Unit> magnitudeUnit(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double largest = sorted[sorted.length - 1];
        boolean ratio = largest > MOST_DECIBELS || sorted[sorted.length / 10] < largest / 50;
        return Units.magnitudeIn(names.get(columns.first()))
                .or(() -> sorted[0] < 0
                        ? Optional.of(Units.DECIBELS)
                        : ratio ? Optional.of(Units.RATIO) : Optional.empty());
    }

    /** A phase of 30 radians would be five whole turns. If it is that after all, the fit fails and names the key. */
    private Optional<Unit> phaseUnit(double[] values) {
        return Units.phaseIn(names.get(columns.second()))
                .or(() -> Arrays.stream(values).anyMatch(value -> Math.abs(value) > 30)
                        ? Optional.of(Units.DEGREES)
                        : Optional.empty());
    }

    /** A point at frequency 0 has no place on a logarithmic axis, and of a frequency that two pieces share one value is enough. */
    private FrequencyResponse response(
            double[] frequencies, double[] first, double[] second, Unit magnitudeUnit, Unit phaseUnit) {
        Set<Double> seen = new HashSet<>();
        int[] kept = IntStream.range(0, frequencies.length)
                .filter(i -> frequencies[i] != 0 && seen.add(frequencies[i]))
                .toArray();
        List<Complex> values = new ArrayList<>();
        for (int i : kept) {
            double magnitude = magnitudeUnit.equals(Units.DECIBELS) ? Math.pow(10, first[i] / 20) : first[i];
            if (frequencies[i] < 0) {
                throw Messages.refusal(
                        sheet.file, rows.get(i).line(), "the frequency is negative; keep only the positive ones");
            }
            if (columns.polar() && magnitude < 0) {
                throw Messages.refusal(
                        sheet.file,
                        rows.get(i).line(),
                        "the magnitude is negative, which a ratio cannot be; give \"magnitude_unit: dB\" if it is in decibels");
            }
            values.add(
                    columns.polar()
                            ? Complex.polar(magnitude, second[i] * phaseUnit.size())
                            : new Complex(first[i], second[i]));
        }
        try {
            return FrequencyResponse.of(
                    Arrays.stream(kept)
                            .mapToDouble(i -> frequencies[i] * frequencyUnit.size())
                            .toArray(),
                    values);
        } catch (BadInputException fault) {
            throw Messages.refusal(sheet.file, 0, String.valueOf(fault.getMessage()));
        }
    }
}
