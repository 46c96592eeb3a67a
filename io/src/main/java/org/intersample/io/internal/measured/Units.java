package org.intersample.io.internal.measured;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The units that a column's name or a key can state. */
final class Units {
    private static final Pattern HERTZ =
            Pattern.compile("(?:(?<!\\p{L})([mkKMG]?)(?i:hz|hertz)|([kKMG]?)Hz)(?!\\p{L})");
    private static final Pattern ANGULAR =
            Pattern.compile("(?i)(?<!\\p{L})(k?)rad(?:ians?)?(?: ?/ ?|_| per |_per_|p)?s(?:ec(?:ond)?)?(?!\\p{L})");
    /** A unit in brackets at the end of a name. */
    private static final Pattern BRACKETED = Pattern.compile("[(\\[]([^()\\[\\]]*+(?:\\([^()]*+\\))?+)[)\\]]$");

    /** Decibels against a fixed voltage, current, power or pressure, and volts with the way in which they were measured. */
    private static final Pattern LEVEL = Pattern.compile(
            "(?<!\\p{L})(?:(?i:db ?\\(?(?:[muµμ]?(?:[vwa]|v(?:rms|pk|pp|p))|m|u|fs|spl))|[muµμ]?[VA] ?_?(?i:rms|pp|pk|peak)|[muµμ]V)(?!\\p{L})"
                    + "|(?i:db re\\.? [^)\\]]++)");

    private static final Pattern QUOTIENT = Pattern.compile("^[^)\\]]*/");

    /** A unit's name, and its size in rad/s or in radians. */
    record Unit(String name, double size) {}

    static final Unit HZ = new Unit("Hz", 2 * Math.PI);
    static final Unit RAD_PER_SECOND = new Unit("rad/s", 1);
    static final Unit DEGREES = new Unit("degrees", Math.PI / 180);
    static final Unit RADIANS = new Unit("radians", 1);
    static final Unit DECIBELS = new Unit("dB", 1);
    static final Unit RATIO = new Unit("a ratio", 1);

    private Units() {}

    /** An "mhz" in lower case is left unread, since it may be milli or mega. */
    static Optional<Unit> frequencyIn(String name) {
        Matcher hertz = HERTZ.matcher(name);
        if (hertz.find() && !hertz.group().equals("mhz")) {
            String prefix = hertz.group(1) == null ? hertz.group(2) : hertz.group(1);
            return Optional.of(new Unit(prefix.replace('K', 'k') + "Hz", HZ.size * size(prefix)));
        }
        Matcher angular = ANGULAR.matcher(name);
        return angular.find()
                ? Optional.of(new Unit(angular.group(1) + "rad/s", size(angular.group(1))))
                : Optional.empty();
    }

    private static double size(String prefix) {
        return switch (prefix) {
            case "m" -> 1e-3;
            case "k", "K" -> 1e3;
            case "M" -> 1e6;
            case "G" -> 1e9;
            default -> 1;
        };
    }

    static Optional<Unit> phaseIn(String name) {
        List<String> words = Role.words(name);
        if (!Collections.disjoint(words, List.of("deg", "degs", "degree", "degrees", "°", "º", "grad"))) {
            return Optional.of(DEGREES);
        }
        return Collections.disjoint(words, List.of("rad", "rads", "radian", "radians"))
                ? Optional.empty()
                : Optional.of(RADIANS);
    }

    /** The unit of a level that the name states. A quotient of two levels is none, nor is the name of a node in SPICE. */
    static Optional<String> levelIn(String name) {
        Matcher level = LEVEL.matcher(name);
        return level.find()
                        && !Role.isSpice(name)
                        && !QUOTIENT.matcher(name.substring(level.start())).find()
                        && !name.substring(0, level.start()).matches(".*[(\\[][^)\\]]*\\p{L} ?/ ?")
                ? Optional.of(level.group().replace("(", ""))
                : Optional.empty();
    }

    /** A simulator's volts for an input of 1 V are a ratio, and an instrument's are not. */
    static boolean isInVolts(String name) {
        return !Role.isSpice(name) && name.matches(".*[(\\[]V[)\\]]");
    }

    /** A magnitude in any quotient of units, such as V/V or rpm/A, is a plain ratio. */
    static Optional<Unit> magnitudeIn(String name) {
        List<String> words = Role.words(name);
        if (words.stream().anyMatch(word -> word.matches("v?db\\p{L}{0,4}|decibels?"))) {
            return Optional.of(DECIBELS);
        }
        Matcher unit = BRACKETED.matcher(name.toLowerCase(Locale.ROOT));
        boolean ratio =
                !Collections.disjoint(words, List.of("abs", "absolute", "lin", "linear", "ratio", "vm", "ohm", "ω"))
                        || levelIn(name).isPresent()
                        || (!Role.isSpice(name) && unit.find() && unit.group(1).matches(".+/.+|[-1xv]?"));
        return ratio ? Optional.of(RATIO) : Optional.empty();
    }
}
