package org.intersample.io.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.intersample.core.BadInputException;
import org.junit.jupiter.api.Test;

class ReportTest {
    @Test
    void subsectionsOfOneNameAreMerged() {
        Report report = Report.of("Redesign")
                .paragraph("opening")
                .details(() -> Report.of("")
                        .heading("Designs")
                        .subsection(Report.of("a<b").paragraph("first"))
                        .subsection(Report.of("other").paragraph("third")))
                .heading("Code")
                .paragraph("fifth")
                .subsection(Report.of("other").paragraph("fourth"))
                .subsection(Report.of("a<b").paragraph("second"));
        assertThat(report.text())
                .containsOnlyOnce("other")
                .containsSubsequence("a<b", "first", "second", "other", "third", "fourth", "Code", "fifth");
        assertThat(report.html()).containsOnlyOnce("<h3>a&lt;b</h3>");
        assertThat(report.summary()).isEqualTo("Redesign\nopening\n");
    }

    @Test
    void textAlignsFactsAndTablesAndLeavesPlotsUncomputed() {
        Report report = Report.of("Redesign")
                .fact("period", "0.1 s")
                .fact("upsampling", "16")
                .section(Report.of("Designs")
                        .table(Table.of("method", "error").row("tustin", "0.25").row("fir", "0.031")))
                .heading("Plots")
                .plot(() -> {
                    throw new AssertionError("computed for text");
                })
                .heading("Controller")
                .warning("it rings")
                .preformatted("1   2\n3   4");
        assertThat(report.text()).isEqualTo("""
                Redesign
                ========

                period      0.1 s
                upsampling  16

                Designs
                -------

                method  error
                ------  -----
                tustin  0.25
                fir     0.031

                Controller
                ----------

                Warning: it rings

                  1   2
                  3   4
                """);
    }

    @Test
    void theSummaryIsTheOpeningSetCompactly() {
        Report report = Report.of("Redesign")
                .fact("period", "0.1 s")
                .paragraph("Use fir.")
                .warning("it rings")
                .heading("Controller")
                .preformatted("u = e")
                .fact("taps", "1")
                .details(() -> Report.of(""))
                .fact("upsampling", "16")
                .details(() -> Report.of(""));
        assertThat(report.summary()).isEqualTo("""
                Redesign
                period  0.1 s

                Use fir.
                Warning: it rings

                Controller
                  u = e

                taps  1
                """);
        assertThat(report.text()).contains("upsampling  16");
        assertThat(report.html()).contains("upsampling");
    }

    @Test
    void theSummaryFitsTheScreenAndLosesNoWord() {
        String prose = "between samples ".repeat(20).strip();
        String summary = Report.of(prose)
                .table(Table.of("method", "why", "but").row("fir", prose, prose))
                .preformatted(prose)
                .summary();
        assertThat(summary.lines()).allMatch(line -> line.length() <= 100);
        assertThat(summary.split("\\s+")).filteredOn("samples"::equals).hasSize(80);
    }

    @Test
    void proseWrapsWithoutLosingWords() {
        String prose = "the error between samples ".repeat(20).strip();
        List<String> lines =
                Report.of("T").warning(prose).text().lines().skip(3).toList();
        assertThat(lines).hasSizeGreaterThan(4).allMatch(line -> line.length() <= 100);
        assertThat(String.join(" ", lines).replaceAll(" +", " ")).isEqualTo("Warning: " + prose);
    }

    @Test
    void usersTextStaysText() {
        String text = "<b>\"a\" & b</b>\u001b";
        Report report = Report.of(text)
                .heading(text)
                .paragraph(text)
                .warning(text)
                .fact(text, text)
                .preformatted(text)
                .table(Table.of(text).row(text));
        assertThat(report.html()).doesNotContain("<b>", "\u001b").contains("&lt;b&gt;&quot;a&quot; &amp; b");
        assertThat(report.text()).doesNotContain("\u001b");
        assertThat(Table.of("a,b", "say \"x\"")
                        .row("=1+1", "-1.5e-3")
                        .row("-a", "two\nlines")
                        .csv())
                .isEqualTo("\"a,b\",\"say \"\"x\"\"\"\n'=1+1,-1.5e-3\n'-a,\"two\nlines\"\n");
    }

    @Test
    void aRowOfTheWrongLengthIsRefused() {
        assertThatThrownBy(() -> Table.of("a", "b").row("1"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("row 1");
    }
}
