package org.intersample.io.internal.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.intersample.io.ModelFiles;
import org.intersample.io.internal.decode.SavedFiles;
import org.intersample.io.internal.model.ModelFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Model objects that a script loads keep their class, their delays and their unit of time. */
class LoadedModelTest {
    @TempDir
    Path folder;

    private Path script(String file, String rest) throws IOException {
        SavedFiles.unpack(file, folder);
        return ScriptCases.write(folder.resolve("design.m"), "rig = load('" + file + "');¶" + rest);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            G = 2*rig.tf => 2(3s+6)/(s^3+4s^2+9s+10)
            G = rig.rig.plant/rig.rig.mass => 0.5(3s+6)/(s^3+4s^2+9s+10)
            G = tf(rig.zpk.k, rig.ss.A(3, :)) => 3/(-10s^2-9s-4)
            G = rig.dss => exp(-0.75s)(3s+6)/(s^3+4s^2+9s+10)
            G = rig.tf_minutes; G.InputDelay = 1; => 2exp(-135s)/(300s+1)
            [n, d] = tfdata(rig.tf_minutes, 'v'); G = tf(n, d); => 2/(5s+1)
            G = rig.ss_hours => 2exp(-1800s)/(3600s+1)
            G = rig.tf_matrix(2, 1) => 3s exp(-0.25s)/(s+3)
            G = rig.zpk_row(2) => -4/s
            G = pid(rig.pid.Kp, rig.pidstd.Ti) => 2 + 4/s
            G = tf(rig.tf_z.InputDelay, [1 rig.tf_z.Ts]) => 2/(s+100)
            """)
    void matlabsObjects(String rest, String expression) throws IOException {
        for (String file : List.of("objects-v7.mat", "objects-v73.mat")) {
            ScriptCases.assertSame(ModelFiles.continuous(script(file, rest), "G"), expression);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"octave-v7.mat", "octave-text.mat"})
    void octavesObjects(String file) throws IOException {
        Path script = script(file, "G = rig.matrix(2, 1)*rig.rig.lead; H = rig.rig.plant; K = 3*rig.sampled;");
        ScriptCases.assertSame(ModelFiles.continuous(script, "G"), "3s/(s+3)*2(s+1)/(s+5)");
        ScriptCases.assertSame(ModelFiles.continuous(script, "H"), "(3s+6)/(s^3+4s^2+9s+10)");
        assertThat(ModelFile.discrete(script, Optional.of("K"), OptionalDouble.empty())
                        .period())
                .isEqualTo(0.1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"load('octave-v7.mat'); H = G;", "load octave-v7.mat"})
    void aScriptMayStartWithItsLoad(String text) throws IOException {
        SavedFiles.unpack("octave-v7.mat", folder);
        ScriptCases.assertSame(
                ModelFiles.continuous(ScriptCases.write(folder.resolve("design.m"), text), "G"),
                "(3s+6)/(s^3+4s^2+9s+10)");
    }

    @Test
    void anObjectThatCannotBeReadSaysWhy() throws IOException {
        ScriptCases.assertRefused(script("objects-v7.mat", "G = 2*rig.looped;"), 1, "internal delays");
    }
}
