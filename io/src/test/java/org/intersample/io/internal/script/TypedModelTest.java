package org.intersample.io.internal.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.intersample.core.BadInputException;
import org.intersample.io.ModelFiles;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calls and printouts in a problem file. */
class TypedModelTest {
    @TempDir
    Path folder;

    private Section read(String value) throws IOException {
        return Section.read(
                ScriptCases.write(folder.resolve("loop.yaml"), "parameters: {K: 4}¶G: " + value.replace("¶", "¶  ")));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            tf([1 2], [1 3]) => (s+2)/(s+3)
            K*pid(2, 1.5)*1/(10m*s + 1)^2 => 4(2+1.5/s)/(0.01s+1)^2
            2s(s+1) zpk([], [-1 -2 -3], K); => 8s(s+1)/((s+1)(s+2)(s+3))
            tf(1, [K 1], 'InputDelay', 2) => exp(-2s)/(4s+1)
            feedback(K/s, 1) => 4/(s+4)
            ct.tf([K], [1, 1]) => 4/(s+1)
            |¶2 s + 3¶-------¶ s + 10 => (2s+3)/(s+10)
            |¶1¶-¶s => 1/s
            2 s + 3¶-------¶ s + 10 => (2s+3)/(s+10)
            |¶   1¶-------¶s^2 + s => 1/(s^2+s)
            |¶G =¶ ¶                  3¶  exp(-1.2*s) * -------¶                4 s + 1¶ ¶Continuous-time transfer function.¶Model Properties => 3exp(-1.2s)/(4s+1)
            |¶G =¶  1.2e04 (s+1)¶  ------------¶  s (s^2 + 2s + 5)¶Continuous-time zero/pole/gain model. => 12000(s+1)/(s(s^2+2s+5))
            |¶G =¶  2 s + 3¶Continuous-time transfer function. => 2s+3
            |¶Transfer function 'G' from input 'u1' to output ...¶¶        1¶ y1:  -----¶      s + 1¶¶Continuous-time model. => 1/(s+1)
            |¶<TransferFunction>: sys[0]¶Inputs (1): ['u[0]']¶Outputs (1): ['y[0]']¶¶  1e+04¶---------¶s^2¶ + 2 s => 1e4/(s^2+2s)
            |¶C =¶             1¶  Kp + Ki * ---¶             s¶  with Kp = 2, Ki = 1.5¶Continuous-time PI controller in parallel form. => 2+1.5/s
            |¶(s+1)/¶(s+2) => (s+1)/(s+2)
            """)
    void theyGiveTheModel(String value, String expression) throws IOException {
        Section top = read(value);
        ScriptCases.assertSame(top.continuous("G"), expression);
        assertThat(top.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            pid(Kp, 1) => Kp has no value
            pid(2,5, 1) => decimal comma
            tf(1, [0,5 1]) => decimal comma
            tf(1, [1 1])/2s => above or below the line
            tf(1, [1 1], 0.1) => discrete
            2 s + 3 ------- s + 10 => fraction bar
            >¶2 s + 3¶-------¶s + 10 => fraction bar
            |¶1       2¶--- + ---¶s     s+1 => one fraction bar
            |¶1¶---¶s¶2¶---¶s => one fraction bar
            |¶From input 1 to output:¶1¶---¶s => several inputs
            |¶z¶-----¶z - 1¶Sample time: 0.1 seconds => discrete
            """)
    void whatIsUnclearIsRefused(String value, String words) {
        assertThatThrownBy(() -> read(value).continuous("G"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("line 2, G")
                .hasMessageContaining(words);
    }

    @Test
    void fewDigitsAreWarnedOfWhereTheyMatter() throws IOException {
        Section fast = read(
                "|¶0.1234 z - 0.1233¶----------------------¶z^2 - 1.998 z + 0.9981¶Sample time: 0.00033333 seconds");
        assertThat(fast.discrete("G", 1 / 3000.0).period()).isEqualTo(1 / 3000.0);
        assertThat(fast.warnings()).singleElement().asString().contains("line 2, G: the printout has too few digits");
        Section plain = read("|¶1.234 s + 5.678¶---------------¶s^2 + 23.45 s");
        assertThat(plain.continuous("G").order()).isEqualTo(2);
        assertThat(plain.warnings()).isEmpty();
    }

    @Test
    void aCancelledIntegratorIsKeptAndWarnedOf() throws IOException {
        Section top = read("pid(1, 1)*tf([1 0], [1 2])");
        assertThat(top.continuous("G").order()).isEqualTo(2);
        assertThat(top.warnings()).singleElement().asString().contains("a zero cancels the pole at 0");
    }

    @Test
    void aPrintoutMayBeAFile() throws IOException {
        Path file = ScriptCases.write(
                folder.resolve("g.txt"), ">> G¶G =¶    1¶  -----¶  s + 1¶Continuous-time transfer function.");
        ScriptCases.assertSame(ModelFiles.continuous(file), "1/(s+1)");
    }
}
