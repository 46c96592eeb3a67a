package org.intersample.io.internal.decode;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.core.lti.Models.tf;
import static org.intersample.io.internal.decode.SavedFiles.assertSameResponse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.io.ModelFiles;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YamlMergeTest {
    private static final String BASES = "lag: &lag {num: [1], den: [1, 2]}\nslow: &slow {den: [9, 1], delay: 3}\n";

    @TempDir
    Path folder;

    private ContinuousModel plant(String text) throws IOException {
        return ModelFiles.continuous(Files.writeString(folder.resolve("m.yaml"), BASES + "plant: " + text), "plant");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{<<: *lag, delay: 0.5}|exp(-0.5s)/(s+2)",
                "{num: [4], <<: *lag}|4/(s+2)",
                "{<<: [*lag, *slow]}|exp(-3s)/(s+2)",
                "{<<: [*slow, *lag]}|exp(-3s)/(9s+1)",
                "{<<: {<<: *slow, num: [2]}, delay: 0}|2/(9s+1)"
            })
    void ownKeysWinAndThenEarlierOnes(String text, String formula) throws IOException {
        assertSameResponse(plant(text), tf(formula));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{<<: lag}", "{<<: [lag, slow]}", "{<<: *lag, <<: *slow}"})
    void aFaultyMergeIsRefused(String text) {
        assertThatThrownBy(() -> plant(text)).hasMessageContainingAll("line 3", "merge key");
    }
}
