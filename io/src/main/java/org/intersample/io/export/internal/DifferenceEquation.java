package org.intersample.io.export.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.structure.internal.Network;
import org.intersample.core.structure.internal.Poles;
import org.intersample.core.structure.internal.Structure;

/** A controller as equations in its input e and its output u, with coefficients that read back exactly. */
public final class DifferenceEquation {
    private static final int WIDTH = 100;
    private static final int HIGHEST_DIRECT_ORDER = 3;
    /** A denominator this small near z = 1 keeps only six digits in double precision. */
    private static final double SMALLEST_DENOMINATOR = 1e-10;

    private DifferenceEquation() {}

    /**
     * Lines of at most 100 columns. A scalar FIR, or a scalar controller of order 3 or less, takes one equation. Any other takes
     * the equations of the exported code, with states x and signals w between sections, to be computed from top to bottom.
     */
    public static List<String> lines(DiscreteModel controller) {
        return lines(controller, () -> new Rounding(controller).preferred(), WIDTH);
    }

    /** The same at any width, for a caller that knows the structure already. */
    public static List<String> lines(DiscreteModel controller, Supplier<Structure> structure, int width) {
        List<PrintedSum> sums =
                isDirect(controller) ? List.of(direct(controller.zeroPoleGain())) : equations(structure.get());
        return sums.stream().flatMap(sum -> sum.lines(width).stream()).toList();
    }

    private static boolean isDirect(DiscreteModel controller) {
        if (!controller.isScalar()
                || controller.order() > HIGHEST_DIRECT_ORDER
                || controller.recursivePart().order() == 0) {
            return false;
        }
        List<Complex> others = Poles.withoutIntegrators(controller.poles());
        double size = others.stream().mapToDouble(Poles::speed).reduce(1, (a, b) -> a * b);
        return others.isEmpty()
                || size * Math.pow(Poles.speed(others.get(0)), controller.order() - others.size())
                        >= SMALLEST_DENOMINATOR;
    }

    private static PrintedSum direct(ZeroPoleGain roots) {
        double[] denominator = roots.denominator();
        double[] numerator = Polynomials.padded(roots.numerator(), denominator.length);
        PrintedSum sum = new PrintedSum("u[k]");
        for (int delay = 1; delay < denominator.length; delay++) {
            sum.add(-denominator[delay], "u" + at(delay));
        }
        for (int delay = 0; delay < numerator.length; delay++) {
            sum.add(numerator[delay], "e" + at(delay));
        }
        return sum;
    }

    private static List<PrintedSum> equations(Structure structure) {
        Network network = structure.network();
        List<PrintedSum> sums = new ArrayList<>();
        for (int link = 0; link < network.links(); link++) {
            sums.add(withRow(new PrintedSum("w" + (link + 1) + "[k]"), structure, link));
        }
        for (int i = 0; i < structure.outputs(); i++) {
            PrintedSum sum = new PrintedSum(channel("u", i, structure.outputs()) + "[k]");
            for (int delay = 0; delay < structure.taps().size(); delay++) {
                for (int j = 0; j < structure.inputs(); j++) {
                    sum.add(structure.taps().get(delay).get(i, j), channel("e", j, structure.inputs()) + at(delay));
                }
            }
            sums.add(withRow(sum, structure, network.signals() + i));
        }
        for (int state = 0; state < network.order(); state++) {
            int row = network.links() + state;
            PrintedSum sum = new PrintedSum("x" + (state + 1) + "[k+1]");
            sum.add(network.accumulates(row) ? 1 : 0, "x" + (state + 1) + "[k]");
            sums.add(withRow(sum, structure, row));
        }
        return sums;
    }

    private static PrintedSum withRow(PrintedSum sum, Structure structure, int row) {
        Network network = structure.network();
        for (int column = 0; column < network.weights().columns(); column++) {
            String signal = column < network.links()
                    ? "w" + (column + 1)
                    : column < network.signals()
                            ? "x" + (column - network.links() + 1)
                            : channel("e", column - network.signals(), structure.inputs());
            sum.add(network.coefficient(row, column), signal + "[k]");
        }
        return sum;
    }

    private static String channel(String letter, int index, int channels) {
        return channels == 1 ? letter : letter + (index + 1);
    }

    private static String at(int delay) {
        return delay == 0 ? "[k]" : "[k-" + delay + "]";
    }

    private static final class PrintedSum {
        private final String target;
        private final List<String> terms = new ArrayList<>();

        PrintedSum(String target) {
            this.target = target;
        }

        void add(double coefficient, String signal) {
            if (coefficient != 0) {
                String sign = terms.isEmpty() ? (coefficient < 0 ? "-" : "") : coefficient < 0 ? "- " : "+ ";
                String size = Double.toString(Math.abs(coefficient)).replace('E', 'e');
                terms.add(sign + (Math.abs(coefficient) == 1 ? "" : size + "*") + signal);
            }
        }

        List<String> lines(int width) {
            List<String> lines = new ArrayList<>();
            StringBuilder line = new StringBuilder(target).append(" =");
            for (String term : terms.isEmpty() ? List.of("0") : terms) {
                if (line.length() + 1 + term.length() > width) {
                    lines.add(line.toString());
                    line = new StringBuilder(" ".repeat(target.length()));
                }
                line.append(' ').append(term);
            }
            lines.add(line.toString());
            return lines;
        }
    }
}
