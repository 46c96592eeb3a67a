package org.intersample.io.export.internal.c;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.io.export.internal.ControllerName;
import org.intersample.io.export.internal.NumberType;

/** The identifiers of one C file. The user's names stay as they are unless C, C++ or the code itself needs them. */
final class CNames {
    private static final Pattern TAKEN = Pattern.compile(
            "alignas|alignof|and|asm|auto|bool|break|case|catch|char|class|compl|complex|const|constexpr|continue|default|delete|do"
                    + "|double|else|enum|errno|explicit|export|extern|false|float|for|friend|goto|if|imaginary|inline|int|interrupt|linux"
                    + "|long|mutable|namespace|new|not|nullptr|operator|or|private|protected|public|register|restrict|return|short"
                    + "|signed|sizeof|static|struct|switch|template|this|throw|true|try|typedef|typename|typeof|union|unix|unsigned"
                    + "|using|virtual|void|volatile|while|xor|I|EOF|NAN|NULL|INFINITY|[A-Z]{3}[A-Z\\d]*_[A-Z_]+|u?int\\d+_t"
                    + "|accumulate|clamp|down|saturated|times|up|upper|.*_taps|.*_state|.*_miss|.*_(minus|plus)_.*"
                    + "|channel|cut|fir|output|slewed|slot|state|tap|unlimited|usable|(link|next)\\d+");

    private final String name;
    private final NumberType type;
    private final Map<String, String> stems = new HashMap<>();
    private final Map<String, String> variables = new HashMap<>();
    private final Map<List<String>, String> macros = new HashMap<>();

    CNames(ControllerName name, NumberType type) {
        this.name = name.identifier();
        this.type = type;
        macro("", "CONTROLLER_H");
        macro("", "SELFTEST_MAIN");
    }

    /** A format whose {@code @name}, {@code @NAME} and {@code @word} stand for the identifier and the type of inputs and outputs. */
    String filled(String template, Object... values) {
        return String.format(
                Locale.ROOT,
                template.replace("@name", name)
                        .replace("@NAME", name.toUpperCase(Locale.ROOT))
                        .replace("@word", type.cType()),
                values);
    }

    /** A signal as the start of a longer identifier. */
    String stem(String signal) {
        return stems.computeIfAbsent(signal, key -> unused(ascii(key), stems));
    }

    /** A signal as an argument or a member. */
    String variable(String signal) {
        String stem = stem(signal);
        return variables.computeIfAbsent(
                signal, key -> unused(TAKEN.matcher(stem).matches() ? stem + "_" : stem, variables));
    }

    /** Such as NAME_v_step, or NAME_step if the task is empty. */
    String function(String task, String action) {
        return name + "_" + (task.isEmpty() ? "" : stem(task) + "_") + action;
    }

    /** Such as NAME_V_LOW. Either part may be empty. */
    String macro(String signal, String what) {
        String wanted = Stream.of(name, signal.isEmpty() ? "" : ascii(signal), what)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("_"))
                .toUpperCase(Locale.ROOT);
        return macros.computeIfAbsent(List.of(signal, what), key -> unused(wanted, macros));
    }

    private static String unused(String wanted, Map<?, String> given) {
        String free = wanted;
        for (int count = 2; given.containsValue(free); count++) {
            free = wanted + "_" + count;
        }
        return free;
    }

    /** A Greek letter is spelt out. */
    private static String ascii(String text) {
        String spelt = Normalizer.normalize(text, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .codePoints()
                .mapToObj(letter -> Character.UnicodeScript.of(letter) == Character.UnicodeScript.GREEK
                        ? Character.getName(letter).replaceAll(".* ", "").toLowerCase(Locale.ROOT)
                        : Character.toString(letter))
                .collect(Collectors.joining())
                .replaceAll("[^A-Za-z0-9]", "_");
        return spelt.matches("[A-Za-z].*") ? spelt : "signal" + spelt;
    }
}
