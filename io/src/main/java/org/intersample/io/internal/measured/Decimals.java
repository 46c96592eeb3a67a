package org.intersample.io.internal.measured;

import java.util.List;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;

/** The numbers of one export. The first number that can be read in only one way fixes the decimal mark for all. */
final class Decimals {
    private static final Pattern EITHER = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern GROUPED =
            Pattern.compile("[+-]?[1-9]\\d{0,2}([.,' ’])\\d{3}(?:\\1\\d{3})*+(?:(?!\\1)[.,]\\d*+)?");

    private final Sheet sheet;
    private final char mark;

    Decimals(Sheet sheet, List<Sheet.Row> rows) {
        this.sheet = sheet;
        this.mark = mark(sheet, rows);
    }

    private static char mark(Sheet sheet, List<Sheet.Row> rows) {
        String unclear = "";
        for (Sheet.Row row : rows) {
            for (Cell cell : row.cells()) {
                String digits = cell.digits();
                int last = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
                if (last >= 0 && EITHER.matcher(digits).matches()) {
                    unclear = digits.charAt(last) == ',' || sheet.usesSemicolons() ? digits : unclear;
                } else if (last >= 0 && digits.indexOf(digits.charAt(last)) == last) {
                    return digits.charAt(last);
                }
            }
        }
        if (!unclear.isEmpty()) {
            throw Messages.refusal(
                    sheet.file,
                    0,
                    "the mark in " + Messages.quoted(unclear)
                            + " may separate decimals or thousands, and no other number shows which; save the file with commas"
                            + " between the columns and with decimal points");
        }
        return '.';
    }

    /** The value in a column, or NaN if it holds no finite number with this file's decimal mark. */
    double valueOrNaN(Sheet.Row row, int column) {
        if (column >= row.cells().size()) {
            return Double.NaN;
        }
        Cell cell = row.cells().get(column);
        char other = mark == '.' ? ',' : '.';
        String digits = cell.digits();
        if (mark == ',' || !Numerals.isDecimal(digits)) {
            var grouped = GROUPED.matcher(digits);
            digits = grouped.matches() && grouped.group(1).charAt(0) != mark
                    ? digits.replace(grouped.group(1), "")
                    : digits;
            digits = digits.indexOf(other) >= 0 ? "" : digits.replace(',', '.');
        }
        double value = Numerals.isDecimal(digits) ? Double.parseDouble(digits) * cell.scale() : Double.NaN;
        return Double.isFinite(value) ? value : Double.NaN;
    }

    double[] column(List<Sheet.Row> rows, int column) {
        double[] values = new double[rows.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = valueOrNaN(rows.get(i), column);
            if (Double.isNaN(values[i])) {
                throw notANumber(rows.get(i), column);
            }
        }
        return values;
    }

    private BadInputException notANumber(Sheet.Row row, int column) {
        Cell cell = column < row.cells().size() ? row.cells().get(column) : Cell.word("");
        String marked = cell.isNumber() ? " with a decimal " + (mark == '.' ? "point" : "comma") : "";
        String fault = cell.text().isEmpty()
                ? "is empty"
                : "holds " + Messages.quoted(cell.text()) + ", which is not a finite number" + marked;
        return Messages.refusal(
                sheet.file,
                row.line(),
                "column " + (column + 1) + " " + fault + "; give a number there, or remove the row");
    }
}
