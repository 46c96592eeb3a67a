package org.intersample.io.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrowserTest {
    /** Loads the report in a frame, since the report itself allows no script, and writes down what the browser made of it. */
    private static final String PROBE = """
            <!DOCTYPE html><meta charset="utf-8"><p id="seen"></p>
            <iframe src="alone.html" width="500" height="900" onload="
              const page = this.contentDocument, root = page.documentElement;
              seen.textContent = [
                page.querySelector('h1').textContent,
                'scripts ' + page.scripts.length,
                'cells ' + page.querySelectorAll('td').length,
                'image ' + page.images[0].naturalWidth,
                'styled ' + (this.contentWindow.getComputedStyle(page.querySelector('.warning')).borderLeftStyle == 'solid'),
                'fits ' + (root.scrollWidth <= root.clientWidth)].join('|')"></iframe>
            """;

    @Test
    void thePageShowsAwayFromItsFolder(@TempDir Path directory) throws Exception {
        String browser = Programs.find("chromium", "chromium-browser", "google-chrome");
        double[] values = {1, 2, 3};
        Report report = Report.of("H∞ <script>1</script>")
                .warning("it rings")
                .table(Table.of("method", "error").row("fir", "1".repeat(200)))
                .plot(Plot.of("gain", "\"Gain\"", "x", "y").with(Series.line("fir", values, values)));
        Files.copy(
                OutputFolder.open(directory.resolve("out"), "redesign").write(report, List.of()),
                directory.resolve("alone.html"));
        Path probe = Files.writeString(directory.resolve("probe.html"), PROBE);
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
                "--dump-dom",
                probe.toUri().toString()));
        if (System.getProperty("user.name").equals("root")) {
            command.add(1, "--no-sandbox");
        }
        assertThat(Programs.run(directory, command))
                .contains("H∞ &lt;script&gt;1&lt;/script&gt;|scripts 0|cells 2|image 1840|styled true|fits true");
    }
}
