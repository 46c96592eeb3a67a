package org.intersample.io.internal.measured;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** What a column holds, and the words by which its name says so. Earlier roles win, since "Gain: Phase" is a phase. */
@SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
public enum Role {
    REAL("re", "real", "vr", "realteil"),
    IMAGINARY("im", "imag", "imaginary", "vi", "imaginärteil"),
    PHASE("phase", "angle", "ang", "arg", "phi", "φ", "ph", "cph", "pha", "phs", "vp", "fase", "winkel"),
    FREQUENCY(
            "frequency",
            "frequencies",
            "freq",
            "frq",
            "frequenz",
            "fréquence",
            "frecuencia",
            "f",
            "omega",
            "w",
            "ω",
            "wout"),
    MAGNITUDE(
            "magnitude",
            "mag",
            "gain",
            "amplitude",
            "ampl",
            "amp",
            "abs",
            "modulus",
            "level",
            "ratio",
            "db",
            "vdb",
            "vm",
            "betrag",
            "verstärkung");

    /** Words end at anything but letters and digits, and where a capital follows a small letter, as in PhaseDeg. */
    private static final Pattern BOUNDARY = Pattern.compile("[^\\p{L}\\d°]++|(?<=\\p{Ll}{2})(?=\\p{Lu})|(?=°)");
    /** The node in SPICE's V(node), whose name says nothing about the column. */
    private static final Pattern NODE = Pattern.compile("(?i)\\b(v(?:db|[mpri])?|i)\\([^()]*+\\)");

    private final Set<String> words;

    Role(String... words) {
        this.words = Set.of(words);
    }

    /** The role that the name states or, failing that, that its unit implies. */
    static Optional<Role> of(String name) {
        List<String> words = words(name);
        boolean decibels = words.contains("db");
        for (Role role : values()) {
            // "dB re 1 V" is no real part, and the "w" of "Gain (K/W)" is no frequency.
            boolean misleading = decibels || (role == FREQUENCY && !namesFrequency(name));
            if (!Collections.disjoint(role.words, words) && (role == MAGNITUDE || !misleading)) {
                return Optional.of(role);
            }
        }
        if (Units.frequencyIn(name).isPresent() && words.size() <= 3) {
            return Optional.of(FREQUENCY);
        }
        return Units.phaseIn(name).isPresent()
                ? Optional.of(PHASE)
                : name.startsWith("|")
                                || Units.levelIn(name)
                                        .filter(unit -> unit.startsWith("dB"))
                                        .isPresent()
                        ? Optional.of(MAGNITUDE)
                        : Optional.empty();
    }

    /** Whether the name has a long word for frequency, or starts with a short one. */
    static boolean namesFrequency(String name) {
        List<String> words = words(name);
        for (int i = 0; i < words.size(); i++) {
            if (FREQUENCY.words.contains(words.get(i))
                    && (i == 0 || words.get(i).length() > 1)) {
                return Collections.disjoint(MAGNITUDE.words, words);
            }
        }
        return false;
    }

    static boolean isSpice(String name) {
        return NODE.matcher(name).find();
    }

    /** The name's words in lower case. */
    static List<String> words(String name) {
        return Arrays.stream(BOUNDARY.split(NODE.matcher(name).replaceAll("$1 "), -1))
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    /** What is left of a name without its role and its unit, such as "channel 2". */
    static List<String> source(String name) {
        return words(name.replaceAll("[(\\[].*", "")).stream()
                .filter(word -> !MAGNITUDE.words.contains(word) && !PHASE.words.contains(word))
                .toList();
    }
}
