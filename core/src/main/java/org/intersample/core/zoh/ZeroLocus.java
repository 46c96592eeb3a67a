package org.intersample.core.zoh;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.zoh.internal.HoldRoots;
import org.intersample.core.zoh.internal.Plants;

/**
 * The sampled zeros of a scalar plant over a range of periods. Dead time is left out, as if it were a whole number of each period.
 *
 * @param periods a logarithmic grid: 400 points up to order 11, and fewer above it
 * @param criticalPeriods ascending. Two crossings within one cell of the grid can hide each other.
 */
public record ZeroLocus(List<Double> periods, List<Branch> branches, List<CriticalPeriod> criticalPeriods) {
    private static final int POINTS = 400;
    private static final double RESOLUTION = 1e-12;
    private static final int MAX_CROSSINGS = 200;

    /** One zero at each of the periods. Where it passes through infinity, the value is infinite. */
    public record Branch(SampledZero.Kind kind, Complex limit, List<Complex> values) {
        public Branch {
            values = List.copyOf(values);
        }
    }

    /** A period at which {@code zero} crosses the unit circle, with the numbers of zeros outside the circle just below and just above it. */
    public record CriticalPeriod(double period, Complex zero, int outsideBelow, int outsideAbove) {}

    public ZeroLocus {
        periods = List.copyOf(periods);
        branches = List.copyOf(branches);
        criticalPeriods = List.copyOf(criticalPeriods);
    }

    /** From a hundredth of the period to ten times it, or to where an unstable mode grows e²⁰-fold in one period. */
    public static ZeroLocus around(ContinuousModel plant, double period) {
        double growth = Plants.roots(plant).poles().stream()
                .mapToDouble(pole -> Math.max(0, pole.re()))
                .max()
                .orElse(0);
        return of(plant, Checks.positive("period", period) / 100, Math.max(period, Math.min(10 * period, 20 / growth)));
    }

    public static ZeroLocus of(ContinuousModel plant, double shortest, double longest) {
        if (Checks.positive("period", shortest) >= Checks.positive("period", longest)) {
            throw new BadInputException(
                    "period",
                    "the range of periods from " + Text.number(shortest) + " s to " + Text.number(longest)
                            + " s is empty; give the shorter period first");
        }
        ZeroTracker tracker = new ZeroTracker(Plants.roots(plant), 0);
        List<Double> periods = ZeroTracker.logarithmic(shortest, longest, tracker.affordable(POINTS));
        List<HoldRoots> roots = periods.stream().map(tracker::at).toList();
        List<List<Optional<Complex>>> path = tracker.follow(periods, roots);
        List<Branch> branches = IntStream.range(0, tracker.limits().size())
                .mapToObj(i -> new Branch(
                        tracker.limits().get(i).kind(),
                        tracker.limits().get(i).limit(),
                        path.stream()
                                .map(row -> row.get(i)
                                        .map(Complex.ONE::plus)
                                        .orElse(Complex.real(Double.POSITIVE_INFINITY)))
                                .toList()))
                .toList();
        List<CriticalPeriod> critical = new ArrayList<>();
        for (int i = 1; i < periods.size(); i++) {
            narrow(
                    tracker,
                    new Point(periods.get(i - 1), roots.get(i - 1)),
                    new Point(periods.get(i), roots.get(i)),
                    true,
                    critical);
        }
        return new ZeroLocus(periods, branches, critical);
    }

    private record Point(double period, HoldRoots roots) {
        /** ln|zero| for the zero of this rank, the smallest first. */
        double growth(int rank) {
            return roots.offsets().stream()
                    .mapToDouble(HoldRoots::growth)
                    .sorted()
                    .skip(rank)
                    .findFirst()
                    .orElse(Double.POSITIVE_INFINITY);
        }

        /** Counted from the inside, so that a zero at infinity is outside. */
        List<Complex> inside() {
            return roots.offsets().stream()
                    .filter(offset -> HoldRoots.growth(offset) <= 0)
                    .toList();
        }
    }

    /** The secant's estimate of the crossing, moved a little towards the middle so that the bracket closes from both sides. */
    private static double nearCrossing(Point low, Point high, int rank) {
        double width = high.period - low.period;
        double share = low.growth(rank) / (low.growth(rank) - high.growth(rank));
        double nudge = Math.max(width / low.period, 0.4 * RESOLUTION * low.period / width);
        return low.period + width * (Math.abs(share - 0.5) > nudge ? share + Math.copySign(nudge, 0.5 - share) : 0.5);
    }

    private static void narrow(
            ZeroTracker tracker, Point low, Point high, boolean interpolate, List<CriticalPeriod> found) {
        int below = low.inside().size();
        int above = high.inside().size();
        if (below == above) {
            return;
        }
        if (found.size() >= MAX_CROSSINGS) {
            throw new NoSolutionException("the zeros cross the unit circle more than " + MAX_CROSSINGS
                    + " times; ask for a narrower range of periods");
        }
        double middle = (low.period + high.period) / 2;
        if (high.period - low.period > RESOLUTION * middle) {
            double width = high.period - low.period;
            double trial = interpolate ? nearCrossing(low, high, Math.min(below, above)) : middle;
            Point point = new Point(trial, tracker.at(trial));
            // A step that does not halve the bracket is followed by one that does.
            narrow(tracker, low, point, trial - low.period < 0.51 * width, found);
            narrow(tracker, point, high, high.period - trial < 0.51 * width, found);
            return;
        }
        Complex zero = (below > above ? high : low)
                .roots.offsets().stream()
                        .filter(offset -> offset.im() >= 0 && HoldRoots.growth(offset) > 0)
                        .min(Comparator.comparingDouble(HoldRoots::growth))
                        .orElse(Complex.real(Double.POSITIVE_INFINITY));
        int all = tracker.limits().size();
        found.add(new CriticalPeriod(middle, zero.plus(Complex.ONE), all - below, all - above));
    }
}
