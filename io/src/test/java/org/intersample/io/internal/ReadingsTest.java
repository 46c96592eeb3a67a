package org.intersample.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.intersample.core.lti.TransferMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingsTest {
    @TempDir
    Path folder;

    private Section read(String text) throws IOException {
        return Section.read(Files.writeString(folder.resolve("loop.yaml"), text));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "10/(s(s+2)) | expression; order 2, gain 5/s, no delay",
                "{num: [-3], den: [4, 1], delay: 1.2} | coefficients; order 1, gain -3, delay 1.2 s",
                "{A: [0 1; 0 0], B: [0; 1], C: [2 0]} | matrices; order 2, gain 2/s^2, no delay",
                "3s | expression; order 0, gain 3*s, ideal derivative, no delay",
                "[3/(s+1), 4] | entries; 1x2, order 1, largest gain 5, no delay"
            })
    void aModelIsSummarized(String typed, String summary) throws IOException {
        Section top = read("plant: " + typed);
        top.continuous("plant");
        assertThat(top.readings()).containsExactly("Read plant: " + summary);
    }

    @Test
    void variantsKeepTheirNamesAndShareALine() throws IOException {
        Section top = read("variants: {C-30%: 1, c 30%: 2, JL+30%: 3, " + "x".repeat(200) + ": 4}");
        Section variants = top.section("variants");
        assertThat(variants.keys().stream()
                        .map(name -> variants.continuous(name).gain(0)))
                .containsExactly(1.0, 2.0, 3.0, 4.0);
        assertThat(top.readings().get(0))
                .startsWith("Read 4 variants: C-30%, c 30%, JL+30%, xx")
                .hasSize(100);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[[exp(-s)/(s+1), 2exp(-3s)/(s+2)], [0, 4exp(-3s)]]",
                "[[{num: 1, den: [1, 1], delay: 1}, {tf: 2/(s+2), delay: 3}], [0, {tf: 4, delay: 3}]]",
                "{tf: [[1/(s+1), 2/(s+2)], [0, 4]], delay: [1 3; 0 3]}",
                "{A: [-1 0; 0 -2], B: [1 0; 0 2], C: [1 1; 0 0], D: [0 0; 0 4], InputDelay: [1 3]}"
            })
    void entriesMayHaveTheirOwnDeadTimes(String typed) throws IOException {
        Files.writeString(folder.resolve("rig.yaml"), typed);
        Section top = read("plant: " + typed + "\nsaved: {file: rig.yaml}\nsame: [exp(-s), 2exp(-s)]");
        for (String key : new String[] {"plant", "saved"}) {
            TransferMatrix plant = top.entriesWithOwnDelays(key).orElseThrow();
            assertThat(plant.channel(0, 0).delay()).isEqualTo(1);
            assertThat(plant.channel(0, 1).delay()).isEqualTo(3);
            assertThat(plant.channel(1, 1).gain(0)).isEqualTo(4);
            assertThatThrownBy(() -> top.continuous(key)).hasMessageContaining("different dead times");
        }
        assertThat(top.readings().get(0)).endsWith("2x2, order 2, first gain 1, delays 1 to 3 s");
        assertThat(top.entriesWithOwnDelays("same")).isEmpty();
    }
}
