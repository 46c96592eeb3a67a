package org.intersample.redesign.internal.loop;

import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.SampledPlant;

/** A checked loop with its sample period and computation delay. */
public final class LoopAtPeriod {
    /** Times the bandwidth. */
    private static final double SHORTEST_PERIOD = 1e-6;
    /** A pole that decays this many times more slowly than any of the analog loop is sluggish. */
    private static final double SLUGGISH = 20;

    private final CheckedLoop analog;
    private final NaturalLoop natural;
    private final double period;
    private final double computationDelay;
    private final List<DigitalFeedback> plants;

    /**
     * Samples the loop.
     *
     * @throws BadInputException if the period is too short for the bandwidth or for the delays
     */
    public LoopAtPeriod(CheckedLoop analog, NaturalLoop natural, double period, double computationDelay) {
        requireLongEnough(period, analog.naturalBandwidth());
        this.analog = analog;
        this.natural = natural;
        this.period = period;
        this.computationDelay = computationDelay;
        this.plants = analog.plants().stream()
                .map(plant -> new DigitalFeedback(
                        plant.analog(), analog.filter(), period, plant.delay().orElse(computationDelay)))
                .toList();
    }

    /** Against a bandwidth in rad/s. */
    public static void requireLongEnough(double period, double bandwidth) {
        if (period * bandwidth < SHORTEST_PERIOD) {
            throw new BadInputException(
                    "period",
                    "the period is below " + Text.number(SHORTEST_PERIOD / bandwidth)
                            + " s, a millionth of the loop's time scale, where the error is lost in rounding and every conversion is as good as exact; use discretize, or a longer period");
        }
    }

    public CheckedLoop analog() {
        return analog;
    }

    public NaturalUnits units() {
        return natural.units();
    }

    /** The same loop in its natural units. */
    public LoopAtPeriod inNaturalUnits() {
        return new LoopAtPeriod(natural.loop(), natural.asGiven(), period, computationDelay);
    }

    public double period() {
        return period;
    }

    public double computationDelay() {
        return computationDelay;
    }

    /** In the order of {@link CheckedLoop#plants}. */
    public List<DigitalFeedback> plants() {
        return plants;
    }

    /** ω_b·h: the angle of the analog loop's bandwidth. */
    public double bandwidthAngle() {
        return analog.bandwidth() * period;
    }

    /** The radius of a pole that decays 20 times more slowly than the slowest of the nominal analog loop. */
    public double sluggishRadius() {
        return Math.exp(period
                * analog.nominal().closed().poles().stream()
                        .mapToDouble(Complex::re)
                        .max()
                        .orElseThrow()
                / SLUGGISH);
    }

    public DiscreteModel discrete(Realization model) {
        return Realizations.discrete(model, period);
    }

    /** A generalized plant whose last inputs and outputs are the controller's, sampled as this loop is. */
    public SampledPlant sampled(ContinuousModel model) {
        return SampledPlant.of(model, analog.controls(), analog.measurements(), period)
                .withDelay(computationDelay);
    }

    /** The nominal digital loop from the reference to the output: z = Pu and y = F(r − Pu). */
    public SampledPlant tracking() {
        DelayedSystem plant = analog.nominal().plant();
        Realization one = Realization.gain(Matrix.identity(analog.measurements()));
        return sampled(Realizations.continuous(one.append(plant.withOneDelayLeftOut())
                        .then(Realization.gain(Matrix.blocks(
                                one.d().times(0), one.d(), one.d(), one.d().times(-1))))
                        .then(one.append(analog.filter())))
                .withDelay(plant.longestDelay()));
    }

    public boolean isSameAs(LoopAtPeriod other) {
        return Checks.samePeriod(period, other.period)
                && computationDelay == other.computationDelay
                && analog.isSameAs(other.analog);
    }
}
