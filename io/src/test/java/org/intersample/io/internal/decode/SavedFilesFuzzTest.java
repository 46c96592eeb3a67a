package org.intersample.io.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.io.ModelFiles;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A damaged binary file gives a finite model, or a refusal of one line with a fix. {@code -Dfuzz=N} runs N times as long. */
class SavedFilesFuzzTest {
    private static final int ROUNDS = 150 * Integer.getInteger("fuzz", 1);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"one-v6.mat,G", "one-v73.mat,G", "storage-v73.mat,rig", "objects-v6.mat,zpk_ms", "octave-v6.mat,matrix"
    })
    void damageIsRefusedOrHarmless(String name, String variable) throws IOException {
        byte[] original = SavedFiles.bytes(name);
        Random random = new Random(name.hashCode());
        Path file = folder.resolve(name);
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            Files.deleteIfExists(file);
            Files.write(file, damaged(original, random));
            try {
                ContinuousModel model = ModelFiles.continuous(file, variable);
                assertThat(Matrix.blocks(model.a(), model.b(), model.c(), model.d())
                                .isFinite())
                        .isTrue();
            } catch (BadInputException refusal) {
                assertThat(refusal.getMessage())
                        .startsWith(file.toString())
                        .contains("; ")
                        .doesNotContain("\n", "Exception");
                refused++;
            }
        }
        assertThat(refused).isBetween(1, ROUNDS - 1);
    }

    /** Most bytes are padding, so the damage goes next to those that are not 0. */
    private static byte[] damaged(byte[] original, Random random) {
        byte[] bytes = original.clone();
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(bytes.length);
            while (original[at] == 0) {
                at = random.nextInt(bytes.length);
            }
            at = Math.min(bytes.length - 1, at + (random.nextBoolean() ? 0 : random.nextInt(8)));
            bytes[at] = (byte)
                    switch (random.nextInt(4)) {
                        case 0 -> bytes[at] + 1;
                        case 1 -> random.nextInt(20);
                        case 2 -> random.nextBoolean() ? 0x7f : 0xff;
                        default -> random.nextInt(256);
                    };
        }
        return bytes;
    }
}
