package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.report.OutputFile;
import org.intersample.io.report.Programs;

/** Exported code, compiled by gcc with every warning as an error. */
final class CompiledController {
    static final String STRICT = "-std=c99 -Wall -Wextra -pedantic -Wdouble-promotion -Wconversion -Wshadow -Werror";

    private CompiledController() {}

    /** The numbers that a main function prints. It is given {@code real}, {@code step} and a reset {@code state} that held rubbish. */
    static double[] run(Path directory, CCode code, String body, String... flags) throws Exception {
        String name = code.header().name().replace(".h", "");
        write(directory, List.of(code.header(), code.source()));
        Matcher word = Pattern.compile("_start\\(\\w+ \\*state, (?:const )?(\\w+)")
                .matcher(code.header().text());
        assertThat(word.find()).isTrue();
        Files.writeString(
                directory.resolve("driver.c"),
                """
                #include <stdio.h>
                #include <string.h>
                #include "NAME.h"
                #define step NAME_step
                #define print(value) printf("%a\\n", (double)(value))
                typedef REAL real;
                int main(void) {
                    NAME_state state;
                    memset(&state, 0x55, sizeof state);
                    NAME_reset(&state);
                    BODY
                    return 0;
                }
                """.replace("NAME", name).replace("REAL", word.group(1)).replace("BODY", body));
        return compileAndRun(directory, "driver.c " + code.source().name() + " " + String.join(" ", flags))
                .lines()
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** What statements print that call the code in k.c on a reset {@code state}. IN and OUT convert a signal from and to the user's units. */
    static double[] runInUnits(Path directory, String word, String preamble, String body) throws Exception {
        boolean counts = word.startsWith("int");
        Files.writeString(directory.resolve("main.c"), """
                #include <math.h>
                #include <stdio.h>
                #include <string.h>
                #include "k.h"
                typedef %s word;
                #define UNIT(signal) %s
                #define IN(signal, value) (word)(double)%s((value) / UNIT(signal))
                #define OUT(signal, value) ((double)(value) * UNIT(signal))
                #define print(value) printf("%%a\\n", (double)(value))
                %s
                int main(void) {
                    k_state state;
                    memset(&state, 0x55, sizeof state);
                    k_reset(&state);
                    %s
                    return 0;
                }
                """.formatted(
                        word, counts ? "K_##signal##_UNIT" : "1.0", counts ? "rint" : "", preamble, body));
        return compileAndRun(directory, "main.c k.c -lm")
                .lines()
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    static void write(Path directory, List<OutputFile> files) throws IOException {
        for (OutputFile file : files) {
            Files.write(directory.resolve(file.name()), file.bytes());
        }
    }

    /** What the program prints that gcc builds from these sources and flags. */
    static String compileAndRun(Path directory, String arguments) throws Exception {
        Programs.run(directory, command(Programs.find("gcc"), STRICT + " -o program " + arguments));
        return Programs.run(directory, List.of(directory.resolve("program").toString()));
    }

    /** The arguments are separated by spaces. */
    static List<String> command(String program, String arguments) {
        return Stream.concat(Stream.of(program), Pattern.compile(" ").splitAsStream(arguments.strip()))
                .toList();
    }

    /** The outputs, sample after sample, for inputs given likewise. */
    static double[] outputs(Path directory, CCode code, double[] inputs) throws Exception {
        DiscreteModel model = code.deployed();
        String data = Arrays.stream(inputs).mapToObj(value -> "(real)" + value).collect(Collectors.joining(",\n"));
        String call = model.isScalar()
                ? "print(step(&state, in[k]));"
                : "real out[" + model.outputs() + "]; step(&state, in + k, out); for (int i = 0; i < " + model.outputs()
                        + "; ++i) print(out[i]);";
        return run(
                directory,
                code,
                "static const real in[] = {" + data + "};\nfor (int k = 0; k < " + inputs.length + "; k += "
                        + model.inputs() + ") {" + call + "}");
    }
}
