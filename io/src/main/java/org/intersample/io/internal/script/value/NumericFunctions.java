package org.intersample.io.internal.script.value;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.Realization;
import org.jspecify.annotations.Nullable;

/** The functions on numbers and polynomials that MATLAB and NumPy share, by their MATLAB names. */
public final class NumericFunctions {
    /** A longer grid is one of time or frequency, and no model is built from it. */
    static final int LONGEST_GRID = 100_000;
    /** Relative to the largest coefficient, an imaginary part up to this is the rounding of a conjugate pair. */
    private static final double CONJUGATE_ROUNDING = 1e-13;

    private static final int HIGHEST_PADE = 40;

    private NumericFunctions() {}

    /** Null if there is no such function. */
    public static @Nullable Numeric call(String name, Arguments in) {
        UnaryOperator<Complex> each = Elementwise.function(name);
        if (each != null) {
            return in.inAnyOrder(0).map(each);
        }
        Budget budget = in.budget();
        return switch (name) {
            case "atan2", "hypot" -> Elementwise.apply(name, in.numeric(0), in.numeric(1));
            case "power" -> Elementwise.apply("^", in.numeric(0), in.numeric(1)).as(Numeric.Kind.REAL);
            case "inv" -> Matrices.inverse(in.numeric(0), budget);
            case "det" -> Numeric.of(Matrices.determinant(in.numeric(0), budget));
            case "expm" -> Numeric.of(Exponential.of(Matrices.square(in.numeric(0), budget)));
            case "kron" -> Matrices.kronecker(in.numeric(0), in.numeric(1));
            case "blkdiag" ->
                IntStream.range(0, in.count()).mapToObj(in::numeric).reduce(Numeric.EMPTY, Matrices::blockDiagonal);
            case "trace" -> Numeric.of(folded("+", Matrices.diagonalOf(in.numeric(0)), Complex.ZERO));
            case "eig" ->
                in.outputs() > 1 ? null : Numeric.roots(Eigenvalues.of(Matrices.square(in.numeric(0), budget)));
            case "roots" -> Numeric.roots(roots(in.vector(0), budget));
            case "poly" -> polynomial(in.inAnyOrder(0), budget);
            case "conv" -> convolution(in.numeric(0), in.numeric(1), budget);
            case "polyval" -> valueOf(in.numeric(0), in.inAnyOrder(1), budget);
            case "polyder" -> derivative(in.vector(0));
            case "place", "acker" ->
                StateFeedback.placing(Matrices.square(in.numeric(0), budget), in.numeric(1), in.inAnyOrder(2), budget);
            default -> null;
        };
    }

    static Complex folded(String operator, Numeric values, Complex start) {
        return values.entries().stream().reduce(start, (a, b) -> Elementwise.apply(operator, a, b));
    }

    /** The sum, product, mean, largest or least of all entries. */
    public static Numeric reduced(String name, Numeric values) {
        if (values.size() == 0) {
            throw new NotEvaluated(name + " is not evaluated for an empty array");
        }
        Numeric result = Numeric.of(
                switch (name) {
                    case "sum" -> folded("+", values, Complex.ZERO);
                    case "prod" -> folded("*", values, Complex.ONE);
                    case "mean" -> folded("+", values, Complex.ZERO).times(1.0 / values.size());
                    default -> folded(name, values, values.at(0));
                });
        return values.kind() == Numeric.Kind.INTEGER && !name.equals("mean") ? result.as(values.kind()) : result;
    }

    public static Numeric sorted(Numeric values) {
        double[] entries = values.as(Numeric.Kind.REAL).vector();
        Arrays.sort(entries);
        return Numeric.row(entries).reshaped(values.rows(), values.columns());
    }

    public static Numeric grid(double first, double step, double count) {
        if (!(count <= LONGEST_GRID)) {
            throw new NotEvaluated("a range is past the limit of " + LONGEST_GRID + " entries");
        }
        double[] values = new double[(int) Math.max(0, count)];
        Arrays.setAll(values, k -> first + k * step);
        return Numeric.row(values);
    }

    public static Numeric linspace(double first, double last, int count) {
        if (count < 2) {
            throw new NotEvaluated("a grid of fewer than two points is not evaluated");
        }
        double[] values = grid(first, (last - first) / (count - 1), count).vector();
        values[count - 1] = last;
        return Numeric.row(values);
    }

    static List<Complex> roots(double[] polynomial, Budget budget) {
        Checks.finite("the polynomial", polynomial);
        budget.cubic(polynomial.length);
        double[] trimmed = Polynomials.trimmed(polynomial);
        return trimmed.length <= 1 ? List.of() : Polynomials.roots(trimmed);
    }

    /** The monic polynomial with these roots, or the characteristic polynomial of a matrix. */
    static Numeric polynomial(Numeric given, Budget budget) {
        List<Complex> roots = given.isVector() ? given.entries() : Eigenvalues.of(Matrices.square(given, budget));
        Numeric product = Numeric.row(1);
        for (Complex root : roots) {
            budget.touch(product);
            product = convolution(product, Numeric.of(1, 2, (i, j) -> j == 0 ? Complex.ONE : root.times(-1)), budget);
            if (product.size() > Limits.taps()) {
                throw new NotEvaluated("the degree is past the limit of " + Limits.taps());
            }
        }
        return realIfPaired(product);
    }

    private static Numeric realIfPaired(Numeric polynomial) {
        double largest =
                polynomial.entries().stream().mapToDouble(Complex::abs).max().orElse(0);
        return polynomial.entries().stream().allMatch(c -> Math.abs(c.im()) <= CONJUGATE_ROUNDING * largest)
                ? polynomial.map(c -> Complex.real(c.re()))
                : polynomial;
    }

    public static Numeric convolution(Numeric a, Numeric b, Budget budget) {
        if (!a.isVector() || !b.isVector() || a.size() == 0 || b.size() == 0) {
            throw new NotEvaluated("two vectors are needed here");
        }
        budget.flops(4.0 * a.size() * b.size());
        Numeric row = Numeric.of(1, a.size() + b.size() - 1, (i, k) -> {
            Complex sum = Complex.ZERO;
            for (int j = Math.max(0, k - b.size() + 1); j <= Math.min(k, a.size() - 1); j++) {
                sum = sum.plus(a.at(j).times(b.at(k - j)));
            }
            return sum;
        });
        boolean column = (a.size() > b.size() ? a : b).rows() > 1;
        return (column ? row.transposed() : row.as(Numeric.Rank.VECTOR))
                .as(Collections.max(List.of(a.kind(), b.kind())));
    }

    /** By Horner's rule, at each point. */
    static Numeric valueOf(Numeric polynomial, Numeric points, Budget budget) {
        budget.flops(4.0 * polynomial.size() * points.size());
        List<Complex> coefficients = polynomial.entries();
        return points.map(x -> coefficients.stream()
                .reduce(Complex.ZERO, (sum, next) -> sum.times(x).plus(next)));
    }

    private static Numeric derivative(double[] polynomial) {
        int degree = polynomial.length - 1;
        return degree < 1
                ? Numeric.row(0)
                : Numeric.row(IntStream.range(0, degree)
                        .mapToDouble(k -> (degree - k) * polynomial[k])
                        .toArray());
    }

    /** The Padé approximant of e^{−s·delay}, with a monic denominator (Golub and Van Loan, Matrix Computations, §11.3). */
    public static Fraction pade(double delay, int topDegree, int degree) {
        if (!(delay >= 0) || topDegree < 0 || topDegree > degree || degree > HIGHEST_PADE) {
            throw new NotEvaluated("pade needs a delay of 0 or more, and an order from 0 to " + HIGHEST_PADE);
        }
        if (delay == 0) {
            return Fraction.constant(1);
        }
        double[] bottom = padeSeries(delay, degree, topDegree);
        double[] top = padeSeries(-delay, topDegree, degree);
        return Fraction.of(Polynomials.scaled(top, 1 / bottom[0]), Polynomials.scaled(bottom, 1 / bottom[0]));
    }

    private static double[] padeSeries(double delay, int degree, int otherDegree) {
        double[] series = new double[degree + 1];
        series[degree] = 1;
        for (int k = 1; k <= degree; k++) {
            series[degree - k] = series[degree - k + 1] * delay * (degree - k + 1) / (degree + otherDegree - k + 1) / k;
        }
        return series;
    }

    /** A, B, C and D of a proper fraction in the controller form, with the denominator in A's first row. */
    public static Realization controllerForm(double[] numerator, double[] denominator) {
        double[] bottom = Polynomials.trimmed(denominator);
        int n = bottom.length - 1;
        if (n < 1 || n > Limits.degree() || Polynomials.trimmed(numerator).length > n + 1) {
            throw new NotEvaluated("tf2ss needs a proper fraction of order 1 to " + Limits.degree());
        }
        double[] top = Polynomials.padded(Polynomials.trimmed(numerator), n + 1);
        double direct = top[0] / bottom[0];
        return new Realization(
                Matrix.of(n, n, (i, j) -> i == 0 ? -bottom[j + 1] / bottom[0] : i == j + 1 ? 1 : 0),
                Matrix.identity(n).columns(0, 1),
                Matrix.of(1, n, (i, j) -> (top[j + 1] - direct * bottom[j + 1]) / bottom[0]),
                Matrix.row(direct));
    }
}
