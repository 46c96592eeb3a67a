package org.intersample.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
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
    private static final String MARK = "<!-- printed -->\n";

    /** A fenced block with its mark, language and text, or else a marked table or paragraph. */
    private static final Pattern PART =
            Pattern.compile("(?ms)^(" + MARK + ")?```(\\w*)\n(.*?)^```|^" + MARK + "(.*?)(?=\n\n|\\z)");

    /** A command that stands on several pages runs once. */
    private static final Map<List<String>, Run> RUNS = new ConcurrentHashMap<>();

    @TempDir
    static Path folder;

    /** What a command printed, and the folder that stood for its {@code --out}. */
    private record Run(Printed printed, Path out) {}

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

    /**
     * A YAML block names its command in its first line, and a shell block runs where it calls the command. What follows {@code <!-- printed -->} must agree
     * with the last such run, and a C block must compile against that run's headers. A page's Java blocks form one script.
     */
    @ParameterizedTest
    @MethodSource("pages")
    void snippetsRunAndPrintWhatThePageSays(Path page) throws IOException {
        StringBuilder java = new StringBuilder();
        Run last = null;
        for (MatchResult part : PART.matcher(Files.readString(page)).results().toList()) {
            String block = part.group(3);
            switch (Objects.toString(part.group(2), "")) {
                case "java" -> java.append(block);
                case "yaml" -> last = runProblem(write(block, ".yaml"));
                case "c" -> assertCompiles(block, last);
                case "sh" -> {
                    for (String line : block.lines().toList()) {
                        last = line.matches("(\\./)?intersample .*") ? run(line.replaceFirst("\\S+ ", "")) : last;
                    }
                }
                default -> {}
            }
            if (part.group(1) != null) {
                last.printed().assertQuotes(block);
            } else if (part.group(4) != null) {
                last.printed().assertHasFigures(part.group(4));
            }
        }
        if (!java.isEmpty()) {
            run("script FILE", write(java.toString(), ".jsh"));
        }
    }

    @Test
    void wrongFiguresAreNoticed() {
        Printed printed = new Printed("tustin  1.734  31 deg\ntuned   1.36   40 deg\n");
        String head = "| Design | Degradation | Margin |\n|---|---|---|\n";
        printed.assertHasFigures(head + "| `tustin` | 1.73 | 31° |");
        for (String wrong : List.of(
                head + "| `tustin` | 1.74 | 31° |",
                head + "| `tustin` | 1.36 | 40° |",
                head + "| `tustin` | 31 | 1.73 |",
                "The margin is 41°.")) {
            assertThatThrownBy(() -> printed.assertHasFigures(wrong)).isInstanceOf(AssertionError.class);
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksFindTheirFilesAndHeadings(Path page) throws IOException {
        for (MatchResult link : Pattern.compile("]\\(([^)#:]*)(?:#([^)]+))?\\)")
                .matcher(Files.readString(page))
                .results()
                .toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) == null) {
                continue;
            }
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
    void pagesQuoteTheirFiles() throws IOException {
        String problem = Files.readString(Path.of("examples/tutorial/position.yaml"));
        assertThat(Files.readString(Path.of("docs/tutorial.md")))
                .contains(
                        Files.readString(Path.of("examples/tutorial/position_loop.m")),
                        problem,
                        Files.readString(Path.of("examples/tutorial/position-loaded.yaml"))
                                .replace(problem, ""));
        assertThat(Files.readString(Path.of("docs/diagrams.md")))
                .contains(Files.readString(Path.of("examples/problems/drive.yaml"))
                        .replaceAll("#.*\n", ""));
    }

    @ParameterizedTest
    @MethodSource("scripts")
    void scriptRuns(Path script) {
        run("script FILE", script);
    }

    @ParameterizedTest
    @MethodSource("problems")
    void exampleIsBuiltInAndRuns(Path problem) throws IOException {
        assertThat(run("example " + problem.getFileName().toString().replace(".yaml", ""))
                        .printed()
                        .text())
                .isEqualTo(Files.readString(problem));
        runProblem(problem);
    }

    /** Without gcc it is left to CI. */
    private static void assertCompiles(String snippet, Run export) throws IOException {
        Process gcc;
        try {
            gcc = new ProcessBuilder(
                            "gcc",
                            "-std=c99",
                            "-Wall",
                            "-Werror",
                            "-fsyntax-only",
                            "-I",
                            export.out().resolve("redesign").toString(),
                            write(snippet, ".c").toString())
                    .inheritIO()
                    .start();
        } catch (IOException missing) {
            assertThat(System.getenv("CI")).as("gcc is missing").isNotEqualTo("true");
            return;
        }
        assertThat(gcc.onExit().join().exitValue()).as(snippet).isZero();
    }

    private static Path write(String text, String ending) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "snippet", ending), text);
    }

    private static Run runProblem(Path problem) throws IOException {
        String first = Files.readAllLines(problem).get(0);
        assertThat(first).startsWith("# intersample ");
        Run run = run(first.substring("# intersample ".length()), problem);
        assertThat(run.printed().text()).isNotBlank();
        return run;
    }

    private static Run run(String command) {
        return run(command, Path.of("FILE"));
    }

    private static Run run(String command, Path file) {
        List<String> words = Pattern.compile(" +")
                .splitAsStream(command)
                .map(word -> word.equals("FILE") ? file.toString().replace(File.separatorChar, '/') : word)
                .toList();
        return RUNS.computeIfAbsent(words, DocsTest::execute);
    }

    private static Run execute(List<String> words) {
        Path saved = folder.resolve("out" + RUNS.size());
        String[] arguments = words.toArray(String[]::new);
        if (words.contains("--out")) {
            arguments[words.indexOf("--out") + 1] = saved.toString();
        }
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        assertThat(Main.run(new PrintWriter(out), new PrintWriter(err), arguments))
                .as("%s: %s", words, err)
                .isZero();
        return new Run(new Printed(out.toString()), saved);
    }
}
