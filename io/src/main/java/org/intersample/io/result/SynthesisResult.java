package org.intersample.io.result;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.export.ControllerExport;
import org.intersample.io.report.Report;
import org.intersample.lifting.OptimalController;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;

/** The H∞-optimal controller of a generalized plant. */
final class SynthesisResult {
    private SynthesisResult() {}

    static Result of(SampledPlant plant, OptimalController optimal) {
        DiscreteModel controller = optimal.controller();
        Supplier<Report> report = () -> {
            Report figures = Figures.withParagraphs(
                    Report.of("H-infinity synthesis")
                            .fact("L2-induced norm", Figures.norm(optimal.norm()))
                            .fact("no controller's norm is below", Figures.lower(optimal.floor()))
                            .fact(
                                    "controller",
                                    "order " + controller.order() + ", " + Figures.cost(controller) + ", u = +K y"),
                    optimal.notes());
            return Figures.withCoefficients(
                    figures,
                    Figures.coefficients(controller),
                    Report.of("Details").plot(() -> Plots.gainCurve(plant.close(controller))));
        };
        return new Result(
                report,
                () -> new Json()
                        .put("hinf", Json.of(optimal.norm()))
                        .put("floor", optimal.floor())
                        .put("notes", optimal.notes())
                        .put("controller", Json.of(controller)),
                () -> List.of(export(plant, controller)),
                List::of);
    }

    static ControllerExport export(SampledPlant plant, DiscreteModel controller) {
        return ControllerExport.of("controller", controller)
                .withComment("The input is the measurement y, and u = +K y.")
                .certifiedBy(rounded -> Optional.of(plant.close(rounded))
                        .filter(SampledLoop::isStable)
                        .map(SampledLoop::hinfNorm));
    }
}
