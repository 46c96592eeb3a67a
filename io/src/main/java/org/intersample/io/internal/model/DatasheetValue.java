package org.intersample.io.internal.model;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Text;
import org.intersample.core.internal.expression.Dimension;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;

/** One number with a prefix or a unit, as a datasheet gives it: {@code 47u}, {@code 47 uF}, {@code 10uf}, {@code 4k7} or {@code 4R7}. */
final class DatasheetValue {
    private static final Pattern WITH_SUFFIX =
            Pattern.compile("([+-]?(?:\\d++[.,]?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+)( *+)(\\p{L}++(?:/s)?+)");
    /** As printed on a part, with the prefix, or R for ohms or V for volts, in place of the point. */
    private static final Pattern LETTER_AS_POINT =
            Pattern.compile("(\\d++)([pnu\u00b5\u03bcmkKMGRV])(\\d++) *+(\\p{L}*+)");

    private static final List<String> UNITS = List.of(
            "F", "H", "\u03a9", "\u2126", "ohm", "ohms", "Ohm", "Ohms", "V", "A", "W", "J", "N", "Nm", "Hz", "s",
            "rad/s");
    /** Units as people type them in haste. The f of 10uf is a farad only after a prefix, since 10f is femto. */
    private static final Pattern HASTY =
            Pattern.compile("([pnuU\u00b5\u03bcm])([fFhH])|([mk]?)([vV])|(m)(a)|(k)(w)|([kKMG]?)((?i:hz))|()(R)");

    private DatasheetValue() {}

    /** Empty if the text is something else, such as a multiple of one of the {@code names}. */
    static Optional<Quantity> read(String text, Set<String> names, Consumer<String> warn) {
        Matcher code = LETTER_AS_POINT.matcher(text);
        if (code.matches()
                && !names.contains(code.group(2) + code.group(3))
                && !names.contains(code.group(4))
                && !names.contains(code.group(2) + code.group(3) + code.group(4))) {
            String prefix = "RV".contains(code.group(2)) ? "" : code.group(2).replace('K', 'k');
            String suffix = prefix + code.group(4);
            return read(code.group(1) + "." + code.group(3) + (suffix.isEmpty() ? "ohm" : suffix), Set.of(), warn);
        }
        Matcher parts = WITH_SUFFIX.matcher(text);
        return parts.matches() ? withSuffix(parts, names, warn) : Optional.empty();
    }

    private static Optional<Quantity> withSuffix(Matcher parts, Set<String> names, Consumer<String> warn) {
        String suffix = names.contains(parts.group(3)) ? parts.group(3) : spelledOut(parts.group(3));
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
        String digits = parts.group(1);
        double amount = Numerals.number(digits);
        double value = Symbols.shifted(suffix.equals("min") ? 60 * amount : amount, power.getAsInt());
        String typed = Messages.quoted(parts.group());
        boolean apart = !parts.group(2).isEmpty();
        if (names.contains(parts.group(3))) {
            throw new BadInputException("in " + typed + ", " + suffix + " may be a prefix or unit, or the parameter "
                    + suffix + "; write " + value + " or " + digits + "*" + suffix);
        }
        if (suffix.equals("m") && apart) {
            throw new BadInputException(
                    "in " + typed + ", m may be milli or metres; write " + digits + "m for milli, or the number alone");
        }
        if (!Double.isFinite(value)) {
            throw new BadInputException(typed + " is not finite; correct the number");
        }
        if (suffix.equals("K") || (apart && (suffix.equals("M") || suffix.equals("G")))) {
            String other = suffix.equals("K") ? "kelvin" : suffix.equals("M") ? "moles per litre" : "gauss or g";
            warn.accept(typed + " is read as " + Text.number(value) + ", but " + suffix + " may mean " + other
                    + "; if so, write " + digits + " alone, and otherwise " + digits + suffix.replace('K', 'k'));
        }
        return Optional.of(
                new Quantity(value, dimension(suffix.equals("min") ? "s" : unit), power.getAsInt() != 0, false, true));
    }

    private static String spelledOut(String suffix) {
        Matcher hasty = HASTY.matcher(suffix);
        if (!hasty.matches()) {
            return suffix;
        }
        int group = 1;
        while (hasty.group(group) == null) {
            group += 2;
        }
        String unit = hasty.group(group + 1).toUpperCase(Locale.ROOT);
        return hasty.group(group).replace('U', 'u') + unit.replace("HZ", "Hz").replace("R", "ohm");
    }

    private static Dimension dimension(String unit) {
        return switch (unit) {
            case "s" -> Dimension.TIME;
            case "Hz" -> Dimension.HERTZ;
            case "rad/s" -> Dimension.RADIANS_PER_SECOND;
            default -> Dimension.UNKNOWN;
        };
    }

    private static OptionalInt power(String prefix) {
        return prefix.isEmpty() ? OptionalInt.of(0) : Symbols.power(prefix.equals("K") ? "k" : prefix);
    }
}
