package org.intersample.lifting.internal.frame;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.linalg.internal.Symmetric;
import org.intersample.lifting.internal.Angles;

/**
 * What a held input of one frequency does to a plant. With ω_k = ω + 2πk/h and all the delay inside P, it puts
 * a_k = P(jω_k)·(1 − e^{−jωh})/(jω_k·h) on alias k. A whole loop depends on three things:
 *
 * <pre>a₀,   the folded part b = Σ a_k,   the ripple Γ = Σ a_kᴴ·a_k,   both sums over k ≠ 0.</pre>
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
    private final int errors;
    private final Resolvent sums;
    private final int summedRows;
    private final int[] summed;
    private final Lazy<PerLane> rest = new Lazy<>(this::findRest);

    /**
     * The parts at one angle.
     *
     * @param base a₀
     * @param ripple of the errors alone
     */
    public record At(ComplexMatrix base, ComplexMatrix folded, ComplexMatrix ripple) {}

    /** b and Γ for each lane, without the factors 1 − e^{−jωh} and e^{−jωτ} that all aliases share. What is left varies slowly with ω. */
    private record PerLane(ComplexMatrix folded, ComplexMatrix ripple) {}

    /** The errors are the plant's first outputs. */
    public Aliases(DelayedSystem plant, int errors, double period) {
        this.plant = plant;
        this.period = period;
        this.errors = errors;
        this.held = new HeldSystem(plant, period);
        Matrix rows = Matrix.stack(
                held.sampler(), Symmetric.factor(held.meanSquare(held.output().rows(0, errors))));
        this.summedRows = rows.rows();
        this.sums = Resolvent.discrete(held.onLanes(rows));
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
        ComplexMatrix base = base(angle);
        PerLane parts = angle < LOW_ANGLE ? null : differences(angle, base);
        if (parts == null || !holds(parts, base)) {
            PerLane near = nearest(angle);
            PerLane summedUp = new PerLane(
                    near.folded().plus(rest.get().folded()),
                    near.ripple().plus(rest.get().ripple()));
            parts = parts == null ? summedUp : whereHolding(parts, base, parts, summedUp);
        }
        ComplexMatrix shared =
                plant.lags(angle / period).times(Resolvent.onCircle(-angle).times(-1));
        return new At(
                base.times(shared),
                parts.folded().times(shared),
                shared.adjoint().times(parts.ripple()).times(shared));
    }

    private ComplexMatrix base(double angle) {
        return DelayedSystem.beside(plant.undelayed(), angle / period).times(new Complex(0, -1 / angle));
    }

    private boolean holds(PerLane parts, ComplexMatrix base) {
        for (int row = 0; row < base.rows(); row++) {
            if (!foldedHolds(parts, base, row)) {
                return false;
            }
        }
        return rippleHolds(parts, base);
    }

    /** Each output is tested alone, since each has its own unit. */
    private static boolean foldedHolds(PerLane parts, ComplexMatrix base, int row) {
        return size(parts.folded(), row, row + 1) >= FOLDED_CANCELS * size(base, row, row + 1);
    }

    private boolean rippleHolds(PerLane parts, ComplexMatrix base) {
        return size(parts.ripple(), 0, held.lanes()) >= RIPPLE_CANCELS * Math.pow(size(base, 0, errors), 2);
    }

    private static double size(ComplexMatrix matrix, int fromRow, int toRow) {
        double squares = 0;
        for (int i = fromRow; i < toRow; i++) {
            for (int j = 0; j < matrix.columns(); j++) {
                squares += matrix.re(i, j) * matrix.re(i, j) + matrix.im(i, j) * matrix.im(i, j);
            }
        }
        return Math.sqrt(squares);
    }

    /** The first choice wherever the differences hold, and the second elsewhere. */
    private PerLane whereHolding(PerLane differences, ComplexMatrix base, PerLane first, PerLane second) {
        int lanes = held.lanes();
        double[] re = new double[base.rows() * lanes];
        double[] im = new double[re.length];
        for (int row = 0; row < base.rows(); row++) {
            ComplexMatrix chosen = (foldedHolds(differences, base, row) ? first : second).folded();
            for (int lane = 0; lane < lanes; lane++) {
                re[row * lanes + lane] = chosen.re(row, lane);
                im[row * lanes + lane] = chosen.im(row, lane);
            }
        }
        return new PerLane(
                ComplexMatrix.of(base.rows(), lanes, re, im),
                (rippleHolds(differences, base) ? first : second).ripple());
    }

    private PerLane differences(double angle, ComplexMatrix base) {
        int lanes = held.lanes();
        ComplexMatrix both = Angles.offPoles(angle, at -> sums.at(Resolvent.onCircle(at)));
        ComplexMatrix all = both.block(0, summedRows, 0, lanes)
                .times(Complex.polar(1, -angle))
                .plus(both.block(0, summedRows, lanes, 2 * lanes))
                .times(lanePhases(angle))
                .times(Complex.ONE.dividedBy(Resolvent.onCircle(-angle).times(-1)));
        return new PerLane(
                all.block(0, base.rows(), 0, lanes).minus(base),
                squares(all, base.rows(), summedRows).minus(squares(base, 0, errors)));
    }

    private static ComplexMatrix squares(ComplexMatrix matrix, int fromRow, int toRow) {
        ComplexMatrix part = matrix.block(fromRow, toRow, 0, matrix.columns());
        return part.adjoint().times(part);
    }

    private PerLane none() {
        return new PerLane(
                ComplexMatrix.of(Matrix.zeros(plant.outputs(), held.lanes())),
                ComplexMatrix.of(Matrix.zeros(held.lanes(), held.lanes())));
    }

    private PerLane nearest(double angle) {
        PerLane sum = none();
        for (int k : summed) {
            ComplexMatrix term = base(angle + 2 * Math.PI * k).times(lanePhases(-2 * Math.PI * k));
            sum = new PerLane(sum.folded().plus(term), sum.ripple().plus(squares(term, 0, errors)));
        }
        return sum;
    }

    /** What the nearest aliases leave, at the lowest of a few angles where the differences hold. If they hold at none, the plant rolls off so fast that nothing is left. */
    private PerLane findRest() {
        PerLane left = none();
        for (double angle : new double[] {2, 0.3, LOW_ANGLE}) {
            ComplexMatrix base = base(angle);
            PerLane whole = differences(angle, base);
            PerLane near = nearest(angle);
            left = whereHolding(
                    whole,
                    base,
                    new PerLane(
                            whole.folded().minus(near.folded()), whole.ripple().minus(near.ripple())),
                    left);
        }
        return left;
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

    /** The sums over all aliases, for many angles in a row. */
    Totals totals() {
        return new Totals();
    }

    /**
     * The hold model from the inputs, and below the plant's outputs a root R of the errors' mean square: RᴴR = Σ a_kᴴ·a_k over all k. It belongs to one
     * thread.
     */
    final class Totals {
        private final Resolvent.Sweeper sweeper = sums.sweeper();
        final double[][] re = new double[summedRows][plant.inputs()];
        final double[][] im = new double[summedRows][plant.inputs()];

        /** To an angle θ, with e^{jθ} − 1 beside it. */
        void moveTo(double angle, Complex onCircle) {
            sweeper.moveTo(onCircle.re(), onCircle.im());
            for (int row = 0; row < summedRows; row++) {
                Arrays.fill(re[row], 0);
                Arrays.fill(im[row], 0);
            }
            int lanes = held.lanes();
            double backRe = 1 + onCircle.re();
            double backIm = -onCircle.im();
            for (int lane = 0; lane < lanes; lane++) {
                int input = plant.lanes().get(lane).input();
                double phase = -angle * held.delays().get(lane).whole();
                double cos = Math.cos(phase);
                double sin = Math.sin(phase);
                for (int row = 0; row < summedRows; row++) {
                    double oldRe = sweeper.re(row, lane);
                    double oldIm = sweeper.im(row, lane);
                    double a = oldRe * backRe - oldIm * backIm + sweeper.re(row, lanes + lane);
                    double b = oldRe * backIm + oldIm * backRe + sweeper.im(row, lanes + lane);
                    re[row][input] += a * cos - b * sin;
                    im[row][input] += a * sin + b * cos;
                }
            }
        }
    }
}
