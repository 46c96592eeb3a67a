package org.intersample.io.internal;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.internal.decode.Decoders;
import org.intersample.io.internal.decode.FileLimits;
import org.intersample.io.internal.decode.Value;
import org.intersample.io.internal.model.Keys;
import org.intersample.io.internal.model.MatrixReader;
import org.intersample.io.internal.model.ModelReader;
import org.intersample.io.internal.model.PlacedValue;
import org.intersample.io.internal.model.TimeDomain;

/**
 * A mapping of a problem file. Keys match in any case, and with - or a space for _. A key set to {@code null} counts as absent. Every
 * refusal is a {@link BadInputException} that names the file, the line, the key and the fix.
 */
public final class Section {

    private final Keys keys;

    private Section(PlacedValue field) {
        this.keys = new Keys(field).refuseRepeats(Keys::normal);
    }

    /** The top of a YAML or JSON file, where {@code format_version} is always allowed. */
    public static Section read(Path file) {
        Section top = new Section(PlacedValue.root(file, Decoders.problem(file)));
        top.keys.checkVersion();
        return top;
    }

    /** Refuses any other key, and suggests the nearest of these. */
    public Section allowOnly(String... known) {
        keys.allowOnly(Stream.concat(
                        Arrays.stream(known),
                        keys.field().key().isEmpty() ? Stream.of("format_version") : Stream.empty())
                .distinct()
                .toList());
        return this;
    }

    public boolean has(String key) {
        return keys.has(key);
    }

    public String text(String key) {
        return keys.require(key).text("a word");
    }

    public double number(String key) {
        return keys.require(key).number();
    }

    public Optional<Double> optionalNumber(String key) {
        return optional(key, this::number);
    }

    public int wholeNumber(String key) {
        PlacedValue field = keys.require(key);
        double number = field.number();
        if (number != Math.rint(number)) {
            throw field.expected("a whole number");
        }
        if (Math.abs(number) > Integer.MAX_VALUE) {
            throw field.refusal(Text.number(number) + " is past every limit; give a smaller whole number");
        }
        return (int) number;
    }

    public Optional<Integer> optionalWholeNumber(String key) {
        return optional(key, this::wholeNumber);
    }

    public boolean flag(String key) {
        PlacedValue field = keys.require(key);
        return switch (field.text("true or false").toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw field.expected("true or false");
        };
    }

    public Optional<Boolean> optionalFlag(String key) {
        return optional(key, this::flag);
    }

    /** A time of any sign: {@code 0.02}, {@code 20 ms} or {@code 1/50}. */
    public double seconds(String key) {
        return keys.require(key).seconds(false);
    }

    public Optional<Double> optionalSeconds(String key) {
        return optional(key, this::seconds);
    }

    /** A time above 0, which may also be given as a rate: {@code 50 Hz}. */
    public double period(String key) {
        PlacedValue field = keys.require(key);
        double seconds = field.seconds(true);
        return field.placing(() -> Checks.positive(key, seconds));
    }

    /** A list of numbers; one number is a list of one. */
    public double[] numbers(String key) {
        return MatrixReader.vector(keys.require(key), FileLimits.LIST);
    }

    /** Rows of numbers; a flat list is one row. */
    public Matrix matrix(String key) {
        return MatrixReader.matrix(keys.require(key), Limits.order());
    }

    public Section section(String key) {
        return new Section(keys.require(key));
    }

    /** A list of sections; one section is a list of one. */
    public List<Section> sections(String key) {
        PlacedValue field = keys.require(key);
        return field.value() instanceof Value.Sequence list
                ? list.items().stream()
                        .map(item -> new Section(field.item(item)))
                        .toList()
                : List.of(new Section(field));
    }

    /** A path, relative to the folder of this file. */
    public Path path(String key) {
        return keys.require(key).path();
    }

    public ContinuousModel continuous(String key) {
        return ModelReader.inline(keys.require(key), new TimeDomain.Continuous());
    }

    public Optional<ContinuousModel> optionalContinuous(String key) {
        return optional(key, this::continuous);
    }

    /** A model at this period. One that states another period is refused. */
    public DiscreteModel discrete(String key, double period) {
        return ModelReader.inline(
                keys.require(key), new TimeDomain.Discrete(OptionalDouble.of(Checks.positive("period", period))));
    }

    public Optional<DiscreteModel> optionalDiscrete(String key, double period) {
        return optional(key, present -> discrete(present, period));
    }

    /** A refusal at the key's line, or at this section's if the key is absent. The message gives the cause and the fix. */
    public BadInputException refusal(String key, String message) {
        return keys.find(key).orElse(keys.field()).refusal(message);
    }

    /**
     * Runs library code. A refusal whose key is in this section, or else in the nearest section below it, gets the file, the line and the
     * key in front and loses its key, so that it is placed once. Any other passes unchanged.
     */
    public <T> T locating(Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException fault) {
            throw fault.key()
                    .flatMap(this::search)
                    .map(field -> field.refusal(String.valueOf(fault.getMessage())))
                    .orElse(fault);
        }
    }

    private Optional<PlacedValue> search(String key) {
        Deque<Keys> open = new ArrayDeque<>(List.of(keys));
        while (!open.isEmpty() && !open.element().has(key)) {
            // The keys of a saved controller, such as its taps, are not the problem's.
            open.remove().children().stream()
                    .filter(child -> child.value() instanceof Value.Mapping)
                    .map(Keys::new)
                    .filter(inner -> !inner.has("format"))
                    .forEach(open::add);
        }
        return Optional.ofNullable(open.peek()).flatMap(holder -> holder.find(key));
    }

    private <T> Optional<T> optional(String key, Function<String, T> read) {
        return has(key) ? Optional.of(read.apply(key)) : Optional.empty();
    }
}
