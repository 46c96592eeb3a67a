package org.intersample.io.internal.decode;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.core.lti.Models.tf;
import static org.intersample.io.internal.decode.SavedFiles.PLANT;
import static org.intersample.io.internal.decode.SavedFiles.assertSameResponse;
import static org.intersample.io.internal.decode.SavedFiles.unpack;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.intersample.core.BadInputException;
import org.intersample.io.ModelFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Hdf5DecoderTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"plain-v73.mat", "storage-v73.mat", "roots-v73.mat"})
    void everyStorageGivesTheSamePlant(String name) throws IOException {
        assertSameResponse(ModelFiles.continuous(unpack(name, folder)), tf(PLANT));
    }

    @ParameterizedTest
    @CsvSource({"huge,limit", "bomb,a chunk has more or fewer entries", "linked,not laid out as MATLAB"})
    void nothingIsUnpackedOrFollowedOnTrust(String name, String cause) throws IOException {
        Path file = unpack("spoilt-v73.mat", folder);
        assertThatThrownBy(() -> ModelFiles.continuous(file, name))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(name + ".A", cause);
    }

    @Test
    void aStructThatHoldsItselfIsRefused() throws IOException {
        Path file = unpack("loop-v73.mat", folder);
        assertThatThrownBy(() -> ModelFiles.continuous(file)).hasMessageContaining("nested past the limit");
    }

    @Test
    void aFileCutShortIsRefused() throws IOException {
        Path file = Files.write(folder.resolve("cut.mat"), Arrays.copyOf(SavedFiles.bytes("plain-v73.mat"), 1500));
        assertThatThrownBy(() -> ModelFiles.continuous(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("cut.mat", "cut short");
    }
}
