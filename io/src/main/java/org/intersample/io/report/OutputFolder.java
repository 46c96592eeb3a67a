package org.intersample.io.report;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;

/**
 * Where one command saves its output: the page as {@code DIR/NAME.html}, and every other file in {@code DIR/NAME/}. Commands
 * of different names can share DIR.
 *
 * <p>A run replaces the earlier output of the same name as a whole or, if it fails or is stopped by Ctrl-C, not at all. A hidden list in DIR records
 * what was written. No other file is ever changed, nor one that was edited since: if one is in the way, the run is refused.
 */
public final class OutputFolder {
    private final Path directory;
    private final String name;

    private OutputFolder(Path directory, String name) {
        this.directory = directory;
        this.name = OutputFile.checkedName(name);
    }

    /**
     * Checks that output can be saved, and leaves everything as it is. Call it before long work.
     *
     * @param directory made on writing, if it does not exist
     * @param name of the command or script, such as {@code redesign}
     * @throws BadInputException if the folder cannot be written, or holds a file that is in the way
     */
    public static OutputFolder open(Path directory, String name) {
        OutputFolder folder = new OutputFolder(directory, name);
        try {
            folder.checkedLedger(List.of(folder.page()));
            Staging.in(folder.nearestFolder()).close();
        } catch (IOException e) {
            throw folder.cannotWrite(e);
        }
        return folder;
    }

    /**
     * Saves the report, each of its plots as PNG and CSV, and further files. Files of the earlier run that this one does not
     * write again are removed.
     *
     * @return the path of the page
     * @throws BadInputException if the folder cannot be written, or holds a file that is in the way
     */
    public Path write(Report report, List<OutputFile> files) {
        Map<String, Staging.Content> contents = contents(report, files);
        try (Staging staging = Staging.in(nearestFolder())) {
            Map<String, Path> staged = new LinkedHashMap<>();
            List<Ledger.Entry> entries = new ArrayList<>();
            for (Map.Entry<String, Staging.Content> content : contents.entrySet()) {
                Path file = staging.stage(content.getValue());
                staged.put(content.getKey(), file);
                entries.add(new Ledger.Entry(content.getKey(), Ledger.hash(file)));
                Checks.notInterrupted();
            }
            replace(staging, staged, new Ledger(entries));
            staging.commit();
        } catch (IOException e) {
            throw cannotWrite(e);
        }
        return directory.resolve(page());
    }

    private void replace(Staging staging, Map<String, Path> staged, Ledger written) throws IOException {
        Ledger earlier = checkedLedger(staged.keySet());
        // While files move, the list holds both runs, so that the next run can clear up even after a kill.
        Path during = staging.stage(text(earlier.plus(written).text()));
        Path after = staging.stage(text(written.text()));
        staging.place(during, ledgerFile());
        for (String path : earlier.paths()) {
            if (Files.exists(directory.resolve(path), LinkOption.NOFOLLOW_LINKS)) {
                staging.remove(directory.resolve(path));
            }
        }
        for (Map.Entry<String, Path> file : staged.entrySet()) {
            staging.place(file.getValue(), directory.resolve(file.getKey()));
        }
        staging.place(after, ledgerFile());
    }

    /** Every file by its path within the folder. All plots are computed and drawn here, before the disk is touched. */
    private Map<String, Staging.Content> contents(Report report, List<OutputFile> files) {
        Map<String, Staging.Content> contents = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        files.forEach(file -> add(contents, file.name(), out -> out.write(file.bytes())));
        String html = HtmlPage.of(report, (plot, png) -> {
            png.ifPresent(bytes -> add(contents, plot.fileName + ".png", out -> out.write(bytes)));
            add(contents, plot.fileName + ".csv", out -> {
                Writer writer = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
                plot.writeCsv(writer);
                writer.flush();
            });
        });
        contents.put(page(), text(html));
        return contents;
    }

    private void add(Map<String, Staging.Content> contents, String file, Staging.Content content) {
        if (contents.put(name + "/" + OutputFile.checkedName(file), content) != null) {
            throw new BadInputException("two files of the output are named " + file + "; give each its own name");
        }
    }

    /** The earlier run's files, after a check that each of them, and of the given paths, is absent or unchanged. */
    private Ledger checkedLedger(Collection<String> paths) throws IOException {
        Path inner = directory.resolve(name);
        if (Files.exists(inner, LinkOption.NOFOLLOW_LINKS) && !Files.isDirectory(inner, LinkOption.NOFOLLOW_LINKS)) {
            throw inTheWay(inner, "is a file or a link, where a folder is needed");
        }
        Ledger ledger = Ledger.read(ledgerFile(), this::couldHaveWritten);
        Set<String> known = ledger.paths();
        for (String path :
                Stream.concat(known.stream(), paths.stream()).distinct().toList()) {
            Path file = directory.resolve(path);
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !ledger.owns(directory, path)) {
                throw inTheWay(
                        file,
                        known.contains(path)
                                ? "was changed after Intersample wrote it"
                                : "was not written by Intersample");
            }
        }
        return ledger;
    }

    private boolean couldHaveWritten(String path) {
        return path.equals(page())
                || (path.startsWith(name + "/") && OutputFile.isName(path.substring(name.length() + 1)));
    }

    /** The folder itself or, until it exists, the nearest one above it. */
    private Path nearestFolder() {
        Path nearest = directory.toAbsolutePath();
        while (!Files.exists(nearest, LinkOption.NOFOLLOW_LINKS) && nearest.getParent() != null) {
            nearest = nearest.getParent();
        }
        if (!Files.isDirectory(nearest)) {
            throw inTheWay(nearest, "is not a folder");
        }
        return nearest;
    }

    private String page() {
        return name + ".html";
    }

    private Path ledgerFile() {
        return directory.resolve("." + name + ".intersample");
    }

    private static Staging.Content text(String text) {
        return out -> out.write(text.getBytes(StandardCharsets.UTF_8));
    }

    static BadInputException inTheWay(Path file, String cause) {
        return new BadInputException(
                "cannot save the output: " + file + " " + cause + "; move it away, or choose another folder");
    }

    private BadInputException cannotWrite(IOException cause) {
        String reason = cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage();
        String fallback = cause instanceof AccessDeniedException ? "permission denied" : "no file can be made there";
        BadInputException refusal = new BadInputException(
                "cannot save the output in " + directory + ": " + Objects.requireNonNullElse(reason, fallback)
                        + "; choose a folder that you can write to and that has room");
        refusal.initCause(cause);
        return refusal;
    }
}
