package org.intersample.core.inversion.internal.singlerate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.inversion.internal.problem.HeldInput;
import org.intersample.core.inversion.internal.problem.TrackingProblem;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.zoh.internal.HoldRoots;

/** The inverses of a scalar hold model H = gain·∏(z − zero)/∏(z − pole) that see only the samples of the reference. Roots are given minus one. */
public record SingleRateInverse(List<Complex> zeros, List<Complex> poles, double gain) {
    /** What stands in for the inverse of a zero on or outside the unit circle. */
    public enum Approximation {
        ZPETC,
        ZMETC,
        NPZ_IGNORE
    }

    public static SingleRateInverse of(ZeroPoleGain plant, double period) {
        HoldRoots held = HoldRoots.zeroOrder(plant, period, 0);
        if (Math.abs(held.gain()) < Double.MIN_NORMAL) {
            throw new NoSolutionException(
                    "at this period the samples of the plant's step response are all 0; change the period or use optimal");
        }
        return new SingleRateInverse(
                held.offsets(),
                plant.poles().stream().map(pole -> pole.times(period).expm1()).toList(),
                held.gain());
    }

    /** The input from rest that meets every target sample that it can reach, and is 0 where it reaches none. */
    public double[] causal(double[] target) {
        int lag = poles.size() - zeros.size();
        int margin = poles.size();
        double[] padded = new double[target.length + 2 * margin];
        for (int k = lag; k < target.length; k++) {
            padded[margin + k] = target[k];
        }
        double[] input = Arrays.copyOfRange(exact().apply(padded, false), margin, margin + target.length);
        Arrays.fill(input, Math.max(0, input.length - lag), input.length, 0);
        if (!(HeldInput.peak(input, 0, input.length) < 1e100)) {
            throw new NoSolutionException("the causal inverse overflows: "
                    + divergence().orElse("the plant's gain is too small; rescale it"));
        }
        return input;
    }

    /** Why the causal inverse diverges, if it does. */
    public Optional<String> divergence() {
        return zeros.stream()
                .filter(zero -> HoldRoots.growth(zero) >= 0)
                .max(Comparator.comparingDouble(HoldRoots::growth))
                .map(zero -> HoldRoots.growth(zero) == 0
                        ? "the sampled zero at " + zero.plus(Complex.ONE)
                                + " on the unit circle keeps it from ever settling; use optimal"
                        : "the sampled zero at " + zero.plus(Complex.ONE) + " makes it grow by a factor of "
                                + Text.number(zero.plus(Complex.ONE).abs())
                                + " with each sample; use stable or optimal");
    }

    public FactoredFilter exact() {
        return new FactoredFilter(poles, zeros, 1 / gain);
    }

    /**
     * NPZ-Ignore, ZPETC (Tomizuka, J. Dyn. Sys. Meas. Control 109(1), 1987) or ZMETC. Each replaces the factors 1/(z − q) with |q| ≥ 1 by one that has the same
     * static gain and no unstable pole.
     */
    public FactoredFilter approximate(Approximation method) {
        List<Complex> top = new ArrayList<>(poles);
        List<Complex> bottom = new ArrayList<>();
        Complex factor = Complex.real(1 / gain);
        for (Complex zero : zeros) {
            if (HoldRoots.growth(zero) < 0) {
                bottom.add(zero);
                continue;
            }
            if (zero.abs() == 0) {
                throw new NoSolutionException(
                        "the sampled zero at 1 lies on the unit circle and leaves no static gain to match; use optimal");
            }
            Complex q = zero.plus(Complex.ONE);
            Complex mirrored = zero.times(-1).dividedBy(q);
            switch (method) {
                case ZPETC -> {
                    // (1 − qz)/((1 − q)²z)
                    top.add(mirrored);
                    bottom.add(Complex.real(-1));
                    factor = factor.times(q).dividedBy(zero.times(zero)).times(-1);
                }
                case ZMETC -> {
                    // 1/(1 − qz)
                    requireOffCircle(List.of(zero));
                    bottom.add(mirrored);
                    factor = factor.dividedBy(q).times(-1);
                }
                default -> factor = factor.dividedBy(zero).times(-1);
            }
        }
        return new FactoredFilter(top, bottom, factor.re());
    }

    public static void requireOffCircle(List<Complex> offsets) {
        for (Complex zero : offsets) {
            if (HoldRoots.growth(zero) == 0) {
                throw onCircle(zero);
            }
        }
    }

    public static NoSolutionException onCircle(Complex zero) {
        return new NoSolutionException("the sampled zero at " + zero.plus(Complex.ONE)
                + " lies on the unit circle, where this method has no input that settles; use "
                + (zero.abs() == 0 ? "optimal" : "optimal or multirate"));
    }

    /** The bounded response of a filter to the sampled reference. */
    public static HeldInput filtered(TrackingProblem problem, FactoredFilter filter) {
        requireOffCircle(filter.bottom());
        TrackingProblem.Rates rates = TrackingProblem.Rates.of(filter.bottom());
        TrackingProblem.Span span = problem.span(TrackingProblem.Rates.NONE, rates, 1);
        return filtered(
                filter,
                problem.references().get(0).sampled(problem.period(), span.first(), span.count()),
                span,
                rates.before());
    }

    public static HeldInput filtered(
            FactoredFilter filter, double[] source, TrackingProblem.Span span, double leadRate) {
        double noise = Math.ulp(HeldInput.peak(source, 0, source.length)) * filter.noiseGain();
        return new HeldInput(span.first(), new double[][] {filter.apply(source, true)}, leadRate, noise);
    }
}
