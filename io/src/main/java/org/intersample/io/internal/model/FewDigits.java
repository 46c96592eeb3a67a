package org.intersample.io.internal.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.internal.expression.RatioEvaluator;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.core.linalg.Complex;

/**
 * Finds out whether the rounding of a printout matters. Each number with four digits or more is moved by half a unit in its last place, and
 * the relative changes of the response are added up, at frequencies near each pole and zero.
 */
final class FewDigits {
    /** Tools print four digits and drop trailing zeros, so a shorter number is most likely exact. */
    private static final int PRINTED_DIGITS = 4;
    /** Rounding to four digits alone changes a well-conditioned response by about 0.1%. */
    private static final double MATTERS = 0.01;
    /** Relative to a root's frequency, so that no point lies on a root. */
    private static final double[] NEAR_ROOT = {0.1, 0.999, 1.001};

    private static final int MOST_NUMBERS = 100;

    private FewDigits() {}

    static Optional<String> warning(String expression, char variable, Symbols symbols) {
        Ratio printed = RatioEvaluator.read(expression, variable, symbols);
        List<Complex> points = points(printed, variable);
        double[] changes = new double[points.size()];
        Matcher number = Pattern.compile("(?<![\\w.^])(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d{1,3})?+")
                .matcher(expression);
        for (int count = 0; count < MOST_NUMBERS && number.find(); count++) {
            BigDecimal value = new BigDecimal(number.group());
            if (value.stripTrailingZeros().precision() >= PRINTED_DIGITS) {
                BigDecimal moved = value.add(value.ulp().divide(BigDecimal.valueOf(2)));
                Ratio other = RatioEvaluator.read(
                        expression.substring(0, number.start()) + moved + expression.substring(number.end()),
                        variable,
                        symbols);
                Arrays.setAll(
                        changes,
                        k -> changes[k]
                                + at(other, points.get(k))
                                        .dividedBy(at(printed, points.get(k)))
                                        .minus(Complex.ONE)
                                        .abs());
            }
        }
        double worst = Arrays.stream(changes).filter(Double::isFinite).max().orElse(0);
        return worst < MATTERS
                ? Optional.empty()
                : Optional.of("the printout has too few digits: their rounding may change the response by "
                        + (worst < 1 ? "about " + Math.round(100 * worst) + "%" : "100% or more")
                        + "; name the script or the saved file in its place, or give all digits");
    }

    private static List<Complex> points(Ratio ratio, char variable) {
        List<Complex> points = new ArrayList<>();
        for (Complex root :
                Stream.concat(ratio.zeros().stream(), ratio.poles().stream()).toList()) {
            double rate = variable == 's' ? root.abs() : Math.hypot(Math.log(root.abs()), root.arg());
            for (double factor : NEAR_ROOT) {
                // Rounding may have put a slow pole at z = 1, which has no frequency of its own.
                points.add(
                        variable == 's'
                                ? new Complex(0, factor * rate)
                                : Complex.polar(1, factor * Math.max(1e-4, Math.min(rate, 3))));
            }
        }
        return points;
    }

    private static Complex at(Ratio ratio, Complex point) {
        return ratio.numeratorAt(point).dividedBy(ratio.denominatorAt(point));
    }
}
