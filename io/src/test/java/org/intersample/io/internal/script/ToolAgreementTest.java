package org.intersample.io.internal.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.ModelFiles;
import org.intersample.io.report.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs seeded scripts in the real tools, and compares the row x and the model G that each leaves. The system property scripts.cases
 * sets their number.
 */
class ToolAgreementTest {
    private static final int CASES = Integer.getInteger("scripts.cases", 40);
    /** Octave converts between forms with its own rounding, which nested loops amplify. */
    private static final double AGREEMENT = 1e-7;

    private static final double FREQUENCY = 0.9;

    @TempDir
    Path folder;

    @Test
    void octave() throws IOException, InterruptedException {
        String driver = """
                pkg load control; warning('off', 'all');
                function report(name)
                  try, source(name); g = freqresp(G, %s); printf('%%.17g ', real(g), imag(g), x); catch, printf('failed'); end
                  printf('\\n');
                end
                for k = 0:%d, report(sprintf('case%%d.m', k)); end
                """.formatted(FREQUENCY, CASES - 1);
        compare(
                ScriptGrammar.OCTAVE,
                ".m",
                driver,
                List.of(Programs.find("octave-cli", "octave"), "--norc", "--quiet"));
    }

    @Test
    void numpyAndScipy() throws IOException, InterruptedException {
        String driver = """
                import numpy as np, warnings
                warnings.simplefilter('ignore')
                for k in range(%d):
                    try:
                        found = {}
                        exec(open('case%%d.py' %% k).read(), found)
                        G = found['G'].to_ss()
                        g = (G.C @ np.linalg.solve(%sj*np.eye(len(G.A)) - G.A, G.B) + G.D).item()
                        print(*[repr(float(t)) for t in [g.real, g.imag, *found['x']]])
                    except Exception:
                        print('failed')
                """.formatted(CASES, FREQUENCY);
        String python = Files.isExecutable(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : Programs.find("python3");
        compare(ScriptGrammar.PYTHON, ".py", driver, List.of(python));
    }

    private void compare(ScriptGrammar grammar, String extension, String driver, List<String> tool)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(tool);
        command.add(Files.writeString(
                        folder.resolve("driver" + extension),
                        extension.equals(".m") ? "pkg load control" : "import scipy")
                .toString());
        boolean installed = new ProcessBuilder(command)
                        .redirectErrorStream(true)
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .waitFor()
                == 0;
        assumeTrue(installed || "true".equals(System.getenv("CI")), "the control package or SciPy is missing");
        Files.writeString(folder.resolve("driver" + extension), driver);
        for (int k = 0; k < CASES; k++) {
            Files.writeString(folder.resolve("case" + k + extension), grammar.script(k));
        }
        List<String> answers = Programs.run(folder, command).lines().toList();
        assertThat(answers).hasSize(CASES);
        List<String> refusals = new ArrayList<>();
        List<String> differences = new ArrayList<>();
        int compared = 0;
        for (int k = 0; k < CASES; k++) {
            if (answers.get(k).matches("(?i).*(failed|nan|inf).*")) {
                continue;
            }
            Path file = folder.resolve("case" + k + extension);
            try {
                if (!agrees(
                        file,
                        Arrays.stream(answers.get(k).strip().split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray())) {
                    differences.add(grammar.script(k) + answers.get(k) + "\n"
                            + ModelFiles.continuous(file, "G").response(FREQUENCY)
                            + ModelFiles.continuous(file, "x").d());
                }
                compared++;
            } catch (BadInputException refusal) {
                refusals.add(refusal.getMessage());
            }
        }
        assertThat(differences).isEmpty();
        assertThat(compared).as("cases compared; refused were %s", refusals).isGreaterThan(CASES * 3 / 4);
    }

    private static boolean agrees(Path file, double[] wanted) {
        Complex response = new Complex(wanted[0], wanted[1]);
        Complex found = ModelFiles.continuous(file, "G").response(FREQUENCY).get(0, 0);
        Matrix row = Matrix.row(Arrays.copyOfRange(wanted, 2, wanted.length));
        Matrix x = ModelFiles.continuous(file, "x").d();
        return found.minus(response).abs() <= AGREEMENT * Math.max(1e-3, response.abs())
                && x.shape().equals(row.shape())
                && x.minus(row).norm1() <= AGREEMENT * row.norm1();
    }
}
