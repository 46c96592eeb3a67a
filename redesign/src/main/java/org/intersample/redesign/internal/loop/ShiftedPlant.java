package org.intersample.redesign.internal.loop;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.intersample.core.Limits;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.core.zoh.internal.Prewarping;
import org.intersample.lifting.internal.LoopPoles;

/**
 * The nominal loop with the plant's lightly damped resonances at other frequencies, as when a stiffness or a capacitance is off.
 */
public record ShiftedPlant(DigitalFeedback loop) {
    /** The frequencies of the plant's poles that are damped below 0.1, in rad/s and rising. */
    public static List<Double> resonances(DelayedSystem plant) {
        return plant.poles().stream()
                .filter(light(plant))
                .filter(pole -> pole.im() > 0)
                .map(Complex::abs)
                .sorted()
                .toList();
    }

    /** Rounding can split a double integrator into a tiny pair, which is no resonance. */
    private static Predicate<Complex> light(DelayedSystem plant) {
        double fastest = Eigenvalues.largestModulus(plant.poles());
        return root ->
                Math.abs(root.im()) > 1e-7 * fastest && Math.abs(root.re()) < NarrowSection.LIGHT_DAMPING * root.abs();
    }

    /** With one channel the antiresonances move too, so that the roots keep their order and the plant its roll-off. With several, each mode moves on its own. */
    public static DelayedSystem shifted(DelayedSystem plant, double factor) {
        Predicate<Complex> light = light(plant);
        Realization moved;
        if (plant.undelayed().isScalar() && plant.rational().order() <= Limits.degree()) {
            ToDoubleFunction<Complex> shift = root -> light.test(root) ? factor : 1;
            moved = Realizations.of(
                    Models.zpk(Prewarping.moved(plant.undelayed().zeroPoleGain(), shift, shift)));
        } else {
            Realization.Parts parts = plant.rational().split(light);
            moved = Prewarping.faster(parts.selected(), factor).plus(parts.rest());
        }
        return plant.withRational(moved.balanced());
    }

    public static ShiftedPlant of(LoopAtPeriod loop, double factor) {
        AnalogFeedback nominal = loop.analog().nominal();
        AnalogFeedback analog =
                new AnalogFeedback(shifted(nominal.plant(), factor), nominal.control(), nominal.standIn());
        return new ShiftedPlant(
                new DigitalFeedback(analog, loop.analog().filter(), loop.period(), loop.computationDelay()));
    }

    public boolean isAnalogStable() {
        return Instability.pole(loop.analog().closed()).isEmpty();
    }

    public boolean isStableWith(DiscreteModel controller) {
        return LoopPoles.areStable(loop.poles(controller));
    }
}
