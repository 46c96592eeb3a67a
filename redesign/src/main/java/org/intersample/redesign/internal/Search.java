package org.intersample.redesign.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;

/** One design problem, with the frequency searches that every solver needs. */
public final class Search {
    static final double STABLE_RADIUS = 1 - 1e-12;

    final ErrorModel model;
    final Family family;
    final double gainLimit;

    private final double radius;
    private final Predicate<DiscreteModel> stabilizes;

    /** The gain limit bounds the peak gain of the FIR part, and may be infinite. */
    public Search(ErrorModel model, Family family, double gainLimit) {
        this(model, family, gainLimit, STABLE_RADIUS, model::isStabilizedBy);
    }

    private Search(
            ErrorModel model, Family family, double gainLimit, double radius, Predicate<DiscreteModel> stabilizes) {
        this.stabilizes = stabilizes;
        this.model = model;
        this.family = family;
        this.gainLimit = gainLimit;
        this.radius = radius;
    }

    /** The same problem, in which no pole may be moved past this radius. */
    public Search withPolesWithin(double limit) {
        return new Search(model, family, gainLimit, Math.min(limit, STABLE_RADIUS), stabilizes);
    }

    /** The same problem, with another final check of stability. */
    public Search checkedBy(Predicate<DiscreteModel> check) {
        return new Search(model, family, gainLimit, radius, check);
    }

    boolean stabilizes(double[] x) {
        return model.isAffine() || stabilizes.test(family.model(x));
    }

    /** Whether a step may end at this member. A search that starts with slower poles than the limit may stay within its own radius. */
    boolean allows(double[] x, double startRadius) {
        return model.spectralRadius(family.model(x)) < Math.max(radius, Math.min(startRadius, STABLE_RADIUS));
    }

    boolean limitsPoles() {
        return radius < STABLE_RADIUS;
    }

    /** The local maxima of the error, highest first, that reach the given share of the highest on the grid. */
    List<PeakSearch.Peak> errorPeaks(Grid grid, double[] x, double share, double resolution) {
        DiscreteModel controller = family.model(x);
        Field values = grid.values(x).total();
        return peaks(
                grid,
                p -> grid.sample(p).gain(values.matrix(family.outputs(), p)),
                angle -> model.gain(controller, angle),
                share,
                resolution);
    }

    /** The local maxima of the FIR part's gain that come near the limit, highest first. */
    List<PeakSearch.Peak> gainPeaks(Grid grid, double[] x) {
        Field values = grid.values(x).fir();
        double[] gains = IntStream.range(0, Double.isFinite(gainLimit) ? grid.size() : 0)
                .mapToDouble(p -> values.matrix(family.outputs(), p).norm2())
                .toArray();
        // With three points for each tap, the gain between them is at most 1/cos(π/6) of theirs.
        if (Arrays.stream(gains).allMatch(gain -> gain < 0.85 * gainLimit)) {
            return List.of();
        }
        DiscreteModel fir = family.firPart(x);
        return peaks(grid, p -> gains[p], angle -> fir.gain(angle / fir.period()), 0.85, 1e-4);
    }

    private static List<PeakSearch.Peak> peaks(
            Grid grid, IntToDoubleFunction atPoint, DoubleUnaryOperator atAngle, double share, double resolution) {
        int[] order = grid.order();
        return PeakSearch.peaks(
                atAngle,
                Arrays.stream(order).mapToDouble(grid::angle).toArray(),
                Arrays.stream(order).parallel().mapToDouble(atPoint).toArray(),
                share,
                Integer.MAX_VALUE,
                resolution);
    }

    /** The member with its taps scaled down, if need be, to the given share of the gain limit. */
    double[] limited(Grid grid, double[] x, double share) {
        double[] scaled = x;
        // A kept DC gain undoes part of each scaling, so the scalings grow.
        for (int attempt = 0; attempt < 30; attempt++) {
            List<PeakSearch.Peak> peaks = gainPeaks(grid, scaled);
            if (peaks.isEmpty() || peaks.get(0).value() <= share * gainLimit) {
                return scaled;
            }
            scaled = family.scaled(
                    scaled,
                    Math.pow((1 - 1e-12) * share * gainLimit / peaks.get(0).value(), Math.pow(2, attempt)));
        }
        throw new BadInputException(
                "gain_limit",
                "the gain limit " + Text.number(gainLimit)
                        + " is below the DC gain that is to be kept; raise gain_limit");
    }

    /** Whether the member's FIR part comes within 1% of the gain limit. */
    public boolean limitBinds(double[] x) {
        DiscreteModel fir = family.firPart(x);
        int points = 32 + 8 * family.taps();
        return IntStream.rangeClosed(0, points)
                .anyMatch(i -> fir.gain(i * Math.PI / points / fir.period()) > 0.99 * gainLimit);
    }

    /** Columns that span the changes of x which the family allows. */
    Matrix directions(double[] x) {
        return family.directions(x).orElseGet(() -> Matrix.identity(family.size()));
    }
}
