package org.intersample.redesign.internal.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.redesign.internal.structure.ComplexRows;

/** The policy between two centrings: the true peaks join the grid, and the member is brought back within the gain limit. */
final class FrequencyExchange {
    /** Maxima on the grid below this share of the highest cannot overtake it between the points. */
    private static final double WORTH_REFINING = 0.8;
    /** A peak is located to this share of its grid cell, which gives its height to about the square of that. */
    private static final double PEAK_RESOLUTION = 3e-3;
    /** On the first grid, peaks above this share of the highest get a point. So do those of the FIR gain above the next share of its limit. */
    private static final double FIRST_PEAKS = 0.9;

    private static final double GAIN_PEAKS = 0.98;
    /** A member past the gain limit is taken back by this share of the overshoot more than it needs, so that the barrier has room. */
    private static final double ROOM = 0.2;

    private final DesignProblem problem;
    private final ConstraintGrid grid;
    private final PeakFinder finder;
    private final StabilityGuard guard;
    private final List<Solution> passed = new ArrayList<>();

    FrequencyExchange(PeakFinder finder, StabilityGuard guard) {
        this.problem = finder.problem();
        this.grid = finder.grid();
        this.finder = finder;
        this.guard = guard;
    }

    /** Every result so far, in order. */
    List<Solution> passed() {
        return passed;
    }

    boolean lastIsBest() {
        return Solution.BEST_FIRST.compare(passed.get(passed.size() - 1), Collections.min(passed, Solution.BEST_FIRST))
                == 0;
    }

    /** The member, within the gain limit, and its true peaks. Empty if a loop is unstable. */
    Optional<Solution> at(double[] member, double level, double limitLevel) {
        double[] x = withinGainLimit(member, level);
        if (!guard.confirms(x, level)) {
            return Optional.empty();
        }
        ComplexRows values = grid.values(x).total();
        DiscreteModel controller = problem.structure().model(x);
        int objectives = problem.objectives().size();
        double peak = exchange(0, objectives, controller, values, level, 0);
        double limitPeak = exchange(objectives, grid.requirements().size(), controller, values, limitLevel, 1);
        if (!Double.isFinite(peak + limitPeak)) {
            return Optional.empty();
        }
        passed.add(new Solution(x, peak, limitPeak, 0, false));
        return Optional.of(passed.get(passed.size() - 1));
    }

    private double[] withinGainLimit(double[] x, double level) {
        List<PeakSearch.Peak> gains = finder.gainPeaks(x);
        addPeaks(0, gains, GAIN_PEAKS * problem.gainLimit());
        if (gains.isEmpty() || gains.get(0).value() < problem.gainLimit()) {
            return x;
        }
        if (problem.structure().taps() < TapSums.MANY_TAPS) {
            return scaledBack(x, gains);
        }
        double ifScaled = highestOnGrid(
                problem.structure().scaled(x, problem.gainLimit() / gains.get(0).value()));
        return towardsEarlier(x, gains, level)
                .filter(blend -> highestOnGrid(blend) < ifScaled)
                .orElseGet(() -> scaledBack(x, gains));
    }

    private double[] scaledBack(double[] x, List<PeakSearch.Peak> gains) {
        return gains.isEmpty() || gains.get(0).value() < problem.gainLimit()
                ? x
                : finder.limited(x, 1 - 1e-9 - ROOM * Math.min(1, gains.get(0).value() / problem.gainLimit() - 1));
    }

    /**
     * A long filter overshoots at hundreds of angles that hardly affect the error, and scaling it would spoil those that do. An earlier result
     * still had room there and nearly the same error. By convexity, a blend with it lies below the chord of both the gain and the error.
     */
    private Optional<double[]> towardsEarlier(double[] x, List<PeakSearch.Peak> gains, double level) {
        double leastLoss = Double.POSITIVE_INFINITY;
        double[] best = null;
        for (Solution earlier : passed) {
            double share = (1 + ROOM) * shareToMeetLimit(earlier.x(), gains);
            double loss = share * Math.max(0, earlier.peak() - level);
            if (share < 1 && loss < leastLoss) {
                leastLoss = loss;
                best = earlier.x();
                RowKernels.scale(best, share);
                RowKernels.add(best, 0, 1 - share, x);
            }
        }
        return Optional.ofNullable(best).map(problem.structure()::pinned).map(blend -> {
            List<PeakSearch.Peak> left = finder.gainPeaks(blend);
            addPeaks(0, left, problem.gainLimit());
            return scaledBack(blend, left);
        });
    }

    private double shareToMeetLimit(double[] earlier, List<PeakSearch.Peak> gains) {
        ComplexRows values = grid.sums().firValues(earlier, problem.structure().entries());
        double share = 0;
        for (PeakSearch.Peak peak : gains) {
            if (peak.value() >= problem.gainLimit()) {
                double gain = values.matrix(problem.structure().outputs(), grid.pointAt(peak.at()))
                        .norm2();
                share = Math.max(share, (peak.value() - problem.gainLimit()) / Math.max(0, peak.value() - gain));
            }
        }
        return share;
    }

    private double highestOnGrid(double[] x) {
        ComplexRows values = grid.values(x).total();
        return IntStream.range(0, problem.objectives().size())
                .mapToObj(r -> finder.gains(r, values))
                .flatMapToDouble(Arrays::stream)
                .max()
                .orElse(0);
    }

    /** Adds the peaks of some requirements that share a level. Returns their highest peak, which is refined only if it nears {@code relevant}. */
    private double exchange(
            int from, int to, DiscreteModel controller, ComplexRows values, double level, double relevant) {
        List<double[]> gains =
                IntStream.range(from, to).mapToObj(r -> finder.gains(r, values)).toList();
        double highest = gains.stream().flatMapToDouble(Arrays::stream).max().orElse(0);
        double threshold = WORTH_REFINING * Math.max(highest, relevant);
        List<List<PeakSearch.Peak>> peaks = new ArrayList<>();
        for (int r = from; r < to; r++) {
            peaks.add(finder.peaks(r, controller, gains.get(r - from), threshold, PEAK_RESOLUTION));
            highest = peaks.get(r - from).stream()
                    .mapToDouble(PeakSearch.Peak::value)
                    .reduce(highest, Math::max);
        }
        double near = Double.isFinite(level)
                ? Math.min(highest, level) - 2 * Math.abs(level - highest)
                : FIRST_PEAKS * highest;
        for (int r = from; r < to; r++) {
            addPeaks(r, peaks.get(r - from), near);
        }
        return highest;
    }

    private void addPeaks(int requirement, List<PeakSearch.Peak> peaks, double least) {
        grid.add(
                requirement,
                peaks.stream()
                        .filter(peak -> peak.value() >= least)
                        .map(PeakSearch.Peak::at)
                        .toList());
    }
}
