package org.intersample.lifting.internal;

import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;

/** The poles of a discrete feedback loop. */
public final class LoopPoles {
    private LoopPoles() {}

    /** For a strictly proper path from u to y that is closed by u = +K·y. */
    public static List<Complex> of(Realization path, DiscreteModel controller) {
        return Eigenvalues.of(path.closedBy(Realizations.of(controller)).a());
    }
}
