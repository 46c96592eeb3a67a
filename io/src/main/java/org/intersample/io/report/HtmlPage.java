package org.intersample.io.report;

import java.util.ArrayList;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Parallel;

/** A report as one web page that needs no other file. */
final class HtmlPage {
    /** A preformatted block among the details starts folded if it has more lines than this. */
    private static final int LONGEST_OPEN = 10;
    /** With fewer headings than this, a list of them would not help. */
    private static final int FEWEST_LINKS = 3;

    /** A plot with its image or, if that could not be drawn, with a warning in its place. */
    private record Drawn(Plot plot, Optional<byte[]> png, String html) {}

    private HtmlPage() {}

    /** The page. Each plot is also handed to {@code drawn}, in order and with its image if it could be drawn. */
    static String of(Report report, BiConsumer<Plot, Optional<byte[]>> drawn) {
        List<Block.Figure> figures = report.expanded().stream()
                .filter(Block.Figure.class::isInstance)
                .map(Block.Figure.class::cast)
                .toList();
        List<Drawn> drawings =
                Parallel.map(figures, figure -> drawing(figure.plot().get()));
        drawings.forEach(drawing -> drawn.accept(drawing.plot(), drawing.png()));
        String script = figures.isEmpty() ? "" : PageAssets.script();
        return head(report.title, script) + "<body>\n<main>\n" + element("h1", report.title)
                + body(report, drawings.iterator()) + "\n</main>\n"
                + (script.isEmpty() ? "" : "<script>" + script + "</script>\n") + "</body>\n</html>\n";
    }

    /** The policy lets the page load nothing, and run no script but its own. */
    private static String head(String title, String script) {
        return """
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                """
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'"
                + (script.isEmpty() ? "" : "; script-src " + PageAssets.source(script)) + "\">\n"
                + element("title", title) + "\n<style>\n" + PageAssets.style(!script.isEmpty()) + "</style>\n</head>\n";
    }

    private static String body(Report report, Iterator<Drawn> drawings) {
        int opening = report.opening().size();
        boolean framed = opening > 0 && opening < report.expanded().size();
        StringBuilder body = new StringBuilder(framed ? "\n<section class=\"opening\">" : "");
        for (int i = 0; i < report.expanded().size(); i++) {
            Checks.notInterrupted();
            Block block = report.expanded().get(i);
            body.append('\n');
            if (block instanceof Block.Figure) {
                body.append(drawings.next().html());
            } else if (block instanceof Block.Details) {
                body.append(framed ? "</section>\n" : "").append(contents(report.expanded(), i));
            } else if (block instanceof Block.Heading heading) {
                body.append("<h2 id=\"part-" + i + "\">" + escaped(heading.text()) + "</h2>");
            } else if (block instanceof Block.Preformatted code && i > opening) {
                body.append(folded(code.text()));
            } else {
                body.append(html(block));
            }
        }
        return body.toString();
    }

    /** Links to the headings of the details. */
    private static String contents(List<Block> blocks, int from) {
        List<String> links = new ArrayList<>();
        for (int i = from; i < blocks.size(); i++) {
            if (blocks.get(i) instanceof Block.Heading heading) {
                links.add("<a href=\"#part-" + i + "\">" + escaped(heading.text()) + "</a>");
            }
        }
        return links.size() < FEWEST_LINKS ? "" : "<nav>" + String.join("\n", links) + "</nav>";
    }

    private static String folded(String text) {
        List<String> lines = text.lines().toList();
        return lines.size() <= LONGEST_OPEN
                ? element("pre", text)
                : "<details>"
                        + element(
                                "summary",
                                lines.size() + " lines: " + lines.get(0).strip() + " …") + element("pre", text)
                        + "</details>";
    }

    private static String html(Block block) {
        if (block instanceof Block.Paragraph paragraph) {
            return element("p", paragraph.text());
        } else if (block instanceof Block.Subheading subheading) {
            return element("h3", subheading.text());
        } else if (block instanceof Block.Warning warning) {
            return warning(warning.text());
        } else if (block instanceof Block.Preformatted code) {
            return element("pre", code.text());
        } else if (block instanceof Block.Drawing drawing) {
            return "<figure class=\"diagram\">" + drawing.diagram().svg() + "</figure>";
        } else if (block instanceof Block.Facts facts) {
            return facts.rows().stream()
                    .map(fact -> element("dt", fact.get(0)) + element("dd", fact.get(1)))
                    .collect(Collectors.joining("\n", "<dl>\n", "\n</dl>"));
        }
        Table table = ((Block.Grid) block).table();
        return "<div class=\"table\"><table>\n<thead>" + row("th", table.header()) + "</thead>\n<tbody>\n"
                + table.rows().stream().map(cells -> row("td", cells) + "\n").collect(Collectors.joining())
                + "</tbody>\n</table></div>";
    }

    private static Drawn drawing(Plot plot) {
        byte[] png;
        try {
            png = plot.png();
        } catch (NoSolutionException e) {
            return new Drawn(
                    plot,
                    Optional.empty(),
                    figure(plot, "")
                            + warning(
                                    "The image of the plot '" + plot.title + "' is missing: " + e.getMessage() + "."));
        }
        String description = plot.title + ": " + plot.y.label() + " against " + plot.x.label()
                + plot.styled().stream()
                        .filter(one -> !one.hidden && plot.leads(one))
                        .map(one -> "; " + one.name)
                        .collect(Collectors.joining());
        return new Drawn(
                plot,
                Optional.of(png),
                figure(
                        plot,
                        "<img alt=\"" + escaped(description) + "\" src=\"data:image/png;base64,"
                                + Base64.getEncoder().encodeToString(png) + "\">"));
    }

    private static String figure(Plot plot, String image) {
        return "<figure>" + image + "\n<script type=\"application/json\">" + ChartData.json(plot)
                + "</script></figure>";
    }

    private static String warning(String text) {
        return "<p class=\"warning\"><strong>Warning:</strong> " + escaped(text) + "</p>";
    }

    private static String row(String tag, List<String> cells) {
        return cells.stream().map(cell -> element(tag, cell)).collect(Collectors.joining("", "<tr>", "</tr>"));
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + escaped(text) + "</" + tag + ">";
    }

    static String escaped(String text) {
        return TextPage.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
