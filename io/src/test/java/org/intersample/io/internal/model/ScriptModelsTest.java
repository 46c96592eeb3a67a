package org.intersample.io.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.intersample.core.lti.Models;
import org.intersample.io.ProblemFile;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.decode.SavedFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

    private Section pair(String keys) throws IOException {
        Files.writeString(folder.resolve("rig.m"), """
        Ts = 0.1; pn = 4; PN = 5; rig.den = conv([1 0], [0.5 1])';
        dn = [1 -0.5]; dd = [1 -1]; G = tf(pn, dd); fitted = polyfit(1:3, 1:3, 1);
        """);
        return Section.read(Files.writeString(folder.resolve("problem.yaml"), "G: {file: rig.m, " + keys + "}"));
    }

    @Test
    void numAndDenNameTwoVectors() throws IOException {
        SavedFiles.assertSameResponse(
                pair("num: PN, den: rig.den, delay: 2").continuous("G"), Models.tf("5exp(-2s)/(0.5s^2+s)"));
        SavedFiles.assertSameResponse(pair("num: dn, den: dd").discrete("G", 0.1), Models.tf("(z-0.5)/(z-1)", 0.1));
        assertThatThrownBy(() -> pair("num: dn, den: dd").discrete("G", 0.2)).hasMessageContaining("Ts");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
        num: pn => den is missing
        num: Pn, den: dd => nothing here is named "Pn"
        num: G, den: dd => G is a model
        num: fitted, den: dd => line 2, fitted: polyfit is not evaluated
        num: [1, 2], den: dd => the name of a vector
        num: pn, den: dd, name: G => keep one
        """)
    void aWrongPairIsRefused(String keys, String words) {
        assertThatThrownBy(() -> pair(keys).continuous("G")).hasMessageContaining(words);
    }
}
