package org.intersample.io.export.internal.c;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.structure.internal.Network;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.AntiWindup;
import org.intersample.io.export.internal.BumplessStart;
import org.intersample.io.export.internal.NumberType;

/** Writes a structure as C99 in double or float. The recursive part is unrolled, so that a coefficient of 0 or ±1 costs no multiplication. */
final class FloatingPointWriter {
    private static final int TERMS_PER_LINE = 3;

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

    private final CInterface c;
    private final NumberType real;
    private final Structure structure;
    private final Network network;
    private final Optional<AntiWindup> antiWindup;
    private final BumplessStart start;
    private final int order;
    /** Whether sums keep their rounding error for the next sample. */
    private final boolean carries;

    FloatingPointWriter(
            CInterface c, NumberType real, Structure structure, Optional<AntiWindup> antiWindup, BumplessStart start) {
        this.c = c;
        this.real = real;
        this.structure = structure;
        this.network = structure.network();
        this.antiWindup = antiWindup;
        this.start = start;
        this.order = network.order();
        this.carries = real == NumberType.FLOAT && IntStream.range(0, order).anyMatch(this::accumulates);
    }

    String header(List<String> notes, double period) {
        return c.header(notes, period, "", fields());
    }

    String source() {
        return c.source(
                c.tapTable(real.cType(), structure.taps(), real::literal) + (carries ? ACCUMULATE : ""),
                fields(),
                step(),
                "u",
                start());
    }

    private List<CInterface.Field> fields() {
        return Stream.of(
                        new CInterface.Field(real.cType(), "x", order, ""),
                        new CInterface.Field(real.cType(), "carry", carries ? order : 0, ""),
                        new CInterface.Field(
                                real.cType(), "fade", start.fade().isPresent() ? structure.outputs() : 0, ""))
                .filter(field -> field.length() > 0)
                .toList();
    }

    private String step() {
        return c.filled("    @word u[%s] = {0};\n", structure.outputs())
                + c.firPart("u", "")
                + (order > 0 ? recursion() : "")
                + c.fading(real.cType())
                + antiWindup.map(this::clamping).orElse("")
                + (order > 0 ? update() : "");
    }

    private String recursion() {
        StringBuilder code = new StringBuilder(c.filled("""

                    /* The recursive part. For each state, v is its change if it is accumulated below, or else its next value. */
                    @word *const x = state->x;
                    @word v[%s];
                """, order));
        int links = network.links();
        if (links > 0) {
            code.append(c.filled("    @word link[%s]; /* from each section to the next */\n", links));
        }
        for (int row = 0; row < network.weights().rows(); row++) {
            int current = row;
            String target = row < links
                    ? "link[" + row + "] ="
                    : row < links + order ? "v[" + (row - links) + "] =" : "u[" + (row - links - order) + "] +=";
            code.append(statement(
                    target, network.weights().columns(), column -> network.coefficient(current, column), this::signal));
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
        for (int i = 0; i < structure.outputs(); i++) {
            int output = i;
            String corrections = IntStream.range(0, order)
                    .filter(state -> design.gain().get(state, output) != 0)
                    .mapToObj(state -> "        v[" + state + "] += "
                            + real.literal(design.gain().get(state, output)) + " * (held - u[" + output + "]);\n")
                    .collect(Collectors.joining());
            code.append(c.filled("""
                        const @word low%1$s = %3$s;
                        const @word high%1$s = %4$s;
                        if (u[%1$s] < low%1$s || u[%1$s] > high%1$s) {
                            const @word held = u[%1$s] < low%1$s ? low%1$s : high%1$s;
                    %2$s        u[%1$s] = held;
                        }
                    """, i, corrections, c.limit("low", i), c.limit("high", i)));
        }
        return code.toString();
    }

    private String update() {
        String accumulating =
                carries ? "    accumulate(&x[%1$s], &state->carry[%1$s], v[%1$s]);\n" : "    x[%1$s] += v[%1$s];\n";
        return IntStream.range(0, order)
                .mapToObj(i -> c.filled(accumulates(i) ? accumulating : "    x[%1$s] = v[%1$s];\n", i))
                .collect(Collectors.joining("", "\n", ""));
    }

    private String start() {
        return startRows("state->x", start.states())
                + (carries ? CInterface.loop("i", order, "state->carry[i] = 0;") : "")
                + start.fade().map(slope -> startRows("state->fade", slope)).orElse("");
    }

    private String startRows(String array, Matrix map) {
        int inputs = structure.inputs();
        return IntStream.range(0, map.rows())
                .mapToObj(i -> statement(
                        array + "[" + i + "] =",
                        map.columns(),
                        j -> map.get(i, j),
                        j -> j < inputs ? "e[" + j + "]" : "given[" + (j - inputs) + "]"))
                .collect(Collectors.joining());
    }

    private boolean accumulates(int state) {
        return network.accumulates(network.links() + state);
    }

    private String statement(String target, int length, IntToDoubleFunction coefficient, IntFunction<String> signal) {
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
        return "    " + target + " " + (terms == 0 ? "0" : sum) + ";\n";
    }
}
