package org.intersample.io.export.internal.c;

import java.util.Map;

/**
 * What the header quotes from the user's diagram.
 *
 * @param gains by name, in the order in which to list them
 * @param equations by task
 */
public record DiagramTexts(Map<String, Double> gains, Map<String, String> equations) {
    public static final DiagramTexts NONE = new DiagramTexts(Map.of(), Map.of());
}
