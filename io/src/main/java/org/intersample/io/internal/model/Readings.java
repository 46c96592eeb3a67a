package org.intersample.io.internal.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.intersample.io.internal.decode.Messages;

/** What was read from a problem file, and what deserves a warning. Descriptions are computed only if they are asked for. */
public final class Readings {
    private static final int WIDTH = 100;
    private static final String VARIANTS = "variants.";

    private final Map<String, Supplier<String>> descriptions = new LinkedHashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    /** Replaces an earlier description of the same key. */
    public synchronized void note(String key, Supplier<String> description) {
        descriptions.put(key, description);
    }

    public synchronized void warn(String warning) {
        warnings.add(warning);
    }

    public synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** One line for each model, and one for all variants. */
    public synchronized List<String> lines() {
        List<String> lines = new ArrayList<>();
        List<String> variants = new ArrayList<>();
        descriptions.forEach((key, description) -> {
            if (key.regionMatches(true, 0, VARIANTS, 0, VARIANTS.length())) {
                variants.add(key.substring(VARIANTS.length()));
            } else {
                lines.add(fitted("Read " + key + ": " + description.get()));
            }
        });
        if (!variants.isEmpty()) {
            lines.add(fitted("Read " + variants.size() + (variants.size() == 1 ? " variant: " : " variants: ")
                    + String.join(", ", variants)));
        }
        return lines;
    }

    private static String fitted(String line) {
        return Messages.printable(line.length() > WIDTH ? line.substring(0, WIDTH - 3) + "..." : line);
    }
}
