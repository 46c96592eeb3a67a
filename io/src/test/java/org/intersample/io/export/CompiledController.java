package org.intersample.io.export;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.report.Programs;

/** Exported code, compiled by gcc with every warning as an error. */
final class CompiledController {
    private static final String FLAGS =
            "-std=c99 -Wall -Wextra -pedantic -Wdouble-promotion -Wconversion -Wshadow -Werror";

    private CompiledController() {}

    /** The numbers that a main function prints. It is given {@code real}, {@code step} and a reset {@code state} that held rubbish. */
    static double[] run(Path directory, CCode code, String body, String... flags) throws Exception {
        String name = code.header().name().replace(".h", "");
        Files.write(directory.resolve(code.header().name()), code.header().bytes());
        Files.write(directory.resolve(code.source().name()), code.source().bytes());
        Files.writeString(directory.resolve("driver.c"), """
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
                """.replace("NAME", name)
                .replace("REAL", code.source().text().contains("const float") ? "float" : "double")
                .replace("BODY", body));
        List<String> command = new ArrayList<>(
                List.of(Programs.find("gcc"), "-I.", "driver.c", code.source().name(), "-o", "driver"));
        command.addAll(List.of(FLAGS.split(" ")));
        command.addAll(List.of(flags));
        Programs.run(directory, command);
        return Programs.run(directory, List.of(directory.resolve("driver").toString()))
                .lines()
                .mapToDouble(Double::parseDouble)
                .toArray();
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
