package org.intersample.io.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One run of Chromium, in which probe.html uses a page that was moved away from its folder. */
class BrowserTest {
    private static final String MARKUP = "</script><!--<b>\"\\";

    private static Map<String, String> seen = Map.of();

    private static Report report() {
        double[] x = {0, 1, 2, 3, 4, 5};
        double[] decades = {1, 10, 100, 1000};
        Plot step = Plot.of("step", MARKUP, "t", "y")
                .with(Series.line("tustin", x, new double[] {0, 2, 4, 6, 8, 10}).marking(1, 2, MARKUP))
                .with(Series.band("tustin", new double[] {0, 5}, new double[] {0, 5}, new double[] {0, 15}))
                .with(Series.stairs(MARKUP, new double[] {0, 2.5, 5}, new double[] {1, 9, 2})
                        .withStyle(2))
                .with(Series.line("fir", new double[] {0, 5}, new double[] {0, 50})
                        .withStyle(1)
                        .hidden());
        Plot gain = Plot.of("gain", "Gain", "w", "g")
                .logX()
                .logY()
                .marking(30, "Nyquist")
                .with(Series.line("tustin", decades, new double[] {0, 4e-9, 2e-12, 1e-15}))
                .with(Series.line("fir", decades, decades).withStyle(1).hidden());
        return Report.of("H∞ <script>1</script>")
                .warning("it rings")
                .details(() -> Report.of(""))
                .table(Table.of("method", "error").row("fir", "1".repeat(200)))
                .preformatted("0.5\n".repeat(40))
                .plot(step)
                .plot(gain)
                .plot(Plot.of("poles", "Poles", "re", "im").withUnitCircle().with(Series.markers("z", x, x)));
    }

    @BeforeAll
    static void useThePage(@TempDir Path directory) throws Exception {
        String browser = Programs.find("chromium", "chromium-browser", "google-chrome");
        Files.copy(
                OutputFolder.open(directory.resolve("out"), "redesign").write(report(), List.of()),
                directory.resolve("alone.html"));
        Path probe = directory.resolve("probe.html");
        try (InputStream source = BrowserTest.class.getResourceAsStream("probe.html")) {
            Files.copy(source, probe);
        }
        List<String> command = new ArrayList<>(List.of(
                browser,
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--allow-file-access-from-files",
                "--user-data-dir=" + directory.resolve("profile"),
                "--virtual-time-budget=5000",
                "--dump-dom",
                probe.toUri().toString()));
        if (System.getProperty("user.name").equals("root")) {
            command.add(1, "--no-sandbox");
        }
        String page = Programs.run(directory, command);
        seen = page.substring(page.indexOf("id=\"seen\">") + 10, page.indexOf("</pre>"))
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .lines()
                .map(line -> line.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    }

    @Test
    void thePageRunsWithoutErrorsOrRequests() {
        assertThat(seen).containsEntry("faults", "").containsEntry("requests", "0");
    }

    @Test
    void theDecisionOpensThePageAndLongListingsAreFolded() {
        assertThat(seen)
                .containsEntry("opening", "Warning: it rings")
                .containsEntry("folded", "true")
                .containsEntry("fits", "true,true");
    }

    @Test
    void usersTextStaysText() {
        assertThat(seen)
                .containsEntry("title", "H∞ <script>1</script>")
                .containsEntry("legend", "tustin|" + MARKUP + "|fir");
    }

    @Test
    void thePointerReadsEachCurveOnItsOwnGrid() {
        assertThat(seen)
                .containsEntry("values", "t: 3|tustin6 (3 to 9)|" + MARKUP + "9")
                .containsEntry("logValues", "w: 100|tustin2e-12");
    }

    @Test
    void aDragZoomsInAndADoubleClickZoomsOut() {
        assertThat(seen).containsEntry("zoomed", "2 to 4, 4 to 8").containsEntry("unzoomed", "0 to 5");
    }

    @Test
    void oneSwitchShowsADesignInEveryPlot() {
        assertThat(seen)
                .containsEntry("drawnBefore", "false,false")
                .containsEntry("drawnAfter", "true,true")
                .containsEntry("otherSwitch", "true")
                .containsEntry("rescaled", "true");
    }

    @Test
    void theUnitCircleIsRound() {
        assertThat(seen).containsEntry("round", "true");
    }

    @Test
    void imagesShowOnlyWithoutScripts() {
        assertThat(seen).containsEntry("images", "false").containsEntry("fallback", "1840,1840,1840");
    }
}
