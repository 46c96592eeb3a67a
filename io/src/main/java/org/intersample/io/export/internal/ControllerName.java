package org.intersample.io.export.internal;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.lti.DiscreteModel;

/** The user's name for a controller and remark on it, made safe for every language that is written. */
public record ControllerName(String name, String comment) {
    private static final int LONGEST_IDENTIFIER = 40;
    private static final int COMMENT_WIDTH = 100;

    /** Names whose files would hide a header, module or function that users need, or that a language or system reserves. */
    private static final Pattern RESERVED = Pattern.compile(
            "assert|complex|ctype|errno|features|fenv|float|inttypes|limits|locale|math|setjmp|signal|std[a-z]+|string|time"
                    + "|and|as|async|await|break|case|catch|class|continue|def|del|do|elif|else|elseif|end|except|finally|for|from"
                    + "|function|global|if|import|in|is|lambda|nonlocal|not|or|otherwise|pass|raise|return|switch|try|until|while|with|yield"
                    + "|control|numpy|scipy|ss|tf|zeros|con|prn|aux|nul|com\\d|lpt\\d");

    public ControllerName {
        if (name.isBlank()) {
            throw new BadInputException("the controller's name is empty; give it one, such as 'speed'");
        }
    }

    /** Valid as a C identifier, a MATLAB script, a Python module and a file name. */
    public String identifier() {
        String words = withoutAccents(name)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", " ")
                .strip();
        String cut = words.substring(0, Math.min(words.length(), LONGEST_IDENTIFIER));
        boolean usable = !cut.isEmpty()
                && Character.isLetter(cut.charAt(0))
                && !RESERVED.matcher(cut).matches();
        return (usable ? cut : "controller " + cut).strip().replace(' ', '_');
    }

    /** The paragraphs that open every file. */
    public List<String> introduction(DiscreteModel controller) {
        return Stream.of("Controller: " + name + ". Sample period: " + controller.period() + " s.", comment)
                .filter(paragraph -> !paragraph.isBlank())
                .toList();
    }

    /** Paragraphs as comment lines in ASCII, with nothing that could end the comment, continue a line or form a trigraph. */
    public static String commented(String prefix, List<String> paragraphs) {
        StringBuilder lines = new StringBuilder();
        for (String paragraph : paragraphs) {
            String safe = withoutAccents(paragraph)
                    .replace('−', '-')
                    .replaceAll("\\s+", " ")
                    .replaceAll("[^ -~]|\\\\", "_")
                    .replaceAll("(?<=\\*)(?=/)|(?<=/)(?=\\*)|(?<=\\?)(?=\\?)", " ");
            StringBuilder line = new StringBuilder(prefix);
            for (String word : safe.strip().split(" ", -1)) {
                if (line.length() > prefix.length() && line.length() + word.length() >= COMMENT_WIDTH) {
                    lines.append(line).append('\n');
                    line.setLength(prefix.length());
                }
                line.append(' ').append(word);
            }
            lines.append(line).append('\n');
        }
        return lines.toString();
    }

    private static String withoutAccents(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKD).replaceAll("\\p{M}", "");
    }
}
