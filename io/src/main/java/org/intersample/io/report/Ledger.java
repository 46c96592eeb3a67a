package org.intersample.io.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files that earlier runs wrote, by path within the output folder and SHA-256. Only a file that matches both is ours to replace. */
record Ledger(List<Entry> entries) {
    private static final String HEADER =
            "# Written by Intersample: the files that its next run may replace, while they are unchanged.";
    private static final Pattern LINE = Pattern.compile("([0-9a-f]{64})  (.+)");
    private static final long LARGEST_BYTES = 1 << 24;

    record Entry(String path, String hash) {}

    /** The entries of a ledger file whose paths are {@code allowed}; none if there is no such file. */
    static Ledger read(Path file, Predicate<String> allowed) throws IOException {
        if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            return new Ledger(List.of());
        }
        String text = Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && Files.size(file) <= LARGEST_BYTES
                ? Files.readString(file, StandardCharsets.ISO_8859_1)
                : "";
        if (!text.startsWith(HEADER)) {
            throw OutputFolder.inTheWay(file, "was not written by Intersample");
        }
        return new Ledger(text.lines()
                .map(LINE::matcher)
                .filter(line -> line.matches() && allowed.test(line.group(2)))
                .map(line -> new Entry(line.group(2), line.group(1)))
                .toList());
    }

    static String hash(Path file) throws IOException {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
                in.transferTo(OutputStream.nullOutputStream());
            }
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    Set<String> paths() {
        return entries.stream().map(Entry::path).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** Whether the file at a path within {@code directory} is just as a run left it. */
    boolean owns(Path directory, String path) throws IOException {
        Path file = directory.resolve(path);
        return paths().contains(path)
                && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                && entries.contains(new Entry(path, hash(file)));
    }

    Ledger plus(Ledger other) {
        return new Ledger(Stream.concat(entries.stream(), other.entries.stream())
                .distinct()
                .toList());
    }

    String text() {
        return entries.stream()
                .map(entry -> entry.hash() + "  " + entry.path() + "\n")
                .collect(Collectors.joining("", HEADER + "\n", ""));
    }
}
