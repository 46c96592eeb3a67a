package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.io.TempDir;

/** Runs commands on a problem file in a fresh folder. */
abstract class CommandFixture {
    static final String SERVO = "plant: 10/(s(s+1))\ncontroller: (0.416s+1)/(0.139s+1)\nperiod: 0.157\n";

    @TempDir
    Path folder;

    record Run(int status, String out, String err) {}

    static Run run(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        return new Run(Main.run(new PrintWriter(out), new PrintWriter(err), arguments), out.toString(), err.toString());
    }

    Run on(String command, String problem, String... flags) throws IOException {
        return run(Stream.concat(
                        Stream.of(
                                command,
                                Files.writeString(folder.resolve("problem.yaml"), problem)
                                        .toString()),
                        Stream.of(flags))
                .toArray(String[]::new));
    }

    Section json(String command, String problem, String... flags) throws IOException {
        Run run = on(
                command,
                problem,
                Stream.concat(Stream.of("--json"), Stream.of(flags)).toArray(String[]::new));
        assertThat(run.status()).as(run.err()).isZero();
        return Section.read(Files.writeString(folder.resolve("result.json"), run.out()));
    }

    static String example(String name) {
        return run("example", name).out();
    }
}
