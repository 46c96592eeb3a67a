package org.intersample.io.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.intersample.io.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scripts whose plain variables were read before scripts were evaluated. */
class ScriptModelsTest {
    private static final String PLAIN = "num = [3]; den = [4 1];\nG = tf(num, den);\n";

    @TempDir
    Path folder;

    private ProblemFile problem(String script) throws IOException {
        Files.writeString(folder.resolve("rig.m"), script);
        return ProblemFile.read(
                Files.writeString(folder.resolve("problem.yaml"), "plant: {file: rig.m}\nperiod: 0.1\n"));
    }

    @Test
    void plainVariablesStillStandForTheirModelBesideAController() throws IOException {
        ProblemFile file = problem(PLAIN + "C = pid(2, 1);\nL = C*G;\n");
        assertThat(file.plant().gain(0)).isEqualTo(3);
        assertThat(file.warnings()).singleElement().asString().contains("G was read", "C", "L");
    }

    @ParameterizedTest
    @ValueSource(strings = {"P = 2.5*G;", "num = [1 1]; den = [1 0];\nC = tf(num, den);\nF = tf(1, [1 9]);"})
    void aChangedOrReusedModelNeedsAName(String more) throws IOException {
        assertThatThrownBy(problem(PLAIN + more)::plant).hasMessageContaining("several models");
    }
}
