package org.intersample.redesign.internal.structure;

import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.Discretization;
import org.intersample.redesign.internal.loop.CheckedLoop;
import org.intersample.redesign.internal.loop.LoopAtPeriod;

/**
 * The analog controller as a sum of parts with separate poles.
 *
 * @param integrators the poles at s = 0
 * @param resonators the other poles on the imaginary axis
 * @param unstable the poles right of it
 * @param notStable those three together
 * @param stable the rest, with the feedthrough
 * @param notches those that a design must keep
 */
public record AnalogParts(
        Realization integrators,
        Realization resonators,
        Realization unstable,
        Realization notStable,
        Realization stable,
        List<GuardingNotch> notches) {
    /** Rounding scatters a repeated pole on the axis by up to this share of the loop's bandwidth. */
    private static final double ON_AXIS = 1e-5;

    public static AnalogParts of(LoopAtPeriod sampled) {
        CheckedLoop loop = sampled.analog();
        List<Complex> plantPoles = loop.plants().stream()
                .flatMap(plant -> plant.analog().plant().poles().stream())
                .toList();
        return of(
                loop.controller(),
                loop.naturalBandwidth(),
                GuardingNotch.all(loop.controller(), loop.sections(), sampled.period(), plantPoles));
    }

    /** In a loop with this bandwidth in rad/s. */
    public static AnalogParts of(ContinuousModel controller, double bandwidth, List<GuardingNotch> notches) {
        Realization.Parts parts = Realizations.of(controller).splitUnstable(false);
        double near = ON_AXIS * bandwidth;
        Realization.Parts atOrigin = parts.selected().split(pole -> pole.abs() < near);
        Realization.Parts onAxis = atOrigin.rest().split(pole -> pole.re() < Math.min(near, ON_AXIS * pole.abs()));
        return new AnalogParts(
                atOrigin.selected(), onAxis.selected(), onAxis.rest(), parts.selected(), parts.rest(), notches);
    }

    /** The frequency of each resonator in rad/s, repeated if it is. */
    public List<Double> resonances() {
        return Eigenvalues.of(resonators.a()).stream()
                .map(Complex::im)
                .filter(frequency -> frequency > 0)
                .sorted()
                .toList();
    }

    /** The hold model of a part, which has its poles at e^{ph}. */
    public static Realization held(Realization part, double period) {
        return Realizations.of(Discretization.zoh(Realizations.continuous(part), period));
    }
}
