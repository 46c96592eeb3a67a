package org.intersample.io.internal.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.intersample.core.fit.Fit;
import org.intersample.io.internal.decode.Messages;

/** What was read from a problem file, and what deserves a warning. Descriptions are computed only if they are asked for. */
public final class Readings {
    private static final int WIDTH = 100;
    private static final String INDENT = "  ";
    private static final String VARIANTS = "variants.";

    private final Map<String, Supplier<String>> descriptions = new LinkedHashMap<>();
    private final Map<String, Fit> fits = new LinkedHashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    /** Replaces an earlier description of the same key. */
    public synchronized void note(String key, Supplier<String> description) {
        descriptions.put(key, description);
    }

    public synchronized void note(String key, Fit fit) {
        fits.put(key, fit);
    }

    public synchronized Map<String, Fit> fits() {
        return new LinkedHashMap<>(fits);
    }

    public synchronized void warn(String warning) {
        warnings.add(warning);
    }

    public synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** An entry for each model, which may take several lines, and one line for all variants. */
    public synchronized List<String> lines() {
        List<String> lines = new ArrayList<>();
        List<String> variants = new ArrayList<>();
        descriptions.forEach((key, description) -> {
            if (key.regionMatches(true, 0, VARIANTS, 0, VARIANTS.length()) && !isPartOfAnother(key)) {
                variants.add(key.substring(VARIANTS.length()));
            } else {
                lines.addAll(wrapped("Read " + key + ": " + description.get()));
            }
        });
        if (!variants.isEmpty()) {
            lines.add(fitted("Read " + variants.size() + (variants.size() == 1 ? " variant: " : " variants: ")
                    + String.join(", ", variants)));
        }
        return lines;
    }

    /** As a block of a variant is. Its name starts with no digit, unlike the rest of a variant named v1.1 beside v1. */
    private boolean isPartOfAnother(String key) {
        return IntStream.range(VARIANTS.length(), key.length() - 1)
                .anyMatch(k -> key.charAt(k) == '.'
                        && !Character.isDigit(key.charAt(k + 1))
                        && descriptions.containsKey(key.substring(0, k)));
    }

    private static List<String> wrapped(String text) {
        List<String> lines = new ArrayList<>();
        String rest = text;
        while (rest.length() > WIDTH && rest.lastIndexOf(' ', WIDTH) > INDENT.length()) {
            int space = rest.lastIndexOf(' ', WIDTH);
            lines.add(fitted(rest.substring(0, space)));
            rest = INDENT + rest.substring(space + 1);
        }
        lines.add(fitted(rest));
        return lines;
    }

    private static String fitted(String line) {
        return Messages.printable(line.length() > WIDTH ? line.substring(0, WIDTH - 3) + "..." : line);
    }
}
