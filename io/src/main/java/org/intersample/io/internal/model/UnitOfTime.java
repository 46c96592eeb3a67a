package org.intersample.io.internal.model;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.intersample.core.internal.expression.Dimension;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.io.internal.decode.Numerals;

/** A unit of time or of frequency, in lower case, with the power of ten of its prefix. Those of time carry their own. */
record UnitOfTime(String name, Dimension dimension, int power) {
    private static final Map<String, Integer> HERTZ =
            Map.of("hz", 0, "khz", 3, "mHz", -3, "MHz", 6, "MHZ", 6, "ghz", 9);
    private static final Map<String, Integer> RADIANS = Map.of("rad", 0, "krad", 3);

    static Optional<UnitOfTime> named(String typed) {
        String name = typed.toLowerCase(Locale.ROOT);
        if (Numerals.inSeconds(1, name).isPresent()) {
            return Optional.of(new UnitOfTime(name, Dimension.TIME, 0));
        }
        Integer hertz = HERTZ.getOrDefault(typed, HERTZ.get(name));
        if (hertz != null) {
            return Optional.of(new UnitOfTime(name, Dimension.HERTZ, hertz));
        }
        String angle = name.replaceFirst("/s(?:ec)?$", "");
        return Optional.ofNullable(RADIANS.get(angle))
                .map(power -> new UnitOfTime(
                        name, angle.equals(name) ? Dimension.ANGLE : Dimension.RADIANS_PER_SECOND, power));
    }

    /** The amount in seconds, hertz or rad/s. */
    double scaled(double amount) {
        return Numerals.inSeconds(amount, name).orElseGet(() -> Symbols.shifted(amount, power));
    }
}
