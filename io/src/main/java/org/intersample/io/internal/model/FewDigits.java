package org.intersample.io.internal.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.internal.expression.RatioEvaluator;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.core.linalg.Complex;

/**
 * Finds out whether the rounding of a printout matters. Each number is moved by half a unit in the last place that the tool printed. If the
 * relative changes of the response add up to c, the true response differs by at most about c/(1 − c). This is tried near each pole and zero.
 */
final class FewDigits {
    /** Tools print at least four digits, and drop trailing zeros. A printout without so long a number is taken as exact. */
    private static final int PRINTED_DIGITS = 4;
    /** Rounding to four digits alone changes a well-conditioned response by about 0.1%. */
    private static final double MATTERS = 0.01;
    /** Relative to a root's frequency. */
    private static final double[] NEAR_ROOT = {0.01, 0.1, 0.5, 0.9, 0.99, 0.999, 1.001, 1.01, 1.1, 2, 10};
    /** A root with less damping is on the axis, where no relative change is defined. */
    private static final double UNDAMPED = 1e-9;

    private static final int MOST_NUMBERS = 100;
    /** Not an exponent, nor the 1 of an integrator's z - 1. */
    private static final Pattern NUMBER = Pattern.compile(
            "(?<![\\w.^])(?<!\\^-)(?<!\\^\\(-)(?!(?<=\\(z ?- ?)1\\))(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d{1,3})?+");

    private FewDigits() {}

    static Optional<String> warning(String expression, char variable, Symbols symbols) {
        List<MatchResult> numbers =
                NUMBER.matcher(expression).results().limit(MOST_NUMBERS).toList();
        int digits = numbers.stream().mapToInt(FewDigits::digits).max().orElse(0);
        if (digits < PRINTED_DIGITS) {
            return Optional.empty();
        }
        Ratio printed = RatioEvaluator.read(expression, variable, symbols);
        List<Complex> points = points(printed, variable);
        double[] ofAll = new double[points.size()];
        double[] ofRounded = new double[points.size()];
        for (MatchResult number : numbers) {
            BigDecimal value = new BigDecimal(number.group());
            BigDecimal half = BigDecimal.valueOf(5L * value.signum())
                    .scaleByPowerOfTen(value.precision() - value.scale() - digits - 1);
            Ratio other = RatioEvaluator.read(
                    expression.substring(0, number.start()) + value.subtract(half) + expression.substring(number.end()),
                    variable,
                    symbols);
            // In s, a number as short as the 100 of s^2 + 100 is most likely exact, and starts no warning.
            boolean rounded = variable == 'z' || digits(number) >= digits - 1;
            for (int k = 0; k < points.size(); k++) {
                Complex ratio = at(other, points.get(k)).dividedBy(at(printed, points.get(k)));
                double change = ratio.minus(Complex.ONE).abs() / Math.min(1, ratio.abs());
                ofAll[k] += change;
                ofRounded[k] += rounded ? change : 0;
            }
        }
        double worst = worst(ofAll);
        return worst(ofRounded) < MATTERS
                ? Optional.empty()
                : Optional.of("the printout has too few digits: their rounding may change the response by "
                        + (worst < 1 ? "up to " + (int) Math.ceil(100 * worst) + "%" : "100% or more")
                        + "; name the script or the saved file in its place, or give all digits");
    }

    private static int digits(MatchResult number) {
        return new BigDecimal(number.group()).stripTrailingZeros().precision();
    }

    private static double worst(double[] changes) {
        double sum = Arrays.stream(changes).filter(Double::isFinite).max().orElse(0);
        return sum < 1 ? sum / (1 - sum) : 1;
    }

    private static List<Complex> points(Ratio ratio, char variable) {
        List<Complex> points = new ArrayList<>();
        for (Complex root :
                Stream.concat(ratio.zeros().stream(), ratio.poles().stream()).toList()) {
            Complex inS = variable == 's' ? root : new Complex(Math.log(root.abs()), root.arg());
            double rate = inS.abs();
            DoubleStream peak = Math.abs(inS.re()) > UNDAMPED * rate && inS.im() > 0
                    ? DoubleStream.of(inS.im())
                    : DoubleStream.empty();
            // Rounding may have put a slow pole at z = 1, which has no frequency of its own.
            DoubleStream.concat(
                            peak,
                            Arrays.stream(NEAR_ROOT)
                                    .map(factor -> factor * (variable == 's' ? rate : Math.max(1e-4, rate))))
                    .mapToObj(frequency ->
                            variable == 's' ? new Complex(0, frequency) : Complex.polar(1, Math.min(frequency, 3)))
                    .forEach(points::add);
        }
        return points;
    }

    private static Complex at(Ratio ratio, Complex point) {
        return ratio.numeratorAt(point).dividedBy(ratio.denominatorAt(point));
    }
}
