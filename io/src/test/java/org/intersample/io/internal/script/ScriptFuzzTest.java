package org.intersample.io.internal.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;
import org.intersample.io.ModelFiles;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Damaged scripts, calls, printouts and parameters give a model or a one-line refusal. The system property scripts.fuzz sets their number. */
class ScriptFuzzTest {
    private static final int CASES = Integer.getInteger("scripts.fuzz", 300);
    private static final List<String> PIECES =
            List.of(("( ) [ ] { } ' \" ; , : . = - * ^ / \\ @ ~ % # \n \t ... end if for while function def lambda"
                            + " 0 -1 1e308 1e-320 99999999 0.5 NaN Inf [] () None 2j s z G H M v a 'InputDelay' pade( zeros( tf( pid( ss( np. ct. x[0] ** *a"
                            + " global return break clear load set( c2d( minreal( {} .T .num ± % .. k ---- \u0000")
                    .split(" "));
    private static final List<String> TYPED = List.of(
            "parameters: {K: 47u ±30%, T: 12 (9..15), a: [1, 2], b: 2*K/T, c: 10 +80%/-20%, d: {nominal: 4k7, min: 1, max: 1M}}\nG: K/(Ts + a)^2",
            "parameters: {K: 2}\nG: K*pid(2, 1.5, 0.1, 0.05)*tf([1 2], [1 3], 'InputDelay', 1m)",
            "G: feedback(ss([0 1; -2 -3], [0; 1], [1 0], 0), zpk(-1, [-2+1i -2-1i], 3))",
            "G: ct.series(ct.tf([1, 2], [1, 3]), ct.ss([[0, 1], [-2, -3]], [0, 1], [1, 0], 0)).feedback(2)",
            "G: |\n  G =\n                 1.234 s + 1\n  exp(-2*s) * ------------\n    s^2 + 9.876e04\n  Continuous-time transfer function.",
            "G: |\n  Kp + Ki * ---\n  with Kp = 2, Ki = 1.5\n  Continuous-time PI controller in parallel form.",
            "parameters: {w: 2}\nG: [[{poles: [-w+j*w, -w-j*w], gain: 1, delay: 1}, 0], [{tf: 1/s, InputDelay: w}, 'pid(1, w)']]");
    private static final String PYTHON_CONTROL = """
            import control as ct, numpy as np
            from control.matlab import *
            s = ct.tf('s'); P = ss([[0, 1], [-2, -3]], [[0], [1]], [[1, 0]], 0); K, S, E = lqr(P, np.eye(2), 1)
            class R:
                def f(self, *a, **k): return {1: a}
            try:
                with open('x') as f: t = [f"{u}" for u in f if u]
            except OSError as e: raise
            G = minreal(feedback(tf(*pade(0.1, 2))*P*(K[0, 0] + 1/s), 1)) + tf([[[1], [2]]], [[[1, 1], [1, 2]]])[0, 1]; D = c2d(G, 0.1, method='tustin')
            """;

    @TempDir
    Path folder;

    private static String damaged(String text, Random random) {
        StringBuilder result = new StringBuilder(text);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(result.length());
            int from = random.nextInt(result.length());
            String piece = switch (random.nextInt(4)) {
                case 0 -> "";
                case 1 -> result.substring(from, Math.min(result.length(), from + random.nextInt(12)));
                default -> PIECES.get(random.nextInt(PIECES.size()));
            };
            result.replace(at, Math.min(result.length() - 1, at + random.nextInt(4)), piece);
        }
        return result.toString();
    }

    private static void assertReadOrRefused(Path file, String text, Supplier<Object> read) throws IOException {
        Files.writeString(file, text);
        try {
            assertThat(read.get()).isNotNull();
        } catch (BadInputException refusal) {
            assertThat(refusal.getMessage())
                    .as(text)
                    .startsWith(file.toString())
                    .doesNotContain("\n", "Exception");
        } catch (RuntimeException | StackOverflowError fault) {
            throw new AssertionError(text, fault);
        }
    }

    @Test
    void damagedScripts() throws IOException {
        Random random = new Random(1);
        for (int k = 0; k < CASES; k++) {
            Path file = folder.resolve(k % 2 == 0 ? "rig.m" : "rig.py");
            String text = k % 2 == 0
                    ? ScriptGrammar.OCTAVE.script(k)
                    : k % 4 == 1 ? ScriptGrammar.PYTHON.script(k) : PYTHON_CONTROL;
            assertReadOrRefused(file, damaged(text, random), () -> ModelFiles.continuous(file, "G"));
        }
    }

    @Test
    void damagedProblems() throws IOException {
        Random random = new Random(2);
        Path file = folder.resolve("loop.yaml");
        for (int k = 0; k < CASES; k++) {
            assertReadOrRefused(file, damaged(TYPED.get(k % TYPED.size()), random), () -> {
                Section top = Section.read(file);
                if (top.entriesWithOwnDelays("G").isEmpty()) {
                    top.continuous("G");
                }
                return top.readings();
            });
        }
    }

    @Test
    void workAndSizeAreLimited() throws IOException {
        Path matlab = folder.resolve("rig.m");
        for (String text : List.of(
                "G = " + "(".repeat(5000) + "1",
                "G = 1" + "+1".repeat(20_000),
                "G = 1;" + "if rand\n".repeat(5000),
                "G = 1;\n" + "G = [G G; G G];\n".repeat(40),
                "G = tf(1, [1 1]);\n" + "G = G*G;\n".repeat(40),
                "G = f(1);\nfunction y = f(x)\ny = f(x) + f(x);\nend",
                "G = 1; G" + ".a".repeat(5000) + " = 1;")) {
            Files.writeString(matlab, text);
            assertThatThrownBy(() -> ModelFiles.continuous(matlab, "G")).isInstanceOf(BadInputException.class);
        }
        Path python = folder.resolve("rig.py");
        for (String text : List.of(
                "G = " + "[".repeat(5000),
                "G = " + "-".repeat(5000) + "1",
                "G = [1]\nG[0] = G\nG = G*1.5",
                "G = (1, 2)\n" + "G = (G, G)\n".repeat(60) + "G = abs(G[:])",
                "G = [1]\n" + "G = G + G\n".repeat(60),
                "def f(): return f() + f()\nG = f()")) {
            Files.writeString(python, text);
            assertThatThrownBy(() -> ModelFiles.continuous(python, "G")).isInstanceOf(BadInputException.class);
        }
    }
}
