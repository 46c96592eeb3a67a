package org.intersample.core.lti.internal;

import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.Models;

/** Between models and their bare matrices. */
public final class Realizations {
    private Realizations() {}

    /** The matrices alone: dead time and an ideal derivative are left out. */
    public static Realization of(Model<?> model) {
        return new Realization(model.a(), model.b(), model.c(), model.d());
    }

    public static ContinuousModel continuous(Realization model) {
        return Models.ss(model.a(), model.b(), model.c(), model.d());
    }

    public static DiscreteModel discrete(Realization model, double period) {
        return Models.ss(model.a(), model.b(), model.c(), model.d(), period);
    }
}
