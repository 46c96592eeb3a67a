package org.intersample.io.internal.script.value;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.jspecify.annotations.Nullable;

/**
 * A scalar transfer function in s or z, held twice. Its {@link Ratio} stays factored and adds over the least common denominator, so algebra
 * creates no pole that a zero cancels. Its coefficients are those that the user's tool would hold, for a script that reads them back.
 */
public final class Fraction {
    /** Beyond this degree, a product's coefficients say nothing of its roots. */
    private static final int HIGHEST_COMPUTED = 256;
    /** The default of Octave and python-control: 1000·√eps, relative. MATLAB's is tighter, which changes the response by no more. */
    private static final double CANCELLING = 1.5e-5;

    private final Ratio ratio;
    /** Null where they are not known for any tool. */
    private final @Nullable Coefficients held;

    private final boolean typed;

    private Fraction(Ratio ratio, @Nullable Coefficients held, boolean typed) {
        if (!ratio.isFinite()) {
            throw new NotEvaluated("a number of this model is not finite");
        }
        if (ratio.degree() > (typed ? Limits.taps() : HIGHEST_COMPUTED)) {
            throw new NotEvaluated("the degree is past the limit of " + (typed ? Limits.taps() : HIGHEST_COMPUTED));
        }
        this.ratio = ratio.gain() == 0 ? Ratio.constant(0) : ratio;
        this.held = held == null || Math.max(held.top.length, held.bottom.length) > Limits.taps() + 1 ? null : held;
        this.typed = typed;
    }

    public static Fraction constant(double value) {
        return of(new double[] {value}, new double[] {1});
    }

    /** From coefficients, highest power first. */
    public static Fraction of(double[] numerator, double[] denominator) {
        double[] top = Polynomials.trimmed(numerator);
        double[] bottom = Polynomials.trimmed(denominator);
        if (bottom.length == 0 || numerator.length == 0) {
            throw new NotEvaluated(bottom.length == 0 ? "the denominator is zero" : "the numerator is empty");
        }
        Checks.finite("a coefficient", denominator);
        Checks.finite("a coefficient", numerator);
        return top.length == 0
                ? new Fraction(Ratio.constant(0), new Coefficients(new double[] {0}, bottom), false)
                : new Fraction(
                        Ratio.polynomial(top).dividedBy(Ratio.polynomial(bottom)), new Coefficients(top, bottom), true);
    }

    public static Fraction of(ZeroPoleGain roots) {
        return monic(Ratio.ofRoots(roots.gain(), roots.zeros(), roots.poles(), 0));
    }

    private static Fraction monic(Ratio ratio) {
        return new Fraction(ratio, new Coefficients(ratio.numerator(), ratio.denominator()), false);
    }

    public Ratio ratio() {
        return ratio;
    }

    /** Whether it is still the two lists of coefficients that the script gave. */
    public boolean isTyped() {
        return typed;
    }

    public boolean isZero() {
        return ratio.gain() == 0;
    }

    boolean isProper() {
        return ratio.numerator().length <= ratio.denominator().length;
    }

    public double[] numerator() {
        return held().top;
    }

    public double[] denominator() {
        return held().bottom;
    }

    private Coefficients held() {
        if (held == null || !held.inMatlab) {
            throw new NotEvaluated("tools scale and reduce the coefficients of this computed model differently");
        }
        return held;
    }

    /** With the leading coefficient of the denominator 1, as zeros, poles and a gain imply. */
    public Fraction normalized() {
        if (held == null) {
            return this;
        }
        double factor = 1 / held.bottom[0];
        return new Fraction(ratio, held.scaled(factor), typed && factor == 1);
    }

    /** With the coefficients of its lowest terms, for a caller that uses only their ratio. */
    public Fraction inAnyScale() {
        return held == null || !held.inMatlab ? monic(ratio) : this;
    }

    /** With the coefficients that python-control holds, also where MATLAB's differ. */
    public Fraction multipliedOut() {
        if (isZero()) {
            return constant(0);
        }
        return held == null ? this : new Fraction(ratio, held.heldBy(held.inPython, held.inPython), false);
    }

    public boolean hasCoefficients() {
        return held != null && held.inPython;
    }

    /** For a model whose coefficients depend on how a tool decides that a pole cancels. */
    public Fraction withoutCoefficients() {
        return held == null ? this : new Fraction(ratio, held.heldBy(held.inMatlab, false), typed);
    }

    /** Whether the tool's numerator and denominator may share a root. */
    public boolean mayHideMode(Budget budget) {
        return held == null || !held.inPython || isZero() || held.shareRoot(budget);
    }

    public ZeroPoleGain roots() {
        return new ZeroPoleGain(ratio.zeros(), ratio.poles(), ratio.gain());
    }

    public Fraction times(Fraction other) {
        return new Fraction(
                ratio.times(other.ratio),
                held == null || other.held == null ? null : held.times(other.held),
                (typed && other.isNumber()) || (isNumber() && other.typed));
    }

    private boolean isNumber() {
        return typed && ratio.isConstant();
    }

    public Fraction plus(Fraction other) {
        return new Fraction(
                ratio.plus(other.ratio), held == null || other.held == null ? null : held.plus(other.held), false);
    }

    Fraction dividedBy(Fraction other) {
        if (other.isZero()) {
            throw new NotEvaluated("this divides by a model that is zero");
        }
        return new Fraction(
                ratio.dividedBy(other.ratio),
                held == null || other.held == null ? null : held.dividedBy(other.held),
                false);
    }

    /** G/(1 − sign·G·H). */
    Fraction feedback(Fraction path, double sign) {
        Fraction difference = constant(1).plus(times(path).times(constant(-sign)));
        return new Fraction(
                dividedBy(difference).ratio,
                held == null || path.held == null ? null : held.feedback(path.held, sign),
                false);
    }

    /** With the variable x replaced by top(x)/bottom(x), two polynomials of degree 1 at most. */
    public Fraction substituted(Fraction variable) {
        Ratio result = Ratio.constant(ratio.gain());
        for (List<Double> factor : ratio.top()) {
            result = result.times(valueOf(factor, variable.ratio));
        }
        for (List<Double> factor : ratio.bottom()) {
            result = result.dividedBy(valueOf(factor, variable.ratio));
        }
        return new Fraction(
                result,
                hasOnlyOwnPoles()
                        ? new Coefficients(result.numerator(), result.denominator()).heldBy(false, true)
                        : null,
                false);
    }

    /** Whether the tool's algebra has left no pole beyond those of the ratio. */
    public boolean hasOnlyOwnPoles() {
        return held != null && held.inPython && held.bottom.length == ratio.denominator().length;
    }

    private static Ratio valueOf(List<Double> polynomial, Ratio point) {
        Ratio sum = Ratio.constant(0);
        for (double coefficient : polynomial) {
            sum = sum.times(point).plus(Ratio.constant(coefficient));
        }
        return sum;
    }

    Complex at(Complex point) {
        Complex below = ratio.denominatorAt(point);
        if (below.abs() == 0) {
            throw new NotEvaluated("the model has a pole at this point");
        }
        return ratio.numeratorAt(point).dividedBy(below);
    }

    /** Without the zeros and poles that cancel. Tools read a given tolerance as absolute or as relative, so both must agree. */
    Fraction minimal(OptionalDouble tolerance) {
        Ratio reduced = ratio.withoutCommonFactors();
        List<Complex> zeros = new ArrayList<>();
        List<Complex> poles = new ArrayList<>(reduced.poles());
        List<Complex> allZeros = reduced.zeros();
        for (Complex zero : allZeros) {
            Complex pole = poles.stream()
                    .min(Comparator.comparingDouble(other -> other.minus(zero).abs()))
                    .orElse(Complex.real(Double.POSITIVE_INFINITY));
            double distance = pole.minus(zero).abs();
            boolean cancels = distance <= tolerance.orElse(CANCELLING) * zero.abs();
            if (tolerance.isPresent() && cancels != distance <= tolerance.getAsDouble()) {
                throw new NotEvaluated("with this tolerance, minreal cancels a pole in some tools and not in others");
            }
            if (cancels
                    && tolerance.isPresent()
                    && (hasRival(pole, poles, zero, tolerance.getAsDouble())
                            || hasRival(zero, allZeros, pole, tolerance.getAsDouble()))) {
                throw new NotEvaluated(
                        "with this tolerance, minreal has several pairs to cancel, and tools choose differently");
            }
            if (cancels) {
                poles.remove(pole);
            } else {
                zeros.add(zero);
            }
        }
        return poles.size() == reduced.poles().size()
                ? monic(reduced)
                : of(new ZeroPoleGain(realWhereUnpaired(zeros), realWhereUnpaired(poles), reduced.gain()));
    }

    /** Whether a root that differs from the chosen one lies within the tolerance of the target too. */
    private static boolean hasRival(Complex chosen, List<Complex> roots, Complex target, double tolerance) {
        return roots.stream()
                .anyMatch(other -> other.minus(target).abs() <= tolerance
                        && other.minus(chosen).abs() > CANCELLING * chosen.abs()
                        && !other.equals(chosen.conjugate()));
    }

    /** Rounding may split a repeated real root into a complex pair, of which one was cancelled. */
    private static List<Complex> realWhereUnpaired(List<Complex> roots) {
        return roots.stream()
                .map(root -> !roots.contains(root.conjugate()) && Math.abs(root.im()) <= CANCELLING * root.abs()
                        ? Complex.real(root.re())
                        : root)
                .toList();
    }

    /** In s, whatever the variable: a realization is the same in z. */
    ContinuousModel model() {
        if (!isProper()) {
            throw new NotEvaluated("a model with more zeros than poles has no state-space form");
        }
        return typed ? Models.tf(numerator(), denominator()) : Models.zpk(roots());
    }
}
