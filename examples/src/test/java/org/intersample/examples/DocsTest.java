package org.intersample.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.intersample.cli.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every snippet of the manual, every script and every example problem, from the project's root. */
class DocsTest {
    @TempDir
    Path folder;

    static Stream<Path> pages() throws IOException {
        return Stream.concat(Stream.of(Path.of("README.md")), files("docs", ".md"));
    }

    static Stream<Path> scripts() throws IOException {
        return files("examples/scripts", ".jsh");
    }

    static Stream<Path> problems() throws IOException {
        return files("examples/problems", ".yaml");
    }

    private static Stream<Path> files(String directory, String ending) throws IOException {
        try (Stream<Path> listed = Files.list(Path.of(directory))) {
            return listed.filter(path -> path.toString().endsWith(ending)).sorted().toList().stream();
        }
    }

    /** A page's Java blocks form one script. Each YAML block names its command in its first line. Shell blocks are run where they call the command. */
    @ParameterizedTest
    @MethodSource("pages")
    void snippetsRun(Path page) throws IOException {
        String text = Files.readString(page);
        List<String> java = blocks(text, "java");
        if (!java.isEmpty()) {
            run(
                    "script",
                    Files.writeString(folder.resolve("page.jsh"), String.join("\n", java))
                            .toString());
        }
        for (String yaml : blocks(text, "yaml")) {
            problemRuns(Files.writeString(folder.resolve("problem.yaml"), yaml));
        }
        for (String c : blocks(text, "c")) {
            compiles(c);
        }
        for (String line : blocks(text, "sh").stream()
                .flatMap(String::lines)
                .filter(line -> line.matches("(\\./)?intersample .*"))
                .toList()) {
            run(Pattern.compile(" +")
                    .splitAsStream(line.replaceAll("--out \\S+", "--out " + folder.resolve("out")))
                    .skip(1)
                    .toArray(String[]::new));
        }
        assertThat(Pattern.compile("]\\(([^)#:]+)[)#]")
                        .matcher(text)
                        .results()
                        .map(link -> page.resolveSibling(link.group(1))))
                .allMatch(Files::exists);
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksToHeadingsFindThem(Path page) throws IOException {
        for (MatchResult link : Pattern.compile("]\\(([^)#:]*)#([^)]+)\\)")
                .matcher(Files.readString(page))
                .results()
                .toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(Files.readAllLines(target).stream()
                            .filter(line -> line.startsWith("#"))
                            .map(line -> line.replaceAll("^#+ |[^\\w -]", "")
                                    .replace(' ', '-')
                                    .toLowerCase(Locale.ROOT)))
                    .as("the headings of %s", target)
                    .contains(link.group(2));
        }
    }

    @Test
    void tutorialQuotesItsFiles() throws IOException {
        String problem = Files.readString(Path.of("examples/tutorial/position.yaml"));
        assertThat(Files.readString(Path.of("docs/tutorial.md")))
                .contains(
                        Files.readString(Path.of("examples/tutorial/position_loop.m")),
                        problem,
                        Files.readString(Path.of("examples/tutorial/position-loaded.yaml"))
                                .replace(problem, ""));
    }

    @ParameterizedTest
    @MethodSource("scripts")
    void scriptRuns(Path script) {
        run("script", script.toString());
    }

    @ParameterizedTest
    @MethodSource("problems")
    void exampleIsBuiltInAndRuns(Path problem) throws IOException {
        assertThat(run("example", problem.getFileName().toString().replace(".yaml", "")))
                .isEqualTo(Files.readString(problem));
        problemRuns(problem);
    }

    /** Against the servo's exported headers. Without gcc it is left to CI. */
    private void compiles(String snippet) throws IOException {
        run(
                "redesign",
                "examples/problems/servo.yaml",
                "--method",
                "fir,tuned",
                "--precision",
                "float",
                "--out",
                folder.toString());
        Path source = Files.writeString(folder.resolve("snippet.c"), snippet);
        Process gcc;
        try {
            gcc = new ProcessBuilder(
                            "gcc",
                            "-std=c99",
                            "-Wall",
                            "-Werror",
                            "-fsyntax-only",
                            "-I",
                            folder.resolve("redesign").toString(),
                            source.toString())
                    .inheritIO()
                    .start();
        } catch (IOException missing) {
            assertThat(System.getenv("CI")).as("gcc is missing").isNotEqualTo("true");
            return;
        }
        assertThat(gcc.onExit().join().exitValue()).as(snippet).isZero();
    }

    private static void problemRuns(Path problem) throws IOException {
        String first = Files.readAllLines(problem).get(0);
        assertThat(first).startsWith("# intersample ");
        assertThat(run(Pattern.compile(" ")
                        .splitAsStream(first)
                        .skip(2)
                        .map(word -> word.equals("FILE") ? problem.toString() : word)
                        .toArray(String[]::new)))
                .isNotBlank();
    }

    private static List<String> blocks(String text, String language) {
        return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
                .matcher(text)
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    private static String run(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        assertThat(Main.run(new PrintWriter(out), new PrintWriter(err), arguments))
                .as("%s: %s", List.of(arguments), err)
                .isZero();
        return out.toString();
    }
}
