package org.intersample.core.internal.expression;

import java.math.BigDecimal;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;

/**
 * What an expression may use beside numbers and its variable.
 *
 * @param values the parameters that are known
 * @param declared the names of all parameters, also of those that are defined further down
 * @param prefixes whether a number may end in an SI prefix, as in 47u
 */
public record Symbols(Map<String, Double> values, Set<String> declared, boolean prefixes) {
    public static final Symbols NONE = new Symbols(Map.of(), Set.of(), false);

    /** The power of ten of an SI prefix. SPICE writes meg for M. */
    public static OptionalInt power(String prefix) {
        return switch (prefix) {
            case "f" -> OptionalInt.of(-15);
            case "p" -> OptionalInt.of(-12);
            case "n" -> OptionalInt.of(-9);
            case "u", "\u00b5", "\u03bc" -> OptionalInt.of(-6);
            case "m" -> OptionalInt.of(-3);
            case "k" -> OptionalInt.of(3);
            case "M", "meg", "Meg", "MEG" -> OptionalInt.of(6);
            case "G" -> OptionalInt.of(9);
            default -> OptionalInt.empty();
        };
    }

    /** Moves the decimal point, so that 0.1m is the same double as 0.0001. */
    public static double shifted(double amount, int power) {
        return power == 0 || !Double.isFinite(amount)
                ? amount
                : BigDecimal.valueOf(amount).scaleByPowerOfTen(power).doubleValue();
    }
}
