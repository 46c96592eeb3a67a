package org.intersample.fastsample;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.fastsample.internal.FastSteps;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.lifting.internal.HeldPlant;

/**
 * Measures approximants against the exact lifted gain, for one stable loop or for several on one plant (the controller
 * set of the paper's Theorem 2.1). The gains are compared on a grid that resolves every closed-loop pole.
 */
public final class Convergence {

    private final HeldPlant held;
    private final List<Curve> curves;

    /**
     * One approximant beside the truth, at its worst over the controllers.
     *
     * @param norm the approximant's peak gain
     * @param deviation the largest difference in gain at any frequency, as a share of the loop's exact peak gain
     */
    public record Row(int upsampling, double norm, double deviation) {}

    private static final class Curve {
        final DiscreteModel controller;
        final double[] angles;
        final double[] exact;
        final double peak;

        Curve(SampledLoop loop) {
            double[] frequencies = loop.frequencies();
            controller = loop.controller();
            angles = Arrays.stream(frequencies)
                    .map(frequency -> frequency * controller.period())
                    .toArray();
            exact = loop.gains(frequencies);
            peak = Math.max(Double.MIN_NORMAL, Arrays.stream(exact).max().orElseThrow());
        }

        double deviation(int index, double gain) {
            return Math.abs(gain - exact[index]) / peak;
        }
    }

    private Convergence(SampledPlant plant, List<SampledLoop> loops) {

        this.held = FastSteps.held(plant);
        this.curves = loops.stream().map(Curve::new).toList();
    }

    public static Convergence of(SampledLoop loop) {
        return new Convergence(loop.plant(), List.of(loop));
    }

    /** For a set of controllers, each of which must stabilize the plant. */
    public static Convergence of(SampledPlant plant, List<DiscreteModel> controllers) {
        if (controllers.isEmpty()) {
            throw new BadInputException("the set of controllers is empty; give at least one");
        }
        return new Convergence(plant, controllers.stream().map(plant::close).toList());
    }

    public Row at(int upsampling, Reading reading) {
        FiniteLifting lifting = FastSteps.lifting(held, upsampling, reading == Reading.AVERAGED);
        double norm = 0;
        double deviation = 0;
        for (Curve curve : curves) {
            DoubleUnaryOperator gain = angle -> lifting.gain(curve.controller, angle);
            double[] gains = Angles.map(curve.angles, gain);
            norm = Math.max(
                    norm,
                    PeakSearch.peaks(gain, curve.angles, gains, 0.9, 4, 1e-4)
                            .get(0)
                            .value());
            deviation = Math.max(
                    deviation,
                    IntStream.range(0, gains.length)
                            .mapToDouble(i -> curve.deviation(i, gains[i]))
                            .max()
                            .orElseThrow());
        }
        return new Row(upsampling, norm, deviation);
    }

    /** The least N, up to {@code most}, whose deviation is within the tolerance for every controller; empty if there is none. */
    public OptionalInt leastUpsampling(double tolerance, Reading reading, int most) {
        Checks.positive("tolerance", tolerance);
        Checks.inRange("upsampling", most, 1, Limits.upsampling());
        int[] suspects = new int[curves.size()];
        for (int upsampling = 1; upsampling <= most; upsampling++) {
            if (isWithin(FastSteps.lifting(held, upsampling, reading == Reading.AVERAGED), tolerance, suspects)) {
                return OptionalInt.of(upsampling);
            }
        }
        return OptionalInt.empty();
    }

    /** Tries each curve's worst frequency so far before the rest, so most N are refused by one evaluation. */
    private boolean isWithin(FiniteLifting lifting, double tolerance, int[] suspects) {
        Checks.notInterrupted();
        for (int c = 0; c < suspects.length; c++) {
            Curve curve = curves.get(c);
            DoubleUnaryOperator gain = angle -> lifting.gain(curve.controller, angle);
            if (curve.deviation(suspects[c], gain.applyAsDouble(curve.angles[suspects[c]])) > tolerance) {
                return false;
            }
            double[] gains = Angles.map(curve.angles, gain);
            suspects[c] = IntStream.range(0, gains.length)
                    .boxed()
                    .max(Comparator.comparingDouble(i -> curve.deviation(i, gains[i])))
                    .orElseThrow();
            if (curve.deviation(suspects[c], gains[suspects[c]]) > tolerance) {
                return false;
            }
        }
        return true;
    }
}
