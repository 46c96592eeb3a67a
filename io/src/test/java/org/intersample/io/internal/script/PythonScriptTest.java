package org.intersample.io.internal.script;

import java.io.IOException;
import java.nio.file.Path;
import org.intersample.io.ModelFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PythonScriptTest {
    private static final String IMPORTS = "import numpy as np, control as ct; from scipy import signal¶";

    @TempDir
    Path folder;

    private Path script(String text) throws IOException {
        return ScriptCases.write(folder.resolve("rig.py"), IMPORTS + text);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            s = ct.tf('s'); G = 10/(s*(s + 1)**2); ct.bode_plot(G); print(f"{G}") => 10/(s(s+1)^2)
            from control.matlab import *¶from math import *¶G = feedback(tf(pi, [1, 0]), sqrt(4)) => pi/(s+2pi)
            s = ct.TransferFunction.s; G = (1/s).feedback(2, sign=1) => 1/(s-2)
            G = ct.series(ct.tf(*ct.pade(2, 1)), ct.ss(-1, 1, 1, 0), 3) => 3(1-s)/((1+s)(s+1))
            G = ct.ss("0 1; -2 -3", [0, 1], [1, 0], 0, name='rig') => 1/(s^2+3s+2)
            G = ct.zpk([], [-1+2j, -1-2j], 5).minreal() => 5/(s^2+2s+5)
            G = ct.tf([[[1], [2]]], [[[1, 1], [1, 2]]])[0, 1] => 2/(s+2)
            H = ct.tf(3, [2, 1]); G = ct.tf(H.den[0][0], [1, 5]) => (2s+1)/(s+5)
            H = signal.lti(3, [2, 1]); G = signal.TransferFunction(H.den, [1, 5]) => (s+0.5)/(s+5)
            G = ct.tf([1] * 2, [1, 2] + [3]) => (s+1)/(s^2+2s+3)
            G = ct.tf(2 * np.array([1, 1]), np.array([1, 2]) + [3, 3]) => 2(s+1)/(4s+5)
            a = [1, 1]; b = a; b[1] = 5; b += [6]; G = ct.tf(1, a) => 1/(s^2+5s+6)
            a = [1, 1]; G = ct.tf(1, a); a[1] = 5; H = G; H *= 2 => 1/(s+1)
            a = np.array([1., 1]); b = a.copy(); c = a; c *= 2; b[0] = 7; G = ct.tf(1, a) => 1/(2s+2)
            a = np.array([1, 1]); a[1] = 2.9; G = ct.tf(1, a) => 1/(s+2)
            A = np.matrix('1 2; 3 4'); B = np.array(A); G = ct.tf((A*A)[0, 0], [1, (B*B)[1, 1]]) => 7/(s+16)
            def f(d, k=2):¶    d[0] = k¶    G = 1¶a = [1, 1]; f(a, k=3); G = ct.tf(1, a) => 1/(3s+1)
            k = 1¶def f():¶    global k¶    k = 4¶f(); G = ct.tf(k, 1) => 4
            def main():¶    G = ct.tf(1, [1, 2])¶if __name__ == '__main__':¶    main() => 1/(s+2)
            def design():¶    G = ct.tf(1, [1, 2]) => 1/(s+2)
            def main():¶    G = ct.tf(2, 1)¶k = 1¶raise SystemExit(main()) => 2
            p = {'J': 2}; G = ct.tf(1, [p['J'] * k for k in range(1, 4) if k != 2]) => 1/(2s+6)
            G = ct.tf(1, [1, 1])¶for k in np.random.rand(3):¶    t, y = ct.step_response(k*G); y[0] = 0 => 1/(s+1)
            import matplotlib.pyplot as plt¶d = [1, 1]; f, ax = plt.subplots(); ax.plot(d); G = ct.tf(1, d) => 1/(s+1)
            try:¶    import control.matlab as m¶except ImportError:¶    m = None¶G = m.tf(2, 1) => 2
            G = ct.tf([[1, 2]], [[1, 4]])[0, 1] => 0.5
            P = ct.ss(-1, 1, 1, 0); A, B, C, D = ct.ssdata(P); B *= 0.5; G = ct.ss(A, B, C, D) => 0.5/(s+1)
            G = ct.tf(1, [1, 2]); n, d = ct.tfdata(G); n[0][0] = [7] => 1/(s+2)
            L = ct.acker([[0, 1], [0, 0]], [[0], [1]], [-3, -4]).T; G = ct.tf(1, (L*np.eye(2))[0]) => 1/(12s)
            K = ct.acker([[0, 1], [0, 0]], [[0], [1]], [-3, -4]); G = ct.tf(K[0, 0], [1, K[0, 1]]) => 12/(s+7)
            H = ct.feedback(ct.tf(3, [2, 1])); G = ct.tf(1, H.den[0][0]) => 1/(2s+4)
            H = ct.tf(1, [2, 1])*ct.ss(-1, 1, 1, 0); G = ct.tf(1, H.den[0][0]) => 1/((2s+1)(s+1))
            print 'old'¶G = ct.tf(7/2, 1) => 3
            %matplotlib inline¶class Rig:¶    def f(self, *a, **k) -> int: return 1¶G = ct.tf(2, 1) => 2
            """)
    void theModelIsTheOneThatPythonGives(String text, String expression) throws IOException {
        ScriptCases.assertSame(ModelFiles.continuous(script(text), "G"), expression);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            G = ct.tf(10^3, [1, 1]) => 2 => ^ is no power
            G = ct.tf(2.5 * [1, 1], [1, 1]) => 2 => cannot be multiplied by a float
            a = np.ones(2); b = a[1:]¶b[0] = 5¶G = ct.tf(1, a) => 3 => shares its memory
            A = -np.eye(1); G = signal.StateSpace(A, 1, 1, 0)¶A[0, 0] = -5 => 3 => shares its memory
            G = ct.tf(1, [1, 1])¶G.num[0][0][0] = 5 => 3 => shares its memory
            G = ct.ss(-1, 1, 1, 0); A, B, C, D = ct.ssdata(G)¶B *= 0.5 => 3 => shares its memory
            G = ct.tf(1., [1, 2]); n, d = ct.tfdata(-G)¶d[0][0] *= 2 => 3 => shares its memory
            c = np.ones(2); G = ct.tf([[c]], [[[1, 2]]])¶c[0] = 3 => 3 => shares its memory
            G = ct.ss(ct.tf(1, [1, 2]))¶G.A[0, 0] = -3 => 3 => through another name
            n = ct.tf([1, 2], [1, 3]).num[0][0].copy()¶n[0] = 0.5¶G = ct.tf(n, [1, 1]) => 3 => as integers
            G = ct.minreal(ct.ss(ct.tf([1, 1.05], [1, 3, 2])), 0.1) => 2 => tolerance
            G = ct.ss(-np.eye(2), np.eye(2), np.eye(2), 0)/np.array([[1, 2], [3, 4]]) => 2 => by an array
            a = np.eye(2)¶np.fill_diagonal(a, 3)¶G = ct.tf(1, a[0]) => 3 => fill_diagonal may change it
            a = np.ones(2)¶np.multiply(a, 2, out=a)¶G = ct.tf(1, a) => 3 => multiply may change it
            a = np.ones(2)¶np.add(a, 2, a)¶G = ct.tf(1, a) => 3 => add may change it
            a = [1]¶f = a.append¶f(2); G = ct.tf(1, a) => 3 => append may change it
            a = [2, 1]¶a.sort()¶G = ct.tf(1, a) => 3 => sort changes it
            a = [1, 2, 3]¶del a[0]¶G = ct.tf(1, a[1:]) => 3 => del
            import tools; G = ct.tf(1, [1, 1])¶tools.retune(G) => 3 => retune may change it
            a = [1, 1]; b = a if input() else [2]¶b[0] = 5¶G = ct.tf(1, a) => 3 => through another name
            a = [1, 1]¶def f(x): a[0] = x¶from scipy.optimize import fmin; fmin(f, 1)¶G = ct.tf(1, a) => 4 => may call
            k = 1¶class R:¶    def f(self):¶        global k; k = 2¶R().f()¶G = ct.tf(k, 1) => 6 => may change it
            G = ct.tf(1, 1)¶if np.random.rand() > 0.5:¶    G = 2*G => 3 => "if"
            G = ct.tf(1, 1)¶exec('G = 2') => 3 => "exec"
            G = ct.tf(1, 1)¶from tools import * => 3 => import *
            G = ct.tf(1, [1, 1])¶G.dt = 0.1 => 2 => discrete
            G = ct.tf(1, [1, 1], unheard=2) => 2 => option unheard
            G = ct.tf(np.sqrt(-4), 1) => 2 => no real value
            G = signal.lti([1e-15, 1], [1, 1]) => 2 => SciPy drops
            G = ct.tf(1, [1, 1) => 2 => not expected
            """)
    void whatCannotBeFollowedNamesItsLine(String text, int line, String words) throws IOException {
        ScriptCases.assertRefused(script(text), line, words);
    }

    @Test
    void aModuleBesideTheScriptIsFollowed() throws IOException {
        ScriptCases.write(folder.resolve("params.py"), "J = 2¶def lag(): return [J, 1]");
        ScriptCases.assertSame(
                ModelFiles.continuous(script("import params as P¶from params import J¶P.J = 5¶G = ct.tf(J, P.lag())")),
                "2/(5s+1)");
    }
}
