package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.CodeModel;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.fixed.FixedPointModel;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The compiled C against its Java model, under the undefined-behaviour sanitizer. */
class FixedPointCodeTest {
    private static final int CONTROLLERS = 18;
    private static final int SAMPLES = 900;
    private static final int LIMITS_AT = 300;
    private static final int START_AT = 500;

    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource(names = {"Q15", "Q31"})
    void randomControllersMatchTheModelAtFullScale(Precision precision) throws Exception {
        NumberType type = NumberType.valueOf(precision.name());
        StringBuilder driver = new StringBuilder("#include <stdio.h>\n");
        StringBuilder calls = new StringBuilder();
        StringBuilder sources = new StringBuilder();
        DoubleStream.Builder expected = DoubleStream.builder();
        // Few random controllers need a cascade, so one that does comes first.
        RangedController cascade = new RangedController(
                "cascade", Controllers.tustin("(s+3)(s^2+s+40)/(s+10)^5", 0.01), 1, new OutputLimits(-1e-3, 1e-3));
        assertThat(cascade.program(type).counted().network().links()).isPositive();
        for (int seed = 0; seed <= CONTROLLERS; seed++) {
            RangedController sample = seed == 0 ? cascade : RangedController.random(seed);
            CCode code = sample.export(precision).c();
            CompiledController.write(directory, List.of(code.header(), code.source()));
            assertThat(code.source().text()).doesNotContain("float", "double");
            List<double[]> inputs = FullScale.inputs(type, sample.controller().inputs(), SAMPLES, seed);
            CodeModel model = new FixedPointModel(sample.program(type));
            double word = Math.scalb(1.0, type.bits());
            for (int k = 0; k < SAMPLES; k++) {
                if (k == LIMITS_AT) {
                    model.setLimits(new ActuatorRange(-word, word - 1));
                }
                if (k == START_AT) {
                    model.start(
                            inputs.get(k),
                            Arrays.copyOf(
                                    new double[] {-word, word - 1},
                                    sample.controller().outputs()));
                }
                Arrays.stream(model.step(inputs.get(k))).forEach(expected);
            }
            driver.append(player(sample, type, inputs));
            calls.append("play_").append(sample.name()).append("();\n");
            sources.append(' ').append(code.source().name());
        }
        Files.writeString(directory.resolve("main.c"), driver + "int main(void) {\n" + calls + "return 0;\n}\n");
        String printed = CompiledController.compileAndRun(
                directory, "-fsanitize=undefined -fno-sanitize-recover main.c" + sources);
        assertThat(printed.lines().mapToDouble(Double::parseDouble).toArray())
                .isEqualTo(expected.build().toArray());
    }

    private static String player(RangedController sample, NumberType type, List<double[]> inputs) {
        boolean scalar = sample.controller().isScalar();
        return """
                #include "@name.h"
                static void play_@name(void) {
                    static const @word in[][%s] = {%s};
                    const @word low[2] = {@WORD_MIN, @WORD_MIN}, high[2] = {@WORD_MAX, @WORD_MAX}, given[2] = {@WORD_MIN, @WORD_MAX};
                    @name_state state;
                    @name_reset(&state);
                    for (int k = 0; k < %s; ++k) {
                        @word out[2];
                        if (k == %s) @name_set_limits(&state, low@first, high@first);
                        if (k == %s) @name_start(&state, in[k]@first, given@first);
                        %s;
                        for (int i = 0; i < %s; ++i) printf("%%ld\\n", (long)out[i]);
                    }
                }
                """.formatted(
                        sample.controller().inputs(),
                        inputs.stream()
                                .map(row -> Arrays.stream(row)
                                        .mapToObj(type::literal)
                                        .collect(Collectors.joining(",", "{", "}")))
                                .collect(Collectors.joining(",\n")),
                        SAMPLES,
                        LIMITS_AT,
                        START_AT,
                        scalar ? "out[0] = @name_step(&state, in[k][0])" : "@name_step(&state, in[k], out)",
                        sample.controller().outputs())
                .replace("@name", sample.name())
                .replace("@first", scalar ? "[0]" : "")
                .replace("@word", type.cType())
                .replace("@WORD", "INT" + (type.bits() + 1));
    }
}
