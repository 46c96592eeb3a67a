package org.intersample.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs each common command once on an example, and discards the output. The launcher has Java record the classes that this loads, so that later
 * runs map them ready-made instead of reading and linking them.
 */
public final class StartupTraining {
    /** It has what most of a user's files have, and is quick. */
    private static final String LOOP = """
            parameters: {k: 1 +-10%}
            plant: {num: [k], den: [1, 1, 0], delay: 0.05}
            controller: pid(0.5, 0.05, 0.4, 0.1)
            period: 200 ms
            computation_delay: 0.1
            taps: 2
            """;

    private static final String CASCADE = """
            parameters: {L: 10 mH, k: 20}
            inputs: [r, load]
            plant: |
              i = v/(L*s + 1)
              w = (i - load)/s
            controller: |
              iref = k*(r - w)
              v = (1 + 100/s)*(iref - i)
            error: r - w
            period: {iref: 4 ms, v: 2 ms}
            computation_delay: {iref: 2 ms, v: 2 ms}
            tune: [k]
            """;

    private StartupTraining() {}

    /** The one argument is the path of a scratch file. It is removed again, as is a folder beside it. */
    public static void main(String[] arguments) throws IOException {
        System.setProperty("java.awt.headless", "true");
        Path file = Path.of(arguments[0]);
        Path results = Files.createTempDirectory(file.toAbsolutePath().getParent(), "training");
        try {
            run(
                    file,
                    "{\"plant\": [[\"1/(s+1)\", 0], [0, \"2/(s+1)\"]], \"controller\": {\"A\": [[0]], \"B\": [[1, 0]], \"C\": [[1], [0]], \"D\": [[1, 0], [0, 1]]}, \"period\": 0.1}",
                    "redesign",
                    "--method",
                    "tuned",
                    "--json");
            run(file, LOOP, "redesign", "--method", "tustin,tuned");
            run(file, LOOP.replace(" +-10%", ""), "redesign", "--json");
            run(file, LOOP.replace(" +-10%", ""), "redesign", "--method", "tustin", "--out", results.toString());
            run(file, CASCADE, "redesign");
            for (String example : List.of("buck", "lag-loop", "pid", "sampling-zeros", "motion")) {
                String text = ExampleCommand.text(example);
                run(file, text, ExampleCommand.command(text));
            }
        } finally {
            Files.deleteIfExists(file);
            try (Stream<Path> saved = Files.walk(results)) {
                for (Path path : saved.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    private static void run(Path file, String problem, String command, String... flags) throws IOException {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        String[] arguments = Stream.concat(
                        Stream.of(command, Files.writeString(file, problem).toString()), Stream.of(flags))
                .toArray(String[]::new);
        if (Main.run(nowhere, nowhere, arguments) != 0) {
            throw new IllegalStateException("the training run of " + command + " failed");
        }
    }
}
