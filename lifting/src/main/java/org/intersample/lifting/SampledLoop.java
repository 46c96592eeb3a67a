package org.intersample.lifting;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Norm;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.lifting.internal.MarginSearch;

/** A {@link SampledPlant} closed by a digital controller, as an operator from w to z in continuous time. Frequencies are in rad/s. */
public final class SampledLoop {
    private static final double DEFAULT_TOLERANCE = 1e-6;

    private final SampledPlant plant;
    private final ClosedLoop loop;
    private final Lazy<Norm> norm;
    private final Lazy<DoubleUnaryOperator> curve = new Lazy<>(this::cheapestExactGain);

    SampledLoop(SampledPlant plant, ClosedLoop loop) {
        this.plant = plant;
        this.loop = loop;
        this.norm = new Lazy<>(() -> loop.norm(DEFAULT_TOLERANCE));
    }

    public SampledPlant plant() {
        return plant;
    }

    public DiscreteModel controller() {
        return loop.controller();
    }

    /** The eigenvalues of the map over one period. Those of any weights in the generalized plant are among them. */
    public List<Complex> poles() {
        return loop.poles();
    }

    /** The largest modulus of the {@link #poles}. */
    public double spectralRadius() {
        return loop.spectralRadius();
    }

    /** Whether the loop is internally stable. */
    public boolean isStable() {
        return loop.isStable();
    }

    /** Bounds on the L2-induced norm, 1e-6 apart relatively unless rounding forbids it; infinite for an unstable loop. */
    public Norm hinfNorm() {
        return norm.get();
    }

    /** The same with another relative distance between the bounds, from 1e-10 to 1. */
    public Norm hinfNorm(double tolerance) {
        if (!(tolerance >= 1e-10 && tolerance <= 1)) {
            throw new BadInputException("tolerance", "the tolerance is " + tolerance + "; give one from 1e-10 to 1");
        }
        return loop.norm(tolerance);
    }

    /** The H2 norm, averaged over the time of the impulse; infinite for an unstable loop and with feedthrough from w to z. */
    public double h2Norm() {
        return loop.h2Norm();
    }

    /** The lifted gain, to 1e-8 relative: the worst ratio over all inputs made of this frequency and its aliases. */
    public double gain(double frequency) {
        requireStable("gain");
        return loop.gain(loop.angle(frequency));
    }

    /** The lifted gain at many frequencies, far faster. It uses a polynomial basis that is first checked against {@link #gain} at three frequencies, to 1e-6. */
    public double[] gains(double[] frequencies) {
        requireStable("gain");
        return Angles.map(Arrays.stream(frequencies).map(loop::angle).toArray(), curve.get());
    }

    /** Frequencies up to π/h, dense where the loop has lightly damped poles: a grid for gain curves. */
    public double[] frequencies() {
        return Arrays.stream(loop.grid())
                .skip(1)
                .map(angle -> angle / plant.period())
                .toArray();
    }

    /** The frequency response as a matrix over the aliases of one frequency. */
    public FrOperator frOperator(double frequency) {
        requireStable("frequency response");
        Checks.finite("the frequency", frequency);
        return new FrOperator(loop, plant.feedbackResponse(), frequency);
    }

    /** The response from rest, at {@code pointsPerPeriod} evenly spaced times in each period. An unstable loop is simulated too, until it overflows. */
    public Trajectory simulate(Signal input, double duration, int pointsPerPeriod) {
        return new Simulator(plant, controller()).run(input, duration, pointsPerPeriod);
    }

    /** Overshoot and settling time, between the samples too, from a unit step on one entry of w to one entry of z. Both count from 0. */
    public StepFigures stepFigures(int output, int input) {
        requireStable("step figures");
        return new Simulator(plant, controller()).stepFigures(output, input);
    }

    /** The stability margins at the controls. */
    public Margins margins() {
        requireStable("margins");
        MarginSearch.Found found = plant.feedback().margins(controller(), poles());
        return new Margins(
                found.gainDecrease(),
                found.gainIncrease(),
                found.phase(),
                found.delay(),
                found.gainDecreaseFrequency(),
                found.gainIncreaseFrequency(),
                found.phaseFrequency());
    }

    private DoubleUnaryOperator cheapestExactGain() {
        double[] grid = loop.grid();
        double[] probes = {grid[grid.length / 4], 0.3 * Math.PI, 0.9 * Math.PI};
        double[] exact = Angles.map(probes, loop::gain);
        double slack = 1e-9 * Arrays.stream(exact).max().orElseThrow();
        for (Supplier<FiniteLifting> lifting :
                List.<Supplier<FiniteLifting>>of(loop.plant()::coarse, loop.plant()::fine)) {
            DoubleUnaryOperator gain = angle ->
                    Math.max(loop.plant().feedthroughGain(), lifting.get().gain(controller(), angle));
            if (IntStream.range(0, probes.length)
                    .allMatch(i -> exact[i] <= gain.applyAsDouble(probes[i]) * (1 + 1e-6) + slack)) {
                return gain;
            }
        }
        return loop::gain;
    }

    private void requireStable(String what) {
        if (!isStable()) {
            throw new NoSolutionException("the loop is unstable (spectral radius " + Text.number(spectralRadius())
                    + "), so it has no " + what + "; check isStable() first");
        }
    }
}
