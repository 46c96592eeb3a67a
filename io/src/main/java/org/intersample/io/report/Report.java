package org.intersample.io.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.internal.Lazy;

/**
 * An immutable document that reads as plain text and as a web page. Each method that adds a part returns a new report.
 * All text is shown as it is, never as markup. {@link OutputFolder} saves a report with its plots.
 */
public final class Report {
    final String title;
    private final List<Block> blocks;

    private Report(String title, List<Block> blocks) {
        this.title = title;
        this.blocks = blocks;
    }

    public static Report of(String title) {
        return new Report(title, List.of());
    }

    public Report heading(String text) {
        return with(new Block.Heading(text));
    }

    public Report paragraph(String text) {
        return with(new Block.Paragraph(text));
    }

    /** A paragraph that stands out, after the word "Warning:". */
    public Report warning(String text) {
        return with(new Block.Warning(text));
    }

    /** A named value. Facts that follow each other are aligned as one list. */
    public Report fact(String name, String value) {
        int last = blocks.size() - 1;
        if (last >= 0 && blocks.get(last) instanceof Block.Facts facts) {
            return new Report(title, blocks.subList(0, last))
                    .with(new Block.Facts(joined(facts.rows(), List.of(List.of(name, value)))));
        }
        return with(new Block.Facts(List.of(List.of(name, value))));
    }

    public Report table(Table table) {
        return with(new Block.Grid(table));
    }

    /** Text whose lines and spaces are kept, such as a matrix or code. */
    public Report preformatted(String text) {
        return with(new Block.Preformatted(text));
    }

    /** A drawing, which only the page shows. */
    public Report drawing(BlockDiagram diagram) {
        return with(new Block.Drawing(diagram));
    }

    public Report plot(Plot plot) {
        return plot(() -> plot);
    }

    /** A plot that is computed once, when a page first needs it, and never for {@link #text}. The plots of a page are computed on several threads. */
    public Report plot(Supplier<Plot> plot) {
        return with(new Block.Figure(new Lazy<>(plot)));
    }

    /**
     * Ends the opening. The parts of the given report follow it without its title, and are computed only if they are needed. They and all that
     * is added from here on are detail, which {@link #summary} leaves out.
     */
    public Report details(Supplier<Report> detail) {
        return with(new Block.Details(new Lazy<>(() -> detail.get().withoutMarks())));
    }

    /** This report followed by the whole of another, whose title becomes a heading. */
    public Report section(Report other) {
        return new Report(title, joined(heading(other.title).blocks, other.withoutMarks()));
    }

    /**
     * The same under a subheading, which the page's list of contents leaves out. If this report has that subheading already, the other's parts
     * join the end of what stands under it.
     */
    public Report subsection(Report other) {
        Block subheading = new Block.Subheading(other.title);
        List<Block> all = new ArrayList<>(expanded());
        all.replaceAll(block -> block instanceof Block.Details ? new Block.Details(List::of) : block);
        if (!all.contains(subheading)) {
            all.add(subheading);
        }
        int end = all.lastIndexOf(subheading) + 1;
        while (end < all.size() && !all.get(end).endsSubsection()) {
            end++;
        }
        all.addAll(end, other.withoutMarks());
        return new Report(title, List.copyOf(all));
    }

    /**
     * The parts before {@link #details}, set compactly for one screen of a terminal. Prose, tables and preformatted lines are all wrapped at
     * 100 columns, but no word is broken.
     */
    public String summary() {
        return TextPage.summary(this);
    }

    /** The report for a terminal, with prose wrapped at 100 columns. Plots are left out, as are headings over plots alone. */
    public String text() {
        return TextPage.of(this);
    }

    /** One page that needs no other file and no network. Its plots zoom and show their values; without JavaScript, and in print, they are images. */
    public String html() {
        return HtmlPage.of(this, (plot, png) -> {});
    }

    @Override
    public String toString() {
        return text();
    }

    /** All parts, with one mark where the details begin. */
    List<Block> expanded() {
        List<Block> all = new ArrayList<>();
        int mark = opening().size();
        for (int i = 0; i < blocks.size(); i++) {
            if (i == mark || !(blocks.get(i) instanceof Block.Details)) {
                all.add(blocks.get(i));
            }
            if (blocks.get(i) instanceof Block.Details details) {
                all.addAll(details.first().get());
            }
        }
        return all;
    }

    private List<Block> withoutMarks() {
        return expanded().stream()
                .filter(block -> !(block instanceof Block.Details))
                .toList();
    }

    List<Block> opening() {
        return blocks.stream()
                .takeWhile(block -> !(block instanceof Block.Details))
                .toList();
    }

    private Report with(Block block) {
        return new Report(title, joined(blocks, List.of(block)));
    }

    private static <T> List<T> joined(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
