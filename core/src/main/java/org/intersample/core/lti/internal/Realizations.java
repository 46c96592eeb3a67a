package org.intersample.core.lti.internal;

import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.Models;

/** Between models and their bare matrices. Matrices hold no dead time, so a caller that takes care of it elsewhere has to say so. */
public final class Realizations {
    private Realizations() {}

    /**
     * The matrices of a model that has nothing else.
     *
     * @throws IllegalArgumentException if they would leave out a dead time or an ideal derivative
     */
    public static Realization of(Model<?> model) {
        if (model instanceof ContinuousModel continuous && (continuous.delay() != 0 || !continuous.isProper())) {
            throw new IllegalArgumentException("matrices alone do not describe a " + model);
        }
        return new Realization(model.a(), model.b(), model.c(), model.d());
    }

    /** C(sI − A)⁻¹B + D alone, for a caller that accounts for the dead time and the ideal derivative itself. */
    public static Realization undelayed(ContinuousModel model) {
        return new Realization(model.a(), model.b(), model.c(), model.d());
    }

    public static ContinuousModel continuous(Realization model) {
        return Models.ss(model.a(), model.b(), model.c(), model.d());
    }

    public static DiscreteModel discrete(Realization model, double period) {
        return Models.ss(model.a(), model.b(), model.c(), model.d(), period);
    }
}
