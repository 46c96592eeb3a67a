package org.intersample.io.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StagingTest {
    private static final int STOPPED = 130;

    /** Exits after so many steps without closing, which runs the same shutdown as Ctrl-C. */
    static final class Stopped {
        private Stopped() {}

        public static void main(String[] arguments) throws IOException {
            Path folder = Path.of(arguments[0]);
            int steps = Integer.parseInt(arguments[1]);
            Staging staging = Staging.in(folder);
            for (String name : List.of("a", "b").subList(0, Math.min(steps, 2))) {
                staging.place(
                        staging.stage(out -> out.write("new".getBytes(StandardCharsets.UTF_8))), folder.resolve(name));
            }
            if (steps > 2) {
                staging.commit();
            }
            System.exit(STOPPED);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, old", "1, old", "2, old", "3, new"})
    void aStoppedProgramLeavesAllOldFilesOrAllNew(String steps, String content, @TempDir Path folder) throws Exception {
        Path first = Files.writeString(folder.resolve("a"), "old");
        Path second = Files.writeString(folder.resolve("b"), "old");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        home(Staging.class) + File.pathSeparator + home(Stopped.class),
                        Stopped.class.getName(),
                        folder.toString(),
                        steps)
                .start();
        assertThat(child.waitFor()).isEqualTo(STOPPED);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a", "b");
        assertThat(first).hasContent(content);
        assertThat(second).hasContent(content);
    }

    private static Path home(Class<?> type) throws Exception {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
