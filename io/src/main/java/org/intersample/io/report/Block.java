package org.intersample.io.report;

import java.util.List;
import java.util.function.Supplier;

/** One part of a report. */
sealed interface Block {
    default boolean endsSubsection() {
        return this instanceof Heading || this instanceof Subheading || this instanceof Details;
    }

    record Heading(String text) implements Block {}

    /** Of a part within that of the last heading. The list of contents leaves it out. */
    record Subheading(String text) implements Block {}

    record Paragraph(String text) implements Block {}

    record Warning(String text) implements Block {}

    record Preformatted(String text) implements Block {}

    /** Rows of a name and a value. */
    record Facts(List<List<String>> rows) implements Block {}

    record Grid(Table table) implements Block {}

    /** Where the opening ends and the details begin, with the first of those, which are computed on first use. */
    record Details(Supplier<List<Block>> first) implements Block {}

    record Drawing(BlockDiagram diagram) implements Block {}

    record Figure(Supplier<Plot> plot) implements Block {}
}
