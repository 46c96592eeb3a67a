package org.intersample.io.internal.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;

/** Splits a matrix in MATLAB's notation, such as {@code [0 1; -2 -3]'}, into rows, each of which the caller parses. Refusals carry no place. */
public final class MatrixText {
    private static final Pattern BRACKETED = Pattern.compile("(?s)\\[(.*)\\] *+(\\.?')?;?");
    private static final Pattern CONTINUATION = Pattern.compile("\\.\\.\\.[^\\n]*+\\n?");
    private static final Pattern TIGHT_COMMA = Pattern.compile("\\d,\\d");
    private static final Pattern SYMBOL = Pattern.compile("[a-df-zA-DF-Z]");
    private static final String OPERATORS = "+-*/^";

    private MatrixText() {}

    /** The rows of a matrix in a problem file, where a comma that might be a decimal comma is refused. */
    public static <T> List<List<T>> rows(String typed, int sideLimit, Function<List<String>, List<T>> parseRow) {
        String text = Numerals.withPlainMinus(typed).replace('\t', ' ').strip();
        Matcher brackets = BRACKETED.matcher(text);
        boolean bracketed = brackets.matches();
        // A continuation goes with its line break. On the last line it stays, and is refused as an entry.
        String body = CONTINUATION
                .matcher(bracketed ? brackets.group(1) : text)
                .replaceAll(found -> found.group().endsWith("\n") ? " " : "...");
        if (!bracketed && TIGHT_COMMA.matcher(body).find()) {
            throw unclearComma(text);
        }
        List<List<T>> rows = new ArrayList<>();
        for (StringTokenizer lines = new StringTokenizer(body, ";\n"); lines.hasMoreTokens(); ) {
            String row = lines.nextToken();
            if (!row.isBlank()) {
                Checks.notInterrupted();
                rows.add(parseRow.apply(entries(row.strip(), sideLimit)));
                requireSide(rows.size(), sideLimit);
                requireLength(
                        rows.size(),
                        rows.get(rows.size() - 1).size(),
                        rows.get(0).size());
            }
        }
        return bracketed && brackets.group(2) != null && !rows.isEmpty()
                ? IntStream.range(0, rows.get(0).size())
                        .mapToObj(j -> rows.stream().map(row -> row.get(j)).toList())
                        .toList()
                : rows;
    }

    /** Refuses a row, counted from 1, that is not as long as the first. */
    public static void requireLength(int row, int length, int first) {
        if (length != first) {
            throw new BadInputException("row " + row + " has " + length + (length == 1 ? " entry" : " entries")
                    + " but row 1 has " + first + "; give every row the same length");
        }
    }

    public static void requireSide(int length, int sideLimit) {
        if (length > sideLimit) {
            throw new BadInputException(
                    "the matrix is past the limit of " + sideLimit + " rows or columns; reduce the model first");
        }
    }

    private static List<String> entries(String row, int sideLimit) {
        String[] items = (row.endsWith(",") ? row.substring(0, row.length() - 1) : row).split(",", sideLimit + 1);
        requireSide(items.length, sideLimit);
        boolean commasSeparate = items.length > 1;
        if (commasSeparate
                && row.contains(", ")
                && !row.contains(".")
                && TIGHT_COMMA.matcher(row).find()) {
            throw unclearComma(row);
        }
        List<String> entries = new ArrayList<>();
        for (String item : items) {
            int before = entries.size();
            if (item.isBlank()) {
                throw new BadInputException(
                        "an entry of " + Messages.quoted(row) + " is empty; remove the extra comma");
            }
            if (commasSeparate
                    && (item.strip().indexOf(' ') < 0 || SYMBOL.matcher(item).find())) {
                entries.add(item.strip());
            } else {
                splitAtSpaces(item.strip(), entries, sideLimit);
            }
            if (commasSeparate && entries.size() > before + 1) {
                throw new BadInputException("both commas and spaces separate the entries of " + Messages.quoted(row)
                        + "; use one of them, with ; between rows and a point for decimals");
            }
        }
        return entries;
    }

    /** As in MATLAB, {@code 1 -2} is two entries, and {@code 1 - 2} and {@code (1 -2)} are one. */
    private static void splitAtSpaces(String item, List<String> entries, int sideLimit) {
        int start = 0;
        int depth = 0;
        char last = ' ';
        for (int i = 0; i < item.length(); i++) {
            char c = item.charAt(i);
            if (c == ' ') {
                continue;
            }
            boolean sign = (c == '+' || c == '-') && i + 1 < item.length() && item.charAt(i + 1) != ' ';
            if (i > 0
                    && item.charAt(i - 1) == ' '
                    && depth == 0
                    && OPERATORS.indexOf(last) < 0
                    && (sign || OPERATORS.indexOf(c) < 0)) {
                entries.add(item.substring(start, i).strip());
                requireSide(entries.size() + 1, sideLimit);
                start = i;
            }
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            last = c;
        }
        entries.add(item.substring(start));
    }

    private static BadInputException unclearComma(String text) {
        return new BadInputException("a comma in " + Messages.quoted(text)
                + " may be a decimal comma; write decimals with a point, and lists as in [1, 0.5]");
    }
}
