package org.intersample.io.export.internal.c;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.BumplessStart;
import org.intersample.io.export.internal.ControllerName;
import org.intersample.io.export.internal.NumberType;

/** What the C code of every precision shares: the header, the taps with their ring of inputs, and the functions around the step. */
final class CInterface {
    private final String name;
    private final NumberType type;
    private final Optional<ActuatorRange> limits;
    private final boolean fades;
    private final int inputs;
    private final int outputs;
    private final int taps;

    /** A member of the state that holds an array of numbers, all 0 at rest. */
    record Field(String cType, String name, int length, String comment) {}

    /**
     * For one controller.
     *
     * @param limits as rounded, and in counts for fixed point
     * @param fades whether a bumpless start leaves an offset
     */
    CInterface(
            ControllerName name, NumberType type, Structure structure, Optional<ActuatorRange> limits, boolean fades) {
        this.name = name.identifier();
        this.type = type;
        this.limits = limits;
        this.fades = fades;
        this.inputs = structure.inputs();
        this.outputs = structure.outputs();
        this.taps = structure.taps().size();
    }

    boolean isScalar() {
        return inputs == 1 && outputs == 1;
    }

    /** A format whose {@code @name}, {@code @NAME} and {@code @word} stand for the identifier and the type of inputs and outputs. */
    String filled(String template, Object... values) {
        return String.format(
                Locale.ROOT,
                template.replace("@name", name)
                        .replace("@NAME", name.toUpperCase(Locale.ROOT))
                        .replace("@word", type.cType()),
                values);
    }

    /** The header. Each note is a paragraph of its opening comment. */
    String header(List<String> notes, double period, String constants, List<Field> fields) {
        return "/*\n" + ControllerName.commented(" *", notes) + " */\n"
                + filled(
                        """
                        #ifndef @NAME_CONTROLLER_H
                        #define @NAME_CONTROLLER_H
                        %s
                        #ifdef __cplusplus
                        extern "C" {
                        #endif

                        #define @NAME_PERIOD %s /* seconds */
                        #define @NAME_INPUTS %s
                        #define @NAME_OUTPUTS %s
                        %s%s
                        typedef struct {
                        %s} @name_state;

                        /* Puts the controller at rest. Call it before any other function. */
                        void @name_reset(@name_state *state);

                        /* Takes this sample's input and gives this sample's output. Call it once in every period. */
                        %s;

                        /* Starts without a bump: the next step, given this input, gives this output.%s */
                        %s;
                        %s
                        /* Defined in @name_selftest.c. Returns 0 if this build computes what it should. */
                        int @name_selftest(void);

                        #ifdef __cplusplus
                        }
                        #endif

                        #endif
                        """,
                        type.isFixed() ? "\n#include <stdint.h>\n" : "",
                        (type.isFixed() ? NumberType.DOUBLE : type).literal(period),
                        inputs,
                        outputs,
                        constants,
                        limits.map(this::limitConstants).orElse(""),
                        members(fields),
                        stepSignature(),
                        fades
                                ? "\n   What no integrator holds of it fades over " + BumplessStart.FADE_SAMPLES
                                        + " samples."
                                : "",
                        startSignature(),
                        limits.isEmpty()
                                ? ""
                                : "\n/* Replaces the limits until the next reset, and returns 1. If a low limit is above its high"
                                        + "\n   one, it changes nothing and returns 0. */\n" + limitsSignature()
                                        + ";\n");
    }

    /**
     * The source file.
     *
     * @param step statements that read the array {@code e} and leave the outputs in the array {@code result}
     * @param start statements that read {@code e} and the array {@code given}
     */
    String source(String preamble, List<Field> fields, String step, String result, String start) {
        return filled("#include \"@name.h\"\n\n") + preamble
                + function(filled("void @name_reset(@name_state *state)"), reset(fields)) + "\n"
                + function(
                        stepSignature(),
                        copy("e", "input", inputs)
                                + step
                                + (isScalar()
                                        ? "    return " + result + "[0];\n"
                                        : loop("i", outputs, "output[i] = " + result + "[i];")))
                + "\n"
                + function(
                        startSignature(),
                        startPreamble()
                                + start
                                + (fades ? "    state->fading = " + BumplessStart.FADE_SAMPLES + ";\n" : ""))
                + (limits.isEmpty() ? "" : "\n" + function(limitsSignature(), setLimits()));
    }

    String tapTable(String cType, List<Matrix> values, DoubleFunction<String> literal) {
        String rows = values.stream()
                .map(tap -> Arrays.stream(tap.toArray())
                        .map(row -> braced(Arrays.stream(row).mapToObj(literal)))
                        .collect(Collectors.joining(", ", "    {", "}")))
                .collect(Collectors.joining(",\n"));
        return filled(
                "/* The weights of the inputs, by delay in samples, output and input. */\nstatic const %s taps[%s][%s][%s] = {\n%s\n};\n\n",
                cType, taps, outputs, inputs, rows);
    }

    /** Statements that add the FIR part to an array, with a cast before each tap. */
    String firPart(String sums, String cast) {
        if (taps == 1) {
            return filled("""

                        for (int i = 0; i < @NAME_OUTPUTS; ++i) {
                            for (int j = 0; j < @NAME_INPUTS; ++j) {
                                %s[i] += %staps[0][i][j] * e[j];
                            }
                        }
                    """, sums, cast);
        }
        return filled("""

                    /* The FIR part. */
                    int slot = state->newest = (state->newest == 0 ? %1$s : state->newest) - 1;
                    for (int j = 0; j < @NAME_INPUTS; ++j) {
                        state->past[slot][j] = e[j];
                    }
                    for (int k = 0; k < %1$s; ++k) {
                        for (int i = 0; i < @NAME_OUTPUTS; ++i) {
                            for (int j = 0; j < @NAME_INPUTS; ++j) {
                                %2$s[i] += %3$staps[k][i][j] * state->past[slot][j];
                            }
                        }
                        slot = slot + 1 == %1$s ? 0 : slot + 1;
                    }
                """, taps, sums, cast);
    }

    /** Statements that add the offset of a bumpless start to the array {@code u}. */
    String fading(String cType) {
        return !fades ? "" : filled("""

                    /* The offset from a bumpless start. */
                    if (state->fading > 0) {
                        for (int i = 0; i < @NAME_OUTPUTS; ++i) {
                            u[i] += (%s)state->fading * state->fade[i];
                        }
                        --state->fading;
                    }
                """, cType);
    }

    /** The limit in force, {@code low} or {@code high}. A state of all zeros has the exported limits, as after a reset. */
    String limit(String end, int output) {
        return filled("state->limited ? state->%s[%s] : @NAME_%s", end, output, end.toUpperCase(Locale.ROOT));
    }

    static String braced(Stream<String> items) {
        return items.collect(Collectors.joining(", ", "{", "}"));
    }

    private String limitConstants(ActuatorRange range) {
        return filled(
                "#define @NAME_LOW (%1$s)%3$s\n#define @NAME_HIGH (%2$s)%3$s\n",
                type.literal(range.low()), type.literal(range.high()), type.isFixed() ? " /* counts */" : "");
    }

    private List<Field> withLimits(List<Field> fields) {
        return Stream.concat(
                        fields.stream(),
                        limits.stream()
                                .flatMap(range -> Stream.of("low", "high"))
                                .map(end -> new Field(type.cType(), end, outputs, "")))
                .toList();
    }

    private String members(List<Field> fields) {
        return (taps > 1
                        ? filled(
                                "    @word past[%s][%s]; /* a ring of the latest inputs */\n    int newest;\n",
                                taps, inputs)
                        : "")
                + withLimits(fields).stream()
                        .map(field -> "    " + field.cType + " " + field.name + "[" + field.length + "];"
                                + (field.comment.isEmpty() ? "" : " /* " + field.comment + " */") + "\n")
                        .collect(Collectors.joining())
                + (limits.isEmpty() ? "" : "    int limited; /* whether low and high replace the exported limits */\n")
                + (fades ? "    int fading; /* the samples until the offset is gone */\n" : "");
    }

    private String reset(List<Field> fields) {
        return fillRing("0")
                + withLimits(fields).stream()
                        .map(field -> loop("i", field.length, "state->" + field.name + "[i] = 0;"))
                        .collect(Collectors.joining())
                + (limits.isEmpty() ? "" : "    state->limited = 0;\n")
                + (fades ? "    state->fading = 0;\n" : "");
    }

    private String startPreamble() {
        // A bare integrator starts from the output alone.
        return copy("e", "input", inputs)
                + copy("given", "output", outputs)
                + (taps > 1 ? fillRing("e[j]") : "    (void)e;\n");
    }

    private String fillRing(String value) {
        return taps == 1 ? "" : filled("""
                    for (int k = 0; k < %s; ++k) {
                        for (int j = 0; j < @NAME_INPUTS; ++j) {
                            state->past[k][j] = %s;
                        }
                    }
                    state->newest = 0;
                """, taps, value);
    }

    private String setLimits() {
        String body = isScalar()
                ? "    if (!(low <= high)) {\n        return 0;\n    }\n    state->low[0] = low;\n    state->high[0] = high;\n"
                : loop("i", outputs, "if (!(low[i] <= high[i])) {", "    return 0;", "}")
                        + loop("i", outputs, "state->low[i] = low[i];", "state->high[i] = high[i];");
        return body + "    state->limited = 1;\n    return 1;\n";
    }

    /** A copy, so that inputs and outputs may share an array. */
    private String copy(String array, String parameter, int length) {
        return filled(
                "    const @word %s[%s] = %s;\n",
                array,
                length,
                braced(IntStream.range(0, length).mapToObj(j -> isScalar() ? parameter : parameter + "[" + j + "]")));
    }

    private String stepSignature() {
        return isScalar()
                ? filled("@word @name_step(@name_state *state, @word input)")
                : filled(
                        "void @name_step(@name_state *state, const @word input[%s], @word output[%s])",
                        inputs, outputs);
    }

    private String startSignature() {
        return filled(
                "void @name_start(@name_state *state, %s, %s)",
                parameter("input", inputs), parameter("output", outputs));
    }

    private String limitsSignature() {
        return filled(
                "int @name_set_limits(@name_state *state, %s, %s)",
                parameter("low", outputs), parameter("high", outputs));
    }

    private String parameter(String parameter, int length) {
        return isScalar()
                ? type.cType() + " " + parameter
                : "const " + type.cType() + " " + parameter + "[" + length + "]";
    }

    static String loop(String index, int length, String... statements) {
        return "    for (int " + index + " = 0; " + index + " < " + length + "; ++" + index + ") {\n        "
                + String.join("\n        ", statements) + "\n    }\n";
    }

    private static String function(String signature, String body) {
        return signature + "\n{\n" + body + "}\n";
    }
}
