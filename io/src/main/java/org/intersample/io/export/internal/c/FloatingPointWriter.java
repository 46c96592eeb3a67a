package org.intersample.io.export.internal.c;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.structure.internal.Network;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.AntiWindup;
import org.intersample.io.export.internal.ControllerName;
import org.intersample.io.export.internal.NumberType;

/** Writes a deployment as C99. The recursive part is unrolled, so that a coefficient of 0 or ±1 costs no multiplication. */
public final class FloatingPointWriter {
    private static final int TERMS_PER_LINE = 3;

    private final ControllerName label;
    private final String name;
    private final String macro;
    private final Structure deployment;
    private final DiscreteModel model;
    private final Network network;
    private final NumberType real;
    private final Optional<AntiWindup> antiWindup;
    private final int inputs;
    private final int outputs;
    private final int taps;
    private final int order;
    /** Whether sums keep their rounding error for the next sample. */
    private final boolean carries;

    public FloatingPointWriter(
            ControllerName label,
            Structure deployment,
            DiscreteModel model,
            NumberType real,
            Optional<AntiWindup> antiWindup) {
        this.label = label;
        this.name = label.identifier();
        this.macro = name.toUpperCase(Locale.ROOT);
        this.deployment = deployment;
        this.network = deployment.network();
        this.real = real;
        this.model = model;
        this.antiWindup = antiWindup;
        this.inputs = model.inputs();
        this.outputs = model.outputs();
        this.taps = deployment.taps().size();
        this.order = network.order();
        this.carries = real == NumberType.FLOAT && IntStream.range(0, order).anyMatch(this::accumulates);
    }

    public String header(String loop, List<String> warnings) {
        List<String> notes = new ArrayList<>(label.introduction(model));
        notes.add("Written by Intersample as " + deployment.description() + ", in " + real
                + ". Multiplications per sample: " + deployment.multiplications() + ".");
        notes.add(loop);
        warnings.forEach(warning -> notes.add("Warning: " + warning));
        return "/*\n" + ControllerName.commented(" *", notes) + " */\n"
                + filled("""
                #ifndef @NAME_CONTROLLER_H
                #define @NAME_CONTROLLER_H

                #ifdef __cplusplus
                extern "C" {
                #endif

                %s
                typedef struct {
                %s} @name_state;

                /* Puts the controller at rest. Call it before the first step. */
                void @name_reset(@name_state *state);

                /* Takes this sample's input and gives this sample's output. Call it once in every period. */
                %s;

                #ifdef __cplusplus
                }
                #endif

                #endif
                """, constants(), fields(), signature());
    }

    public String source() {
        return filled(
                "#include \"@name.h\"\n\n%s\n%svoid @name_reset(@name_state *state)\n{\n%s}\n\n%s\n{\n%s}\n",
                tapTable(), carries ? ACCUMULATE : "", reset(), signature(), step());
    }

    private static final String ACCUMULATE = """
            /* Adds to a state, and carries what rounding dropped over to the next sample (Kahan's summation), so that
               small changes do not stall. The volatile keeps a compiler from optimizing the carry away. */
            static void accumulate(float *x, float *carry, float change)
            {
                const float owed = change + *carry;
                volatile float sum = *x + owed;
                volatile float added = sum - *x;
                *carry = owed - added;
                *x = sum;
            }

            """;

    private String constants() {
        return filled(
                        "#define @NAME_PERIOD %s /* seconds */\n#define @NAME_INPUTS %s\n#define @NAME_OUTPUTS %s\n",
                        real.literal(model.period()), inputs, outputs)
                + antiWindup
                        .map(found -> filled(
                                "#define @NAME_LOW (%s)\n#define @NAME_HIGH (%s)\n",
                                real.literal(found.limits().low()),
                                real.literal(found.limits().high())))
                        .orElse("");
    }

    private String fields() {
        String fields = (taps > 1
                        ? filled(
                                "    @real past[%s][%s]; /* a ring of the latest inputs */\n    int newest;\n",
                                taps, inputs)
                        : "")
                + (order > 0 ? filled("    @real x[%s];\n", order) : "")
                + (carries ? filled("    @real carry[%s];\n", order) : "");
        return fields.isEmpty() ? "    char unused; /* C allows no empty struct */\n" : fields;
    }

    private String signature() {
        return model.isScalar()
                ? filled("@real @name_step(@name_state *state, @real input)")
                : filled(
                        "void @name_step(@name_state *state, const @real input[%s], @real output[%s])",
                        inputs, outputs);
    }

    private String tapTable() {
        String rows = deployment.taps().stream()
                .map(tap -> Arrays.stream(tap.toArray())
                        .map(row ->
                                Arrays.stream(row).mapToObj(real::literal).collect(Collectors.joining(", ", "{", "}")))
                        .collect(Collectors.joining(", ", "    {", "}")))
                .collect(Collectors.joining(",\n"));
        return filled(
                "/* The weights of the inputs, by delay in samples, output and input. */\nstatic const @real taps[%s][%s][%s] = {\n%s\n};\n",
                taps, outputs, inputs, rows);
    }

    private String reset() {
        String body = (taps > 1 ? filled("""
                    for (int k = 0; k < %s; ++k) {
                        for (int j = 0; j < @NAME_INPUTS; ++j) {
                            state->past[k][j] = 0;
                        }
                    }
                    state->newest = 0;
                """, taps) : "")
                + (order > 0
                        ? filled(
                                "    for (int i = 0; i < %s; ++i) {\n        state->x[i] = 0;\n%s    }\n",
                                order, carries ? "        state->carry[i] = 0;\n" : "")
                        : "");
        return body.isEmpty() ? "    state->unused = 0;\n" : body;
    }

    private String step() {
        boolean scalar = model.isScalar();
        String given = scalar
                ? "input"
                : IntStream.range(0, inputs).mapToObj(j -> "input[" + j + "]").collect(Collectors.joining(", "));
        return filled("    const @real e[%s] = {%s};\n    @real u[%s] = {0};\n", inputs, given, outputs)
                + (taps == 1 && order == 0 ? "    (void)state;\n" : "")
                + directForm()
                + (order > 0 ? recursion() : "")
                + antiWindup.map(this::clamping).orElse("")
                + (order > 0 ? update() : "")
                + (scalar
                        ? "    return u[0];\n"
                        : filled("    for (int i = 0; i < @NAME_OUTPUTS; ++i) {\n        output[i] = u[i];\n    }\n"));
    }

    private String directForm() {
        if (taps == 1) {
            return filled("""

                        for (int i = 0; i < @NAME_OUTPUTS; ++i) {
                            for (int j = 0; j < @NAME_INPUTS; ++j) {
                                u[i] += taps[0][i][j] * e[j];
                            }
                        }
                    """);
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
                                u[i] += taps[k][i][j] * state->past[slot][j];
                            }
                        }
                        slot = slot + 1 == %1$s ? 0 : slot + 1;
                    }
                """, taps);
    }

    private String recursion() {
        StringBuilder code = new StringBuilder(filled("""

                    /* The recursive part. For each state, v is its change if it is accumulated below, or else its next value. */
                    @real *const x = state->x;
                    @real v[%s];
                """, order));
        int links = network.links();
        if (links > 0) {
            code.append(filled("    @real link[%s]; /* from each section to the next */\n", links));
        }
        for (int row = 0; row < network.weights().rows(); row++) {
            int current = row;
            String target = row < links
                    ? "link[" + row + "] ="
                    : row < links + order ? "v[" + (row - links) + "] =" : "u[" + (row - links - order) + "] +=";
            code.append("    ")
                    .append(target)
                    .append(' ')
                    .append(sum(
                            network.weights().columns(), column -> network.coefficient(current, column), this::signal))
                    .append(";\n");
        }
        return code.toString();
    }

    private String signal(int column) {
        int state = column - network.links();
        return state < 0 ? "link[" + column + "]" : state < order ? "x[" + state + "]" : "e[" + (state - order) + "]";
    }

    private String clamping(AntiWindup design) {
        StringBuilder code = new StringBuilder("\n    /* The limits"
                + (design.gain().isZero() ? "" : ". The part of an output that is cut off steers the states back")
                + ". */\n");
        for (int i = 0; i < outputs; i++) {
            int output = i;
            String corrections = IntStream.range(0, order)
                    .filter(state -> design.gain().get(state, output) != 0)
                    .mapToObj(state -> "        v[" + state + "] += "
                            + real.literal(design.gain().get(state, output)) + " * (held - u[" + output + "]);\n")
                    .collect(Collectors.joining());
            code.append(filled("""
                        if (u[%1$s] < @NAME_LOW || u[%1$s] > @NAME_HIGH) {
                            const @real held = u[%1$s] < @NAME_LOW ? @NAME_LOW : @NAME_HIGH;
                    %2$s        u[%1$s] = held;
                        }
                    """, i, corrections));
        }
        return code.toString();
    }

    private String update() {
        String accumulating =
                carries ? "    accumulate(&x[%1$s], &state->carry[%1$s], v[%1$s]);\n" : "    x[%1$s] += v[%1$s];\n";
        return IntStream.range(0, order)
                .mapToObj(i -> filled(accumulates(i) ? accumulating : "    x[%1$s] = v[%1$s];\n", i))
                .collect(Collectors.joining("", "\n", ""));
    }

    private boolean accumulates(int state) {
        return network.accumulates(network.links() + state);
    }

    private String sum(int length, IntToDoubleFunction coefficient, IntFunction<String> signal) {
        StringBuilder sum = new StringBuilder();
        int terms = 0;
        for (int j = 0; j < length; j++) {
            double value = coefficient.applyAsDouble(j);
            if (value != 0) {
                String gap = terms % TERMS_PER_LINE == 0 ? "\n        " : " ";
                sum.append(terms == 0 ? (value < 0 ? "-" : "") : gap + (value < 0 ? "- " : "+ "))
                        .append(Math.abs(value) == 1 ? "" : real.literal(Math.abs(value)) + " * ")
                        .append(signal.apply(j));
                terms++;
            }
        }
        return terms == 0 ? "0" : sum.toString();
    }

    /** A format whose {@code @name}, {@code @NAME} and {@code @real} stand for the identifier and the type. */
    private String filled(String template, Object... values) {
        return String.format(
                Locale.ROOT,
                template.replace("@name", name).replace("@NAME", macro).replace("@real", real.toString()),
                values);
    }
}
