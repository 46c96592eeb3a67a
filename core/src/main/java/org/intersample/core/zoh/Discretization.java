package org.intersample.core.zoh;

import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;

/** Converts a continuous model alone, with no regard to the loop around it. */
public final class Discretization {
    private Discretization() {}

    /** The zero-order-hold model, exact at the samples for held inputs. */
    public static DiscreteModel zoh(ContinuousModel model, double period) {
        Checks.positive("period", period);
        Realization plant = matrices(model);
        int n = plant.order();
        int size = n + plant.inputs();
        // exp([A B; 0 0]h) = [Φ Γ; 0 I]
        Matrix flow =
                Exponential.of(Matrix.stack(Matrix.beside(plant.a(), plant.b()), Matrix.zeros(plant.inputs(), size))
                        .times(period));
        return Models.ss(flow.block(0, n, 0, n), flow.block(0, n, n, size), plant.c(), plant.d(), period);
    }

    /** The substitution s = (2/h)(z − 1)/(z + 1). */
    public static DiscreteModel tustin(ContinuousModel model, double period) {
        return Realizations.discrete(matrices(model).bilinear(2 / Checks.positive("period", period)), period);
    }

    private static Realization matrices(ContinuousModel model) {
        if (!model.isProper() || model.delay() != 0) {
            throw new BadInputException(
                    "this conversion needs a proper model without dead time; use withDerivativeFilter or pade first");
        }
        return Realizations.of(model).balanced();
    }
}
