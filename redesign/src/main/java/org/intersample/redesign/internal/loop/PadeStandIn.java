package org.intersample.redesign.internal.loop;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.Nyquist;

/**
 * The rational stand-in for the plant's dead times in the analog loop: Padé approximants of order 8 in series, as many as the
 * loop needs. It is checked against the exact delays on the imaginary axis, for stability by Nyquist's criterion and for the error that it makes.
 *
 * @param lag from the plant's inputs to its lanes
 * @param discrepancy the largest weighted distance found, as a share of the weight at the bandwidth, between the closed loops with it and with the exact delays
 */
public record PadeStandIn(Realization lag, int sections, double discrepancy) {
    private static final int MOST_SECTIONS = 8;
    private static final int MOST_POINTS = 20_000;

    /** Past this discrepancy, the exact error would say nothing about the true analog loop. */
    private static final double TOO_COARSE = 0.1;

    /**
     * The stand-in for a loop whose gain is {@code open}, from the plant's input back to it.
     *
     * @param accepted the discrepancy at which no more sections are added; if infinite, only the verdict on stability has to be right
     * @param weighing the weight at a frequency, as a share of that at the bandwidth, given the stable closed loop
     * @throws BadInputException if no stand-in within the limit agrees with the delays on stability
     */
    static PadeStandIn fit(
            DelayedSystem open, double accepted, Function<ContinuousModel, DoubleUnaryOperator> weighing) {
        double delay = open.longestDelay();
        if (delay == 0) {
            return new PadeStandIn(Realization.gain(open.selector()), 0, 0);
        }
        PadeStandIn best = null;
        for (int sections = 1;
                sections <= MOST_SECTIONS && (best == null || best.discrepancy > accepted);
                sections *= 2) {
            Realization lag = open.padeLags(sections);
            ContinuousModel rational = Realizations.continuous(lag.then(open.rational()));
            ContinuousModel closed = LoopChecks.closed(rational);
            double[] grid = grid(open, closed);
            ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(open.inputs()));
            DoubleFunction<ComplexMatrix> exact = frequency -> identity.plus(open.response(frequency));
            // Both loops have the same unstable poles when open, so they are stable together if this ratio does not
            // wind.
            if (!Nyquist.keepsStability(
                    frequency -> Nyquist.determinant(exact.apply(frequency))
                            .dividedBy(Nyquist.determinant(identity.plus(rational.response(frequency)))),
                    grid)) {
                continue;
            }
            if (!closed.isStable() || Double.isInfinite(accepted)) {
                return new PadeStandIn(lag, sections, 0);
            }
            DoubleUnaryOperator weight = weighing.apply(closed);
            best = new PadeStandIn(
                    lag,
                    sections,
                    Arrays.stream(grid)
                            .map(frequency ->
                                    identity.minus(exact.apply(frequency).solve(identity))
                                                    .minus(closed.response(frequency))
                                                    .norm2()
                                            * weight.applyAsDouble(frequency))
                            .max()
                            .orElseThrow());
        }
        if (best == null) {
            throw tooLong(delay);
        }
        return best;
    }

    /** For a loop with this gain, from the plant's input back to it. */
    static double[] grid(DelayedSystem open, ContinuousModel closed) {
        return grid(
                open.poles(),
                closed.poles(),
                open.longestDelay(),
                frequency -> eigenvalueSize(open.response(frequency)) > 0.3 / open.inputs());
    }

    /** Frequencies that resolve an analog loop: several in each turn of the delay's phase, for as long as the loop has gain, and some at each resonance. */
    static double[] grid(List<Complex> open, List<Complex> closed, double delay, DoublePredicate hasGain) {
        double top = Math.max(
                100 * Eigenvalues.largestModulus(open),
                delay > 0 ? 400 / delay : 100 * Eigenvalues.largestModulus(closed));
        double bottom = 1e-3
                * closed.stream()
                        .mapToDouble(Complex::abs)
                        .filter(size -> size > 0)
                        .reduce(Math.min(top, 1 / delay), Math::min);
        // The odd offsets keep the points off an undamped pole.
        FrequencyGrid grid = new FrequencyGrid().geometric(bottom, top, 1.0731);
        Stream.concat(open.stream(), closed.stream())
                .forEach(pole -> grid.across(pole.im(), 1e-7 * pole.im() + pole.re(), -3, -1, 0.1, 1, 3));
        double[] coarse = grid.between(bottom / 2, Double.POSITIVE_INFINITY);
        if (delay == 0) {
            return coarse;
        }
        double reach = 1.1 * Arrays.stream(coarse).filter(hasGain).max().orElse(0);
        double step = 0.7731 / delay;
        if (reach / step > MOST_POINTS) {
            throw tooLong(delay);
        }
        return new FrequencyGrid()
                .with(coarse)
                .uniform(step, 1, (int) Math.ceil(Math.max(reach, 200 / delay) / step))
                .between(0, Double.POSITIVE_INFINITY);
    }

    /** The largest |tr Lᵏ|^(1/k), which is near the spectral radius of L and, unlike a norm, does not depend on units. */
    private static double eigenvalueSize(ComplexMatrix gain) {
        double size = 0;
        ComplexMatrix power = gain;
        for (int k = 1; k <= gain.rows(); k++) {
            Complex trace = Complex.ZERO;
            for (int i = 0; i < gain.rows(); i++) {
                trace = trace.plus(power.get(i, i));
            }
            size = Math.max(size, Math.pow(trace.abs(), 1.0 / k));
            power = power.times(gain);
        }
        return size;
    }

    /** Why the exact error cannot be measured against this stand-in, if it cannot. */
    public Optional<String> objection() {
        return discrepancy > TOO_COARSE
                ? Optional.of(
                        "no Pade approximant up to order " + DelayedSystem.PADE_ORDER * MOST_SECTIONS
                                + " follows the plant's dead time closely enough for the exact error; add roll-off to the controller or the weight, or use tuned, tuned-lead, or fir with the objective degradation")
                : Optional.empty();
    }

    static BadInputException tooLong(double delay) {
        return new BadInputException(
                "plant",
                "the analog loop has gain at frequencies far above 1/(" + Text.number(delay)
                        + " s), where no Pade approximant up to order " + DelayedSystem.PADE_ORDER * MOST_SECTIONS
                        + " follows the dead time; add roll-off to the controller or the weight, or check a digital one with analyze, where delays are exact");
    }

    String assumption() {
        if (objection().isPresent()) {
            return "No Pade approximant follows the plant's dead time closely enough, so there is no exact error. The other figures use the exact dead time.";
        }
        return "The plant's dead time is exact in the digital loop and in the degradation. The exact error is measured against an analog loop with a Pade approximant of order "
                + DelayedSystem.PADE_ORDER * sections
                + ". The two analog loops differ by about "
                + Text.number(new BigDecimal(100 * discrepancy)
                        .round(new MathContext(2))
                        .doubleValue())
                + "% of the weight at the bandwidth, so smaller differences in error mean little.";
    }
}
