package org.intersample.io.export.internal.c;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.fixed.FixedPointProgram;
import org.intersample.io.export.internal.fixed.Operand;
import org.intersample.io.export.internal.fixed.Term;
import org.intersample.io.export.internal.routine.Routine;

/** Spells the sums of a fixed-point program with integers only, and no behaviour that C leaves undefined or to the compiler. */
final class FixedPointWriter extends RoutineWriter {
    private final FixedPointProgram program;

    FixedPointWriter(CNames names, Routine routine, List<Routine> all, FixedPointProgram program) {
        super(names, routine, all);
        this.program = program;
    }

    @Override
    List<Matrix> tapValues() {
        return program.taps();
    }

    @Override
    String inWord(String sum) {
        return "(" + type.cType() + ")saturated((int64_t)" + sum + ", " + type.bits() + ")";
    }

    @Override
    String link(int link) {
        FixedPointProgram.Signal signal = program.signals().get(link);
        return saturated(sum(signal.terms()), signal);
    }

    @Override
    String unlimited(int output) {
        return sum(program.outputs().get(output).terms());
    }

    @Override
    String change(int state) {
        return sum(Stream.concat(
                        state(state).terms().stream(),
                        program.outputs().stream().flatMap(output -> output.steering().get(state).stream()))
                .toList());
    }

    @Override
    String stored(int state, String change) {
        String name = layout.state(state);
        return "    " + name + " = "
                + saturated(layout.accumulates(state) ? name + "\n        + " + change : change, state(state)) + ";\n";
    }

    @Override
    String raised(String word, int output) {
        return "up(" + word + ", " + fraction(output) + ")";
    }

    @Override
    String result(String sum, int output) {
        return "(" + type.cType() + ")down(" + sum + " + up(1, " + (fraction(output) - 1) + "), " + fraction(output)
                + ")";
    }

    @Override
    String miss(Routine.Reach reach) {
        return sum(List.of(program.ofCut(reach.factor()).orElseThrow()));
    }

    @Override
    String started(int state) {
        return saturated(sum(state(state).start()), state(state));
    }

    @Override
    String fade(int output) {
        return sum(program.outputs().get(output).fade());
    }

    @Override
    Optional<List<String>> largestChanges(int output) {
        return program.largestChanges(output)
                .map(changes -> List.of("INT64_C(" + -changes[0] + ")", "INT64_C(" + changes[1] + ")"));
    }

    private FixedPointProgram.Signal state(int state) {
        return program.signals().get(network.links() + state);
    }

    private int fraction(int output) {
        return program.outputs().get(output).fraction();
    }

    private static String saturated(String sum, FixedPointProgram.Signal signal) {
        return "saturated(" + sum + ", " + signal.bits() + ")";
    }

    private String sum(List<Term> terms) {
        StringBuilder sum = new StringBuilder();
        for (Term term : terms) {
            boolean negated = term.product() == Term.Product.NONE && term.mantissa() < 0;
            sum.append(sum.isEmpty() ? (negated ? "-" : "") : negated ? "\n        - " : "\n        + ")
                    .append(text(term));
        }
        return sum.isEmpty() ? "0" : sum.toString();
    }

    private String text(Term term) {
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

    private String name(Operand operand) {
        int index = operand.index();
        return switch (operand.kind()) {
            case INPUT -> input(index);
            case LINK -> "link" + index;
            case STATE -> layout.state(index);
            case FIR_SUM -> program.taps().size() > 1 ? firSum(index) : directSum(index);
            case CUT_OFF -> local("cut", index);
            case GIVEN_OUTPUT -> given(index);
        };
    }

    private String directSum(int output) {
        Matrix tap = program.taps().get(0);
        return IntStream.range(0, tap.columns())
                .filter(j -> tap.get(output, j) != 0)
                .mapToObj(j -> "times(" + NumberType.Q31.literal(tap.get(output, j)) + ", " + input(j) + ")")
                .collect(Collectors.joining(" + "));
    }
}
