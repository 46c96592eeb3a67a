package org.intersample.io.export.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;

/** A controller as code computes it: taps in direct form beside a recursive network, with rounded coefficients. */
public record Deployment(NumberType precision, List<Matrix> taps, Network network, DiscreteModel model) {
    /** Rounds both parts. Empty if a coefficient overflows. */
    public static Optional<Deployment> of(DiscreteModel controller, Network form, NumberType precision) {
        List<Matrix> taps = controller.taps().stream().map(precision::round).toList();
        Network network = form.rounded(precision);
        Realization all = Realization.fir(taps).plus(network.realization());
        return Stream.of(all.a(), all.b(), all.c(), all.d()).allMatch(Matrix::isFinite)
                ? Optional.of(new Deployment(precision, taps, network, Realizations.discrete(all, controller.period())))
                : Optional.empty();
    }

    public int multiplications() {
        return taps.size() * model.inputs() * model.outputs() + network.multiplications();
    }

    public String structure() {
        String fir = taps.size() == 1 ? "a gain" : taps.size() + " taps";
        return network.order() == 0
                ? fir
                : fir + " and " + network.order() + (network.order() == 1 ? " state in " : " states in ")
                        + network.form();
    }
}
