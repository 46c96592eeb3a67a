package org.intersample.examples;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDateTime;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Packs the Python front end, the launchers and the jars as a wheel, the binary format of PEP 427. Maven calls it, and so does pip when it installs the
 * folder python. The wheel requires no other package, so it installs without a network.
 */
public final class Wheel {
    private static final String COMMAND = "intersample_command/";
    /** All entries have one date, so that the same files give the same wheel. */
    private static final LocalDateTime DATE = LocalDateTime.of(2000, 1, 1, 0, 0);

    private Wheel() {}

    /** The arguments are the unpacked archive, and the folder for the wheel. */
    public static void main(String[] arguments) throws IOException, NoSuchAlgorithmException {
        Path home = Path.of(arguments[0]);
        SortedMap<String, byte[]> code = new TreeMap<>();
        code.put("intersample.py", Files.readAllBytes(home.resolve("python/intersample.py")));
        code.put(COMMAND + "__init__.py", Files.readAllBytes(home.resolve("python/" + COMMAND + "__init__.py")));
        code.put(COMMAND + "LICENCES.md", Files.readAllBytes(home.resolve("LICENCES.md")));
        for (String folder : List.of("bin", "lib")) {
            try (Stream<Path> listed = Files.list(home.resolve(folder))) {
                for (Path file : listed.filter(Files::isRegularFile).toList()) {
                    code.put(COMMAND + folder + "/" + file.getFileName(), Files.readAllBytes(file));
                }
            }
        }
        String version = version(code.keySet());
        String info = "intersample-" + version + ".dist-info/";
        Map<String, byte[]> entries = new LinkedHashMap<>(code);
        entries.put(info + "METADATA", bytes("""
                Metadata-Version: 2.1
                Name: intersample
                Version: %s
                Summary: Turns an analog controller into a digital one. It needs Java 17 or later.
                Requires-Python: >=3.9
                Provides-Extra: scipy
                Requires-Dist: scipy; extra == "scipy"
                """.formatted(version)));
        entries.put(
                info + "WHEEL",
                bytes("Wheel-Version: 1.0\nGenerator: intersample\nRoot-Is-Purelib: true\nTag: py3-none-any\n"));
        entries.put(info + "entry_points.txt", bytes("[console_scripts]\nintersample = intersample_command:main\n"));
        entries.put(info + "RECORD", bytes(hashes(entries) + info + "RECORD,,\n"));
        write(Path.of(arguments[1], "intersample-" + version + "-py3-none-any.whl"), entries);
    }

    /** That of the command's jar, as Python spells it. */
    private static String version(Set<String> names) {
        String start = COMMAND + "lib/cli-";
        List<String> jars =
                names.stream().filter(name -> name.startsWith(start)).toList();
        if (jars.size() != 1) {
            throw new IllegalStateException(
                    "the folder lib holds " + jars.size() + " versions of the command; run mvn clean package");
        }
        return jars.get(0).replace(start, "").replace(".jar", "").replace("-SNAPSHOT", ".dev0");
    }

    private static String hashes(Map<String, byte[]> entries) throws NoSuchAlgorithmException {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        Base64.Encoder encoder = Base64.getUrlEncoder().withoutPadding();
        return entries.entrySet().stream()
                .map(entry -> entry.getKey() + ",sha256=" + encoder.encodeToString(digest.digest(entry.getValue()))
                        + "," + entry.getValue().length + "\n")
                .collect(Collectors.joining());
    }

    private static void write(Path file, Map<String, byte[]> entries) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                ZipEntry header = new ZipEntry(entry.getKey());
                header.setTimeLocal(DATE);
                zip.putNextEntry(header);
                zip.write(entry.getValue());
            }
        }
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
