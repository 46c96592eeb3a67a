package org.intersample.io.internal.decode;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.internal.expression.RatioEvaluator;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.core.linalg.Complex;

/** Numbers and complex roots as people type them. Refusals carry no place: the caller adds it. */
public final class Numerals {
    private static final String UNSIGNED = "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+";

    private static final Pattern ZERO = Pattern.compile("[+-]?[0.]++(?:[eE].*)?");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d++,\\d++(?:[eE][+-]?\\d++)?");
    private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?\\.?(?:nan|na|inf|infinity)");
    private static final Pattern COMPLEX = Pattern.compile("\\(?(?:([+-]?" + UNSIGNED + ")(?=[+-]))?([+-]?)(?:("
            + UNSIGNED + ")\\*?[ij]|[ij]\\*?(" + UNSIGNED + ")|[ij])\\)?");
    private static final Pattern IMAGINARY_UNIT = imaginary("[ij]", false);
    private static final Pattern NOTHING = Pattern.compile("(?!)");
    private static final Pattern LONE_S = Pattern.compile("(?<!\\p{L})[sS](?!\\p{L})");
    private static final Map<String, Integer> SECONDS_POWERS = Map.of(
            "s", 0, "sec", 0, "second", 0, "seconds", 0, "ms", -3, "msec", -3, "us", -6, "\u00b5s", -6, "\u03bcs", -6,
            "ns", -9);

    private Numerals() {}

    /** With a hyphen for each minus sign or dash that a word processor puts in. */
    public static String withPlainMinus(String text) {
        return text.replace('\u2212', '-').replace('\u2013', '-').replace('\u2011', '-');
    }

    /** Whether the text is digits with at most a sign, a point and an exponent. */
    public static boolean isDecimal(String text) {
        // By hand, since this runs for each of millions of entries.
        int start = afterSign(text, 0);
        int point = afterDigits(text, start);
        int end = text.startsWith(".", point) ? afterDigits(text, point + 1) : point;
        if (point == start && end <= point + 1) {
            return false;
        }
        if (text.startsWith("e", end) || text.startsWith("E", end)) {
            int exponent = afterSign(text, end + 1);
            return exponent < text.length() && afterDigits(text, exponent) == text.length();
        }
        return end == text.length();
    }

    private static int afterSign(String text, int from) {
        return text.startsWith("-", from) || text.startsWith("+", from) ? from + 1 : from;
    }

    private static int afterDigits(String text, int from) {
        int end = from;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return end;
    }

    /** A finite number, or arithmetic on numbers such as {@code 1/50} or {@code 2*pi}. */
    public static double number(String typed) {
        return number(typed, Symbols.NONE);
    }

    /** The same, where the arithmetic may use parameters and prefixes. */
    public static double number(String typed, Symbols symbols) {
        if (typed.equals("0") || typed.equals("0.0")) {
            return 0;
        }
        String text = withPlainMinus(typed).strip();
        if (isDecimal(text)) {
            double value = Double.parseDouble(text);
            if (Double.isInfinite(value) || (value == 0 && !ZERO.matcher(text).matches())) {
                throw new BadInputException(
                        Messages.quoted(text) + " is outside the finite range of double precision; rescale it");
            }
            return value;
        }
        if (THOUSANDS.matcher(text).matches()) {
            throw new BadInputException(
                    "the comma in " + Messages.quoted(text) + " may mark decimals or thousands; write "
                            + text.replace(',', '.') + " or " + text.replace(",", ""));
        }
        if (DECIMAL_COMMA.matcher(text).matches()) {
            return number(text.replace(',', '.'));
        }
        requireFinite(text);
        String fix = "write one as in 0.25, 2.5e-3 or 1/4";
        try {
            Ratio ratio = RatioEvaluator.read(text, 's', symbols);
            if (ratio.isConstant() || ratio.gain() == 0) {
                return ratio.gain() + 0.0;
            }
        } catch (BadInputException fault) {
            fix = symbols.declared().isEmpty() ? fix : String.valueOf(fault.getMessage());
        }
        throw new BadInputException(Messages.quoted(text) + " is not a number; " + fix);
    }

    /** Refuses the words for infinity and for not-a-number. */
    public static void requireFinite(String text) {
        if (NOT_FINITE.matcher(text).matches()) {
            throw new BadInputException(Messages.quoted(text) + " is not finite; give finite numbers only");
        }
    }

    /** An amount of a unit of time, given in lower case; empty if it is no such unit. */
    public static OptionalDouble inSeconds(double amount, String unit) {
        Integer power = SECONDS_POWERS.get(unit);
        if (power != null) {
            return OptionalDouble.of(Symbols.shifted(amount, power));
        }
        return unit.equals("min") ? OptionalDouble.of(60 * amount) : OptionalDouble.empty();
    }

    /** A real number, or a complex one such as {@code -1+2j}, {@code -1 - 2i} or {@code 3j}. */
    public static Complex complex(String typed) {
        return complex(typed, Symbols.NONE);
    }

    /** The same, where each part may use parameters, as in {@code -zeta*w + j*w}. */
    public static Complex complex(String typed, Symbols symbols) {
        if (isDecimal(typed)) {
            return Complex.real(number(typed));
        }
        Matcher parts = COMPLEX.matcher(
                withPlainMinus(typed).replaceAll("(?<![\\d.]) | (?![\\d.])", "").toLowerCase(Locale.ROOT));
        if (!parts.matches()
                || symbols.declared().contains("i")
                || symbols.declared().contains("j")) {
            return complex(typed, symbols, NOTHING);
        }
        String size = parts.group(3) != null ? parts.group(3) : parts.group(4) != null ? parts.group(4) : "1";
        return new Complex(parts.group(1) == null ? 0 : number(parts.group(1)), number(parts.group(2) + size));
    }

    /** Finds the letter i or j where it stands alone; if {@code touching}, only where it touches a number, as in 2i. */
    public static Pattern imaginary(String letter, boolean touching) {
        return Pattern.compile(
                "(?<![\\p{L}_])(?<!\\p{L}\\d)" + (touching ? "(?<=[\\d.])" : "") + letter + "(?![\\p{L}\\d_])");
    }

    /**
     * Reads the imaginary unit as the variable of a polynomial, and evaluates that. An i or j that names a parameter is the unit only where
     * {@code unitAt} finds it.
     */
    public static Complex complex(String typed, Symbols symbols, Pattern unitAt) {
        String inS = IMAGINARY_UNIT
                .matcher(unitAt.matcher(typed).replaceAll("(s)"))
                .replaceAll(unit -> symbols.declared().contains(unit.group()) ? unit.group() : "(s)");
        if (inS.equals(typed) || LONE_S.matcher(typed).find()) {
            return Complex.real(number(typed, symbols));
        }
        Ratio ratio = RatioEvaluator.read(inS, 's', symbols);
        double[] top = ratio.numerator();
        if (!ratio.bottom().isEmpty() || top.length > 2 || ratio.delay() != 0) {
            throw new BadInputException(Messages.quoted(typed) + " is not a root; write one as in -1+2j");
        }
        return new Complex(top[top.length - 1], top.length == 2 ? top[0] : 0);
    }
}
