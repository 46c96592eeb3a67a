package org.intersample.io.internal.measured;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a response is of, and the words by which a column's name says so. */
enum Measures {
    CLOSED_LOOP("closed-loop", "cl|closed ?loop"),
    LOOP("loop", "ol|gh|loop|openloop"),
    PLANT("plant", "plant|h");

    final String word;

    @SuppressWarnings("ImmutableEnumChecker") // A Pattern is immutable.
    private final Pattern names;

    Measures(String word, String names) {
        this.word = word;
        this.names = Pattern.compile("\\b(?:" + names + ")\\b");
    }

    static Optional<Measures> namedBy(String column) {
        String words = String.join(" ", Role.words(column));
        return Arrays.stream(values())
                .filter(kind -> kind.names.matcher(words).find())
                .findFirst();
    }

    /** The export of Texas Instruments' software frequency response analyser (SFRA) lists the open loop, as OL or GH, beside the plant. */
    static boolean areFirmwareColumns(List<String> names) {
        return names.stream()
                        .anyMatch(name -> Role.words(name).contains("ol")
                                || Role.words(name).contains("gh"))
                && names.stream().anyMatch(name -> namedBy(name).equals(Optional.of(PLANT)));
    }

    /** The names, with those of the other responses blanked if this one is among them. */
    List<String> among(List<String> columns) {
        boolean present = columns.stream()
                        .filter(name -> namedBy(name).equals(Optional.of(this)))
                        .count()
                >= 2;
        return columns.stream()
                .map(name -> present && namedBy(name).orElse(this) != this && !Role.namesFrequency(name) ? "" : name)
                .toList();
    }
}
