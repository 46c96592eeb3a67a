package org.intersample.lifting.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.lti.DiscreteModel;

/** Points θ = ωh on the unit circle. */
public final class Angles {
    private static final double STEP_PER_POINT = Math.pow(10, 1.0 / 12);

    private Angles() {}

    /**
     * Angles in (0, π] between which a response with these poles is smooth: a logarithmic and a uniform grid, and a
     * cluster around each pole that they would miss. The first angle stands for 0, where an integrator is singular.
     */
    public static double[] grid(List<Complex> poles, int uniformPoints) {
        double slowest = poles.stream()
                .mapToDouble(pole -> pole.minus(Complex.ONE).abs())
                .filter(distance -> distance > 1e-13)
                .reduce(1, Math::min);
        double spacing = Math.PI / uniformPoints;
        FrequencyGrid angles = new FrequencyGrid()
                .with(1e-5 * slowest)
                .geometric(0.03 * slowest, Math.min(Math.PI, spacing / (STEP_PER_POINT - 1)), STEP_PER_POINT)
                .uniform(spacing, 1, uniformPoints);
        poles.forEach(
                pole -> angles.around(pole.abs(), pole.arg(), Math.min(spacing, pole.arg() * (STEP_PER_POINT - 1))));
        return angles.upToNyquist();
    }

    /** The angle in [0, π] at which a real loop has the same gain. */
    public static double folded(double angle) {
        return Math.abs(Math.IEEEremainder(angle, 2 * Math.PI));
    }

    /** The whole periods of delay, z⁻ᵈ. */
    static Complex lag(HeldPlant plant, double angle) {
        return Complex.polar(1, -angle * plant.delay().whole());
    }

    /** A model's response, taken just beside the angle if a pole lies exactly on it. */
    public static ComplexMatrix response(DiscreteModel model, double angle) {
        return offPoles(angle, at -> {
            try {
                return Optional.of(model.response(at / model.period()));
            } catch (BadInputException atPole) {
                return Optional.empty();
            }
        });
    }

    /** The response at the angle, or just beside it if it is empty there. */
    public static ComplexMatrix offPoles(double angle, DoubleFunction<Optional<ComplexMatrix>> response) {
        Optional<ComplexMatrix> found = response.apply(angle);
        // Rounding spreads a double pole over about 1e-8.
        for (double offset = 1e-12; found.isEmpty() && offset < 1e-6; offset *= 30) {
            found = response.apply(angle + offset);
        }
        return found.orElseThrow(() -> new NoSolutionException("a frequency response overflowed; rescale the model"));
    }

    /** The function at each angle, on all cores. */
    public static double[] map(double[] angles, DoubleUnaryOperator function) {
        Checks.notInterrupted();
        // Lazy values are made here, before several threads would wait for them.
        double first = angles.length == 0 ? 0 : function.applyAsDouble(angles[0]);
        return Parallel.indices(angles.length, true)
                .mapToDouble(i -> i == 0 ? first : function.applyAsDouble(angles[i]))
                .toArray();
    }

    /** The highest local maxima of a gain, highest first. */
    public static List<PeakSearch.Peak> peaks(double[] angles, DoubleUnaryOperator gain) {
        return PeakSearch.peaks(gain, angles, map(angles, gain), 0.8, 200, 1e-4);
    }
}
