package org.intersample.io.export.internal;

import java.util.List;
import java.util.stream.Stream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.structure.internal.Poles;
import org.intersample.core.structure.internal.Structure;

/** The poles of a controller that wind up: those on or outside the unit circle, and slow lags that dominate the DC gain. */
public record WindingPoles(Realization model, List<Complex> poles, List<Complex> winding) {
    /** Lags within this factor of the slowest one's speed are taken together. */
    private static final double LAG_SPREAD = 3;
    /** They wind up if their DC gain is this many times that of the faster parts. */
    private static final double LAG_DOMINANCE = 4;

    /** The FIR part counts as its DC gain. */
    public static WindingPoles of(Structure structure) {
        Realization model = structure.network().realization().withD(structure.tapSum());
        List<Complex> poles = Eigenvalues.of(model.a());
        return new WindingPoles(model, poles, winding(model, poles));
    }

    /** Those that can hold a steady output: the integrators and the slow lags. */
    List<Complex> holding() {
        List<Complex> others = Poles.withoutIntegrators(poles);
        return winding.stream()
                .filter(pole -> Poles.decays(pole) || !others.contains(pole))
                .toList();
    }

    /** The model split at the chosen poles. The states are further outputs, which gives the way back to the code's coordinates. */
    Realization.Parts splitWithStates(List<Complex> chosen) {
        int n = model.order();
        return split(
                new Realization(
                        model.a(),
                        model.b(),
                        Matrix.stack(model.c(), Matrix.identity(n)),
                        Matrix.stack(model.d(), Matrix.zeros(n, model.inputs()))),
                chosen,
                poles);
    }

    private static List<Complex> winding(Realization model, List<Complex> poles) {
        List<Complex> lags =
                Poles.withoutIntegrators(poles).stream().filter(Poles::decays).toList();
        List<Complex> undamped =
                poles.stream().filter(pole -> !lags.contains(pole)).toList();
        List<Complex> slowest = lags.stream()
                .filter(pole -> Poles.speed(pole) <= LAG_SPREAD * Poles.speed(lags.get(0)))
                .toList();
        if (slowest.isEmpty()
                || slowest.stream()
                        .anyMatch(pole -> pole.re() < 0.5 || Math.abs(pole.im()) > 0.1 * Poles.speed(pole))) {
            return undamped;
        }
        Realization.Parts parts = split(split(model, undamped, poles).rest(), slowest, poles);
        return parts.selected().at(1).norm1()
                        >= LAG_DOMINANCE * parts.rest().at(1).norm1()
                ? Stream.concat(undamped.stream(), slowest.stream()).toList()
                : undamped;
    }

    private static Realization.Parts split(Realization model, List<Complex> chosen, List<Complex> poles) {
        return model.order() == 0
                ? new Realization.Parts(model.times(0), model)
                : model.split(Poles.among(chosen, poles));
    }
}
