package org.intersample.io.result;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Norm;
import org.intersample.io.export.ControllerExport;
import org.intersample.io.export.LoopCheck;
import org.intersample.redesign.Design;
import org.intersample.redesign.Outcome;
import org.intersample.redesign.Redesign;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;

/** What the results of a redesign and of a sweep both say of an outcome. */
final class Outcomes {
    private Outcomes() {}

    /** Empty if the loop is unstable, or has no exact error. */
    static Optional<Norm> exactError(Outcome outcome) {
        try {
            return outcome.stableDesign().map(Design::error);
        } catch (NoSolutionException none) {
            return Optional.empty();
        }
    }

    static String error(Outcome outcome) {
        return cell(
                outcome,
                design -> exactError(design)
                        .map(error -> Figures.upper(error.upper()))
                        .orElse("-"));
    }

    /** A star marks a design with a fault. */
    static String degradation(Outcome outcome) {
        return cell(
                outcome,
                design -> Figures.ratio(design.degradation().value())
                        + (design.faults().isEmpty() ? "" : "*"));
    }

    private static String cell(Outcome outcome, Function<Design, String> figure) {
        return outcome.stableDesign().map(figure).orElse(outcome instanceof Design ? "unstable" : "none found");
    }

    /** A method that failed has its reason as its fault, so that an empty list always means a sound design. */
    static Json json(Outcome outcome) {
        Json json = new Json()
                .put("method", outcome.method())
                .put("stable", outcome.stableDesign().isPresent())
                .put("error", exactError(outcome).map(Json::of));
        if (outcome instanceof Design design) {
            return json.put("multiplications", design.multiplications())
                    .putPeak("degradation", design.degradation())
                    .putPeak("noise_ratio", design.noiseRatio())
                    .putPeak("peak_sensitivity", design.peakSensitivity())
                    .put("faults", design.faults())
                    .put("fault_kinds", kinds(design));
        }
        String reason = ((Outcome.Failure) outcome).reason();
        return json.put("failure", reason)
                .put("degradation", null)
                .put("noise_ratio", null)
                .put("peak_sensitivity", null)
                .put("faults", List.of(Figures.sentence(reason)))
                .put("fault_kinds", List.of("no-design"));
    }

    /** The export, which checks the controller as rounded on the same loop. */
    static ControllerExport export(String name, Design design, Redesign problem) {
        ControllerExport export = ControllerExport.of(name, design.controller())
                .withComment("The input is the error e = r - y, after the anti-aliasing filter if there is one.")
                .judgedBy(rounded -> check(problem.assess(name, rounded)));
        return exactError(design).isPresent()
                ? export.certifiedBy(
                        rounded -> problem.assess(name, rounded).stableDesign().map(Design::error))
                : export;
    }

    private static LoopCheck check(Design design) {
        return new LoopCheck(
                design.isStable(),
                design.degradation().value(),
                design.noiseRatio().value(),
                design.peakSensitivity().value(),
                design.behaviours().size() > 1 ? design.degradation().plant() : "",
                design.faults(),
                kinds(design));
    }

    private static List<FaultKind> kinds(Design design) {
        return design.faultsWithKinds().stream().map(DesignFault::kind).toList();
    }
}
