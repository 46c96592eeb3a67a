package org.intersample.io.internal.model;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Text;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.decode.Value;

/** A parameter's nominal value and its range, in each way that engineers write them. Without a tolerance all three are equal. */
record ParameterValue(double nominal, double low, double high, boolean rate) {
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
    private static final Pattern DASHED = Pattern.compile("([\\d.]++\\p{L}*+) ?- ?([\\d.]++ ?\\p{L}*+)");

    boolean varies() {
        return low < high;
    }

    static ParameterValue read(PlacedValue place, Symbols symbols) {
        if (place.value() instanceof Value.Mapping) {
            return keyed(new Keys(place).refuseRepeats(Keys::normal), symbols);
        }
        if (!(place.value() instanceof Value.Scalar)) {
            List<String> ends = MatrixReader.texts(place, LONGEST).stream()
                    .flatMap(List::stream)
                    .toList();
            if (ends.size() != 2) {
                throw place.expected(FORMS);
            }
            return place.placing(() -> range(Optional.empty(), ends.get(0), ends.get(1), symbols));
        }
        String text = text(place);
        return place.placing(() -> typed(text, symbols));
    }

    private static String text(PlacedValue place) {
        String text = Numerals.withPlainMinus(place.text(FORMS)).replaceAll("\\s++", " ");
        if (text.length() > LONGEST) {
            throw place.refusal(
                    "the value is past the limit of " + LONGEST + " characters; split it into several parameters");
        }
        return text;
    }

    private static ParameterValue keyed(Keys keys, Symbols symbols) {
        keys.allowOnly(keys.has("tolerance") ? List.of("nominal", "tolerance") : List.of("nominal", "min", "max"));
        if (keys.has("tolerance")) {
            String nominal = text(keys.require("nominal"));
            String spread = text(keys.require("tolerance")).replaceFirst("^(?:\u00b1|\\+/?-) *", "");
            return keys.field().placing(() -> around(nominal, spread, spread, symbols));
        }
        Optional<String> nominal = keys.find("nominal").map(ParameterValue::text);
        String low = text(keys.require("min"));
        String high = text(keys.require("max"));
        return keys.field().placing(() -> range(nominal, low, high, symbols));
    }

    private static ParameterValue typed(String text, Symbols symbols) {
        if (Numerals.isDecimal(text)) {
            return fixed(text, symbols);
        }
        Matcher parts = ASYMMETRIC.matcher(text);
        if (parts.matches()
                && !parts.group(2).equals(parts.group(5))
                && (text.contains("%") || !parts.group(4).isBlank())) {
            // In +80/-20% the sign of percent belongs to both.
            String first =
                    parts.group(3) + (parts.group(6).endsWith("%") && Numerals.isDecimal(parts.group(3)) ? "%" : "");
            return parts.group(2).equals("-")
                    ? around(parts.group(1), first, parts.group(6), symbols)
                    : around(parts.group(1), parts.group(6), first, symbols);
        }
        if (parts.usePattern(SYMMETRIC).matches()) {
            String spread =
                    parts.group(2).isEmpty() ? parts.group(3) : parts.group(3).replaceFirst("\\)$", "");
            return around(parts.group(1), spread, spread, symbols);
        }
        if (parts.usePattern(NOMINAL_AND_RANGE).matches()) {
            return range(Optional.of(parts.group(1)), parts.group(2), parts.group(3), symbols);
        }
        if (parts.usePattern(PAIR).matches()) {
            int first = parts.group(1) == null ? 3 : 1;
            return range(Optional.empty(), parts.group(first), parts.group(first + 1), symbols);
        }
        if (RANGE.matcher(text).matches()) {
            String[] ends = text.replaceFirst("^\\[(.*)\\]$", "$1").split(TO, 2);
            return range(Optional.empty(), ends[0], ends[1], symbols);
        }
        if (parts.usePattern(DASHED).matches()
                && Quantity.parse(parts.group(1), symbols).value()
                        < Quantity.parse(parts.group(2), symbols).value()) {
            throw new BadInputException(Messages.quoted(text) + " may be a range or a difference; write "
                    + parts.group(1) + ".." + parts.group(2) + " for a range, or put the difference in brackets");
        }
        if (text.startsWith("[") || text.contains("%")) {
            throw new BadInputException("found " + Messages.quoted(text) + "; give " + FORMS);
        }
        return fixed(text, symbols);
    }

    private static ParameterValue fixed(String text, Symbols symbols) {
        Quantity only = Quantity.parse(text, symbols);
        return new ParameterValue(only.value(), only.value(), only.value(), only.rate());
    }

    private static ParameterValue around(String centre, String below, String above, Symbols symbols) {
        Quantity nominal = Quantity.parse(centre, symbols);
        double low = nominal.value() - deviation(nominal, below, symbols);
        double high = nominal.value() + deviation(nominal, above, symbols);
        return checked(nominal.value(), low, high, nominal.rate());
    }

    private static double deviation(Quantity nominal, String text, Symbols symbols) {
        boolean percent = text.endsWith("%");
        Quantity amount = Quantity.parse(percent ? text.substring(0, text.length() - 1) : text, symbols);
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

    private static ParameterValue range(Optional<String> centre, String from, String to, Symbols symbols) {
        Quantity low = Quantity.parse(from, symbols);
        Quantity high = Quantity.parse(to, symbols);
        // 1..10k may start at 1 or at 1k. 500..2k cannot start at 500k.
        if (low.bare() && high.prefixed() && low.value() != 0 && low.value() < leadingNumber(to)) {
            throw onePrefix("1k..10k");
        }
        double nominal =
                centre.map(text -> Quantity.parse(text, symbols).value()).orElse(low.value() / 2 + high.value() / 2);
        return checked(nominal, low.value(), high.value(), high.rate());
    }

    private static double leadingNumber(String prefixed) {
        return Numerals.number(prefixed.strip().replaceFirst(" *[\\p{L}&&[^eE]].*", ""));
    }

    private static BadInputException onePrefix(String example) {
        return new BadInputException(
                "it is unclear whether the prefix belongs to both numbers; give each its own, as in " + example
                        + ", or use none");
    }

    private static ParameterValue checked(double nominal, double low, double high, boolean rate) {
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
        return new ParameterValue(nominal, low, high, rate);
    }
}
