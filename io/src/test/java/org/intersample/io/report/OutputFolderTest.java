package org.intersample.io.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputFolderTest {
    private static final Report REPORT = Report.of("Title");

    @TempDir
    Path directory;

    @Test
    void savesThePageThePlotsAndTheFiles() throws IOException {
        Path out = directory.resolve("new/out");
        OutputFolder folder = OutputFolder.open(out, "sweep");
        assertThat(directory).isEmptyDirectory();
        Plot plot = Plot.of("gain", "Gain", "x", "y").with(Series.line("a", new double[] {0, 1}, new double[] {1, 2}));
        Path page = folder.write(REPORT.plot(plot), List.of(OutputFile.of("result.json", "{}")));
        assertThat(page).isEqualTo(out.resolve("sweep.html")).content().contains("data:image/png;base64,");
        assertThat(snapshot(out))
                .containsOnlyKeys(
                        ".sweep.intersample",
                        "sweep",
                        "sweep.html",
                        "sweep/gain.png",
                        "sweep/gain.csv",
                        "sweep/result.json")
                .containsEntry("sweep/gain.csv", plot.csv());
    }

    @Test
    void aLaterRunReplacesOnlyItsOwnEarlierOutput() throws IOException {
        write("redesign", "one", "fir.c", "stale.c", "deleted.c");
        write("sweep", "other", "fir.c");
        Files.writeString(directory.resolve("redesign/notes.txt"), "mine");
        Files.delete(directory.resolve("redesign/deleted.c"));
        write("redesign", "two", "fir.c");
        assertThat(snapshot(directory))
                .containsEntry("redesign/fir.c", "two")
                .containsEntry("redesign/notes.txt", "mine")
                .containsEntry("sweep/fir.c", "other")
                .doesNotContainKey("redesign/stale.c");
    }

    @ParameterizedTest
    @CsvSource({"redesign.html,was changed", "redesign/fir.c,was changed", ".redesign.intersample,was not written"})
    void anEditedFileIsFoundBeforeTheWorkStarts(String path, String cause) throws IOException {
        write("redesign", "one", "fir.c");
        Files.writeString(directory.resolve(path), "edited");
        assertRefused(() -> OutputFolder.open(directory, "redesign"), cause);
    }

    @Test
    void aUsersFileOfTheSameNameIsKept() throws IOException {
        write("redesign", "one", "fir.c");
        Files.writeString(directory.resolve("redesign/iir.c"), "mine");
        assertRefused(() -> write("redesign", "two", "fir.c", "iir.c"), "iir.c was not written");
        Files.writeString(directory.resolve("sweep.html"), "mine");
        assertRefused(() -> OutputFolder.open(directory, "sweep"), "sweep.html was not written");
    }

    @Test
    void onlyTheFolderItselfMayBeALink() throws IOException {
        Path real = Files.createDirectory(directory.resolve("real"));
        Path link = Files.createSymbolicLink(directory.resolve("link"), real);
        OutputFolder.open(link, "zeros").write(REPORT, List.of());
        assertThat(real.resolve("zeros.html")).exists();
        Files.createSymbolicLink(directory.resolve("sweep"), real);
        assertRefused(() -> OutputFolder.open(directory, "sweep"), "is a file or a link");
        Files.createSymbolicLink(directory.resolve("invert.html"), directory.resolve("nowhere"));
        assertRefused(() -> OutputFolder.open(directory, "invert"), "was not written");
    }

    @Test
    void aFileIsNoFolder() throws IOException {
        Path file = Files.writeString(directory.resolve("out"), "mine");
        assertRefused(() -> OutputFolder.open(file, "zeros"), "is not a folder");
        assertRefused(() -> OutputFolder.open(file.resolve("below"), "zeros"), "is not a folder");
    }

    @Test
    void theListCannotClaimFilesOutsideTheCommandsFolder() throws IOException {
        write("redesign", "one", "fir.c");
        Path mine = Files.writeString(directory.resolve("mine.c"), "one");
        Path list = directory.resolve(".redesign.intersample");
        Files.writeString(list, Files.readString(list).replace("redesign/fir.c", "redesign/../mine.c"));
        write("redesign", "two", "iir.c");
        assertThat(mine).hasContent("one");
    }

    @Test
    void aFailedRunLeavesTheEarlierOutputWhole() throws IOException {
        write("redesign", "one", "fir.c");
        Report failing = REPORT.plot(() -> {
            throw new BadInputException("no data");
        });
        assertRefused(
                () -> OutputFolder.open(directory, "redesign").write(failing, List.of(OutputFile.of("fir.c", "two"))),
                "no data");
        assertRefused(() -> write("redesign", "two", "fir.c", "FIR.c"), "two files");
        assertRefused(() -> write("redesign", "two", "../fir.c"), "not a file name");
    }

    @Test
    void aFailureAmidTheRenamesIsUndone() throws IOException {
        write("redesign", "one", "fir.c", "iir.c");
        Map<String, String> before = snapshot(directory);
        assertThatThrownBy(() -> {
                    try (Staging staging = Staging.in(directory)) {
                        staging.place(staging.stage(out -> out.write(2)), directory.resolve("redesign/fir.c"));
                        staging.place(staging.stage(out -> out.write(2)), directory.resolve("new/deep/file"));
                        staging.remove(directory.resolve("redesign/iir.c"));
                        staging.remove(directory.resolve("missing"));
                        staging.commit();
                    }
                })
                .isInstanceOf(IOException.class);
        assertThat(snapshot(directory)).isEqualTo(before);
    }

    private void write(String name, String content, String... files) {
        OutputFolder.open(directory, name)
                .write(
                        REPORT,
                        Stream.of(files)
                                .map(file -> OutputFile.of(file, content))
                                .toList());
    }

    private void assertRefused(Runnable run, String message) throws IOException {
        Map<String, String> before = snapshot(directory);
        assertThatThrownBy(run::run).isInstanceOf(BadInputException.class).hasMessageContaining(message);
        assertThat(snapshot(directory)).isEqualTo(before);
    }

    private static Map<String, String> snapshot(Path root) throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path path : paths.skip(1).toList()) {
                contents.put(
                        root.relativize(path).toString().replace('\\', '/'),
                        Files.isRegularFile(path) ? Files.readString(path, StandardCharsets.ISO_8859_1) : "");
            }
        }
        return contents;
    }
}
