package org.intersample.core.diagram.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;

/**
 * One line of a diagram, split at its equals sign.
 *
 * @param key where it stands, as in {@code plant:3}
 * @param text without a comment
 * @param outputs the signals that it defines
 * @param right the text with spaces in place of its left side, so that characters keep their places
 */
public record EquationLine(String key, String text, List<String> outputs, String right) {
    static final String NAME = "[\\p{L}_][\\p{L}\\d_]*+";
    private static final String NAMES = "\\[\\s*+" + NAME + "(?:[\\s,;]++" + NAME + ")*+\\s*+]";
    private static final Pattern LEFT = Pattern.compile("(" + NAME + "|" + NAMES + ")\\h*+=(?!=)");
    private static final Pattern BLOCK_AND_INPUTS =
            Pattern.compile("\\s*+(" + NAME + ")\\s*+\\*\\s*+(" + NAME + "|" + NAMES + ")");
    private static final Pattern ARGUMENT = Pattern.compile("(?<![\\p{L}_])(" + NAME + ")\\(\\h*+([sz])\\h*+\\)");
    private static final Pattern WORD = Pattern.compile(NAME);
    private static final Pattern COMMENT = Pattern.compile("(?:#|%|//).*+");
    private static final int LONGEST = 5000;

    /** A block with the signals at its inputs, as in {@code G*[u1, u2]}. */
    record BlockCall(String block, List<String> inputs) {}

    /** The equations among these lines. Those that hold only a comment are passed over. */
    static List<EquationLine> split(String key, List<String> lines) {
        List<EquationLine> equations = new ArrayList<>();
        for (int k = 0; k < lines.size(); k++) {
            String place = key + ":" + (k + 1);
            String text = withoutComment(place, lines.get(k));
            if (text.isEmpty()) {
                continue;
            }
            String plain = withoutArguments(text, key.startsWith("digital") ? "z" : "s");
            Matcher left = LEFT.matcher(plain);
            if (!left.lookingAt()) {
                throw new BadInputException(
                        place,
                        "\"" + text + "\" does not define a signal; write its name, an equals sign and the rest, as in "
                                + (key.startsWith("digital")
                                        ? "u = u/z + k*(r - y), where /z is one sample earlier"
                                        : "y = u/(s + 1)"));
            }
            if (text.indexOf('=', left.end()) >= 0) {
                throw new BadInputException(
                        place,
                        "\"" + text + "\" has a second equals sign; give each equation its own line, under \"" + key
                                + ": |\"");
            }
            equations.add(new EquationLine(
                    place, text, words(left.group(1)), " ".repeat(left.end()) + plain.substring(left.end())));
        }
        return equations;
    }

    /** The given lines, and after them those of the old ones that define none of their signals. */
    public static String replacing(List<String> old, List<String> given) {
        Set<String> defined = split("plant", given).stream()
                .flatMap(line -> line.outputs().stream())
                .collect(Collectors.toSet());
        return Stream.concat(
                        given.stream(),
                        split("plant", old).stream()
                                .filter(line -> Collections.disjoint(line.outputs(), defined))
                                .map(EquationLine::text))
                .collect(Collectors.joining("\n"));
    }

    /** An error is a right side alone. Its output has a name that no signal can have. */
    static EquationLine error(int index, String given) {
        String place = "error:" + (index + 1);
        String text = withoutComment(place, given);
        if (text.contains("=")) {
            throw new BadInputException(
                    place, "\"" + text + "\" is an equation; give only its right side, as in error: r - y");
        }
        return new EquationLine(place, text, List.of(place), withoutArguments(text, "s"));
    }

    /** A textbook's Y(s) = G(s)U(s) names the variable, and does not multiply by it. Spaces take its place. */
    private static String withoutArguments(String text, String variable) {
        return ARGUMENT.matcher(text).replaceAll(call -> {
            String name = call.group(1);
            boolean isArgument = call.group(2).equals(variable) && !name.matches("[sz]|exp");
            return isArgument ? name + " ".repeat(call.end() - call.end(1)) : call.group();
        });
    }

    private static String withoutComment(String place, String line) {
        if (line.length() > LONGEST) {
            throw new BadInputException(
                    place,
                    "the line has " + line.length() + " characters, past the limit of " + LONGEST
                            + "; split it into several equations, or name a model under blocks");
        }
        String text = COMMENT.matcher(line).replaceFirst("").strip();
        return text.endsWith(";") ? text.substring(0, text.length() - 1).strip() : text;
    }

    private static List<String> words(String text) {
        return WORD.matcher(text).results().map(found -> found.group()).toList();
    }

    /** The first output. */
    public String name() {
        return outputs.get(0);
    }

    Optional<BlockCall> blockCall() {
        Matcher call = BLOCK_AND_INPUTS.matcher(right);
        return call.matches() ? Optional.of(new BlockCall(call.group(1), words(call.group(2)))) : Optional.empty();
    }

    /** The message gives the cause and the fix. */
    public BadInputException refusal(String message) {
        return new BadInputException(key, message);
    }

    /** Runs work on this line, and gives its refusals the line's key. */
    <T> T placing(Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException refused) {
            throw refusal(String.valueOf(refused.getMessage()));
        }
    }
}
