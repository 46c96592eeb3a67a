package org.intersample.io.report;

import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;

/** A report as one web page that needs no other file. */
final class HtmlPage {
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <style>
            body { margin: 0; background: #fff; color: #1c2430; font: 16px/1.55 system-ui, sans-serif; }
            main { max-width: 920px; margin: 0 auto; padding: 2rem 1.25rem 4rem; overflow-wrap: break-word; }
            h1 { margin: 0 0 1.25rem; padding-bottom: .5rem; border-bottom: 3px solid #0072b2; font-size: 1.75rem; line-height: 1.25; }
            h2 { margin: 2.25rem 0 .75rem; padding-bottom: .25rem; border-bottom: 1px solid #d8dde3; font-size: 1.25rem; }
            .warning { padding: .6rem .9rem; border-left: 4px solid #e69f00; background: #fff7e6; }
            dl { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: .2rem 1.5rem; }
            dt { color: #55606e; }
            dd { margin: 0; }
            .table { margin: 1rem 0; overflow-x: auto; }
            table { border-collapse: collapse; font-size: .92rem; font-variant-numeric: tabular-nums; }
            th, td { padding: .35rem .75rem; border-bottom: 1px solid #d8dde3; text-align: left; vertical-align: top; }
            th { border-bottom: 2px solid #55606e; vertical-align: bottom; }
            tbody tr:nth-child(even) { background: #f5f7f9; }
            pre { padding: .75rem .9rem; overflow-x: auto; background: #f5f7f9; font-size: .85rem; }
            figure { margin: 1.5rem 0; break-inside: avoid; }
            img { display: block; width: 100%; }
            </style>
            """;

    private HtmlPage() {}

    /** The page. Each plot is also handed to {@code drawn}, with its image if it could be drawn. */
    static String of(Report report, BiConsumer<Plot, Optional<byte[]>> drawn) {
        StringBuilder page = new StringBuilder(HEAD)
                .append(element("title", report.title))
                .append("\n</head>\n<body>\n<main>\n")
                .append(element("h1", report.title));
        for (Block block : report.blocks) {
            Checks.notInterrupted();
            page.append('\n')
                    .append(
                            block instanceof Block.Figure figure
                                    ? figure(figure.plot().get(), drawn)
                                    : html(block));
        }
        return page.append("\n</main>\n</body>\n</html>\n").toString();
    }

    private static String html(Block block) {
        if (block instanceof Block.Heading heading) {
            return element("h2", heading.text());
        } else if (block instanceof Block.Paragraph paragraph) {
            return element("p", paragraph.text());
        } else if (block instanceof Block.Warning warning) {
            return warning(warning.text());
        } else if (block instanceof Block.Preformatted code) {
            return element("pre", code.text());
        } else if (block instanceof Block.Details) {
            return "";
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

    private static String figure(Plot plot, BiConsumer<Plot, Optional<byte[]>> drawn) {
        byte[] png;
        try {
            png = plot.png();
        } catch (NoSolutionException e) {
            drawn.accept(plot, Optional.empty());
            return warning("The plot '" + plot.title + "' is missing: " + e.getMessage() + ".");
        }
        drawn.accept(plot, Optional.of(png));
        String description = plot.title + ": " + plot.y.label() + " against " + plot.x.label()
                + plot.series.stream().map(one -> "; " + one.name).collect(Collectors.joining());
        return "<figure><img alt=\"" + escaped(description) + "\" src=\"data:image/png;base64,"
                + Base64.getEncoder().encodeToString(png) + "\"></figure>";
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

    private static String escaped(String text) {
        return TextPage.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
