package org.intersample.core.fit.internal;

import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.zoh.Discretization;

/** A quick test of stability, by which the sign of a measurement is judged. No design's verdict rests on it. */
public final class FittedLoops {
    private static final int PADE_ORDER = 10;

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
}
