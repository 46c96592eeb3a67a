package org.intersample.io.internal.measured;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.io.internal.decode.Numerals;

/**
 * One entry of an export. Its digits stay text until the whole file has shown which mark separates the decimals.
 *
 * @param digits empty if the entry is no number
 * @param scale the value of a prefix, as in {@code 1.5k}
 * @param unit what follows the number, such as {@code dB}
 * @param part which part of a complex number it is, such as {@code real} or {@code phase}; empty for a number by itself
 */
record Cell(String text, String digits, double scale, String unit, String part) {
    private static final int LONGEST = 100;
    private static final Pattern NUMBER =
            Pattern.compile("([+-]?[.,]?\\d(?:[\\d.,'’]|\\x20(?=\\d{3}))*+(?:[eE][+-]?\\d++)?+) *+"
                    + "(Meg|MEG|[kKMGmuµμnp])??((?i:Hz|rad/s|rad|dB|deg)|%|°[CF]|([^\\x00-\\x7fµμ]{1,2}|\\?)|)");
    private static final String PLAIN = "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+";
    private static final Pattern COMPLEX = Pattern.compile("([+-]?" + PLAIN + ") *+([+-]) *+(" + PLAIN + ")[ij]");
    /** Unlike a number with a decimal comma, SPICE's pair has an exponent or a unit before its comma. */
    private static final Pattern PAIR = Pattern.compile("([^,]+(?:[eE][+-]?\\d++|dB)), *+([^,]++)");

    private static final Map<String, Double> PREFIXES =
            Map.of("k", 1e3, "K", 1e3, "M", 1e6, "Meg", 1e6, "MEG", 1e6, "G", 1e9, "m", 1e-3, "n", 1e-9, "p", 1e-12);

    /** One cell or, for a complex number such as {@code (-3dB,-45°)}, {@code 1e0,2e0} or {@code 1+2j}, one for each part. */
    static List<Cell> of(String entry) {
        String text = Numerals.withPlainMinus(entry);
        if (Numerals.isDecimal(text)) {
            return List.of(new Cell(text, text, 1, "", ""));
        }
        if (text.length() > LONGEST) {
            return List.of(word(text));
        }
        String bare = text.startsWith("(") && text.endsWith(")") ? text.substring(1, text.length() - 1) : text;
        Matcher pair = PAIR.matcher(bare);
        if (pair.matches()) {
            return parts(pair.group(1), pair.group(2)).orElse(List.of(word(text)));
        }
        Matcher complex = COMPLEX.matcher(bare);
        return complex.matches()
                ? parts(complex.group(1), complex.group(2) + complex.group(3)).orElseThrow()
                : List.of(single(text, ""));
    }

    static Cell word(String text) {
        return new Cell(text, "", 1, "", "");
    }

    boolean isNumber() {
        return !digits.isEmpty();
    }

    private static Optional<List<Cell>> parts(String first, String second) {
        boolean polar = !single(second, "").unit.isEmpty();
        List<Cell> parts =
                List.of(single(first, polar ? "magnitude" : "real"), single(second, polar ? "phase" : "imaginary"));
        return parts.get(0).isNumber() && parts.get(1).isNumber() ? Optional.of(parts) : Optional.empty();
    }

    private static Cell single(String text, String part) {
        Matcher number = NUMBER.matcher(text);
        if (!number.matches() || number.group(1).endsWith(",")) {
            return word(text);
        }
        String prefix = number.group(2);
        // A degree sign that went through the wrong code page comes out in several ways.
        String unit = number.group(4) == null ? number.group(3) : "deg";
        return new Cell(text, number.group(1), prefix == null ? 1 : PREFIXES.getOrDefault(prefix, 1e-6), unit, part);
    }
}
