package org.intersample.core.structure.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;

/** A controller's frequency response from below its slowest pole to the Nyquist frequency, to measure structures against. */
public final class ResponseGrid {
    private static final int POINTS = 100;
    /** A change counts against the gain, but in a notch or a steep fall against this share of the largest gain from a decade below upwards. */
    public static final double LOCAL_FLOOR = 1e-3;
    /** Nor does it count against less than this share of the largest gain. */
    private static final double GLOBAL_FLOOR = 1e-7;

    private final List<Point> points = new ArrayList<>();

    /** A change relative to the gain, at an angle in radians per sample. */
    public record Change(double share, double angle) {}

    /** The scale is the gain with the global floor, and nearby is the largest gain from a decade below upwards. */
    private record Point(double angle, ComplexMatrix response, double scale, double nearby) {
        Change changeIn(Response other, double localFloor) {
            Checks.notInterrupted();
            return new Change(
                    other.at(angle)
                            .map(found -> found.minus(response).norm2() / Math.max(scale, localFloor * nearby))
                            .orElse(Double.POSITIVE_INFINITY),
                    angle);
        }
    }

    private record Response(List<Matrix> taps, Resolvent recursion) {
        Response(List<Matrix> taps, Realization recursion) {
            this(taps, Resolvent.discrete(recursion));
        }

        /** Empty at a pole. */
        Optional<ComplexMatrix> at(double angle) {
            Complex delay = Complex.polar(1, -angle);
            ComplexMatrix fir = ComplexMatrix.of(taps.get(taps.size() - 1));
            for (int k = taps.size() - 2; k >= 0; k--) {
                fir = fir.times(delay).plus(ComplexMatrix.of(taps.get(k)));
            }
            return recursion.at(Resolvent.onCircle(angle)).map(fir::plus);
        }
    }

    ResponseGrid(List<Matrix> taps, Realization recursion, List<Complex> poles) {
        Response controller = new Response(taps, recursion);
        double slowest = Poles.withoutIntegrators(poles).stream()
                .mapToDouble(Poles::speed)
                .reduce(1.0 / taps.size(), Math::min);
        double lowest = slowest / 100;
        NavigableMap<Double, ComplexMatrix> responses = new TreeMap<>();
        Stream.of(
                        Arrays.stream(FrequencyGrid.logarithmic(lowest, Math.PI, POINTS + 1)),
                        poles.stream()
                                .filter(pole -> pole.im() > 0 && pole.arg() > lowest)
                                .mapToDouble(Complex::arg),
                        poles.stream().allMatch(Poles::decays) ? DoubleStream.of(0) : DoubleStream.empty())
                .flatMapToDouble(angles -> angles)
                // Next to a pole on the unit circle the response has no digits to compare.
                .filter(angle -> poles.stream()
                        .allMatch(pole -> Poles.decays(pole)
                                || pole.minus(Complex.polar(1, angle)).abs() > 0.01 * angle))
                .forEach(angle -> controller.at(angle).ifPresent(found -> responses.put(angle, found)));
        NavigableMap<Double, Double> gains = new TreeMap<>();
        responses.forEach((angle, response) -> gains.put(angle, response.norm2()));
        // Below the slowest other pole, an integrator's gain would dwarf all the rest.
        double floor = Math.max(GLOBAL_FLOOR * largestFrom(gains, slowest), Double.MIN_NORMAL);
        responses.forEach((angle, response) -> points.add(
                new Point(angle, response, Math.max(response.norm2(), floor), largestFrom(gains, angle / 10))));
    }

    /** The local floor is {@link #LOCAL_FLOOR}, or more where the depth of a notch matters less. */
    public Change largestChange(Structure structure, double localFloor) {
        Response other = new Response(structure.taps(), structure.network().realization());
        return points.stream()
                .map(point -> point.changeIn(other, localFloor))
                .max(Comparator.comparingDouble(Change::share))
                .orElse(new Change(0, 0));
    }

    /** The relative change of the DC gain; 0 unless the controller is stable. */
    public double dcChange(Structure structure) {
        Response other = new Response(structure.taps(), structure.network().realization());
        return points.stream()
                .filter(point -> point.angle() == 0)
                .mapToDouble(point -> point.changeIn(other, LOCAL_FLOOR).share())
                .sum();
    }

    private static double largestFrom(NavigableMap<Double, Double> gains, double angle) {
        return gains.tailMap(angle).values().stream().reduce(0.0, Math::max);
    }
}
