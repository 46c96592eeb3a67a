package org.intersample.io.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.intersample.core.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvSamplesTest {
    @TempDir
    Path folder;

    private CsvSamples read(String text, Charset charset) throws IOException {
        return CsvSamples.read(Files.write(folder.resolve("move.csv"), text.getBytes(charset)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0,0\n0.1,-1.5\n0.25,1200",
                "t,r\r\n0,0\r\n.1,\u22121.5\r\n0.25,1.2e3\r\n",
                "\ufeffTIME;R\n0;0\n0,1;-1,5\n0,25;1200\n",
                "Move 3, second try\n\nZeit;Gr\u00f6\u00dfe\n;\n0;0;\n\n0,1;-1,5;\n0,25;1.200,0;\n;;\n",
                "sep=;\nt;r\n0;0\n0.1;-1.5\n0.25;1 200",
                "\"t\",\"r\"\n\"0\",\"0\"\n\"0,1\",\"-1,5\"\n\"0,25\",\"1200\"",
                "t\tr\r0\t0\r0.1\t-1.5\r0.25\t1200",
                "# time (ms) r (m)\n  0   0\n100  -1.5\n# pause\n250 1200",
                "time_ms, r\n0, 0\n100, -1.5\n250, 1200",
                "Rate,1000\ntime,r\nms,mm\n0,0\n100,-1.5\n250,1200",
                "r,Time [s]\n0,0\n-1.5,0.1\n1200,0.25",
                ",t,r\n0,0,0\n1,0.1,-1.5\n2,0.25,1200",
                ",0,0\n,0.1,-1.5\n,0.25,\"1,200.0\"",
                "```csv\nt,note,r\n0,at rest,0\n0.1,,-1.5\n0.25,done,1200\n```",
                "x,T\n0,0\n0.1,-1.5\n0.25,1200"
            })
    void everySpellingGivesTheSameSamples(String text) throws IOException {
        for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16)) {
            CsvSamples samples = read(text, charset);
            assertThat(samples.times()).containsExactly(0, 0.1, 0.25);
            assertThat(samples.values()).containsExactly(new double[] {0, -1.5, 1200});
        }
    }

    @Test
    void severalColumnsInACodePage() throws IOException {
        CsvSamples samples = read("t (\u00b5s);x (\u00b0);y\n0;1;2\n5;\u20133;4", Charset.forName("windows-1252"));
        assertThat(samples.times()).containsExactly(0, 5e-6);
        assertThat(samples.values()).containsExactly(new double[] {1, -3}, new double[] {2, 4});
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0;1,200/1;2,500 | line 1: the mark in \"1,200\" may separate decimals or thousands",
                "0;1.200/1;2.500 | decimals or thousands",
                "0;0,5/1;1.200 | line 2: \"1.200\" and \"0,5\" on line 1 use different marks",
                "t,r/0,0,1,5/0,1,2,5 | line 2: this row has 4 cells but the header on line 1 has 2",
                "0,1/1,2,3 | line 2: this row has more cells",
                "0,1/1,/2,3 | line 2: column 2 is empty",
                "t,r/0,/1,2/2,3 | line 2",
                "0,1/1,NaN/2,3 | not a finite number",
                "0,1/#REF!,2/2,3 | not a finite number",
                "t,r/O,1/1,2/2,3 | line 2: this row mixes numbers and text",
                "0,1/1,2/1,3 | line 3: the time \"1\" in column 1 is not after",
                "t (weeks),r/0,1/1,2 | unit \"weeks\" is not known",
                "t,r/12:00:01,1/12:00:02,2 | not as a date or a clock time",
                "t,x,y/0,none,1/1,2,3 | line 3: column 2 holds a number here",
                "1/2/3 | fewer than two rows",
                "t,r/0,1 | fewer than two rows"
            })
    void whatIsUnclearIsRefused(String lines, String words) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n'), StandardCharsets.UTF_8))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }
}
