package org.intersample.core.internal.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Splits a word that is not a name into the factors that a textbook runs together: Ts, sL, sRC, R1C1 and the Ke of Ke^(-s). Several names
 * may touch only if each starts with a capital, so that a misspelt kpi is never taken for kp times i.
 */
final class JoinedNames {
    private static final int LONGEST = 24;

    private JoinedNames() {}

    /** Each way to split the word. It may start with one of {@code heads}, and end with one of {@code tails}. */
    static List<List<String>> splits(String word, Set<String> names, List<String> heads, List<String> tails) {
        List<List<String>> found = new ArrayList<>();
        for (String head : withNone(heads)) {
            for (String tail : withNone(tails)) {
                if (word.startsWith(head) && word.endsWith(tail) && head.length() + tail.length() < word.length()) {
                    String core = word.substring(head.length(), word.length() - tail.length());
                    for (List<String> middle : names.contains(core) ? List.of(List.of(core)) : capitals(core, names)) {
                        List<String> pieces = new ArrayList<>(middle);
                        pieces.add(0, head);
                        pieces.add(tail);
                        pieces.removeIf(String::isEmpty);
                        found.add(pieces);
                    }
                }
            }
        }
        return found;
    }

    private static List<String> withNone(List<String> affixes) {
        List<String> all = new ArrayList<>(affixes);
        all.add("");
        return all;
    }

    /** At most two splits, which is enough to tell that a word is unclear. */
    private static List<List<String>> capitals(String word, Set<String> names) {
        if (word.isEmpty()) {
            return List.of(List.of());
        }
        List<List<String>> found = new ArrayList<>();
        if (word.length() <= LONGEST && Character.isUpperCase(word.charAt(0))) {
            for (int end = 1; end <= word.length() && found.size() < 2; end++) {
                if (names.contains(word.substring(0, end))) {
                    for (List<String> rest : capitals(word.substring(end), names)) {
                        List<String> pieces = new ArrayList<>(rest);
                        pieces.add(0, word.substring(0, end));
                        found.add(pieces);
                    }
                }
            }
        }
        return found;
    }
}
