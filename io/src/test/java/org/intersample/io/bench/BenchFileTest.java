package org.intersample.io.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.io.bench.Benches.DRIVE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.intersample.core.BadInputException;
import org.intersample.io.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The keys of the bench, and scenarios in CSV files. */
class BenchFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "limits: {vv: [-1, 1]} | 'vv' is no signal of this loop; choose from",
                "limits: {v: [24, -24]} | the limits of v are 24 and -24",
                "limits: {v: 24} | its lowest and highest value",
                "limits: [-24, 24] | this names no signal",
                "rate_limits: {w: 5} | 'w' is not computed by the controller",
                "rate_limits: {v: [5, 9]} | the fastest fall as a finite number below 0",
                "noise: {w: 0.1} | 'w' is not sampled",
                "noise: {i: -0.1} | the noise of i is -0.1",
                "resolution: {load: 0.1} | 'load' is neither sampled nor computed",
                "resolution: {v: 0} | the resolution of v is 0",
                "scenario: {duration: 1, w: [[0, 1]]} | 'w' is no input of this loop",
                "scenario: {duration: 1, r: [[0.5, 1], [0.2, 2]]} | step 2 of r, at 0.2 s, is not after the one at 0.5 s",
                "scenario: {duration: 1, r: [[400, 0.5]]} | step 1 of r, at 400 s, is after the end",
                "scenario: {r: [[0, 1]]} | it has no duration",
                "scenario: {duration: 1e6} | past the limit of 10000000; give a duration of at most 1000 s"
            })
    void badKeysAreRefusedByNameAndLine(String key, String message) {
        assertThatThrownBy(() -> Benches.run(DRIVE + key))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message)
                .hasMessageContaining("12");
    }

    @Test
    void bitsInPlaceOfAStepAreRefused() {
        assertThatThrownBy(() -> Benches.run(Benches.BUCK + "limits: {u: [0, 0.9]}\nresolution: {u: 8}"))
                .hasMessageContaining("and not the number of bits");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,r,load\n0,100,0\n0.1,100,0.2\n0.2,50,0.2\n0.3,50,0.2\n",
                "Load [N m];t (ms);R\n0;0;100\n0,2;100;100\n0,2;200;50\n0,2;300;50\n"
            })
    void aFileGivesTheSameAsItsSteps(String csv) throws IOException {
        assertThat(fromCsv(csv).recording().samples("w"))
                .isEqualTo(
                        Benches.run(DRIVE + "scenario: {duration: 0.3, r: [[0, 100], [0.2, 50]], load: [[0.1, 0.2]]}")
                                .recording()
                                .samples("w"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "0,1;1,2 | has no name",
                "t,speed;0,1;1,2 | 'speed' is no input",
                "t,r,R;0,1,1;1,2,2 | two columns for r",
                "t,r;-1,1;1,2 | starts at -1 s",
                "t,r;1,1;0.5,2 | is not after that of the row before"
            })
    void badFilesAreRefused(String rows, String message) {
        assertThatThrownBy(() -> fromCsv(rows.replace(';', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private BenchRun fromCsv(String csv) throws IOException {
        Files.writeString(folder.resolve("steps.csv"), csv);
        return Benches.runs(
                        ProblemFile.read(Files.writeString(
                                folder.resolve("problem.yaml"), DRIVE + "scenario: {file: steps.csv}")),
                        board -> board)
                .get(0);
    }
}
