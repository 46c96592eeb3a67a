package org.intersample.io.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A report as plain text. */
final class TextPage {
    private static final int WIDTH = 100;
    private static final int NARROWEST_VALUE = 40;
    private static final String GAP = "  ";
    private static final String WARNING = "Warning: ";
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");
    private static final Pattern LINE_BREAK = Pattern.compile("\\R|\\t");

    private TextPage() {}

    static String of(Report report) {
        List<Block> blocks = report.blocks.stream()
                .filter(block -> !(block instanceof Block.Figure))
                .toList();
        List<String> parts = new ArrayList<>(List.of(underlined(report.title, "=")));
        for (int i = 0; i < blocks.size(); i++) {
            boolean nothingBelow = i + 1 == blocks.size() || blocks.get(i + 1) instanceof Block.Heading;
            if (!(blocks.get(i) instanceof Block.Heading && nothingBelow)) {
                parts.add(text(blocks.get(i)));
            }
        }
        return String.join("\n\n", parts) + "\n";
    }

    /** Without the control characters that a terminal would obey. */
    static String printable(String text) {
        return CONTROL.matcher(text.replace("\r\n", "\n")).replaceAll("?");
    }

    static String oneLine(String text) {
        return printable(LINE_BREAK.matcher(text).replaceAll(" "));
    }

    private static String text(Block block) {
        if (block instanceof Block.Heading heading) {
            return underlined(heading.text(), "-");
        } else if (block instanceof Block.Paragraph paragraph) {
            return wrapped("", paragraph.text());
        } else if (block instanceof Block.Warning warning) {
            return wrapped(WARNING, warning.text());
        } else if (block instanceof Block.Preformatted code) {
            return printable(code.text())
                    .lines()
                    .map(line -> (GAP + line).stripTrailing())
                    .collect(Collectors.joining("\n"));
        } else if (block instanceof Block.Facts facts) {
            int width = columnWidth(facts.rows(), 0);
            return facts.rows().stream()
                    .map(fact -> wrapped(padded(fact.get(0), width) + GAP, fact.get(1)))
                    .collect(Collectors.joining("\n"));
        }
        return aligned(((Block.Grid) block).table());
    }

    private static String underlined(String text, String mark) {
        return oneLine(text) + "\n" + mark.repeat(Math.min(WIDTH, width(oneLine(text))));
    }

    /** The text after a lead, with its later lines indented as far as the first. */
    private static String wrapped(String lead, String text) {
        int room = Math.max(NARROWEST_VALUE, WIDTH - width(lead));
        StringBuilder result = new StringBuilder(lead);
        int used = 0;
        for (String word : oneLine(text).strip().split(" +", -1)) {
            if (used > 0 && used + 1 + width(word) > room) {
                result.append('\n').append(" ".repeat(width(lead)));
                used = 0;
            } else if (used > 0) {
                result.append(' ');
                used++;
            }
            result.append(word);
            used += width(word);
        }
        return result.toString().stripTrailing();
    }

    private static String aligned(Table table) {
        List<List<String>> rows = new ArrayList<>(table.rows());
        rows.add(0, table.header());
        int[] widths = IntStream.range(0, table.header().size())
                .map(j -> columnWidth(rows, j))
                .toArray();
        rows.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(j -> padded(row.get(j), widths[j]))
                        .collect(Collectors.joining(GAP))
                        .stripTrailing())
                .collect(Collectors.joining("\n"));
    }

    private static int columnWidth(List<List<String>> rows, int column) {
        return rows.stream()
                .mapToInt(row -> width(oneLine(row.get(column))))
                .max()
                .orElse(0);
    }

    private static String padded(String text, int width) {
        String line = oneLine(text);
        return line + " ".repeat(width - width(line));
    }

    private static int width(String line) {
        return line.codePointCount(0, line.length());
    }
}
