package org.intersample.redesign.internal.objective;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.linalg.Complex;
import org.intersample.lifting.internal.Angles;

/**
 * Angles between which the ratios of a {@link WholeLoop} are smooth. They lie on a fixed lattice where they can, so that many plants and
 * controllers share them. Next to an integrator or a resonator the analog error falls to its floor, and the ratios have their sharpest peaks, so the angles close in on such a pole until it has.
 */
final class WholeLoopAngles {
    private static final int PER_DECADE = 10;
    private static final int UNIFORM = 32;
    /** The lattice reaches down to this share of the slowest pole. */
    private static final double BELOW_SLOWEST = 0.03;
    /** The nearest approach to a pole on the axis, as a share of its frequency or, at 0, of the slowest pole. */
    private static final double NEAREST = 1e-9;
    /** The error has reached its floor once an approach changes it by less than this share. */
    private static final double LEVELLED = 1e-3;
    /** A design need not go nearer to 0 than where the analog error is this small, and would lose digits there. It keeps the integrators anyway. */
    private static final double DESIGN_SCALE = 1e4;
    /** Poles with less damping lie on the axis. */
    private static final double UNDAMPED = 1e-7;

    private final int delayPeriods;
    private final List<Complex> features = new ArrayList<>();
    private final List<Double> besideResonators = new ArrayList<>();
    private final double slowest;
    private final double lowestForDesign;
    private final double lowestForJudging;

    /**
     * Finds how near the poles must be approached.
     *
     * @param errorScale the inverse of the analog loop's least error at an angle
     */
    WholeLoopAngles(
            double period,
            int delayPeriods,
            List<Complex> openPoles,
            List<Complex> closed,
            DoubleUnaryOperator errorScale) {
        this.delayPeriods = delayPeriods;
        double slowestClosed = Math.min(
                1, period * closed.stream().mapToDouble(Complex::abs).min().orElse(1 / period));
        List<Complex> open = openPoles.stream()
                .map(pole -> pole.times(period))
                .filter(pole -> pole.abs() > 1e-5 * slowestClosed && pole.im() >= 0)
                .toList();
        this.slowest = open.stream().mapToDouble(Complex::abs).reduce(slowestClosed, Math::min);
        for (Complex pole : open) {
            if (Math.abs(pole.re()) < UNDAMPED * pole.im()) {
                approach(Angles.folded(pole.im()), errorScale);
            } else {
                features.add(folded(pole));
            }
        }
        closed.stream()
                .filter(pole -> pole.im() > 0 && pole.im() * period < 2 * Math.PI)
                .forEach(pole -> features.add(folded(pole.times(period))));
        double angle = lattice(BELOW_SLOWEST * slowest);
        double forDesign = angle;
        for (double scale = errorScale.applyAsDouble(angle), before = 0;
                angle > NEAREST * slowest && !hasLevelled(before, scale); ) {
            forDesign = scale < DESIGN_SCALE ? angle : forDesign;
            angle = lattice(angle / 3);
            before = scale;
            scale = errorScale.applyAsDouble(angle);
        }
        this.lowestForDesign = forDesign;
        this.lowestForJudging = angle;
    }

    private static Complex folded(Complex pole) {
        return Complex.polar(Math.exp(-Math.abs(pole.re())), Angles.folded(pole.im()));
    }

    private static boolean hasLevelled(double before, double scale) {
        return Math.abs(scale - before) < LEVELLED * scale || scale > (1 - LEVELLED) / Math.sqrt(WholeLoop.ERROR_FLOOR);
    }

    private void approach(double centre, DoubleUnaryOperator errorScale) {
        double before = 0;
        for (double share = 0.1; share > NEAREST && centre > 0; share /= 2.5) {
            besideResonators.add(centre * (1 - share));
            besideResonators.add(centre * (1 + share));
            double scale = errorScale.applyAsDouble(centre * (1 - share));
            if (share < 1e-4 && hasLevelled(before, scale)) {
                break;
            }
            before = scale;
        }
    }

    /** The highest angle of the lattice that is not above this one. */
    private static double lattice(double angle) {
        return latticeAt(latticeIndex(angle));
    }

    private static int latticeIndex(double angle) {
        return (int) Math.floor(PER_DECADE * Math.log10(angle) + 1e-6);
    }

    private static double latticeAt(int index) {
        return Math.pow(10, (double) index / PER_DECADE);
    }

    double[] forDesign(List<Complex> loopPoles, int taps) {
        return angles(loopPoles, taps, lowestForDesign);
    }

    double[] forJudging(List<Complex> loopPoles, int taps) {
        return angles(loopPoles, taps, Math.min(lowestForJudging, 1e-3 * slowest(loopPoles)));
    }

    private double slowest(List<Complex> loopPoles) {
        double least = slowest;
        for (Complex pole : loopPoles) {
            least = Math.min(least, Math.max(1e-13, pole.minus(Complex.ONE).abs()));
        }
        return least;
    }

    private double[] angles(List<Complex> loopPoles, int taps, double lowest) {
        int uniform = UNIFORM + 3 * (taps - 1 + delayPeriods);
        double spacing = Math.PI / uniform;
        double ratio = latticeAt(1) - 1;
        FrequencyGrid angles = new FrequencyGrid();
        besideResonators.forEach(angles::with);
        int dense = latticeIndex(BELOW_SLOWEST * slowest(loopPoles));
        // Below the slowest pole nothing changes fast, so two angles in a decade do.
        for (int index = Math.min(dense, latticeIndex(lowest)); latticeAt(index) * ratio < spacing; index++) {
            if (index >= dense || index % (PER_DECADE / 2) == 0 || index == latticeIndex(lowest)) {
                angles.with(latticeAt(index));
            }
        }
        angles.uniform(spacing, (int) Math.ceil(1 / ratio), uniform);
        for (List<Complex> poles : List.of(features, loopPoles)) {
            for (Complex pole : poles) {
                angles.around(pole.abs(), pole.arg(), Math.min(spacing, pole.arg() * ratio));
            }
        }
        return angles.upToNyquist();
    }
}
