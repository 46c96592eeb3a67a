package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class StandardInputTest {
    private static final String RESONATOR =
            "period: 1 ms\ncontroller: |\n  100 s\n  ---------------\n  s^2 + 9.871e04\n";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int run(String problem, String... arguments) {
        InputStream keyboard = System.in;
        System.setIn(new ByteArrayInputStream(problem.getBytes(StandardCharsets.UTF_8)));
        try {
            return Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
        } finally {
            System.setIn(keyboard);
        }
    }

    @Test
    void theTextStartsWithWhatWasRead() {
        assertThat(run("{controller: 2 + 3/s, period: 0.1}", "discretize", "-")).isZero();
        assertThat(out.toString()).startsWith("Read controller: expression; order 1, gain 3/s, no delay\n\n");
    }

    @Test
    void jsonStaysPureBesideAWarning() {
        assertThat(run(RESONATOR, "discretize", "-", "--json")).isZero();
        assertThat(out.toString()).startsWith("{");
        assertThat(err.toString())
                .contains("Warning: standard input, line 2, controller: the printout has too few digits");
    }

    @Test
    void aRefusalNamesStandardInput() {
        assertThat(run("period: 1\ncontroller: 1/(s+1", "discretize", "-")).isEqualTo(2);
        assertThat(err.toString()).contains("standard input, line 2, controller: a bracket is not closed");
    }
}
