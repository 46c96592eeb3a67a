package org.intersample.redesign.internal.loop;

import java.util.stream.IntStream;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.linalg.internal.Symmetric;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.Angles;

/**
 * What a held control of one frequency does to a plant. With ω_k = ω + 2πk/h and all the delay τ inside P, it puts
 * a_k = P(jω_k)·(1 − e^{−jωh})/(jω_k·h) on alias k. A whole loop depends on three things:
 *
 * <pre>a₀,   the folded part b = Σ F(jω_k)·a_k,   the ripple Γ = Σ a_kᴴ·a_k,   both sums over k ≠ 0.</pre>
 *
 * The sums over all k are the hold model and a Gramian, so b and Γ are exact differences. Where a₀ is so large that these cancel,
 * which is at low frequencies and next to undamped poles, the nearest aliases are summed instead, and the small rest is taken from an angle where the difference holds.
 */
public final class Aliases {
    /** Below this angle an integrator spoils the differences. */
    private static final double LOW_ANGLE = 0.02;
    /** A difference below this share of its terms has too few digits left. Γ is a square, and counts only beside the 1e-12 of the degradation's floor. */
    private static final double FOLDED_CANCELS = 1e-7;

    private static final double RIPPLE_CANCELS = 1e-11;
    /** The aliases summed on each side. The rest is at most an eighth of a sum, and varies by under a percent of itself. */
    private static final int NEAREST = 4;

    private final HeldSystem held;
    private final DelayedSystem plant;
    private final double period;
    private final double computationDelay;
    private final int outputs;
    private final ContinuousModel filter;
    private final ContinuousModel undelayed;
    private final Resolvent sums;
    private final int[] summed;
    private final Lazy<PerLane> rest = new Lazy<>(this::findRest);

    /**
     * The parts at one angle.
     *
     * @param plant P(jω) with its dead times, but without the computation delay
     * @param base a₀
     */
    public record At(
            ComplexMatrix plant, ComplexMatrix filter, ComplexMatrix base, ComplexMatrix folded, ComplexMatrix ripple) {
        /** P_d, the discrete path. */
        public ComplexMatrix discrete() {
            return filter.times(base).plus(folded);
        }
    }

    /** b and Γ for each lane, without the factors 1 − e^{−jωh} and e^{−jωτ} that all aliases share. What is left varies slowly with ω. */
    private record PerLane(ComplexMatrix folded, ComplexMatrix ripple) {}

    Aliases(DelayedSystem plant, Realization filter, double period, double computationDelay) {
        this.plant = plant;
        this.period = period;
        this.computationDelay = computationDelay;
        this.outputs = plant.outputs();
        this.filter = Realizations.continuous(filter);
        this.undelayed = plant.undelayed();
        Matrix one = Matrix.identity(outputs);
        // Its outputs are [y; Fy].
        this.held = new HeldSystem(
                plant.later(computationDelay)
                        .then(Realization.gain(Matrix.stack(one, one))
                                .then(Realization.gain(one).append(filter))),
                period);
        Matrix root = Symmetric.factor(held.meanSquare(held.output().rows(0, outputs)));
        this.sums = Resolvent.discrete(held.onLanes(Matrix.stack(held.sampler().rows(outputs, 2 * outputs), root)));
        // A resonance far above Nyquist can fold onto any angle.
        IntStream resonant = plant.poles().stream()
                .filter(pole -> pole.im() > -3 * pole.re() && pole.im() * period < 1e6)
                .mapToInt(pole -> (int) (pole.im() * period / (2 * Math.PI)))
                .flatMap(k -> IntStream.of(k, k + 1));
        this.summed = IntStream.concat(IntStream.rangeClosed(1, NEAREST), resonant)
                .filter(k -> k > 0)
                .distinct()
                .flatMap(k -> IntStream.of(k, -k))
                .toArray();
    }

    public At at(double angle) {
        double frequency = angle / period;
        ComplexMatrix p = DelayedSystem.beside(undelayed, frequency);
        ComplexMatrix f = filter.response(frequency);
        ComplexMatrix base = p.times(new Complex(0, -1 / angle));
        PerLane parts = angle < LOW_ANGLE ? null : differences(angle, base, f);
        boolean foldedHolds = parts != null && foldedHolds(parts, base, f);
        boolean rippleHolds = parts != null && rippleHolds(parts, base);
        if (parts == null || !foldedHolds || !rippleHolds) {
            PerLane near = nearest(angle);
            parts = new PerLane(
                    parts != null && foldedHolds
                            ? parts.folded()
                            : near.folded().plus(rest.get().folded()),
                    parts != null && rippleHolds
                            ? parts.ripple()
                            : near.ripple().plus(rest.get().ripple()));
        }
        ComplexMatrix lags = plant.lags(frequency);
        ComplexMatrix shared = lags.times(holdFactor(angle).times(Complex.polar(1, -frequency * computationDelay)));
        return new At(
                p.times(lags),
                f,
                base.times(shared),
                parts.folded().times(shared),
                shared.adjoint().times(parts.ripple()).times(shared));
    }

    /** 1 − e^{−jθ}. */
    private static Complex holdFactor(double angle) {
        return Resolvent.onCircle(-angle).times(-1);
    }

    private static boolean foldedHolds(PerLane parts, ComplexMatrix base, ComplexMatrix f) {
        return parts.folded().norm2() > FOLDED_CANCELS * f.times(base).norm2();
    }

    private static boolean rippleHolds(PerLane parts, ComplexMatrix base) {
        return parts.ripple().norm2() > RIPPLE_CANCELS * Math.pow(base.norm2(), 2);
    }

    private PerLane differences(double angle, ComplexMatrix base, ComplexMatrix f) {
        int lanes = held.lanes();
        ComplexMatrix both = Angles.offPoles(angle, at -> sums.at(Resolvent.onCircle(at)));
        ComplexMatrix all = both.block(0, both.rows(), 0, lanes)
                .times(Complex.polar(1, -angle))
                .plus(both.block(0, both.rows(), lanes, 2 * lanes))
                .times(lanePhases(angle))
                .times(Complex.ONE.dividedBy(holdFactor(angle)));
        ComplexMatrix root = all.block(outputs, all.rows(), 0, lanes);
        return new PerLane(
                all.block(0, outputs, 0, lanes).minus(f.times(base)),
                root.adjoint().times(root).minus(base.adjoint().times(base)));
    }

    private PerLane nearest(double angle) {
        ComplexMatrix folded = ComplexMatrix.of(Matrix.zeros(outputs, held.lanes()));
        ComplexMatrix ripple = ComplexMatrix.of(Matrix.zeros(held.lanes(), held.lanes()));
        for (int k : summed) {
            double alias = angle + 2 * Math.PI * k;
            ComplexMatrix term = DelayedSystem.beside(undelayed, alias / period)
                    .times(lanePhases(-2 * Math.PI * k))
                    .times(new Complex(0, -1 / alias));
            folded = folded.plus(
                    filter.order() == 0
                            ? ComplexMatrix.of(filter.d()).times(term)
                            : filter.response(alias / period).times(term));
            ripple = ripple.plus(term.adjoint().times(term));
        }
        return new PerLane(folded, ripple);
    }

    /** What the nearest aliases leave, at the lowest of a few angles where the differences hold. If they hold at none, the plant rolls off so fast that nothing is left. */
    private PerLane findRest() {
        ComplexMatrix folded = ComplexMatrix.of(Matrix.zeros(outputs, held.lanes()));
        ComplexMatrix ripple = ComplexMatrix.of(Matrix.zeros(held.lanes(), held.lanes()));
        for (double angle : new double[] {2, 0.3, LOW_ANGLE}) {
            ComplexMatrix base = DelayedSystem.beside(undelayed, angle / period).times(new Complex(0, -1 / angle));
            ComplexMatrix f = filter.response(angle / period);
            PerLane whole = differences(angle, base, f);
            PerLane near = nearest(angle);
            folded = foldedHolds(whole, base, f) ? whole.folded().minus(near.folded()) : folded;
            ripple = rippleHolds(whole, base) ? whole.ripple().minus(near.ripple()) : ripple;
        }
        return new PerLane(folded, ripple);
    }

    /** The diagonal matrix of e^{j·angle·r/h}, for each lane's fraction r of a period. */
    private ComplexMatrix lanePhases(double angle) {
        int lanes = held.lanes();
        double[] re = new double[lanes * lanes];
        double[] im = new double[re.length];
        for (int k = 0; k < lanes; k++) {
            double phase = angle * held.delays().get(k).remainder() / period;
            re[k * lanes + k] = Math.cos(phase);
            im[k * lanes + k] = Math.sin(phase);
        }
        return ComplexMatrix.of(lanes, lanes, re, im);
    }
}
