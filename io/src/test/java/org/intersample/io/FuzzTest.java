package org.intersample.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.Models;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.decode.CsvSamples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Damaged input must give a finite result or a refusal of one line with a mend, and nothing else. {@code -Dfuzz=N} runs N times as long. */
class FuzzTest {
    private static final int EFFORT = Integer.getInteger("fuzz", 1);
    private static final List<String> PIECES = List.of(
            "s",
            "z",
            "(",
            ")",
            "[",
            "]",
            "{",
            "}",
            "+",
            "-",
            "*",
            "/",
            "^",
            "^-",
            ",",
            ";",
            ":",
            ": ",
            " ",
            "\n",
            "\t",
            "\"",
            "'",
            "#",
            "%",
            "%{\n",
            "...",
            "=",
            "0",
            "1",
            "2.5",
            ".",
            "e",
            "1e308",
            "1e-320",
            "99",
            "999999999",
            "pi",
            "exp(",
            "j",
            "&a ",
            "*a",
            "!",
            "|",
            "\\",
            "\\U",
            "- ",
            "null",
            "NaN",
            "\u2212",
            "\ud83d\ude00",
            "\0");
    private static final String PROBLEM = """
            a: {A: [0 1; -2 -3], B: [[0], [1]], C: [1, 0], D: 0, E: [1 0; 0 2]}
            b: [[1/s, 2/(s(s-1))], [(s+1)/(s^2+4), 3/s + s]]
            c:
              zeros: [{re: -1, im: 0}]
              poles: [[-1, 2], -1-2j]
              gain: 2
              delay: 20 ms
            d: [1/(z-1), z/(z-1)^2]
            period: 50 Hz
            """;

    @TempDir
    Path folder;

    private final Random random = new Random(7);

    private byte[] damaged(byte[] original) {
        String text = new String(original, StandardCharsets.ISO_8859_1);
        for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
            int at = random.nextInt(text.length());
            int end = Math.min(text.length(), at + 1 + random.nextInt(8));
            String piece = new String(piece().getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
            text = text.substring(0, at)
                    + switch (random.nextInt(8)) {
                        case 0 -> text.substring(end);
                        case 1 -> text.substring(at, end) + text.substring(at);
                        case 2, 3 -> piece + text.substring(at);
                        case 4 -> piece + text.substring(end);
                        case 5 -> (char) random.nextInt(20) + text.substring(at + 1);
                        case 6 -> (char) random.nextInt(256) + text.substring(at + 1);
                        default -> random.nextInt(4) == 0 ? "" : '\u00ff' + text.substring(at + 1);
                    };
        }
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    private String piece() {
        return PIECES.get(random.nextInt(PIECES.size()));
    }

    private void fuzz(byte[] original, int rounds, Consumer<Path> read) throws IOException {
        Path file = Files.write(folder.resolve("input"), original);
        read.accept(file);
        int refused = 0;
        for (int round = 0; round < rounds * EFFORT; round++) {
            byte[] input = damaged(original);
            // A new file is much quicker to write than one that replaces another.
            Files.delete(file);
            Files.write(file, input);
            refused +=
                    isRefused(new String(input, StandardCharsets.ISO_8859_1), file.toString(), () -> read.accept(file))
                            ? 1
                            : 0;
        }
        assertThat(refused).isPositive();
    }

    private static boolean isRefused(String input, String place, Runnable read) {
        try {
            read.run();
            return false;
        } catch (BadInputException refusal) {
            assertThat(refusal.getMessage())
                    .as(input)
                    .startsWith(place)
                    .contains("; ")
                    .doesNotContain("\n", "Exception")
                    .hasSizeLessThan(900);
            return true;
        } catch (RuntimeException crash) {
            throw new AssertionError(input, crash);
        }
    }

    private static void assertFinite(Model<?> model) {
        assertThat(Matrix.blocks(model.a(), model.b(), model.c(), model.d()).isFinite())
                .isTrue();
    }

    @Test
    void expressions() {
        int refused = 0;
        for (int round = 0; round < 1000 * EFFORT; round++) {
            String text = round % 2 == 0
                    ? new String(
                            damaged("2.5e3*(s+1)^2 exp(-0.1s)/(s(s^2+0.2s+4)(1 + 1/(3s)))"
                                    .getBytes(StandardCharsets.UTF_8)),
                            StandardCharsets.UTF_8)
                    : expression(4);
            refused += isRefused(text, "", () -> assertFinite(Models.tf(text))) ? 1 : 0;
            isRefused(text, "", () -> assertFinite(Models.tf(text.replace('s', 'z'), 0.1)));
        }
        assertThat(refused).isBetween(100 * EFFORT, 900 * EFFORT);
    }

    /** Well formed, with extreme numbers. */
    private String expression(int depth) {
        if (depth == 0 || random.nextInt(5) == 0) {
            return List.of("s", "s", "s", "0", "1", "2.5", "1e200", "1e-200", "1e-8")
                    .get(random.nextInt(9));
        }
        int operator = random.nextInt(5);
        return "(" + expression(depth - 1) + "+-*/^".charAt(operator)
                + (operator == 4 ? String.valueOf(random.nextInt(6) - 2) : expression(depth - 1)) + ")";
    }

    @Test
    void modelFiles() throws IOException {
        for (String name : Fixtures.SAME_PLANT) {
            fuzz(Fixtures.bytes(name), 80, file -> assertFinite(ModelFiles.continuous(file)));
        }
        fuzz(
                "{\"format\": \"intersample-controller\", \"format_version\": 1, \"period\": 0.1, \"A\": [[0, 0], [1, 0]], \"B\": [[1], [0]], \"C\": [[2, 3]], \"D\": [[1]]}"
                        .getBytes(StandardCharsets.UTF_8),
                500,
                file -> assertFinite(ModelFiles.discrete(file)));
    }

    @Test
    void problemFiles() throws IOException {
        fuzz(PROBLEM.getBytes(StandardCharsets.UTF_8), 500, file -> {
            Section top = Section.read(file).allowOnly("a", "b", "c", "d", "period");
            Stream.of("a", "b", "c").map(top::continuous).forEach(FuzzTest::assertFinite);
            assertFinite(top.discrete("d", top.period("period")));
        });
    }

    @Test
    void references() throws IOException {
        for (String text : List.of(
                "Move\n\ntime (ms);x;y\n0;0,5;1\n10;\"1,5\";2\n20;-2;3e1\n",
                "# t r\n0 1\n0.5 2\n1 3\n",
                ",t,r\n0,0,1\n1,0.5,2\n2,1,3\n")) {
            fuzz(text.getBytes(StandardCharsets.UTF_8), 400, file -> {
                CsvSamples samples = CsvSamples.read(file);
                assertThat(samples.times()).isSorted().doesNotHaveDuplicates();
                assertThat(samples.values())
                        .allMatch(column -> column.length == samples.times().length
                                && Matrix.row(column).isFinite());
            });
        }
    }
}
