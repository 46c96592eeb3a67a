package org.intersample.core.lti;

import java.util.Arrays;
import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.internal.expression.RatioEvaluator;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.PolynomialRoots;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.Realization;

/**
 * Builds models. A last argument {@code period}, in seconds, makes the model discrete.
 *
 * <pre>{@code
 * ContinuousModel plant = tf("10/(s(s+1))");
 * DiscreteModel controller = tf("(2z - 1.5)/(z - 0.3)", 0.1);
 * }</pre>
 */
public final class Models {
    private Models() {}

    /** From an expression in s, such as {@code 2.5e3*(s+1)^2/(s(s+10)^2)} or {@code exp(-0.5s)/(s+1)}. */
    public static ContinuousModel tf(String expression) {
        Ratio ratio = RatioEvaluator.read(expression, 's', Symbols.NONE);
        return zpk(roots(ratio)).withDelay(ratio.delay());
    }

    /** From an expression in z, such as {@code 0.5 + 0.2z^-1}. */
    public static DiscreteModel tf(String expression, double period) {
        Ratio ratio = RatioEvaluator.read(expression, 'z', Symbols.NONE);
        return ratio.isFir() ? tf(ratio.numerator(), ratio.denominator(), period) : zpk(roots(ratio), period);
    }

    /** From coefficients, highest power of s first. The numerator's degree may exceed the denominator's by one, as in an ideal PID. */
    public static ContinuousModel tf(double[] numerator, double[] denominator) {
        double[] top = coefficients("numerator", numerator, Limits.degree());
        double[] bottom = denominator(denominator, Limits.degree());
        requireAtMostOneDerivative(top.length - bottom.length);
        double derivative = top.length > bottom.length ? top[0] / bottom[0] : 0;
        double[] proper = derivative == 0
                ? top
                : Arrays.copyOfRange(
                        Polynomials.sum(top, Polynomials.product(bottom, new double[] {-derivative, 0})),
                        1,
                        top.length);
        return new ContinuousModel(
                checked(Realization.canonical(proper, bottom)), Matrix.row(derivative), 0, roots(top, bottom));
    }

    /** From coefficients, highest power of z first. */
    public static DiscreteModel tf(double[] numerator, double[] denominator, double period) {
        double[] top = coefficients("numerator", numerator, Limits.taps());
        double[] bottom = denominator(denominator, Limits.taps());
        requireCausal(top.length - bottom.length);
        return new DiscreteModel(checked(Realization.canonical(top, bottom)), period, roots(top, bottom));
    }

    /** From roots in s. There may be one more zero than there are poles. */
    public static ContinuousModel zpk(ZeroPoleGain roots) {
        requireOrder(roots.poles().size(), Limits.order());
        int excess = roots.zeros().size() - roots.poles().size();
        requireAtMostOneDerivative(excess);
        if (excess <= 0) {
            return new ContinuousModel(checked(Sections.cascade(roots)), Matrix.row(0), 0, () -> roots);
        }
        ContinuousModel expanded = tf(roots.numerator(), roots.denominator());
        return new ContinuousModel(expanded.realization, expanded.derivative(), 0, () -> roots);
    }

    /** From roots in z. */
    public static DiscreteModel zpk(ZeroPoleGain roots, double period) {
        requireOrder(roots.poles().size(), Limits.order() + Limits.delaySamples());
        requireCausal(roots.zeros().size() - roots.poles().size());
        return new DiscreteModel(checked(Sections.discreteCascade(roots)), period, () -> roots);
    }

    /** x′ = Ax + Bu, y = Cx + Du. */
    public static ContinuousModel ss(Matrix a, Matrix b, Matrix c, Matrix d) {
        requireOrder(a.rows(), Limits.order());
        return new ContinuousModel(checked(new Realization(a, b, c, d)));
    }

    /** x[k+1] = Ax[k] + Bu[k], y[k] = Cx[k] + Du[k]. */
    public static DiscreteModel ss(Matrix a, Matrix b, Matrix c, Matrix d, double period) {
        requireOrder(a.rows(), Limits.order() + Limits.taps() + Limits.delaySamples());
        return new DiscreteModel(checked(new Realization(a, b, c, d)), period, null);
    }

    /** A static gain. */
    public static ContinuousModel gain(Matrix gain) {
        return new ContinuousModel(checked(Realization.gain(gain)));
    }

    /** A static gain at a sample period. */
    public static DiscreteModel gain(Matrix gain, double period) {
        return fir(List.of(gain), period);
    }

    /** Σ taps[k]·z⁻ᵏ. */
    public static DiscreteModel fir(double[] taps, double period) {
        return fir(Arrays.stream(taps).mapToObj(Matrix::row).toList(), period);
    }

    /** Σ taps[k]·z⁻ᵏ with several inputs and outputs. */
    public static DiscreteModel fir(List<Matrix> taps, double period) {
        Checks.inRange(
                "taps",
                taps.size(),
                1,
                Limits.taps() / Math.max(1, taps.isEmpty() ? 1 : taps.get(0).columns()));
        if (taps.stream().map(Matrix::shape).distinct().count() > 1) {
            throw new BadInputException(
                    "taps", "the taps differ in size; make each " + taps.get(0).shape());
        }
        return new DiscreteModel(checked(Realization.fir(taps)), period, null);
    }

    private static ZeroPoleGain roots(Ratio ratio) {
        return new ZeroPoleGain(ratio.zeros(), ratio.poles(), ratio.gain());
    }

    private static Lazy<ZeroPoleGain> roots(double[] top, double[] bottom) {
        return new Lazy<>(() -> new ZeroPoleGain(
                PolynomialRoots.whereClustered(top),
                Polynomials.roots(bottom),
                top.length == 0 ? 0 : top[0] / bottom[0]));
    }

    private static double[] coefficients(String name, double[] given, int degreeLimit) {
        if (given.length == 0) {
            throw new BadInputException("the " + name + " is empty; give at least one coefficient");
        }
        Checks.finite("the " + name, given);
        double[] trimmed = Polynomials.trimmed(given);
        if (trimmed.length - 1 > degreeLimit) {
            throw new BadInputException("the " + name + " has degree " + (trimmed.length - 1) + ", past the limit of "
                    + degreeLimit + "; give zeros and poles, or matrices");
        }
        return trimmed;
    }

    private static double[] denominator(double[] given, int degreeLimit) {
        double[] trimmed = coefficients("denominator", given, degreeLimit);
        if (trimmed.length == 0) {
            throw new BadInputException("the denominator is zero; give it a coefficient other than 0");
        }
        return trimmed;
    }

    private static void requireAtMostOneDerivative(int excess) {
        if (excess > 1) {
            throw new BadInputException(
                    "the model has " + excess
                            + " more zeros than poles, and at most one (an ideal derivative) is allowed; add a filter such as 1/(0.01s+1)");
        }
    }

    private static void requireCausal(int excess) {
        if (excess > 0) {
            throw new BadInputException(
                    "the model has more zeros than poles, so it would need future samples; multiply the denominator by z^"
                            + excess);
        }
    }

    private static void requireOrder(int order, int limit) {
        if (order > limit) {
            throw new BadInputException(
                    "the model has " + order + " states, past the limit of " + limit + "; reduce it first");
        }
    }

    private static Realization checked(Realization model) {
        int n = model.order();
        requireShape("A", model.a(), n, n, "square");
        requireShape("B", model.b(), n, model.b().columns(), "as tall as A");
        requireShape("C", model.c(), model.c().rows(), n, "as wide as A");
        requireShape("D", model.d(), model.c().rows(), model.b().columns(), "as tall as C and as wide as B");
        if (model.inputs() == 0 || model.outputs() == 0) {
            throw new BadInputException(
                    "the model is " + model.d().shape() + "; give it at least one input and one output");
        }
        return model;
    }

    private static void requireShape(String name, Matrix matrix, int rows, int columns, String rule) {
        if (matrix.rows() != rows || matrix.columns() != columns) {
            throw new BadInputException(
                    name + " is " + matrix.shape() + " but must be " + rule + "; make it " + rows + "x" + columns);
        }
        if (!matrix.isFinite()) {
            throw new BadInputException(
                    name + " holds a number that is not finite; give finite numbers of a size that does not overflow");
        }
    }
}
