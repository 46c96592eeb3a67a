package org.intersample.redesign;

import java.util.List;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.Signal;
import org.intersample.lifting.StepFigures;
import org.intersample.lifting.Trajectory;
import org.jspecify.annotations.Nullable;

/** The analog loop that is to be matched, with negative feedback on e = r − y. Giving it a {@link #period} makes it a {@link Redesign}. Immutable. */
public final class AnalogLoop {
    private static final double DELAY_TOLERANCE = 5e-3;

    private final ContinuousModel plant;
    private final ContinuousModel controller;
    private final @Nullable ContinuousModel filter;
    private final boolean filterInLoop;
    private final @Nullable ContinuousModel weight;
    private final Lazy<Wiring> wiring;

    AnalogLoop(
            ContinuousModel plant,
            ContinuousModel controller,
            @Nullable ContinuousModel filter,
            boolean filterInLoop,
            @Nullable ContinuousModel weight) {
        this(plant, controller, filter, filterInLoop, weight, DELAY_TOLERANCE);
    }

    private AnalogLoop(
            ContinuousModel plant,
            ContinuousModel controller,
            @Nullable ContinuousModel filter,
            boolean filterInLoop,
            @Nullable ContinuousModel weight,
            double delayTolerance) {
        this.plant = plant;
        this.controller = controller;
        this.filter = filter;
        this.filterInLoop = filterInLoop;
        this.weight = weight;
        this.wiring =
                new Lazy<>(() -> LoopChecks.wire(plant, controller, filter, filterInLoop, weight, delayTolerance));
    }

    /** With an anti-aliasing filter before the sampler. A scalar filter applies to every channel. */
    public AnalogLoop withFilter(ContinuousModel filter) {
        return new AnalogLoop(plant, controller, filter, filterInLoop, weight);
    }

    /** Whether the filter stands in the analog loop too. By default it does not. */
    public AnalogLoop withFilterInAnalogLoop(boolean inLoop) {
        return new AnalogLoop(plant, controller, filter, inLoop, weight);
    }

    /** With a weight R on the reference, in place of the step-like ω_b/(s + ω_b/100). A scalar weight applies to every channel. */
    public AnalogLoop withWeight(ContinuousModel weight) {
        return new AnalogLoop(plant, controller, filter, filterInLoop, weight);
    }

    /**
     * The redesign problem at a sample period in seconds.
     *
     * @throws org.intersample.core.BadInputException if the sizes do not fit, the analog loop is unstable, or the sampler sees an unfiltered signal
     */
    public Redesign period(double seconds) {
        return new Redesign(resolving(seconds), seconds, 0, new Settings());
    }

    /** T(K), from r to y. Dead time in it is a Padé approximant: see {@link #assumptions}. */
    public ContinuousModel closedLoop() {
        return wiring().closedLoop();
    }

    /** ω_b in rad/s: the highest frequency at which the gain of T(K) falls through min(1, ‖T‖∞)/√2. */
    public double bandwidth() {
        return wiring().bandwidth();
    }

    /** The weight in use, as given or by default. */
    public ContinuousModel weight() {
        return wiring().weight();
    }

    /** What was assumed about the loop, such as a filter on an ideal derivative. */
    public List<String> assumptions() {
        return wiring().assumptions();
    }

    /** The response to a unit step on one reference, on at least {@code points} intervals. Its outputs are y and then u. */
    public Trajectory stepResponse(int input, double duration, int points) {
        SampledLoop loop = wiring().analogAsSampled(Checks.positive("duration", duration));
        return loop.simulate(Signal.step(input), duration, (int)
                Math.ceil(points * (loop.plant().period() / duration)));
    }

    /** The figures of the step response from one reference to the output of the same number. */
    public StepFigures stepFigures(int channel) {
        return wiring().analogAsSampled(0.5 / bandwidth()).stepFigures(channel, channel);
    }

    /** With a dead time accurate enough for this period: errors are of the order of ω_b·h, and the approximant must stay well below them. The weight does not change. */
    AnalogLoop resolving(double period) {
        double tolerance = Math.min(DELAY_TOLERANCE, 0.02 * Checks.positive("period", period) * bandwidth());
        return plant.delay() == 0 || wiring().deadTime().discrepancy() <= tolerance
                ? this
                : new AnalogLoop(plant, controller, filter, filterInLoop, weight(), tolerance);
    }

    Wiring wiring() {
        return wiring.get();
    }
}
