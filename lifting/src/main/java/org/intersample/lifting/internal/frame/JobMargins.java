package org.intersample.lifting.internal.frame;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.Limits;
import org.intersample.core.linalg.Complex;
import org.intersample.lifting.internal.LevelSearch;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.lifting.internal.MarginSearch;

/**
 * The margins of a stable wired loop that is broken at one job's output. With several rates that loop is periodic, so the gain and the delay are those at
 * which the frame's map turns unstable. The phase margin leaves out the other harmonics, and is then approximate.
 */
public final class JobMargins {
    private static final double TOLERANCE = 1e-5;

    /** The gain is changed by up to this factor, and the delay by up to this many times its estimate. */
    private static final double WIDEST_GAIN = 1e4;

    private static final int WIDEST_DELAY = 8;

    private final Wiring wiring;
    private final int index;
    private final Wiring.Job job;
    private final MarginSearch.Found estimate;

    /**
     * Estimates the margins from the input's own harmonic.
     *
     * @param frequencies in rad/s, up to the job's Nyquist frequency
     * @param sensitivity the part of the job's output that has the frequency of a unit sinusoid added to it
     */
    public JobMargins(Wiring wiring, int index, double[] frequencies, DoubleFunction<Complex> sensitivity) {
        this.wiring = wiring;
        this.index = index;
        this.job = wiring.jobs().get(index);
        this.estimate = MarginSearch.ofSensitivity(frequencies, sensitivity);
    }

    /** In degrees. It costs nothing more. */
    public double phase() {
        return estimate.phase();
    }

    public MarginSearch.Found all() {
        double increase = gainEdge(1, estimate.gainIncrease());
        double decrease = gainEdge(-1, estimate.gainDecrease());
        return new MarginSearch.Found(
                decrease,
                increase,
                estimate.phase(),
                delay(),
                frequency(decrease, estimate.gainDecreaseFrequency()),
                frequency(increase, estimate.gainIncreaseFrequency()),
                estimate.phaseFrequency(),
                List.of());
    }

    private List<Complex> polesAtGain(double factor) {
        return FramePoles.of(
                wiring.withJob(index, job.withController(job.controller().times(factor))));
    }

    /** The nearest factor above 1 for the sign +1, and below it for −1. */
    private double gainEdge(int sign, double guess) {
        DoubleStream steps =
                DoubleStream.iterate(1.5, factor -> factor < WIDEST_GAIN, factor -> factor * (factor < 8 ? 1.5 : 4));
        double edge = edge(
                1, steps, Math.pow(guess, sign), factor -> !LoopPoles.areStable(polesAtGain(Math.pow(factor, sign))));
        return Math.pow(edge, sign);
    }

    /** Whether a loop stays stable with this many more seconds of delay in one job. */
    public static boolean bears(Wiring wiring, int index, double added) {
        return LoopPoles.areStable(
                FramePoles.of(wiring.withJob(index, wiring.jobs().get(index).later(added))));
    }

    /** In seconds. */
    public double delay() {
        double period = job.controller().period();
        double unit = Double.isFinite(estimate.delay()) ? estimate.delay() : period;
        if (unit > Limits.delaySamples() * period / WIDEST_DELAY / 4) {
            // So many periods are a pure lag, and as states they would take long.
            return estimate.delay();
        }
        return edge(
                1e-9 * unit,
                IntStream.rangeClosed(1, 4 * WIDEST_DELAY)
                        .filter(k -> k <= 8 || k % 4 == 0)
                        .mapToDouble(k -> k * unit / 4),
                estimate.delay(),
                added -> !bears(wiring, index, added));
    }

    /** Scans the steps, and the two sides of a guess, for the first that is unstable. Infinite if none is. */
    private static double edge(double start, DoubleStream steps, double guess, DoublePredicate unstable) {
        double[] scan = DoubleStream.concat(
                        steps,
                        DoubleStream.of(1 - TOLERANCE / 3, 1 + TOLERANCE / 3, 0.98, 1.02)
                                .map(side -> side * guess))
                .filter(value -> value > start && Double.isFinite(value))
                .sorted()
                .toArray();
        double stable = start;
        for (double value : scan) {
            if (unstable.test(value)) {
                return LevelSearch.bisect(stable, value, TOLERANCE, unstable).lower();
            }
            stable = value;
        }
        return Double.POSITIVE_INFINITY;
    }

    /** The pole on the circle gives the frequency up to a multiple of the frame's rate. The estimate picks among those. */
    private OptionalDouble frequency(double factor, OptionalDouble guess) {
        if (factor == 0 || Double.isInfinite(factor)) {
            return OptionalDouble.empty();
        }
        double frame = wiring.schedule().frame();
        double angle = Math.abs(Collections.max(polesAtGain(factor), Comparator.comparingDouble(Complex::abs))
                .arg());
        double nyquist = Math.PI / job.controller().period();
        double near = guess.orElse(nyquist);
        return IntStream.rangeClosed(0, wiring.schedule().samples(index))
                .boxed()
                .flatMap(m -> Stream.of((2 * Math.PI * m + angle) / frame, (2 * Math.PI * m - angle) / frame))
                .filter(frequency -> frequency >= 0 && frequency <= nyquist * (1 + 1e-9))
                .min(Comparator.comparingDouble(frequency -> Math.abs(frequency - near)))
                .map(OptionalDouble::of)
                .orElse(OptionalDouble.empty());
    }
}
