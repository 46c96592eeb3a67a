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
        List<String> parts = new ArrayList<>(List.of(underlined(report.title, "=")));
        printed(report.expanded()).forEach(block -> parts.add(text(block)));
        return String.join("\n\n", parts) + "\n";
    }

    /** The opening, without underlines, and with a blank line only between parts that do not belong together. */
    static String summary(Report report) {
        StringBuilder page = new StringBuilder(wrapped("", report.title));
        Block previous = new Block.Heading(report.title);
        for (Block block : printed(report.opening())) {
            page.append(continues(previous, block) ? "\n" : "\n\n").append(compact(block));
            previous = block;
        }
        return page.append('\n').toString();
    }

    /** Without plots, and without the headings that then have nothing below them. */
    private static List<Block> printed(List<Block> all) {
        List<Block> blocks = all.stream()
                .filter(block -> !(block instanceof Block.Figure
                        || block instanceof Block.Drawing
                        || block instanceof Block.Details))
                .toList();
        return IntStream.range(0, blocks.size())
                .filter(i -> !(blocks.get(i) instanceof Block.Heading
                        && (i + 1 == blocks.size() || blocks.get(i + 1) instanceof Block.Heading)))
                .mapToObj(blocks::get)
                .toList();
    }

    private static boolean continues(Block previous, Block next) {
        boolean afterProse = previous instanceof Block.Paragraph || previous instanceof Block.Warning;
        return !(next instanceof Block.Heading)
                && (previous instanceof Block.Heading
                        || (afterProse && (next instanceof Block.Warning || next instanceof Block.Preformatted))
                        || (previous instanceof Block.Paragraph && next instanceof Block.Paragraph));
    }

    private static String compact(Block block) {
        if (block instanceof Block.Heading heading) {
            return wrapped("", heading.text());
        } else if (block instanceof Block.Preformatted) {
            return text(block).lines().map(TextPage::folded).collect(Collectors.joining("\n"));
        } else if (block instanceof Block.Grid grid) {
            return aligned(grid.table(), WIDTH);
        }
        return text(block);
    }

    /** A preformatted line that is too long goes on below, further indented. */
    private static String folded(String line) {
        if (width(line) <= WIDTH) {
            return line;
        }
        String indent = " ".repeat(line.length() - line.stripLeading().length());
        return indent + String.join("\n" + indent + GAP + GAP, lines(line, WIDTH - indent.length() - 2 * GAP.length()));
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
        } else if (block instanceof Block.Subheading subheading) {
            return underlined(subheading.text(), ".");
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
        return aligned(((Block.Grid) block).table(), Integer.MAX_VALUE);
    }

    private static String underlined(String text, String mark) {
        return oneLine(text) + "\n" + mark.repeat(Math.min(WIDTH, width(oneLine(text))));
    }

    /** The text after a lead, with its later lines indented as far as the first. */
    private static String wrapped(String lead, String text) {
        int room = Math.max(NARROWEST_VALUE, WIDTH - width(lead));
        return (lead + String.join("\n" + " ".repeat(width(lead)), lines(text, room))).stripTrailing();
    }

    /** The text broken at spaces. A word longer than the room has a line to itself. */
    static List<String> lines(String text, int room) {
        List<String> lines = new ArrayList<>();
        StringBuilder line = new StringBuilder();
        int used = 0;
        for (String word : words(text)) {
            if (used > 0 && used + 1 + width(word) > room) {
                lines.add(line.toString());
                line.setLength(0);
                used = 0;
            } else if (used > 0) {
                line.append(' ');
                used++;
            }
            line.append(word);
            used += width(word);
        }
        lines.add(line.toString());
        return lines;
    }

    private static List<String> words(String text) {
        return Arrays.stream(oneLine(text).split(" ", -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    private static String aligned(Table table, int room) {
        List<List<String>> rows = new ArrayList<>(table.rows());
        rows.add(0, table.header());
        int[] widths = columnWidths(rows, room);
        rows.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
        return rows.stream().map(row -> aligned(row, widths)).collect(Collectors.joining("\n"));
    }

    /** One row, on as many lines as its longest cell needs. */
    private static String aligned(List<String> row, int[] widths) {
        List<List<String>> cells = IntStream.range(0, widths.length)
                .mapToObj(j ->
                        width(oneLine(row.get(j))) <= widths[j] ? List.of(row.get(j)) : lines(row.get(j), widths[j]))
                .toList();
        return IntStream.range(0, cells.stream().mapToInt(List::size).max().orElse(1))
                .mapToObj(i -> IntStream.range(0, widths.length)
                        .mapToObj(j ->
                                padded(i < cells.get(j).size() ? cells.get(j).get(i) : "", widths[j]))
                        .collect(Collectors.joining(GAP))
                        .stripTrailing())
                .collect(Collectors.joining("\n"));
    }

    /** While the table is too wide, the column with most to spare beyond its longest word gives way. */
    private static int[] columnWidths(List<List<String>> rows, int room) {
        int columns = rows.get(0).size();
        int[] widths =
                IntStream.range(0, columns).map(j -> columnWidth(rows, j)).toArray();
        int excess = Arrays.stream(widths).sum() + GAP.length() * (columns - 1) - room;
        if (excess <= 0) {
            return widths;
        }
        int[] least = IntStream.range(0, columns)
                .map(j -> rows.stream()
                        .flatMap(row -> words(row.get(j)).stream())
                        .mapToInt(TextPage::width)
                        .max()
                        .orElse(0))
                .toArray();
        for (; excess > 0; excess--) {
            int loosest = 0;
            for (int j = 1; j < columns; j++) {
                loosest = widths[j] - least[j] > widths[loosest] - least[loosest] ? j : loosest;
            }
            widths[loosest] = Math.max(least[loosest], widths[loosest] - 1);
        }
        return widths;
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
