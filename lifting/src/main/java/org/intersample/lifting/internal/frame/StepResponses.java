package org.intersample.lifting.internal.frame;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.lifting.internal.StepReading;

/**
 * Unit steps on the sources of a wired loop, exact between the samples and for any delays. A step comes at an instant at which every job samples, so a load
 * has a whole period to act before a controller sees it. The period here is the slowest job's.
 */
public final class StepResponses {
    public static final int MOST_PERIODS = 200_000;

    /** With several rates, this is the limit that is met first. */
    private static final int MOST_TICKS = 1_000_000;

    /** A load is followed for this many time scales of the loop. Only a cancelled integrator takes longer, and that takes as good as for ever. */
    private static final int LOAD_TIME_SCALES = 2000;

    /** A response has settled when it stays within this share of its size from its final value: a twentieth of the band that figures use. */
    private static final double SETTLED = 1e-3;

    private final Wiring wiring;
    private final int stride;
    private final Lazy<Matrix> finalValues;

    public StepResponses(Wiring wiring) {
        this.wiring = wiring;
        this.stride = Collections.max(wiring.schedule().strides());
        this.finalValues = new Lazy<>(() -> SteadyState.gains(wiring));
    }

    public Wiring wiring() {
        return wiring;
    }

    /** In seconds. */
    public double period() {
        return stride * wiring.schedule().tick();
    }

    /** Where a signal ends in a stable loop. */
    public double finalValue(int signal, int source) {
        return finalValues.get().get(signal, source);
    }

    /** A signal that follows the step in a stable loop, so that its band is a share of its final value. */
    public StepReading following(int source, int signal) {
        return read(source, new int[] {signal}, true, MOST_PERIODS).get(0);
    }

    /** Signals that a load disturbs in a stable loop, whose analog bandwidth has this inverse, in seconds. */
    public List<StepReading> disturbed(int source, int[] signals, double timeScale) {
        return read(source, signals, false, (int)
                Math.min(MOST_PERIODS, Math.max(LOAD_TIME_SCALES, LOAD_TIME_SCALES * timeScale / period())));
    }

    private List<StepReading> read(int source, int[] signals, boolean follows, int mostPeriods) {
        int periods = settlingHorizon(source, signals, follows, Math.min(mostPeriods, MOST_TICKS / stride));
        int points = StepReading.pointsPerPeriod(periods, stride);
        double[][] values = run(source, signals, periods * points, points);
        return IntStream.range(0, signals.length)
                .mapToObj(k -> new StepReading(values[k], points, period(), finalValue(signals[k], source)))
                .toList();
    }

    /** Doubles the periods until the signals keep to their final values over the second half, or the limit is reached. */
    private int settlingHorizon(int source, int[] signals, boolean follows, int mostPeriods) {
        Stepper run = stepped(source);
        double[] peaks = new double[signals.length];
        int periods = 8 + 2 * memory();
        for (int next = 0; periods < mostPeriods; periods *= 2) {
            double late = 0;
            for (; next <= 2 * periods; next++) {
                run.advanceTo(next, stride, 1);
                for (int k = 0; k < signals.length; k++) {
                    double value = run.value(signals[k]);
                    peaks[k] = Math.max(peaks[k], Math.abs(value));
                    late = next < periods ? late : Math.max(late, Math.abs(value - finalValue(signals[k], source)));
                }
            }
            double size = 0;
            for (int k = 0; k < signals.length; k++) {
                double end = Math.abs(finalValue(signals[k], source));
                size = Math.max(size, follows && end > 1e-9 * peaks[k] ? end : peaks[k]);
            }
            if (late <= SETTLED * size) {
                break;
            }
        }
        // The samples have settled by then, and the extra quarter shows that the ripple has too.
        return Math.min(periods + periods / 4, mostPeriods);
    }

    /** The periods for which delays and controllers can hide a response. */
    private int memory() {
        double delay = wiring.plant().longestDelay()
                + wiring.jobs().stream().mapToDouble(Wiring.Job::delay).sum();
        return (int) Math.min(MOST_PERIODS, Ticks.of(delay / period()).ceiling())
                + wiring.jobs().stream()
                        .mapToInt(job ->
                                LoopPoles.withoutIdleTaps(job.controller()).order())
                        .sum();
    }

    private Stepper stepped(int source) {
        Stepper run = new Stepper(wiring);
        run.step(source, 0, 1);
        return run;
    }

    /** Evenly spaced values of some signals. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Curves(double spacing, double[][] values) {}

    /** Over a duration in seconds, on at least this many intervals, and with a point at each sample of the slowest job. */
    public Curves curves(int source, int[] signals, double duration, int intervals) {
        Checks.positive("duration", duration);
        int points = (int)
                Math.ceil(Checks.inRange("points", intervals, 1, Limits.samples()) * (period() / duration) - 1e-9);
        return new Curves(period() / points, run(source, signals, steps(duration, period() / points, points), points));
    }

    /** The steps of this spacing that cover a duration, with this many in a period. It refuses too many of either. */
    public static int steps(double duration, double spacing, int points) {
        double steps = Math.ceil(Checks.positive("duration", duration) / spacing - 1e-9);
        if (Math.max(steps, points) > Limits.samples()) {
            throw new BadInputException(
                    "duration",
                    "the simulation has " + Text.number(Math.max(steps, points)) + " points, past the limit of "
                            + Limits.samples() + "; shorten it or take fewer points");
        }
        return (int) steps;
    }

    private double[][] run(int source, int[] signals, int steps, int points) {
        return stepped(source).record(signals, steps, stride, points, point -> {});
    }
}
