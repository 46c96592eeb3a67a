package org.intersample.io.internal.decode;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbers of one CSV file. All must use the same decimal mark, and at least one must show that it is not a thousands separator. */
final class CsvNumbers {
    private static final Pattern GROUPED =
            Pattern.compile("[+-]?[1-9]\\d{0,2}([.,' \u00a0\u202f\u2019])\\d{3}(?:\\1\\d{3})*+(?:(?!\\1)[.,]\\d++)?");
    private static final Pattern EITHER = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

    private final Path file;
    private final boolean pointMayGroup;
    private char mark;
    private String example = "";
    private int exampleLine;
    private boolean certain;

    /** In a file with semicolons, 1.234 is as unclear as 1,234. */
    CsvNumbers(Path file, boolean pointMayGroup) {
        this.file = file;
        this.pointMayGroup = pointMayGroup;
    }

    static boolean isNumber(String cell) {
        return Numerals.isDecimal(cell) || Numerals.isDecimal(ungrouped(cell).replace(',', '.'));
    }

    private static String ungrouped(String cell) {
        String text = Numerals.withPlainMinus(cell);
        Matcher grouped = GROUPED.matcher(text);
        return grouped.matches() && !EITHER.matcher(text).matches() ? text.replace(grouped.group(1), "") : text;
    }

    double parse(String cell, int line, int column) {
        String text = Numerals.isDecimal(cell.replace(',', '.')) ? cell : ungrouped(cell);
        String plain = text.replace(',', '.');
        double value = Numerals.isDecimal(plain) ? Double.parseDouble(plain) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw Messages.refusal(
                    file,
                    line,
                    "column " + (column + 1)
                            + (cell.isEmpty()
                                    ? " is empty"
                                    : " holds " + Messages.quoted(cell) + ", which is not a finite number")
                            + "; give a plain number in every cell, or remove the row or the column");
        }
        char used = text.indexOf(',') >= 0 ? ',' : text.indexOf('.') >= 0 ? '.' : 0;
        if (used != 0) {
            if (mark == 0) {
                mark = used;
                example = cell;
                exampleLine = line;
            } else if (used != mark) {
                throw Messages.refusal(
                        file,
                        line,
                        Messages.quoted(cell) + " and " + Messages.quoted(example) + " on line " + exampleLine
                                + " use different marks; save the file with one decimal mark and no thousands separator");
            }
            certain = certain || !EITHER.matcher(Numerals.withPlainMinus(cell)).matches();
        }
        return value;
    }

    void requireCertain() {
        if (!certain && (mark == ',' || (mark == '.' && pointMayGroup))) {
            throw Messages.refusal(
                    file,
                    exampleLine,
                    "the mark in " + Messages.quoted(example)
                            + " may separate decimals or thousands, and no other number shows which; save the file with commas between the columns and decimal points");
        }
    }
}
