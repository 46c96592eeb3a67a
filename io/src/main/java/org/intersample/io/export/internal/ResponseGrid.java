package org.intersample.io.export.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.lti.DiscreteModel;

/** A controller's frequency response from below its slowest pole to the Nyquist frequency, to measure other models against. */
final class ResponseGrid {
    private static final int POINTS = 100;
    /** A change counts against the gain, but in a notch or a steep fall against this share of the largest gain from a decade below upwards. */
    private static final double LOCAL_FLOOR = 1e-3;
    /** Nor does it count against less than this share of the largest gain. */
    private static final double GLOBAL_FLOOR = 1e-7;

    private final List<Point> points = new ArrayList<>();

    record Change(double share, double frequency) {}

    private record Point(double frequency, ComplexMatrix response, double scale) {
        Change changeIn(DiscreteModel model) {
            Checks.notInterrupted();
            return new Change(
                    responseOf(model, frequency)
                            .map(found -> found.minus(response).norm2() / scale)
                            .orElse(Double.POSITIVE_INFINITY),
                    frequency);
        }
    }

    /** Given the poles of the controller's recursive part. */
    ResponseGrid(DiscreteModel controller, List<Complex> poles) {
        double slowest = Poles.withoutIntegrators(poles).stream()
                .mapToDouble(Poles::speed)
                .reduce(1.0 / controller.taps().size(), Math::min);
        double lowest = slowest / 100;
        NavigableMap<Double, ComplexMatrix> responses = new TreeMap<>();
        Stream.of(
                        IntStream.rangeClosed(0, POINTS)
                                .mapToDouble(k -> lowest * Math.pow(Math.PI / lowest, (double) k / POINTS)),
                        poles.stream()
                                .filter(pole -> pole.im() > 0 && pole.arg() > lowest)
                                .mapToDouble(Complex::arg),
                        poles.stream().allMatch(Poles::decays) ? DoubleStream.of(0) : DoubleStream.empty())
                .flatMapToDouble(angles -> angles)
                // Next to a pole on the unit circle the response has no digits to compare.
                .filter(angle -> poles.stream()
                        .allMatch(pole -> Poles.decays(pole)
                                || pole.minus(Complex.polar(1, angle)).abs() > 0.01 * angle))
                .map(angle -> angle / controller.period())
                .forEach(frequency ->
                        responseOf(controller, frequency).ifPresent(found -> responses.put(frequency, found)));
        NavigableMap<Double, Double> gains = new TreeMap<>();
        responses.forEach((frequency, response) -> gains.put(frequency, response.norm2()));
        // Below the slowest other pole, an integrator's gain would dwarf all the rest.
        double floor = Math.max(GLOBAL_FLOOR * largestFrom(gains, slowest / controller.period()), Double.MIN_NORMAL);
        responses.forEach((frequency, response) -> points.add(new Point(
                frequency,
                response,
                Math.max(response.norm2(), Math.max(floor, LOCAL_FLOOR * largestFrom(gains, frequency / 10))))));
    }

    Change largestChange(DiscreteModel model) {
        return points.stream()
                .map(point -> point.changeIn(model))
                .max(Comparator.comparingDouble(Change::share))
                .orElse(new Change(0, 0));
    }

    /** The relative change of the DC gain; 0 unless the controller is stable. */
    double dcChange(DiscreteModel model) {
        return points.stream()
                .filter(point -> point.frequency() == 0)
                .mapToDouble(point -> point.changeIn(model).share())
                .sum();
    }

    private static double largestFrom(NavigableMap<Double, Double> gains, double frequency) {
        return gains.tailMap(frequency).values().stream().reduce(0.0, Math::max);
    }

    private static Optional<ComplexMatrix> responseOf(DiscreteModel model, double frequency) {
        try {
            return Optional.of(model.response(frequency));
        } catch (BadInputException atPole) {
            return Optional.empty();
        }
    }
}
