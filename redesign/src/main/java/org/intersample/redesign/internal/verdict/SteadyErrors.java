package org.intersample.redesign.internal.verdict;

import java.util.List;
import java.util.Optional;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.redesign.internal.loop.AnalogFeedback;
import org.intersample.redesign.internal.loop.NaturalUnits;

/**
 * Finds an error that a design leaves where the analog loop leaves none, after a steady reference or load, or one at a resonator's frequency.
 * With several channels, a controller can keep every pole and still do that, by summing other signals. All is in natural units.
 */
final class SteadyErrors {
    /** The analog loop has no error below the first figure, and the design has one above the second. */
    private static final double NONE = 1e-9;

    private static final double SOME = 1e-6;
    /** A resonator's gain is infinite, so it is looked at this share beside its frequency, where the figures above are that much larger. */
    private static final double BESIDE = 1e-9;

    private static final double NEAR_RESONATOR = 1e3;

    private SteadyErrors() {}

    /** A sentence on the first such error, in a stable loop. */
    static Optional<String> find(Assessment design, Assessment.OnPlant plant, List<Double> resonances) {
        AnalogFeedback analog = plant.whole().loop().analog();
        NaturalUnits units = design.loop().units();
        // A constant passes the hold and the delays unchanged, and K_d(1) is the DC gain of the model with A − I.
        DiscreteModel controller = design.controller();
        Realization atOne = Realizations.of(controller.recursivePart())
                .withD(controller.taps().stream().reduce(Matrix::plus).orElseThrow());
        Realization digital = plant.whole().loop().filter().then(units.controller(atOne.shifted(-1)));
        Optional<String> found =
                first(atDc(analog, Realizations.of(analog.control())), atDc(analog, digital), 1, "steady", "");
        for (double resonance : resonances) {
            double frequency = resonance * (1 + BESIDE);
            double angle = frequency * design.loop().period();
            found = found.or(() -> first(
                    errors(analog.plant().response(frequency), DelayedSystem.beside(analog.control(), frequency)),
                    errors(plant.whole().discretePlant(angle), design.response(angle)),
                    NEAR_RESONATOR,
                    "sinusoidal",
                    " of " + NarrowSection.inHertz(List.of(resonance))));
        }
        return found;
    }

    /** S at DC, and beside it the same for loads. */
    private static ComplexMatrix atDc(AnalogFeedback analog, Realization controller) {
        DelayedSystem plant = analog.plant();
        Matrix outputs = Matrix.identity(plant.outputs());
        Matrix controls = Matrix.identity(plant.inputs());
        // [r; d; u] → [r; y] → [e; e]
        return ComplexMatrix.of(Realization.gain(outputs)
                .append(Realization.gain(Matrix.beside(controls, controls)).then(plant.withoutDelays()))
                .then(Realization.gain(Matrix.blocks(outputs, outputs.times(-1), outputs, outputs.times(-1))))
                .closedBy(controller)
                .balanced()
                .at(0));
    }

    /** S. */
    private static ComplexMatrix errors(ComplexMatrix plant, ComplexMatrix controller) {
        ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(plant.rows()));
        return identity.plus(plant.times(controller)).solve(identity);
    }

    private static Optional<String> first(
            ComplexMatrix analog, ComplexMatrix digital, double scale, String kind, String frequency) {
        int outputs = analog.rows();
        for (int source = 0; source < analog.columns(); source++) {
            for (int output = 0; output < outputs; output++) {
                if (analog.get(output, source).abs() < scale * NONE
                        && digital.get(output, source).abs() > scale * SOME) {
                    return Optional.of("A " + kind
                            + (source < outputs
                                    ? " reference" + frequency + " for output " + (source + 1)
                                    : " load at input " + (source - outputs + 1))
                            + " would leave a lasting error at output " + (output + 1)
                            + ", where the analog loop leaves none");
                }
            }
        }
        return Optional.empty();
    }
}
