package org.intersample.core.fit.internal;

import java.util.Comparator;
import java.util.OptionalDouble;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.zoh.Discretization;

/** Quick tests of a loop, by which a measurement's sign is judged and its warnings are worded. No design's verdict rests on them. */
public final class FittedLoops {
    private static final int PADE_ORDER = 10;
    /** A pair of poles with less than this damping ratio is called a resonance. */
    private static final double RESONANT = 0.2;

    private FittedLoops() {}

    /** Under negative feedback, with a hold if the controller is discrete. A loop that cannot be closed counts as unstable. */
    public static boolean isStable(ContinuousModel plant, Model<?> controller) {
        try {
            return controller instanceof DiscreteModel digital
                    ? digital.then(Discretization.zoh(plant, digital.period()))
                            .feedback()
                            .isStable()
                    : ((ContinuousModel) controller)
                            .then(plant.pade(PADE_ORDER))
                            .feedback()
                            .isStable();
        } catch (BadInputException | NoSolutionException illPosed) {
            return false;
        }
    }

    /** The frequency in rad/s of the analog loop's most unstable pole, if that oscillates. */
    public static OptionalDouble unstableFrequency(ContinuousModel plant, ContinuousModel controller) {
        return controller.then(plant.pade(PADE_ORDER)).feedback().poles().stream()
                .max(Comparator.comparingDouble(Complex::re))
                .stream()
                .mapToDouble(pole -> Math.abs(pole.im()))
                .filter(frequency -> frequency > 0)
                .findFirst();
    }

    /** The frequency of the plant's nearest resonance, if it lies within a fifth of this one. */
    public static OptionalDouble resonanceNear(ContinuousModel plant, double frequency) {
        return plant.poles().stream()
                .filter(pole ->
                        Math.abs(pole.re()) < RESONANT * pole.im() && Math.abs(pole.im() - frequency) < frequency / 5)
                .min(Comparator.comparingDouble(pole -> Math.abs(pole.im() - frequency)))
                .stream()
                .mapToDouble(Complex::abs)
                .findFirst();
    }
}
