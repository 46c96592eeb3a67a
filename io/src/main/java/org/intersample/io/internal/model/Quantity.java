package org.intersample.io.internal.model;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;

/**
 * One value of a parameter, as a datasheet gives it: {@code 47u}, {@code 47 uF}, {@code 4k7} or {@code 2*pi*5}. A unit is only a label.
 *
 * @param prefixed whether it was typed as a number with an SI prefix
 * @param bare whether it was typed as digits alone
 * @param rate whether its unit is Hz
 */
record Quantity(double value, boolean prefixed, boolean bare, boolean rate) {
    private static final Pattern WITH_SUFFIX =
            Pattern.compile("([+-]?(?:\\d++[.,]?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+)( *+)(\\p{L}++(?:/s)?+)");
    /** As printed on a resistor, with the prefix in place of the point. */
    private static final Pattern PREFIX_AS_POINT = Pattern.compile("(\\d++)([pnu\u00b5\u03bcmkKMG])(\\d++)");

    private static final List<String> UNITS = List.of(
            "F", "H", "\u03a9", "\u2126", "ohm", "ohms", "Ohm", "Ohms", "V", "A", "W", "J", "N", "Nm", "Hz", "s",
            "rad/s");

    /** Refusals carry no place. */
    static Quantity parse(String typed, Symbols symbols) {
        String text = Numerals.withPlainMinus(typed).strip();
        Matcher code = PREFIX_AS_POINT.matcher(text);
        if (code.matches() && !symbols.declared().contains(code.group(2) + code.group(3))) {
            return parse(code.group(1) + "." + code.group(3) + code.group(2), Symbols.NONE);
        }
        Matcher parts = WITH_SUFFIX.matcher(text);
        Optional<Quantity> measured = parts.matches() ? withSuffix(parts, symbols) : Optional.empty();
        return measured.orElseGet(
                () -> new Quantity(Numerals.number(text, symbols), false, Numerals.isDecimal(text), false));
    }

    private static Optional<Quantity> withSuffix(Matcher parts, Symbols symbols) {
        String suffix = parts.group(3);
        String unit = UNITS.stream()
                .filter(name -> suffix.endsWith(name)
                        && power(suffix.substring(0, suffix.length() - name.length()))
                                .isPresent())
                .findFirst()
                .orElse("");
        String prefix = suffix.substring(0, suffix.length() - unit.length());
        OptionalInt power = suffix.equals("kg") || suffix.equals("min") ? OptionalInt.of(0) : power(prefix);
        if (power.isEmpty()) {
            return Optional.empty();
        }
        double amount = Numerals.number(parts.group(1));
        double value = Symbols.shifted(suffix.equals("min") ? 60 * amount : amount, power.getAsInt());
        String typed = Messages.quoted(parts.group());
        if (symbols.declared().contains(suffix)) {
            throw new BadInputException("in " + typed + ", " + suffix + " may be a prefix or unit, or the parameter "
                    + suffix + "; write " + value + " or " + parts.group(1) + "*" + suffix);
        }
        if (suffix.equals("m") && !parts.group(2).isEmpty()) {
            throw new BadInputException("in " + typed + ", m may be milli or metres; write " + parts.group(1)
                    + "m for milli, or the number alone");
        }
        if (!Double.isFinite(value)) {
            throw new BadInputException(typed + " is not finite; correct the number");
        }
        return Optional.of(new Quantity(value, power.getAsInt() != 0, false, unit.equals("Hz")));
    }

    private static OptionalInt power(String prefix) {
        return prefix.isEmpty() ? OptionalInt.of(0) : Symbols.power(prefix.equals("K") ? "k" : prefix);
    }
}
