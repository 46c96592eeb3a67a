package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class ScriptCommandTest extends CommandFixture {
    @Test
    void scriptStopsAtItsFirstErrorAndNamesTheLine() throws IOException {
        Run run = on("script", "var a = tf(\"1/s\")\n    .times(2);\n\nvar b = tf(\"1/(s\");\n");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("line 4", "not closed");
    }
}
