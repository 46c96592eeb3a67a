package org.intersample.io.internal.model;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Text;
import org.intersample.core.internal.expression.Dimension;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.decode.Value;

/** A parameter's nominal value and its range, in each way that engineers write them. Without a tolerance all three are equal. */
record ParameterValue(double nominal, double low, double high, Dimension dimension) {
    private static final int LONGEST = 1000;
    private static final String FORMS = "a value such as 47u, 2*pi*5, 47u +-30%, 9..15 or 12 (9..15)";
    private static final String TO = " *(?:\\.{2,3}|\u2026| to ) *";

    private static final Pattern SYMMETRIC = Pattern.compile("(.+?) *(\\(?)(?:\u00b1|\\+/?-) *+(.+)");
    private static final Pattern ASYMMETRIC =
            Pattern.compile("(.+?) +\\(?([+-])([\\d.][^ /,]*(?: %)?)( ?[/,] ?| )([+-])([\\d.][^ /)]*(?: %)?)\\)?");
    private static final Pattern NOMINAL_AND_RANGE =
            Pattern.compile("(.+?) +[(\\[]([^()\\[\\]]+?)(?:" + TO + "|, +)([^()\\[\\]]+)[)\\]]");
    private static final Pattern RANGE = Pattern.compile("(.+?)" + TO + "(.+)");
    private static final Pattern PAIR = Pattern.compile("\\[ *([^,]+?) *[,;] *([^,]+?) *\\]|\\[ *(\\S+) +(\\S+) *\\]");
    /** A number with its prefix, unit or sign of percent. */
    private static final String AMOUNT =
            "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+(?: ?(?:%|\\p{L}++\\d*+(?:/s)?+))?+";

    private static final Pattern TWO_DEVIATIONS =
            Pattern.compile("([+-]?" + AMOUNT + ") ?\\(?([+-]) ?(" + AMOUNT + ") ?(/?) ?([+-]) ?(" + AMOUNT + ")\\)?");
    private static final Pattern DASHED = Pattern.compile("([+-]?" + AMOUNT + ") ?- ?([+-]?" + AMOUNT + ")");
    private static final Pattern NOMINAL_AND_DASHED = Pattern.compile(
            "(.*?[^ (*/^+-]) ?([(\\[]) ?([+-]?(?:" + AMOUNT + "|\\w++)) ?- ?([+-]?(?:" + AMOUNT + "|\\w++)) ?[)\\]]");

    boolean varies() {
        return low < high;
    }

    /** Whether the text has the form of a tolerance or a range. */
    static boolean mayVary(String typed) {
        String text = Numerals.withPlainMinus(typed).strip().replaceAll("\\s++", " ");
        return text.length() <= LONGEST
                && (Stream.of(SYMMETRIC, NOMINAL_AND_RANGE, RANGE, PAIR, NOMINAL_AND_DASHED)
                                .anyMatch(form -> form.matcher(text).matches())
                        || text.matches(".*(?:%|/ ?[+-]).*"));
    }

    static ParameterValue read(PlacedValue place, QuantityReader reader) {
        if (place.value() instanceof Value.Mapping) {
            return keyed(new Keys(place).refuseRepeats(Keys::normal), reader);
        }
        if (!(place.value() instanceof Value.Scalar)) {
            List<String> ends = MatrixReader.texts(place, LONGEST).stream()
                    .flatMap(List::stream)
                    .toList();
            if (ends.size() != 2) {
                throw place.expected(FORMS);
            }
            return place.placing(() -> range(Optional.empty(), ends.get(0), ends.get(1), reader));
        }
        String text = text(place);
        return place.placing(() -> typed(text, reader));
    }

    private static String text(PlacedValue place) {
        String text = Numerals.withPlainMinus(place.text(FORMS)).replaceAll("\\s++", " ");
        if (text.length() > LONGEST) {
            throw place.refusal(
                    "the value is past the limit of " + LONGEST + " characters; split it into several parameters");
        }
        return text;
    }

    private static ParameterValue keyed(Keys keys, QuantityReader reader) {
        keys.allowOnly(keys.has("tolerance") ? List.of("nominal", "tolerance") : List.of("nominal", "min", "max"));
        if (keys.has("tolerance")) {
            String nominal = text(keys.require("nominal"));
            String spread = text(keys.require("tolerance")).replaceFirst("^(?:\u00b1|\\+/?-) *", "");
            return keys.field().placing(() -> around(nominal, spread, spread, reader));
        }
        Optional<String> nominal = keys.find("nominal").map(ParameterValue::text);
        String low = text(keys.require("min"));
        String high = text(keys.require("max"));
        return keys.field().placing(() -> range(nominal, low, high, reader));
    }

    private static ParameterValue typed(String text, QuantityReader reader) {
        if (Numerals.isDecimal(text)) {
            return fixed(text, reader);
        }
        Matcher parts = ASYMMETRIC.matcher(text);
        if (parts.matches()
                && !parts.group(2).equals(parts.group(5))
                && (text.contains("%") || !parts.group(4).isBlank())) {
            // In +80/-20% the sign of percent belongs to both.
            String first =
                    parts.group(3) + (parts.group(6).endsWith("%") && Numerals.isDecimal(parts.group(3)) ? "%" : "");
            return parts.group(2).equals("-")
                    ? around(parts.group(1), first, parts.group(6), reader)
                    : around(parts.group(1), parts.group(6), first, reader);
        }
        if (parts.usePattern(SYMMETRIC).matches()) {
            String spread =
                    parts.group(2).isEmpty() ? parts.group(3) : parts.group(3).replaceFirst("\\)$", "");
            return around(parts.group(1), spread, spread, reader);
        }
        if (parts.usePattern(NOMINAL_AND_RANGE).matches()) {
            return range(Optional.of(parts.group(1)), parts.group(2), parts.group(3), reader);
        }
        if (parts.usePattern(PAIR).matches()) {
            int first = parts.group(1) == null ? 3 : 1;
            return range(Optional.empty(), parts.group(first), parts.group(first + 1), reader);
        }
        if (RANGE.matcher(text).matches()) {
            String[] ends = text.replaceFirst("^\\[(.*)\\]$", "$1").split(TO, 2);
            return range(Optional.empty(), ends[0], ends[1], reader);
        }
        Optional<ParameterValue> disguised = twoDeviations(text, reader).or(() -> nominalAndDashed(text, reader));
        if (disguised.isPresent()) {
            return disguised.get();
        }
        doubtDash(text, reader);
        if (text.startsWith("[") || text.contains("%")) {
            throw new BadInputException("found " + Messages.quoted(text) + "; give " + FORMS);
        }
        return fixed(text, reader);
    }

    /** 10 +1 -2 and 10+1/-2 are tolerances, though they also parse as arithmetic. */
    private static Optional<ParameterValue> twoDeviations(String text, QuantityReader reader) {
        Matcher parts = TWO_DEVIATIONS.matcher(text);
        if (!parts.matches()
                || parts.group(2).equals(parts.group(5))
                || !Stream.of(1, 3, 6)
                        .allMatch(k -> reader.isLiteral(parts.group(k).replace("%", "")))) {
            return Optional.empty();
        }
        String first = parts.group(3) + (parts.group(6).endsWith("%") && Numerals.isDecimal(parts.group(3)) ? "%" : "");
        String above = parts.group(2).equals("+") ? first : parts.group(6);
        String below = parts.group(2).equals("+") ? parts.group(6) : first;
        String plain = parts.group(1) + " +" + above + "/-" + below;
        boolean sure = text.contains("%") || !parts.group(4).isEmpty();
        if (!sure && !text.matches(".* \\(?[+-]\\S.*[+-]\\S.*")) {
            reader.warn(Messages.quoted(text) + " is read as a sum; for a tolerance, write " + plain);
            return Optional.empty();
        }
        ParameterValue value = around(parts.group(1), below, above, reader);
        if (!sure) {
            reader.warn(value.readAs(text) + "; write " + plain + " to confirm it, or give the sum as one number");
        }
        return Optional.of(value);
    }

    /** 1.1 (1.1-33) is a value and its range, though it also parses as a product. */
    private static Optional<ParameterValue> nominalAndDashed(String text, QuantityReader reader) {
        Matcher parts = NOMINAL_AND_DASHED.matcher(text);
        if (!parts.matches() || !Stream.of(1, 3, 4).allMatch(k -> reader.isValue(parts.group(k)))) {
            return Optional.empty();
        }
        double nominal = reader.parameter(parts.group(1)).value();
        double low = lowEnd(parts.group(3), parts.group(4), reader).value();
        double high = reader.parameter(parts.group(4)).value();
        boolean inside = low <= nominal && nominal <= high;
        boolean literal = reader.isLiteral(parts.group(3)) && reader.isLiteral(parts.group(4));
        String plain = parts.group(1) + " (" + parts.group(3) + ".." + parts.group(4) + ")";
        if (parts.group(2).equals("[") || (literal && inside && low < high)) {
            ParameterValue value = range(Optional.of(parts.group(1)), parts.group(3), parts.group(4), reader);
            if (parts.group(2).equals("(")) {
                reader.warn(value.readAs(text) + "; write " + plain
                        + " to confirm it, or * before the bracket for a product");
            }
            return Optional.of(value);
        }
        if (low < high ? literal || inside : literal && high <= nominal && nominal <= low) {
            reader.warn(
                    Messages.quoted(text)
                            + " is read as a product; write * before the bracket to confirm it, or give a range as in 12 (9..15)");
        }
        return Optional.empty();
    }

    /** 9-15 is refused. With a sign or an exponent in it, as in -40-85, a difference is likelier, and gets a warning. */
    private static void doubtDash(String text, QuantityReader reader) {
        Matcher parts = DASHED.matcher(text);
        if (parts.matches()
                && reader.isLiteral(parts.group(1))
                && reader.isLiteral(parts.group(2))
                && reader.parameter(parts.group(1)).value()
                        < reader.parameter(parts.group(2)).value()) {
            String fix = "; write " + parts.group(1) + ".." + parts.group(2)
                    + " for a range, or put the difference in brackets";
            if (!text.matches("[+-].*|.*[\\d.][eE][+-]?\\d.*")) {
                throw new BadInputException(Messages.quoted(text) + " may be a range or a difference" + fix);
            }
            reader.warn(Messages.quoted(text) + " is read as a difference" + fix);
        }
    }

    private String readAs(String text) {
        return Messages.quoted(text) + " is read as " + Text.number(nominal) + " with a range from " + Text.number(low)
                + " to " + Text.number(high);
    }

    private static ParameterValue fixed(String text, QuantityReader reader) {
        Quantity only = reader.parameter(text);
        return new ParameterValue(only.value(), only.value(), only.value(), only.dimension());
    }

    private static ParameterValue around(String centre, String below, String above, QuantityReader reader) {
        Quantity nominal = reader.parameter(centre);
        double low = nominal.value() - deviation(nominal, below, reader);
        double high = nominal.value() + deviation(nominal, above, reader);
        return checked(
                nominal.value(),
                low,
                high,
                above.endsWith("%") ? nominal.dimension() : common(List.of(nominal, reader.parameter(above))));
    }

    private static double deviation(Quantity nominal, String text, QuantityReader reader) {
        boolean percent = text.endsWith("%");
        Quantity amount = reader.parameter(percent ? text.substring(0, text.length() - 1) : text);
        if (amount.value() < 0) {
            throw new BadInputException(
                    "the tolerance " + Messages.quoted(text) + " is negative; write it as in 47u +-30%");
        }
        if (percent) {
            if (nominal.value() == 0) {
                throw new BadInputException("a percentage of 0 is 0; give the tolerance as a number, as in 0 +-0.1");
            }
            return Math.abs(nominal.value()) * amount.value() / 100;
        }
        if ((nominal.bare() && amount.prefixed() && nominal.value() != 0)
                || (nominal.prefixed() && amount.bare() && amount.value() >= Math.abs(nominal.value()))) {
            throw onePrefix("47u +-5u");
        }
        return amount.value();
    }

    private static ParameterValue range(Optional<String> centre, String from, String to, QuantityReader reader) {
        Quantity low = lowEnd(from, to, reader);
        Quantity high = reader.parameter(to);
        // 1..10k may start at 1 or at 1k. 500..2k cannot start at 500k.
        if (low.bare() && high.prefixed() && low.value() != 0 && low.value() < leadingNumber(to)) {
            throw onePrefix("1k..10k");
        }
        Optional<Quantity> nominal = centre.map(reader::parameter);
        List<Quantity> all =
                Stream.concat(nominal.stream(), Stream.of(low, high)).toList();
        return checked(
                nominal.map(Quantity::value).orElse(low.value() / 2 + high.value() / 2),
                low.value(),
                high.value(),
                common(all));
    }

    /** 80..120 us runs upwards only if the prefix belongs to both ends. */
    private static Quantity lowEnd(String from, String to, QuantityReader reader) {
        Quantity low = reader.parameter(from);
        Quantity high = reader.parameter(to);
        String suffix = to.strip().replaceFirst("^[+-]?[\\d.,]++(?:[eE][+-]?\\d++)?", "");
        boolean shared = low.bare()
                && high.prefixed()
                && low.value() > high.value()
                && low.value() < leadingNumber(to)
                && !suffix.matches(".*\\d.*");
        return shared ? reader.parameter(from + suffix) : low;
    }

    /** In 9..15 Hz and 50 +-1 Hz, the unit of one number is that of all. */
    private static Dimension common(List<Quantity> parts) {
        return parts.stream()
                .map(Quantity::dimension)
                .filter(dimension -> dimension.seconds() != 0)
                .findFirst()
                .orElse(parts.get(0).dimension());
    }

    private static double leadingNumber(String prefixed) {
        return Numerals.number(prefixed.strip().replaceFirst(" *[\\p{L}&&[^eE]].*", ""));
    }

    private static BadInputException onePrefix(String example) {
        return new BadInputException(
                "it is unclear whether the prefix belongs to both numbers; give each its own, as in " + example
                        + ", or use none");
    }

    private static ParameterValue checked(double nominal, double low, double high, Dimension dimension) {
        if (!Double.isFinite(low) || !Double.isFinite(high)) {
            throw new BadInputException("the range is not finite; correct the numbers");
        }
        String range = "the range from " + Text.number(low) + " to " + Text.number(high);
        if (low > high) {
            throw new BadInputException(range + " runs downwards; give the smaller value first");
        }
        if (nominal < low || nominal > high) {
            throw new BadInputException(
                    "the nominal value " + Text.number(nominal) + " is outside " + range + "; correct one of them");
        }
        return new ParameterValue(nominal, low, high, dimension);
    }
}
