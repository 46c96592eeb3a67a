package org.intersample.io.report;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Changes to a folder that are undone on closing unless they were committed. Files are written in a hidden folder first, and then only renamed. */
final class Staging implements AutoCloseable {
    @FunctionalInterface
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    @FunctionalInterface
    private interface Undo {
        void run() throws IOException;
    }

    private final Deque<Undo> undo = new ArrayDeque<>();
    private final List<Path> scratchFiles = new ArrayList<>();
    private final Path scratch;

    /** Works within {@code directory}, which must exist and be on the same file system as the targets. */
    Staging(Path directory) throws IOException {
        scratch = Files.createTempDirectory(directory, ".intersample-");
    }

    /** Writes a hidden file, for {@link #place} to move. */
    Path stage(Content content) throws IOException {
        Path file = scratchFile();
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
            content.writeTo(out);
        }
        return file;
    }

    /** Puts a staged file at its target, in place of whatever file is there. */
    void place(Path staged, Path target) throws IOException {
        createDirectory(target.toAbsolutePath().getParent());
        if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            remove(target);
        }
        move(staged, target);
    }

    void remove(Path file) throws IOException {
        move(file, scratchFile());
    }

    void commit() {
        undo.clear();
    }

    /** If undoing fails, the hidden folder stays, since it then holds the earlier files. */
    @Override
    public void close() throws IOException {
        while (!undo.isEmpty()) {
            undo.pop().run();
        }
        for (Path file : scratchFiles) {
            Files.deleteIfExists(file);
        }
        Files.delete(scratch);
    }

    private void createDirectory(@Nullable Path directory) throws IOException {
        if (directory != null && !Files.isDirectory(directory)) {
            createDirectory(directory.getParent());
            if (!Files.isDirectory(directory)) {
                Files.createDirectory(directory);
                undo.push(() -> Files.delete(directory));
            }
        }
    }

    private void move(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        undo.push(() -> Files.move(to, from, StandardCopyOption.ATOMIC_MOVE));
    }

    private Path scratchFile() {
        Path file = scratch.resolve(Integer.toString(scratchFiles.size()));
        scratchFiles.add(file);
        return file;
    }
}
