package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FixedPointFlagsTest {
    @TempDir
    Path folder;

    private final StringWriter err = new StringWriter();

    private int run(String command, String problem, String flags) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                command,
                Files.writeString(folder.resolve("problem.yaml"), problem).toString(),
                "--out",
                folder.resolve("out").toString()));
        arguments.addAll(List.of(flags.split(" ")));
        return Main.run(
                new PrintWriter(new StringWriter()), new PrintWriter(err, true), arguments.toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--precision q15 --limits=0,1|largest magnitude that the controller's input can have",
                "--precision q31 --input-range 1|--limits=0,0.9",
                "--input-range 0|--input-range: input range is 0",
                "--input-range wide|--input-range: "
            })
    void aMissingOrBadRangeIsRefusedBeforeAnyWork(String flags, String message) throws IOException {
        assertThat(run("discretize", "controller: 2 + 3/s\nperiod: 0.01", flags))
                .isEqualTo(2);
        assertThat(err.toString()).contains(message);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    /** A pulse of one count moves the output by the first tap: 3.4 for Tustin's controller, and 10 for the held one. */
    @Test
    void oneDesignsRefusalLeavesTheOthersAndTheReport() throws IOException {
        String problem = "plant: 0.1/(s+1)\ncontroller: (10s+10)/(s+56)\nperiod: 0.07";
        assertThat(run(
                        "redesign",
                        problem,
                        "--method tustin,zoh --precision q15 --input-range 1 --limits=-0.0015,0.0015"))
                .as(err::toString)
                .isZero();
        assertThat(err.toString()).contains("No C code was written for zoh: q15 is too short", "q31 would do");
        assertThat(folder.resolve("out/redesign/tustin.c")).content().contains("int16_t tustin_step");
        assertThat(folder.resolve("out/redesign/zoh.json")).exists();
        assertThat(folder.resolve("out/redesign.html")).content().contains("Dead band", "Rounding noise");
    }
}
