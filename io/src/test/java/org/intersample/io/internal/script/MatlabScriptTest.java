package org.intersample.io.internal.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.io.ModelFiles;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatlabScriptTest {
    @TempDir
    Path folder;

    private Path script(String text) throws IOException {
        return ScriptCases.write(folder.resolve("rig.m"), text);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            G = 2.5*tf(3, [4 1], 'InputDelay', 1.2); => 7.5exp(-1.2s)/(4s+1)
            G = tf(3, [4 1], InputDelay=1); G.ioDelay = 2; G.Name = who; => 3exp(-3s)/(4s+1)
            G = tf(1, [1 1], 'InputDelay', 5); set(G, 'inputdelay', 2) => exp(-2s)/(s+1)
            G = tf(1, [1 1]); H = G; H.InputDelay = 2; => 1/(s+1)
            s = tf('s'); G = exp(-2*s)/(s+1)*exp(-s)*ss(-2, 1, 1, 0); => exp(-3s)/((s+1)(s+2))
            G = tf(2, [3 1], 'TimeUnit', 'minutes', 'InputDelay', 0.5); => 2exp(-30s)/(180s+1)
            G = ss(-1, 1, 1, 0); G.TimeUnit = 'milliseconds'; => 1/(0.001s+1)
            G = pid(2, 3, 'TimeUnit', 'minutes'); => 2 + 3/(60s)
            G = pid(2, 1.5, 0.1, 0.05); => 2 + 1.5/s + 0.1s/(0.05s+1)
            G = pid(2, 0, 0.1); G.Kp = 3; => 3 + 0.1s
            G = pidstd(2, 4, 0.5, 10); => 2(1 + 1/(4s) + 0.5s/(0.05s+1))
            G = zpk(-1, [-2+3i -2-3i], 5); G.K = 7; => 7(s+1)/(s^2+4s+13)
            G = tf(1, [2 1]); G.num{1}(end) = 4; => 4/(2s+1)
            s = tf('s'); P = 1/(s*(s+1)); G = P/(1+P); => 1/(s^2+s+1)
            s = tf('s'); G = 1/s + 2/s^2; => (s+2)/s^2
            s = zpk('s'); G = minreal((s+1)^2/(s^2+3*s+2)); => (s+1)/(s+2)
            G = minreal(ss([-1 0; 0 -2], [1; 1], [1 0], 0)*ss(-3, 1, -2, 1)); => 1/(s+3)
            G = feedback(ss(-1, 1, 1, 0), pid(1, 0, 1), +1*-1); => 0.5/(s+1)
            G = pade(tf(1, [1 1], 'InputDelay', 2), 2); => (s^2-3s+3)/((s^2+3s+3)(s+1))
            [n, d] = pade(2, 1); G = tf(n, d); => (1-s)/(1+s)
            s = tf('s'); G = [1 0]*inv(s*eye(2) - [0 1; -2 -3])*[0; 1]; => 1/(s^2+3s+2)
            H = tf({1, 2; 3, 4}, {[1 1], [1 2]; [1 3], [1 4]}, 'InputDelay', [5 6]); G = H(1, 2); => 2exp(-6s)/(s+2)
            [n, d] = tfdata(tf(1, [2 1])*tf(3, [1 1]), 'v'); G = tf(n(end), d(1:2)); => 3/(2s+3)
            A = [0 1; 0 0]; B = [0; 1]; G = tf(place(A, B, [-1 -2]), [1 1]); => (2s+3)/(s+1)
            G = tf(lqr([0 1; 0 0], [0; 1], eye(2), 1), [1 1]); => (s + 3^0.5)/(s+1)
            a = 2; G = tf([a -1], [a - 1, a', -2^2, 2^-1]); => (2s-1)/(s^3+2s^2-4s+0.5)
            d = 1; for k = 1:3, d = conv(d, [1 k]); if k == 2, break, end, end, G = tf(1, d); => 1/((s+1)(s+2))
            m = 'b'; switch m, case 'a', k = 1; case {'b', 'c'}, k = 2; otherwise, k = 3; end, G = tf(k); => 2
            k = 1; do k *= 2; until k > 5¶k++; G = tf(k); => 9
            p.J = 2; f = @(x) x*p.J; p.J = 5; G = tf(f(1), [p.J 1]); => 2/(5s+1)
            G = lag(2);¶function y = lag(t, k)¶if nargin < 2, k = 3; end¶G = 1; y = tf(k, [t 1]);¶end => 3/(2s+1)
            function design¶G = tf(1, [1 2]);¶end => 1/(s+2)
            global k¶k = 1; bump(); G = tf(k);¶function bump¶global k¶k = 4;¶end => 4
            G = tf(1, [1 1]); x = rand; if x > 0, y = 1; end, while x, plot(G); end => 1/(s+1)
            G = tf(1, [1 1]); y = 0; for k = 1:1e5, y(k+1) = y(k) + 1; end => 1/(s+1)
            G = tf(1, [1 1]); return¶G = 2; => 1/(s+1)
            try, pkg load control; catch, end, G = tf(2); hold on, grid minor % it's 100% => 2
            G = tf(3); k = 1; clear k; clearvars -except G => 3
            [gm, pm, w] = margin(zpk([], [-1 -1 -1], 2)); G = pid(gm, w); => 4 + 3^0.5/s
            load absent.mat¶G = tf(1, [1 pi]); => 1/(s+pi)
            """)
    void theModelIsTheOneThatMatlabGives(String text, String expression) throws IOException {
        ScriptCases.assertSame(ModelFiles.continuous(script(text), "G"), expression);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            k = rand;¶G = tf(k, [1 1]); => 1 => rand has no value
            G = pidtune(tf(1, [1 1]), 'pi'); => 1 => pidtune is not evaluated
            G = tf(1);¶while rand < 0.5¶G = 2*G;¶end => 2 => "while" may change it
            G = tf(1); k = 0;¶while rand¶if k > 3, G = 2; end¶k = k + 1;¶end => 2 => "while"
            G = tf(1);¶if rand, return, end¶G = tf(2); => 2 => "if"
            G = tf(1); for k = 1:3¶if rand, break, end¶G = 2*G; end => 2 => "if"
            G = tf(1);¶while true, G = 1*G; end => 2 => past the limit
            G = tf(1);¶try, risky(1); G = tf(2); catch, end => 2 => "try"
            G = tf(1);¶retune => 2 => may be a script
            G = tf(1);¶load absent => 2 => "load" may change it
            G = tf(1);¶eval(['G' '=2']); => 2 => "eval"
            G = tf(1); f();¶function f¶assignin('base', 'G', 2)¶end => 3 => "assignin"
            global k¶k = 1;¶other(2); G = tf(k); => 3 => other is not evaluated
            function main¶k = 1; inner; G = tf(k);¶function inner¶k = 2;¶end¶end => 2 => nested function
            G = tf(1);¶G = 2 $ G; => 2 => not understood
            G = tf(1, [1 1]);¶set(G, 'InputD', 2) => 2 => property InputD
            G = tf(1, [1 1], 'InputDelay', 1);¶G = feedback(G, 1); => 2 => apply pade first
            s = tf('s');¶G = 1 + exp(-s); => 2 => different delays
            s = tf('s'); G = exp(-s)/s;¶G.InputDelay = 2; => 2 => delay from algebra
            G = tf(1, [1 1], 'TimeUnit', 'hours')*tf(1, [1 1]); => 1 => different units of time
            G = tf(1, [1 1], 0.1); => 1 => marks the model as discrete
            p = roots([1 3 2]);¶G = tf(1, [1 -p(1)]); => 2 => order of computed roots
            H = ss(tf(1, [1 3 2]));¶G = ss(H.A, [1; 0], [0 1], 0); => 2 => its own states
            G = tf(sum([1 2; 3 4], 2)', [1 1]); => 1 => not evaluated with 2 arguments
            x = 1;¶load absent => 2 => "load"
            k = margin(tf(1, [1 1]));¶G = tf(k); => 1 => no crossover
            G = tf(1);¶cellfun(@(x) assignin('base', 'G', x), {2}); => 2 => "assignin"
            G = tf(1);¶tools.retune => 2 => script in a package
            syms s¶G = 1/(s+1); => 1 => symbolic
            G = f(1);¶function y = f(x)¶y = f(x);¶end => 3 => nested past the limit
            G = tf(1);¶error('unfinished') => 2 => stops here
            if true¶G = tf(1); => 1 => has no "end"
            """)
    void whatCannotBeFollowedNamesItsLine(String text, int line, String words) throws IOException {
        ScriptCases.assertRefused(script(text), line, words);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            G = tf([1 2], [1 0.5 0], 0.1); => (z+2)/(z^2+0.5z)
            G = tf([1 2], [1 0.5 0.25], 0.1, 'Variable', 'z^-1'); => (z^2+2z)/(z^2+0.5z+0.25)
            G = filt(1, [1 -0.5]); => z/(z-0.5)
            z = tf('z', 0.1); G = 2/(1 - z^-1); G.InputDelay = 2; => 2z/((z-1)z^2)
            G = c2d(pid(1, 2), 0.1, 'tustin'); => 1 + 0.1(z+1)/(z-1)
            G = c2d(tf(1, [1 0]), 0.1); => 0.1/(z-1)
            G = pid(1, 2, 3, 0.5, 0.1, 'IFormula', 'BackwardEuler'); => 1 + 0.2z/(z-1) + 3/(0.5 + 0.1/(z-1))
            G = tf(1, [1 0], 100, 'TimeUnit', 'milliseconds'); => 1/z
            """)
    void discreteModels(String text, String expression) throws IOException {
        DiscreteModel found = ModelFiles.discrete(script(text), "G", 0.1);
        DiscreteModel wanted = Models.tf(expression, 0.1);
        assertThat(found.response(7).minus(wanted.response(7)).norm2()).isLessThan(1e-12 * wanted.gain(7));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            a = 3; b = 2; c = 5; s = tf('s'); G = c/(s^2 + a*s + b); => 5/(s^2+3s+2)
            a = 3; b = 2; c = 5; num = c; den = [1 a b]; => 5/(s^2+3s+2)
            a = -1; b = 1; c = 2; d = 0; t = 0:9; => 2/(s+1)
            num = 1; den = [1 1]; Ts = 0.1; G = 2*tf(num, den); => 2/(s+1)
            num = 1; den = [1 1]; G = tf(num, den); T = feedback(G, 1); Gd = c2d(G, 1, 'foh'); => 1/(s+1)
            A = -1; B = 1; C = 1; sys = ss(A, B, C, 0); loop = ss(A - B*input('K'), B, C, 0); => 1/(s+1)
            A = -1; B = 1; C = 1; sys = ss(A, B, C, 0); G = tf(sys); y = analyse(G); => 1/(s+1)
            k = 2; z = 0.5; p = 9; G = tf(k, [1 z]); => 2/(s+0.5)
            rig.plant = tf(1, [1 2]); rig.mass = 3; => 1/(s+2)
            """)
    void oneModelNeedsNoName(String text, String expression) throws IOException {
        ScriptCases.assertSame(ModelFiles.continuous(script(text)), expression);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            P = tf(1, [1 1]); C = pid(1, 2); => one of P, C
            P = tf(1, [1 1]); C = pidtune(P, 'pi'); => one of P, C
            num = 1; den = [1 1]; C = pid(1, 2); => one of C, num
            num = 1; den = [1 1]; T = feedback(tf(num, den), 1); => one of T, num
            num = 1; den = [1 1]; G = 2*tf(num, den); T = feedback(G, 1); => one of G, T
            num = 1; den = [1 1]; delay = 2; G = tf(num, den); => one of G, num
            a = 3; b = 2; c = 5; => add "name: A"
            """)
    void otherwiseTheModelsAreListed(String text, String words) {
        assertThatThrownBy(() -> ModelFiles.continuous(script(text))).hasMessageContaining(words);
    }

    @Test
    void aNumberDoesNotStandInForAModelInAnotherCase() {
        assertThatThrownBy(() -> ModelFiles.continuous(script("g = 9.81; P = tf(g);"), "G"))
                .hasMessageContaining("nothing here is named \"G\"; choose one of P");
    }

    @Test
    void filesBesideTheScriptAreFollowed() throws IOException {
        ScriptCases.write(folder.resolve("params.m"), "J = 2;¶b = guess(1);");
        ScriptCases.write(folder.resolve("lag.m"), "function y = lag(t)¶y = tf(1, [t 1]);");
        ScriptCases.write(folder.resolve("gains.mat"), "# name: k¶# type: scalar¶3¶");
        ScriptCases.assertSame(ModelFiles.continuous(script("J = 1; params¶load gains¶G = k*lag(J);")), "3/(2s+1)");
        ScriptCases.write(folder.resolve("log.txt"), "0 1¶1 2¶");
        ScriptCases.assertSame(ModelFiles.continuous(script("G = tf(2);¶load log.txt")), "2");
        ScriptCases.assertRefused(script("x = 1;¶params¶G = lag(b);"), 2, "guess is not evaluated (params.m, line 2)");
    }

    @Test
    void entriesKeepTheirOwnDelays() throws IOException {
        script("s = tf('s'); G = [exp(-s)/(s+1), 2*exp(-3*s)/(s+2)]; G(2, 2) = tf(4, [1 4], 'InputDelay', 7);");
        var plant = Section.read(Files.writeString(folder.resolve("loop.yaml"), "plant: {file: rig.m}"))
                .entriesWithOwnDelays("plant")
                .orElseThrow();
        ScriptCases.assertSame(plant.channel(0, 1), "2exp(-3s)/(s+2)");
        ScriptCases.assertSame(plant.channel(1, 1), "4exp(-7s)/(s+4)");
        assertThat(plant.channel(1, 0).gain(1)).isZero();
    }
}
