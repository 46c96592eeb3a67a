package org.intersample.io.internal.script.value;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Polynomials;

/**
 * The outputs of margin, for scripts that tune a controller from them. The crossovers are the positive roots of |N|² − |D|² and of
 * Im(N·D̄) at s = jω. Tools choose differently among several, so a loop must have one of each kind.
 */
public final class StabilityMargins {
    /** A root counts as real, and as a crossover, if it is so to this, relative. */
    private static final double ON_AXIS = 1e-7;

    private StabilityMargins() {}

    /** The gain margin, the phase margin in degrees, and the frequency of each. Those without a single crossover are unknown, for a cause on this line. */
    public static List<Datum> of(LinearModel loop, Arguments in) {
        if (loop.isDiscrete() || !loop.delays().isZero()) {
            throw new NotEvaluated("margin is evaluated only for a continuous model without a delay");
        }
        Budget budget = in.budget();
        Fraction fraction = loop.fraction();
        Ratio ratio = fraction.ratio().withoutCommonFactors();
        double[] top = ratio.numerator();
        double[] bottom = ratio.denominator();
        double[] sizes = Polynomials.sum(
                Polynomials.product(top, mirrored(top)),
                Polynomials.scaled(Polynomials.product(bottom, mirrored(bottom)), -1));
        List<Double> unitGain = frequencies(sizes, 0, budget);
        List<Double> opposed = frequencies(Polynomials.product(top, mirrored(bottom)), 1, budget).stream()
                .filter(w -> fraction.at(new Complex(0, w)).re() < 0)
                .toList();
        // With a negative gain or several integrators, the phase is −180° at ω = 0 too.
        int n = bottom.length - 1;
        boolean atZero = top[top.length - 1] * bottom[n] < 0 || (n > 0 && bottom[n] == 0 && bottom[n - 1] == 0);
        List<Datum> outputs =
                new ArrayList<>(Collections.nCopies(4, in.unknown("margin finds no crossover here, or several")));
        if (opposed.size() == 1 && !atZero) {
            outputs.set(
                    0,
                    Numeric.of(1 / fraction.at(new Complex(0, opposed.get(0))).abs()));
            outputs.set(2, Numeric.of(opposed.get(0)));
        }
        if (unitGain.size() == 1) {
            outputs.set(
                    1,
                    Numeric.of(Math.toDegrees(fraction.at(new Complex(0, unitGain.get(0)))
                            .times(-1)
                            .arg())));
            outputs.set(3, Numeric.of(unitGain.get(0)));
        }
        return outputs;
    }

    /** p(−s). */
    private static double[] mirrored(double[] p) {
        return IntStream.range(0, p.length)
                .mapToDouble(k -> (p.length - k) % 2 == 0 ? -p[k] : p[k])
                .toArray();
    }

    /** The ω above 0 at which the even or the odd part of a polynomial in s vanishes at jω. That part is a polynomial in s² = −ω². */
    private static List<Double> frequencies(double[] p, int parity, Budget budget) {
        double[] part = IntStream.range(0, p.length)
                .filter(k -> (p.length - 1 - k) % 2 == parity)
                .mapToDouble(k -> p[k])
                .toArray();
        return NumericFunctions.roots(part, budget).stream()
                .filter(root -> root.re() < 0 && Math.abs(root.im()) <= ON_AXIS * root.abs())
                .map(root -> Math.sqrt(-root.re()))
                .toList();
    }
}
