package org.intersample.io.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;

/** A header and rows of text, all of the same length. */
public record Table(List<String> header, List<List<String>> rows) {
    public Table {
        header = List.copyOf(header);
        rows = rows.stream().<List<String>>map(List::copyOf).toList();
        if (header.isEmpty()) {
            throw new BadInputException("the table has no columns; give its header at least one name");
        }
        for (int i = 0; i < rows.size(); i++) {
            if (rows.get(i).size() != header.size()) {
                throw new BadInputException(
                        "row " + (i + 1) + " of the table has " + rows.get(i).size() + " cells but the header has "
                                + header.size() + "; give one cell for each column");
            }
        }
    }

    /** A table with no rows yet. */
    public static Table of(String... header) {
        return new Table(List.of(header), List.of());
    }

    /** This table with one more row. */
    public Table row(String... cells) {
        return new Table(
                header, Stream.concat(rows.stream(), Stream.of(List.of(cells))).toList());
    }

    /** The table as CSV (RFC 4180). A cell that a spreadsheet would run as a formula gets a leading apostrophe. */
    public String csv() {
        return Stream.concat(Stream.of(header), rows.stream()).map(Csv::line).collect(Collectors.joining());
    }
}
