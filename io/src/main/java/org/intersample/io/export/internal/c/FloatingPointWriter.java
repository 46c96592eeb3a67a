package org.intersample.io.export.internal.c;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.export.internal.FloatingPointProgram;
import org.intersample.io.export.internal.routine.Routine;

/** Spells the sums of code in double or float. A coefficient of 0 or ±1 costs no multiplication. */
final class FloatingPointWriter extends RoutineWriter {
    private static final int LINE_OF_TERMS = 70;

    private final FloatingPointProgram program;

    FloatingPointWriter(CNames names, Routine routine, List<Routine> all, FloatingPointProgram program) {
        super(names, routine, all);
        this.program = program;
    }

    @Override
    List<Matrix> tapValues() {
        return program.structure().taps();
    }

    @Override
    String inWord(String sum) {
        return sum;
    }

    @Override
    String link(int link) {
        return sum(terms(program.row(link), this::firSum));
    }

    @Override
    String unlimited(int output) {
        return sum(terms(program.row(network.signals() + output), this::firSum));
    }

    @Override
    String change(int state) {
        Matrix gain = program.antiWindup().gain();
        return sum(Stream.concat(
                terms(program.row(network.links() + state), this::firSum),
                IntStream.range(0, outputs)
                        .filter(i -> gain.get(state, i) != 0)
                        .mapToObj(i -> term(gain.get(state, i), local("cut", i)))));
    }

    @Override
    String stored(int state, String change) {
        return program.carries(network.links() + state)
                ? "    accumulate(&" + layout.state(state) + ", &" + layout.carry(state) + ", " + change + ");\n"
                : "    " + layout.state(state) + (layout.accumulates(state) ? " += " : " = ") + change + ";\n";
    }

    @Override
    String raised(String word, int output) {
        return word;
    }

    @Override
    String result(String sum, int output) {
        return sum;
    }

    @Override
    String miss(Routine.Reach reach) {
        return sum(Stream.of(term(reach.factor(), "cut")));
    }

    @Override
    String started(int state) {
        return sum(terms(program.started(state), this::given));
    }

    @Override
    String fade(int output) {
        return sum(terms(program.fade(output), this::given));
    }

    @Override
    Optional<List<String>> largestChanges(int output) {
        return program.antiWindup().limiter().perSample().map(changes -> List.of(macro("MAX_FALL"), macro("MAX_RISE")));
    }

    /** The function names the operands that follow the inputs. */
    private Stream<String> terms(List<FloatingPointProgram.Addend> addends, IntFunction<String> byOutput) {
        int end = network.weights().columns();
        return addends.stream().map(addend -> {
            int j = addend.operand();
            return term(
                    addend.weight(),
                    j < network.links()
                            ? "link" + j
                            : j < network.signals()
                                    ? layout.state(j - network.links())
                                    : j < end ? input(j - network.signals()) : byOutput.apply(j - end));
        });
    }

    /** With its sign in front. */
    private String term(double weight, String operand) {
        return (weight < 0 ? "- " : "+ ")
                + (Math.abs(weight) == 1 ? "" : type.literal(Math.abs(weight)) + " * ")
                + operand;
    }

    private static String sum(Stream<String> terms) {
        StringBuilder sum = new StringBuilder();
        terms.forEachOrdered(term -> sum.append(
                sum.isEmpty()
                        ? term.replaceFirst("^\\+? |(?<=^-) ", "")
                        : (sum.length() - sum.lastIndexOf("\n") + term.length() > LINE_OF_TERMS ? "\n        " : " ")
                                + term));
        return sum.isEmpty() ? "0" : sum.toString();
    }
}
