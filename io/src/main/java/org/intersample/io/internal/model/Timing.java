package org.intersample.io.internal.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Text;
import org.intersample.core.internal.expression.Dimension;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.io.internal.decode.Messages;

/** What a key or a flag may ask for. This is the one reader of times and frequencies. Refusals carry no place. */
public enum Timing {
    /** In seconds, of any sign. */
    TIME("s"),
    /** In seconds, and it may be given as a rate. */
    PERIOD("s"),
    /** In rad/s, and it may be given in hertz. */
    FREQUENCY("rad/s");

    /** Names such as fs, f0 and fsw, which by custom are in hertz. */
    private static final Pattern NAME_IN_HERTZ =
            Pattern.compile("f\\d*+|[fF](?:_\\w++|\\p{L}{1,2}\\d*+|pwm|clk|res)|(?i:.*freq.*|.*hz)");

    private final String unit;

    Timing(String unit) {
        this.unit = unit;
    }

    /** A value that stands outside any problem file. */
    public double read(String typed, Consumer<String> warn) {
        return read(typed, Parameters.EMPTY, warn);
    }

    double read(String typed, Parameters parameters, Consumer<String> warn) {
        String text = typed.strip();
        QuantityReader reader = new QuantityReader(parameters.symbols(), parameters.dimensions(), warn);
        reader.lastWord(text).ifPresent(parts -> requireKnown(parts.group(2), parameters));
        Quantity given = reader.arithmetic(text);
        double result = converted(given);
        if (!Double.isFinite(result)) {
            throw new BadInputException(Messages.quoted(text) + " is not a finite "
                    + (this == FREQUENCY ? "frequency" : "time") + "; correct the number");
        }
        String read = Messages.quoted(text) + " is read as " + Text.number(result) + " " + unit;
        Dimension dimension = given.dimension();
        if (!accepts(dimension)) {
            String fix =
                    this == FREQUENCY ? "give it as in 50 Hz, 314 rad/s or 2*pi/T" : "give it as in 20 ms or 0.5/fs";
            if (dimension.certain() && Math.abs(dimension.seconds()) == 1) {
                throw new BadInputException(Messages.quoted(text)
                        + (this == FREQUENCY
                                ? " is a time, but a frequency is needed; "
                                : " is a rate, but a time is needed; use s, ms, us, ns or min, and ")
                        + fix);
            }
            warn.accept(read + ", but its units do not make that; " + fix);
        } else if (this == FREQUENCY && !dimension.isAngular() && dimension.isRate() != dimension.countsCycles()) {
            warn.accept(read + ", but it may be in hertz; put Hz or rad/s after it");
        } else if (this == FREQUENCY && dimension.countsCycles() && !dimension.certain()) {
            warn.accept(read + ", as a value in hertz; if a parameter in it is an angle, put rad/s after it");
        } else if (dimension.seconds() == 0) {
            List<String> names = namesLikeHertz(reader, parameters);
            if (!names.isEmpty() && changesInHertz(text, names, parameters, result)) {
                warn.accept(read + ", because " + names.get(0)
                        + " has no unit; if it is in hertz, put Hz after its value under parameters");
            }
        }
        return result;
    }

    /** A time may not end in a bare prefix, since 5m may be minutes and 20k a rate. */
    private void requireKnown(String word, Parameters parameters) {
        boolean prefix = this == FREQUENCY && Symbols.power(word).isPresent();
        boolean joined = parameters.symbols().declared().stream().anyMatch(word::endsWith)
                && Character.isUpperCase(word.charAt(0));
        if (!prefix
                && !joined
                && UnitOfTime.named(word)
                        .filter(known -> known.dimension().seconds() != 0)
                        .isEmpty()) {
            throw new BadInputException("the unit " + Messages.quoted(word) + " is not known here; use "
                    + switch (this) {
                        case TIME -> "s, ms, us, ns or min";
                        case PERIOD -> "s, ms, us, ns or min, or Hz, kHz or MHz";
                        case FREQUENCY -> "rad/s, Hz, kHz or MHz";
                    });
        }
    }

    private boolean accepts(Dimension dimension) {
        return dimension.seconds() == 0
                || (dimension.seconds() == 1 && this != FREQUENCY)
                || (dimension.isRate() && this != TIME);
    }

    private double converted(Quantity given) {
        Dimension dimension = given.dimension();
        if (this == TIME || !dimension.isRate()) {
            return given.value();
        }
        if (this == PERIOD) {
            return (dimension.isAngular() ? 2 * Math.PI : 1) / given.value();
        }
        return dimension.countsCycles() ? 2 * Math.PI * given.value() : given.value();
    }

    private static List<String> namesLikeHertz(QuantityReader reader, Parameters parameters) {
        return reader.used().stream()
                .filter(name -> NAME_IN_HERTZ.matcher(name).matches()
                        && parameters
                                        .dimensions()
                                        .getOrDefault(name, Dimension.UNKNOWN)
                                        .seconds()
                                == 0
                        && parameters.symbols().values().getOrDefault(name, 0.0) > 1)
                .sorted()
                .toList();
    }

    private boolean changesInHertz(String text, List<String> names, Parameters parameters, double result) {
        Map<String, Dimension> guessed = new HashMap<>(parameters.dimensions());
        names.forEach(name -> guessed.put(name, Dimension.HERTZ));
        return converted(new QuantityReader(parameters.symbols(), guessed, ignored -> {}).arithmetic(text)) != result;
    }
}
