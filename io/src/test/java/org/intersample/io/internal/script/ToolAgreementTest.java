package org.intersample.io.internal.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.io.ModelFiles;
import org.intersample.io.report.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs seeded scripts in the real tools, and compares the row x and the model G that each leaves. The system property scripts.cases
 * sets their number; python-control gets five times as many.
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
                "pkg load control",
                driver,
                List.of(Programs.find("octave-cli", "octave"), "--norc", "--quiet"),
                CASES);
    }

    @Test
    void numpyAndScipy() throws IOException, InterruptedException {
        String python = Files.isExecutable(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : Programs.find("python3");
        String response = "G = G.to_ss(); g = (G.C @ np.linalg.solve(point*np.eye(len(G.A)) - G.A, G.B) + G.D).item()";
        compare(ScriptGrammar.PYTHON, ".py", "import scipy", pythonDriver(response, CASES), List.of(python), CASES);
    }

    /** The environment variable CONTROL_PYTHON names a Python that has python-control and slycot. */
    @Test
    void pythonControl() throws IOException, InterruptedException {
        String python = Optional.ofNullable(System.getenv("CONTROL_PYTHON")).orElseGet(() -> Programs.find("python3"));
        compare(
                ScriptGrammar.CONTROL,
                ".py",
                "import control, slycot",
                pythonDriver("g = complex(G(point))", 5 * CASES),
                List.of(python),
                5 * CASES);
    }

    private static String pythonDriver(String response, int cases) {
        return """
        import numpy as np, warnings
        warnings.simplefilter('ignore')
        for k in range(%d):
            try:
                found = {}
                exec(open('case%%d.py' %% k).read(), found)
                G, point = found['G'], %sj
                %s
                print(*[repr(float(t)) for t in [g.real, g.imag, *found['x']]])
            except Exception:
                print('failed')
        """.formatted(cases, FREQUENCY, response);
    }

    private void compare(
            ScriptGrammar grammar, String extension, String imports, String driver, List<String> tool, int cases)
            throws IOException, InterruptedException {
        Path main = folder.resolve("driver" + extension);
        List<String> command =
                Stream.concat(tool.stream(), Stream.of(main.toString())).toList();
        if (!"true".equals(System.getenv("CI"))) {
            Files.writeString(main, imports);
            assumeTrue(
                    new ProcessBuilder(command)
                                    .redirectErrorStream(true)
                                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                                    .start()
                                    .waitFor()
                            == 0,
                    "this fails: " + imports);
        }
        Files.writeString(main, driver);
        for (int k = 0; k < cases; k++) {
            Files.writeString(folder.resolve("case" + k + extension), grammar.script(k));
        }
        List<String> answers = Programs.run(folder, command).lines().toList();
        assertThat(answers).hasSize(cases);
        List<String> refusals = new ArrayList<>();
        List<String> differences = new ArrayList<>();
        int compared = 0;
        for (int k = 0; k < cases; k++) {
            if (answers.get(k).matches("(?i).*(failed|nan|inf).*")) {
                continue;
            }
            double[] wanted = Arrays.stream(answers.get(k).strip().split(" "))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            for (String name : List.of("G", "x")) {
                try {
                    ContinuousModel found = ModelFiles.continuous(folder.resolve("case" + k + extension), name);
                    if (!(name.equals("G") ? hasResponse(found, wanted) : isRow(found.d(), wanted))) {
                        differences.add(
                                grammar.script(k) + answers.get(k) + "\n" + name + " = " + found.response(FREQUENCY));
                    }
                    compared++;
                } catch (BadInputException refusal) {
                    refusals.add(refusal.getMessage());
                }
            }
        }
        assertThat(differences).isEmpty();
        assertThat(compared).as("values compared; refused were %s", refusals).isGreaterThan((int)
                (2 * cases * grammar.leastShare()));
    }

    private static boolean hasResponse(ContinuousModel model, double[] wanted) {
        Complex response = new Complex(wanted[0], wanted[1]);
        return model.inputs() * model.outputs() == 1
                && model.response(FREQUENCY).get(0, 0).minus(response).abs()
                        <= AGREEMENT * Math.max(1e-3, response.abs());
    }

    private static boolean isRow(Matrix x, double[] wanted) {
        Matrix row = Matrix.row(Arrays.copyOfRange(wanted, 2, wanted.length));
        return x.shape().equals(row.shape()) && x.minus(row).norm1() <= AGREEMENT * row.norm1();
    }
}
