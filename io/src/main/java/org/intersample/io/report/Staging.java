package org.intersample.io.report;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Changes to a folder that are undone on closing unless they were committed. Files are written in a hidden folder first, and then only
 * renamed. If the program is stopped, as by Ctrl-C, a shutdown hook closes the staging between two of its steps.
 */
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
    private final Thread hook = new Thread(this::closeOnExit, "intersample-staging");
    private @Nullable Path scratch;
    private boolean closed;

    /** Works within {@code directory}, which must exist and be on the same file system as the targets. */
    static Staging in(Path directory) throws IOException {
        Staging staging = new Staging();
        try {
            staging.open(directory);
        } catch (IOException | RuntimeException fault) {
            staging.close();
            throw fault;
        }
        return staging;
    }

    private Staging() {}

    private synchronized void open(Path directory) throws IOException {
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            throw stopped();
        }
        scratch = Files.createTempDirectory(directory, ".intersample-");
    }

    /** Writes a hidden file, for {@link #place} to move. */
    synchronized Path stage(Content content) throws IOException {
        Path file = scratchFile();
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
            content.writeTo(out);
        }
        return file;
    }

    /** Puts a staged file at its target, in place of whatever file is there. */
    synchronized void place(Path staged, Path target) throws IOException {
        openScratch();
        createDirectory(target.toAbsolutePath().getParent());
        if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            remove(target);
        }
        move(staged, target);
    }

    synchronized void remove(Path file) throws IOException {
        move(file, scratchFile());
    }

    synchronized void commit() {
        openScratch();
        undo.clear();
    }

    /** If undoing fails, the hidden folder stays, since it then holds the earlier files. */
    @Override
    public synchronized void close() throws IOException {
        try {
            clearUp();
        } finally {
            removeHook();
        }
    }

    private void removeHook() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            // The hook is running or has run, and finds nothing left to do.
        }
    }

    private synchronized void closeOnExit() {
        try {
            clearUp();
        } catch (IOException fault) {
            throw new UncheckedIOException("the earlier output is kept in " + scratch, fault);
        }
    }

    private void clearUp() throws IOException {
        if (closed || scratch == null) {
            return;
        }
        closed = true;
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

    private Path openScratch() {
        if (closed || scratch == null) {
            throw stopped();
        }
        return scratch;
    }

    private static CancellationException stopped() {
        return new CancellationException("the program was stopped, so the earlier output is kept");
    }

    private Path scratchFile() {
        Path file = openScratch().resolve(Integer.toString(scratchFiles.size()));
        scratchFiles.add(file);
        return file;
    }
}
