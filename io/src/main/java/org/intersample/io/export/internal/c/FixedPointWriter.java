package org.intersample.io.export.internal.c;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.structure.internal.Network;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.io.export.internal.fixed.FixedPointProgram;
import org.intersample.io.export.internal.fixed.Operand;
import org.intersample.io.export.internal.fixed.Term;

/** Writes a fixed-point program as C99 that uses only integers, and no behaviour that C leaves undefined or to the compiler. */
final class FixedPointWriter {
    private static final String SHIFTS = """
            /* Divides by 2^bits and rounds down. C leaves >> of a negative number to the compiler, so this does without. */
            static inline int64_t down(int64_t value, int bits)
            {
                return value < 0 ? ~(~value >> bits) : value >> bits;
            }

            /* Multiplies by 2^bits. */
            static inline int64_t up(int64_t value, int bits)
            {
                return value * ((int64_t)1 << bits);
            }

            """;

    private static final String TIMES = """
            /* A product of two 32-bit numbers. */
            static inline int64_t times(int32_t factor, int64_t value)
            {
                return (int64_t)factor * (int32_t)value;
            }

            """;

    private static final String UPPER = """
            /* The upper 64 bits of the 96-bit product. */
            static inline int64_t upper(int32_t factor, int64_t value)
            {
                return (int64_t)factor * (int32_t)down(value, 32) + down(factor * (int64_t)(uint32_t)value, 32);
            }

            """;

    private static final String SATURATED = """
            /* Saturates at -2^bits and 2^bits - 1. With every signal held in its range, no sum can overflow. */
            static inline int64_t saturated(int64_t value, int bits)
            {
                const int64_t end = (int64_t)1 << bits;
                if (((uint64_t)value + (uint64_t)end) >> (bits + 1) != 0) {
                    return value < 0 ? -end : end - 1;
                }
                return value;
            }

            """;

    private final CInterface c;
    private final FixedPointProgram program;
    private final Network network;
    private final List<FixedPointProgram.Signal> states;

    FixedPointWriter(CInterface c, FixedPointProgram program) {
        this.c = c;
        this.program = program;
        this.network = program.counted().network();
        this.states = program.signals().subList(network.links(), network.signals());
    }

    String header(List<String> notes, double period, SignalRanges ranges) {
        return c.header(
                notes,
                period,
                c.filled(
                        "#define @NAME_INPUT_UNIT %s /* the value of one count */\n#define @NAME_OUTPUT_UNIT %s\n",
                        ranges.inputUnit(program.type()), ranges.outputUnit(program.type())),
                fields());
    }

    String source() {
        String step = step();
        String start = start();
        String both = step + start;
        return c.source(
                c.tapTable("int32_t", program.taps(), NumberType.Q31::literal)
                        + SHIFTS
                        + (both.contains("times(") ? TIMES : "")
                        + (both.contains("upper(") ? UPPER : "")
                        + (states.isEmpty() ? "" : SATURATED),
                fields(),
                step,
                "result",
                start);
    }

    private List<CInterface.Field> fields() {
        return Stream.of(
                        new CInterface.Field("int64_t", "x", states.size(), "each state has its own binary point"),
                        new CInterface.Field(
                                "int64_t",
                                "fade",
                                program.fades() ? program.outputs().size() : 0,
                                ""))
                .filter(field -> field.length() > 0)
                .toList();
    }

    private String step() {
        int outputs = program.outputs().size();
        StringBuilder code = new StringBuilder(c.filled(
                        "    int64_t fir[%1$s] = {0};\n    int64_t u[%1$s];\n    @word result[%1$s];\n", outputs))
                .append(c.firPart("fir", "(int64_t)"))
                .append(recursion());
        for (int i = 0; i < outputs; i++) {
            code.append("    u[" + i + "] = " + sum(program.outputs().get(i).terms()) + ";\n");
        }
        code.append(c.fading("int64_t"))
                .append(
                        "\n    /* The limits. The part of an output that is cut off steers any states that would wind up. */\n");
        for (int i = 0; i < outputs; i++) {
            code.append(clamping(i));
        }
        for (int i = 0; i < states.size(); i++) {
            code.append(c.filled(
                    "%s    x[%s] = saturated(%sv[%2$s], %s);\n",
                    i == 0 ? "\n" : "",
                    i,
                    network.accumulates(network.links() + i) ? "x[" + i + "] + " : "",
                    states.get(i).bits()));
        }
        return code.toString();
    }

    private String recursion() {
        if (states.isEmpty()) {
            return "";
        }
        StringBuilder code = new StringBuilder(c.filled("""

                    /* The recursive part. For each state, v is its change if it is accumulated below, or else its next value. */
                    int64_t *const x = state->x;
                    int64_t v[%s];
                """, states.size()));
        if (network.links() > 0) {
            code.append("    int64_t link[" + network.links() + "]; /* from each section to the next */\n");
        }
        for (FixedPointProgram.Signal signal : program.signals()) {
            int i = signal.operand().index();
            code.append(
                    signal.operand().kind() == Operand.Kind.LINK
                            ? "    link[" + i + "] = saturated(" + sum(signal.terms()) + ", " + signal.bits() + ");\n"
                            : "    v[" + i + "] = " + sum(signal.terms()) + ";\n");
        }
        return code.toString();
    }

    private String clamping(int i) {
        FixedPointProgram.Output output = program.outputs().get(i);
        String steering = IntStream.range(0, states.size())
                .mapToObj(state -> output.steering()
                        .get(state)
                        .map(term -> "        v[" + state + "] += " + sum(List.of(term)) + ";\n")
                        .orElse(""))
                .collect(Collectors.joining());
        return c.filled(
                """
                    const int64_t low%1$s = up(%3$s, %5$s);
                    const int64_t high%1$s = up(%4$s, %5$s);
                    if (u[%1$s] < low%1$s || u[%1$s] > high%1$s) {
                        const int64_t held = u[%1$s] < low%1$s ? low%1$s : high%1$s;
                %2$s        u[%1$s] = held;
                    }
                    result[%1$s] = (@word)down(u[%1$s] + up(1, %6$s), %5$s);
                """, i, steering, c.limit("low", i), c.limit("high", i), output.fraction(), output.fraction() - 1);
    }

    private String start() {
        StringBuilder code = new StringBuilder();
        for (int i = 0; i < states.size(); i++) {
            code.append("    state->x[" + i + "] = saturated("
                    + sum(states.get(i).start()) + ", " + states.get(i).bits() + ");\n");
        }
        for (int i = 0; i < program.outputs().size() && program.fades(); i++) {
            code.append("    state->fade[" + i + "] = "
                    + sum(program.outputs().get(i).fade()) + ";\n");
        }
        return code.toString();
    }

    private static String sum(List<Term> terms) {
        StringBuilder sum = new StringBuilder();
        for (Term term : terms) {
            boolean negated = term.product() == Term.Product.NONE && term.mantissa() < 0;
            sum.append(sum.isEmpty() ? (negated ? "-" : "") : negated ? "\n        - " : "\n        + ")
                    .append(text(term));
        }
        return sum.isEmpty() ? "0" : sum.toString();
    }

    private static String text(Term term) {
        String operand = name(term.operand());
        return switch (term.product()) {
            // An input is widened even where it needs no shift, so that every sum has 64 bits.
            case NONE -> term.shift() == 0 ? "up(" + operand + ", 0)" : shifted(operand, term.shift());
            case TOP ->
                shifted(
                        "times(" + term.mantissa() + ", "
                                + shifted(operand, term.operand().topShift()) + ")",
                        term.shift());
            case WHOLE -> shifted("upper(" + term.mantissa() + ", " + operand + ")", term.shift());
        };
    }

    private static String shifted(String value, int shift) {
        return shift == 0 ? value : (shift > 0 ? "down(" : "up(") + value + ", " + Math.abs(shift) + ")";
    }

    private static String name(Operand operand) {
        String array = switch (operand.kind()) {
            case INPUT -> "e";
            case LINK -> "link";
            case STATE -> "x";
            case FIR_SUM -> "fir";
            case CUT_OFF -> "held - u";
            case GIVEN_OUTPUT -> "given";
        };
        return array + "[" + operand.index() + "]";
    }
}
