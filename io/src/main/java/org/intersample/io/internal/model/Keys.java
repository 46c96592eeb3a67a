package org.intersample.io.internal.model;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.internal.Text;
import org.intersample.io.internal.decode.Value;

/** The keys of a mapping. They match in any case, and with - or a space for _. */
public final class Keys {
    private final PlacedValue field;
    private final List<Value.Entry> entries;
    private final UnaryOperator<String> form;

    /** Refuses a value that is not a mapping. */
    public Keys(PlacedValue field) {
        this(field, Keys::normal);
    }

    /** Keys that are the user's own names, which match only as they are spelled. */
    public static Keys exact(PlacedValue field) {
        return new Keys(field, String::strip).refuseRepeats(String::strip);
    }

    public Keys in(ReadingContext context) {
        return new Keys(field.in(context), form);
    }

    private Keys(PlacedValue field, UnaryOperator<String> form) {
        this.form = form;
        if (!(field.value() instanceof Value.Mapping mapping)) {
            throw field.expected("keys with values, as in \"key: value\" with a space after the colon");
        }
        this.field = field;
        this.entries = mapping.entries();
    }

    public static String normal(String key) {
        return key.strip().toLowerCase(Locale.ROOT).replace('-', '_').replace(' ', '_');
    }

    public PlacedValue field() {
        return field;
    }

    public List<PlacedValue> children() {
        return entries.stream().map(field::child).toList();
    }

    public List<String> names() {
        return entries.stream().map(Value.Entry::key).toList();
    }

    /** The value of the first of these keys that is present and not null. Where a script has both A and a, the spelling asked for wins. */
    public Optional<PlacedValue> find(String... spellings) {
        for (String key : spellings) {
            Optional<PlacedValue> found = entries.stream()
                    .filter(entry -> form.apply(entry.key()).equals(form.apply(key)))
                    .min(Comparator.comparing(entry -> !entry.key().equals(key)))
                    .map(field::child)
                    .filter(child -> !child.isNull());
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    public boolean has(String... spellings) {
        return find(spellings).isPresent();
    }

    public PlacedValue require(String... spellings) {
        return find(spellings)
                .orElseThrow(() -> field.refusal(
                        "the key " + spellings[0] + " is missing; add it, as in \"" + spellings[0] + ": ...\""));
    }

    /** Refuses a key that is given twice, with spellings compared after {@code form}. */
    public Keys refuseRepeats(UnaryOperator<String> form) {
        Map<String, Value.Entry> seen = new HashMap<>();
        for (Value.Entry entry : entries) {
            Value.Entry first = seen.putIfAbsent(form.apply(entry.key()), entry);
            if (first != null) {
                throw field.child(entry)
                        .refusal("this key is repeated" + (first.line() > 0 ? " from line " + first.line() : "")
                                + "; keep one of the two");
            }
        }
        return this;
    }

    public void allowOnly(List<String> known) {
        for (Value.Entry entry : entries) {
            String key = normal(entry.key());
            if (known.stream().map(form).noneMatch(form.apply(entry.key())::equals)) {
                throw field.child(entry)
                        .refusal("unknown key; " + fix(key, known) + "the keys here are " + String.join(", ", known));
            }
        }
    }

    /** Refuses a file that a later release wrote. */
    public void checkVersion() {
        find("format_version").ifPresent(version -> {
            double number = version.number();
            if (number != 1) {
                throw version.refusal(
                        number > 1
                                ? "version " + Text.number(number)
                                        + " is newer than version 1, which this release reads; update Intersample"
                                : "there is no version " + Text.number(number) + "; write 1, or leave the key out");
            }
        });
    }

    private static String fix(String key, List<String> known) {
        if (key.contains(":")) {
            return "put a space after the colon; ";
        }
        if (!key.isEmpty() && Character.isDigit(key.charAt(0))) {
            return "write decimals with a point, and lists in square brackets; ";
        }
        String typed = key.substring(0, Math.min(key.length(), 40));
        ToDoubleFunction<String> miss =
                name -> typed.length() > 2 && name.length() > 2 && (name.contains(typed) || typed.contains(name))
                        ? Math.min(0.4, relativeDistance(typed, normal(name)))
                        : relativeDistance(typed, normal(name));
        return known.stream()
                .min(Comparator.comparingDouble(miss))
                .filter(name -> miss.applyAsDouble(name) <= 0.5)
                .map(name -> "did you mean " + name + "? If not, ")
                .orElse("");
    }

    /** Levenshtein's edit distance over the longer length. */
    private static double relativeDistance(String first, String second) {
        int[] row = IntStream.rangeClosed(0, second.length()).toArray();
        for (int i = 0; i < first.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < second.length(); j++) {
                int replaced = diagonal + (first.charAt(i) == second.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, 1 + Math.min(row[j], diagonal));
            }
        }
        return (double) row[second.length()] / Math.max(first.length(), second.length());
    }
}
