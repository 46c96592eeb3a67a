package org.intersample.io.internal.script.value;

import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.intersample.core.linalg.Complex;
import org.jspecify.annotations.Nullable;

/** Arithmetic and functions that act on each entry, and mean the same in MATLAB and NumPy. */
public final class Elementwise {
    /** Whole powers of a complex number up to this are multiplied out, so that (2i)^2 is real. */
    private static final int MOST_MULTIPLIED = 64;

    private Elementwise() {}

    /** One of + - * / ^ % // &amp; | or a comparison, with single rows and columns repeated to fit. */
    public static Numeric apply(String operator, Numeric a, Numeric b) {
        int rows = fit(a.rows(), b.rows(), a, b);
        int columns = fit(a.columns(), b.columns(), a, b);
        if (!a.isScalar() && !b.isScalar()) {
            a.ordered();
            b.ordered();
        }
        Numeric.Kind kind = Collections.max(List.of(a.kind(), b.kind(), leastKind(operator)));
        boolean test = leastKind(operator) == Numeric.Kind.LOGICAL;
        return Numeric.of(rows, columns, (i, j) -> apply(operator, a.broadcast(i, j), b.broadcast(i, j)))
                .as(test && kind != Numeric.Kind.UNORDERED ? Numeric.Kind.LOGICAL : kind)
                .as(Collections.max(List.of(a.rank(), b.rank())));
    }

    private static Numeric.Kind leastKind(String operator) {
        return switch (operator) {
            case "+", "-", "*", "%", "//", "^", "max", "min" -> Numeric.Kind.INTEGER;
            case "/", "atan2", "hypot" -> Numeric.Kind.REAL;
            default -> Numeric.Kind.LOGICAL;
        };
    }

    private static int fit(int first, int second, Numeric a, Numeric b) {
        if (first != second && first != 1 && second != 1) {
            throw new NotEvaluated("arrays of " + a.shape() + " and " + b.shape() + " do not fit together");
        }
        return first == 1 ? second : first;
    }

    public static Complex apply(String operator, Complex a, Complex b) {
        boolean real = a.im() == 0 && b.im() == 0;
        return switch (operator) {
            case "+" -> a.plus(b);
            case "-" -> a.minus(b);
            case "*" -> real ? Complex.real(a.re() * b.re()) : a.times(b);
            case "/" -> real ? Complex.real(a.re() / b.re()) : a.dividedBy(b);
            case "^" -> power(a, b);
            case "==" -> truth(a.re() == b.re() && a.im() == b.im());
            case "!=" -> truth(a.re() != b.re() || a.im() != b.im());
            default -> onReals(operator, real(a), real(b));
        };
    }

    private static Complex onReals(String operator, double a, double b) {
        return switch (operator) {
            case "<" -> truth(a < b);
            case "<=" -> truth(a <= b);
            case ">" -> truth(a > b);
            case ">=" -> truth(a >= b);
            case "&" -> truth(a != 0 && b != 0);
            case "|" -> truth(a != 0 || b != 0);
            case "%" -> Complex.real(modulo(a, b));
            case "//" -> Complex.real(Math.rint((a - modulo(a, b)) / b));
            case "max" -> Complex.real(Math.max(a, b));
            case "min" -> Complex.real(Math.min(a, b));
            case "atan2" -> Complex.real(Math.atan2(a, b));
            case "hypot" -> Complex.real(Math.hypot(a, b));
            default -> throw new NotEvaluated("the operator " + operator + " is not evaluated");
        };
    }

    /** With the sign of the divisor. */
    private static double modulo(double a, double b) {
        double rest = a % b;
        return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
    }

    private static Complex truth(boolean value) {
        return value ? Complex.ONE : Complex.ZERO;
    }

    private static double real(Complex value) {
        if (value.im() != 0) {
            throw new NotEvaluated("a real number is needed here");
        }
        return value.re();
    }

    private static Complex power(Complex base, Complex exponent) {
        boolean whole = exponent.im() == 0 && exponent.re() == Math.rint(exponent.re());
        if (base.im() == 0 && exponent.im() == 0 && (whole || base.re() >= 0)) {
            return Complex.real(Math.pow(base.re(), exponent.re()));
        }
        if (!whole || Math.abs(exponent.re()) > MOST_MULTIPLIED) {
            return log(base).times(exponent).exp();
        }
        Complex result = Complex.ONE;
        for (int k = 0; k < Math.abs(exponent.re()); k++) {
            result = result.times(base);
        }
        return exponent.re() < 0 ? Complex.ONE.dividedBy(result) : result;
    }

    private static Complex log(Complex x) {
        return new Complex(Math.log(x.abs()), angle(x));
    }

    private static double angle(Complex x) {
        return Math.atan2(x.im() + 0.0, x.re());
    }

    private static Complex sqrt(Complex x) {
        if (x.im() != 0) {
            return Complex.polar(Math.sqrt(x.abs()), x.arg() / 2);
        }
        return x.re() < 0 ? new Complex(0, Math.sqrt(-x.re())) : Complex.real(Math.sqrt(x.re()));
    }

    /** The function of this MATLAB name, or null if there is none. */
    public static @Nullable UnaryOperator<Complex> function(String name) {
        return switch (name) {
            case "sqrt" -> Elementwise::sqrt;
            case "exp" -> x -> x.im() == 0 ? Complex.real(Math.exp(x.re())) : x.exp();
            case "log" -> Elementwise::log;
            case "abs" -> x -> Complex.real(x.abs());
            case "angle" -> x -> Complex.real(angle(x));
            case "real" -> x -> Complex.real(x.re());
            case "imag" -> x -> Complex.real(x.im());
            case "conj" -> Complex::conjugate;
            default -> {
                DoubleUnaryOperator function = realFunction(name);
                yield function == null ? null : x -> Complex.real(defined(name, function.applyAsDouble(real(x))));
            }
        };
    }

    private static double defined(String name, double result) {
        if (Double.isNaN(result)) {
            throw new NotEvaluated(name + " has no real value here");
        }
        return result;
    }

    private static @Nullable DoubleUnaryOperator realFunction(String name) {
        return switch (name) {
            case "log10" -> Math::log10;
            case "log2" ->
                x -> x == Math.scalb(1.0, Math.getExponent(x)) ? Math.getExponent(x) : Math.log(x) / Math.log(2);
            case "sin" -> Math::sin;
            case "cos" -> Math::cos;
            case "tan" -> Math::tan;
            case "cot" -> x -> 1 / Math.tan(x);
            case "asin" -> Math::asin;
            case "acos" -> Math::acos;
            case "atan" -> Math::atan;
            case "sinh" -> Math::sinh;
            case "cosh" -> Math::cosh;
            case "tanh" -> Math::tanh;
            case "sind" -> Elementwise::sineOfDegrees;
            case "cosd" -> x -> sineOfDegrees(x + 90);
            case "tand" -> x -> sineOfDegrees(x) / sineOfDegrees(x + 90);
            case "asind" -> x -> Math.toDegrees(Math.asin(x));
            case "acosd" -> x -> Math.toDegrees(Math.acos(x));
            case "atand" -> x -> Math.toDegrees(Math.atan(x));
            case "deg2rad" -> Math::toRadians;
            case "rad2deg" -> Math::toDegrees;
            case "db2mag" -> x -> Math.pow(10, x / 20);
            case "mag2db" -> x -> 20 * Math.log10(x);
            case "floor" -> Math::floor;
            case "ceil" -> Math::ceil;
            case "fix" -> x -> x < 0 ? Math.ceil(x) : Math.floor(x);
            case "round" -> x -> Math.abs(x % 1) == 0.5 ? x + Math.copySign(0.5, x) : Math.rint(x);
            case "rint" -> Math::rint;
            case "sign" -> Math::signum;
            default -> null;
        };
    }

    private static double sineOfDegrees(double angle) {
        return angle % 180 == 0 ? 0 : Math.sin(Math.toRadians(angle));
    }
}
