package org.intersample.io.internal.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.intersample.core.BadInputException;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.io.ModelFiles;

/** Checks a script's variable G against an expression that was worked out by hand. In a case, ¶ stands for a line break. */
final class ScriptCases {
    private ScriptCases() {}

    static Path write(Path file, String script) throws IOException {
        return Files.writeString(file, script.replace('¶', '\n'));
    }

    static void assertSame(ContinuousModel found, String expression) {
        ContinuousModel wanted = Models.tf(expression);
        assertThat(found.order()).isEqualTo(wanted.order());
        assertThat(found.delay()).isCloseTo(wanted.delay(), within(1e-12));
        for (double w : new double[] {0.003, 0.7, 13}) {
            assertThat(found.response(w).minus(wanted.response(w)).norm2()).isLessThanOrEqualTo(1e-10 * wanted.gain(w));
        }
    }

    static void assertRefused(Path file, int line, String words) {
        assertThatThrownBy(() -> ModelFiles.continuous(file, "G"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(file + ", line " + line)
                .hasMessageContaining(words);
    }
}
