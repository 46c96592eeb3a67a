package org.intersample.io.internal.measured;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** What stands between the entries of a line. */
enum Separator {
    TAB('\t'),
    SEMICOLON(';'),
    COMMA(','),
    BAR('|'),
    SPACE(' ');

    /** ngspice prints a complex number with white space after its comma. */
    private static final Pattern OPEN_PAIR = Pattern.compile("(?<=[eE][+-]\\d\\d),\\s++");

    private final char mark;

    Separator(char mark) {
        this.mark = mark;
    }

    /** The entries without their quotes and padding. Empty ones at the end are dropped. */
    List<String> split(String line) {
        String text = (this == TAB || this == SPACE) && line.indexOf(',') >= 0
                ? OPEN_PAIR.matcher(line).replaceAll(",")
                : line;
        List<String> entries = new ArrayList<>();
        StringBuilder entry = new StringBuilder();
        boolean quoted = false;
        int depth = 0;
        for (int i = 0; i <= text.length(); i++) {
            char next = i < text.length() ? text.charAt(i) : mark;
            depth = Math.max(0, depth + (next == '(' ? 1 : next == ')' ? -1 : 0));
            boolean separates = next == mark || (this == SPACE && next == '\t');
            if (next == '"') {
                quoted = !quoted;
            } else if (i == text.length() || (separates && !quoted && depth == 0)) {
                if (this == SPACE
                        && !entries.isEmpty()
                        && Timestamp.continues(entries.get(entries.size() - 1), entry.toString())) {
                    entries.add(entries.remove(entries.size() - 1) + " " + entry);
                } else if (this != SPACE || entry.length() > 0) {
                    entries.add(entry.toString().strip());
                }
                entry.setLength(0);
            } else {
                entry.append(next);
            }
        }
        while (!entries.isEmpty() && entries.get(entries.size() - 1).isEmpty()) {
            entries.remove(entries.size() - 1);
        }
        return entries;
    }

    List<Cell> cells(String line) {
        List<Cell> cells = new ArrayList<>();
        for (String entry : split(line)) {
            cells.addAll(Cell.of(entry));
        }
        return cells;
    }
}
