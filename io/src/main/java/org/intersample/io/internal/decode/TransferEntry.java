package org.intersample.io.internal.decode;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.lti.ZeroPoleGain;

/** A transfer function with one input and one output, in the form in which it was saved. */
sealed interface TransferEntry {
    /** The model in seconds, if its unit of time is {@code unit} seconds: G(unit·s). */
    TransferEntry inSeconds(double unit);

    /** A discrete model times z^−samples. */
    TransferEntry delayed(int samples);

    /** The keys of a model file. */
    List<Value.Entry> keys(int line);

    /** An expression that keeps every digit. */
    String expression(char variable);

    /** Highest power first. */
    record Coefficients(Matrix numerator, Matrix denominator) implements TransferEntry {
        static Coefficients of(double[] numerator, double[] denominator) {
            return new Coefficients(Matrix.row(numerator), Matrix.row(denominator));
        }

        @Override
        public TransferEntry inSeconds(double unit) {
            return new Coefficients(substituted(numerator, unit), substituted(denominator, unit));
        }

        private static Matrix substituted(Matrix row, double unit) {
            return Matrix.of(1, row.columns(), (i, j) -> scaled(row.get(0, j), unit, row.columns() - 1 - j));
        }

        @Override
        public TransferEntry delayed(int samples) {
            return new Coefficients(numerator, Matrix.beside(denominator, Matrix.zeros(1, samples)));
        }

        @Override
        public List<Value.Entry> keys(int line) {
            return List.of(ModelKeys.entry("num", numerator, line), ModelKeys.entry("den", denominator, line));
        }

        @Override
        public String expression(char variable) {
            return polynomial(variable, numerator.toArray()[0]) + "/"
                    + polynomial(variable, denominator.toArray()[0]);
        }
    }

    record Roots(ZeroPoleGain roots) implements TransferEntry {
        @Override
        public TransferEntry inSeconds(double unit) {
            return new Roots(new ZeroPoleGain(
                    roots.zeros().stream().map(zero -> zero.times(1 / unit)).toList(),
                    roots.poles().stream().map(pole -> pole.times(1 / unit)).toList(),
                    scaled(
                            roots.gain(),
                            unit,
                            roots.zeros().size() - roots.poles().size())));
        }

        @Override
        public TransferEntry delayed(int samples) {
            List<Complex> poles = new ArrayList<>(roots.poles());
            poles.addAll(Collections.nCopies(samples, Complex.ZERO));
            return new Roots(new ZeroPoleGain(roots.zeros(), poles, roots.gain()));
        }

        @Override
        public List<Value.Entry> keys(int line) {
            return List.of(
                    list("zeros", roots.zeros(), line),
                    list("poles", roots.poles(), line),
                    ModelKeys.entry("gain", Matrix.row(roots.gain()), line));
        }

        private static Value.Entry list(String key, List<Complex> roots, int line) {
            return new Value.Entry(
                    key,
                    line,
                    new Value.Numbers(
                            1,
                            roots.size(),
                            () -> Matrix.of(
                                    1, roots.size(), (i, j) -> roots.get(j).re()),
                            () -> Matrix.of(
                                    1, roots.size(), (i, j) -> roots.get(j).im()),
                            line));
        }

        @Override
        public String expression(char variable) {
            return "(" + roots.gain() + ")" + factors("*", roots.zeros(), variable)
                    + factors("/", roots.poles(), variable);
        }

        /** A complex pair is one quadratic. */
        private static String factors(String operator, List<Complex> roots, char variable) {
            return roots.stream()
                    .filter(root -> root.im() >= 0)
                    .map(root -> operator
                            + polynomial(
                                    variable,
                                    Polynomials.fromRoots(
                                            root.im() == 0 ? List.of(root) : List.of(root, root.conjugate()))))
                    .collect(Collectors.joining());
        }
    }

    private static String polynomial(char variable, double[] coefficients) {
        StringBuilder text = new StringBuilder("(0");
        for (int k = 0; k < coefficients.length; k++) {
            int power = coefficients.length - 1 - k;
            if (coefficients[k] != 0) {
                text.append(coefficients[k] < 0 ? '-' : '+')
                        .append(Math.abs(coefficients[k]))
                        .append(power == 0 ? "" : "*" + variable + "^" + power);
            }
        }
        return text.append(')').toString();
    }

    /** value·unit^power. A coefficient that underflows would change the order unseen. */
    private static double scaled(double value, double unit, int power) {
        double result = value * Math.pow(unit, power);
        if (unit != 1 && value != 0 && Math.abs(result) < Double.MIN_NORMAL) {
            throw new BadInputException(
                    "in seconds, the model's coefficients are too small for a double; convert it with ss(sys), and save that");
        }
        return value == 0 ? 0 : result;
    }
}
