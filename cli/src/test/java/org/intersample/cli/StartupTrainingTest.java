package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StartupTrainingTest {
    /** A failure would only make the launcher slow, silently. */
    @Test
    void everyTrainingRunSucceedsAndLeavesNoFile(@TempDir Path folder) throws IOException {
        StartupTraining.main(new String[] {folder.resolve("scratch.yaml").toString()});
        assertThat(folder).isEmptyDirectory();
    }
}
