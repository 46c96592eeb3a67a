package org.intersample.redesign.internal.solver;

import java.util.Arrays;
import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.structure.ComplexRows;
import org.intersample.redesign.internal.structure.ControllerStructure;

/** The true peaks between the points of a grid, which every solver adds to it. */
record PeakFinder(DesignProblem problem, ConstraintGrid grid) {
    /** With three points for each tap, the gain between them is at most 1/cos(π/6) of theirs, so lower values cannot reach the limit. */
    private static final double NEAR_GAIN_LIMIT = 0.85;

    private static final double GAIN_RESOLUTION = 1e-4;
    private static final int MOST_SCALINGS = 30;

    /** The local maxima of the first objective, highest first, that reach the given share of its highest value on the grid. */
    List<PeakSearch.Peak> errorPeaks(double[] x, double share, double resolution) {
        double[] values = gains(0, grid.values(x).total());
        return peaks(
                0,
                problem.structure().model(x),
                values,
                share * Arrays.stream(values).max().orElseThrow(),
                resolution);
    }

    /** A requirement at its own points, in rising order of angle. */
    double[] gains(int requirement, ComplexRows controller) {
        Objective objective = grid.requirements().get(requirement);
        List<ConstraintGrid.Constraint> constraints = grid.constraintsOf(requirement);
        return Parallel.indices(constraints.size(), problem.structure().entries() > 1)
                .mapToDouble(k -> {
                    int point = constraints.get(k).point();
                    return constraints.get(k).lmi() instanceof DiskLmi disk
                            ? disk.gain(controller, point)
                            : objective
                                    .at(grid.angle(point))
                                    .gain(controller.matrix(problem.structure().outputs(), point));
                })
                .toArray();
    }

    /** The local maxima of a requirement, highest first, from those of its {@link #gains} that reach the threshold. */
    List<PeakSearch.Peak> peaks(
            int requirement, DiscreteModel controller, double[] gains, double threshold, double resolution) {
        Objective objective = grid.requirements().get(requirement);
        return PeakSearch.above(
                angle -> objective.gain(controller, angle),
                angles(requirement),
                gains,
                threshold,
                Integer.MAX_VALUE,
                resolution);
    }

    /** The local maxima of the FIR part's gain that come near the limit, highest first. */
    List<PeakSearch.Peak> gainPeaks(double[] x) {
        if (Double.isInfinite(problem.gainLimit())) {
            return List.of();
        }
        ControllerStructure structure = problem.structure();
        ComplexRows values = grid.sums().firValues(x, structure.entries());
        double[] gains = grid.constraintsOf(0).stream()
                .mapToDouble(
                        at -> values.matrix(structure.outputs(), at.point()).norm2())
                .toArray();
        if (Arrays.stream(gains).allMatch(gain -> gain < NEAR_GAIN_LIMIT * problem.gainLimit())) {
            return List.of();
        }
        DiscreteModel fir = structure.firPart(x);
        return PeakSearch.peaks(
                angle -> fir.gain(angle / fir.period()),
                angles(0),
                gains,
                NEAR_GAIN_LIMIT,
                Integer.MAX_VALUE,
                GAIN_RESOLUTION);
    }

    double[] angles(int requirement) {
        return grid.constraintsOf(requirement).stream()
                .mapToDouble(at -> grid.angle(at.point()))
                .toArray();
    }

    /**
     * The member with its taps scaled down, if need be, to the given share of the gain limit.
     *
     * @throws BadInputException if a kept DC gain is itself past the limit
     */
    double[] limited(double[] x, double share) {
        double[] scaled = x;
        // A kept DC gain undoes part of each scaling, so the scalings grow.
        for (int attempt = 0; attempt < MOST_SCALINGS; attempt++) {
            List<PeakSearch.Peak> peaks = gainPeaks(scaled);
            if (peaks.isEmpty() || peaks.get(0).value() <= share * problem.gainLimit()) {
                return scaled;
            }
            scaled = problem.structure()
                    .scaled(
                            scaled,
                            Math.pow(
                                    (1 - 1e-12)
                                            * share
                                            * problem.gainLimit()
                                            / peaks.get(0).value(),
                                    Math.pow(2, attempt)));
        }
        throw new BadInputException(
                "gain_limit",
                "the gain limit " + Text.number(problem.gainLimit())
                        + " is below the DC gain that is to be kept; raise gain_limit");
    }
}
