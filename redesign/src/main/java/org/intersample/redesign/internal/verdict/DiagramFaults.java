package org.intersample.redesign.internal.verdict;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;
import org.intersample.redesign.internal.loop.AnalogDiagram;
import org.intersample.redesign.internal.loop.CheckedDiagram;
import org.intersample.redesign.internal.objective.RatioKind;
import org.intersample.redesign.internal.structure.AnalogParts;

/** Finds the faults of a diagram's digital tasks. */
public final class DiagramFaults {
    /** The analog loop has no steady error below the first share of the size of its terms, and a design has one above the second. */
    private static final double NO_ERROR = 1e-9;

    private static final double SOME_ERROR = 1e-6;

    private DiagramFaults() {}

    /** On some of the design's plants, with the parts of each analog task. The gravest comes first, and there is none for a sound design. */
    public static List<DesignFault> of(
            DiagramAssessment design,
            List<DiagramAssessment.OnCase> plants,
            List<AnalogParts> analog,
            double noiseLimit) {
        CheckedDiagram checked = design.checked();
        List<String> names =
                checked.plants().stream().map(CheckedDiagram.Case::name).toList();
        List<DesignFault> found = new ArrayList<>();
        for (int k = 0; k < analog.size(); k++) {
            Task task = design.tasks().get(k);
            String place = analog.size() == 1 ? "" : "In the task " + task.name() + ": ";
            ControllerFaults.of(
                            onInputs(task, checked.diagram().tasks().get(k).inputs()),
                            analog.get(k),
                            checked.bandwidth(),
                            noiseLimit)
                    .forEach(fault -> found.add(new DesignFault(fault.kind(), place + fault.sentence())));
        }
        List<Integer> unstable = plants.stream()
                .filter(plant -> !plant.isStable())
                .map(DiagramAssessment.OnCase::index)
                .toList();
        if (!unstable.isEmpty()) {
            found.add(Faults.unstable(unstable, names));
        } else if (!plants.isEmpty()) {
            if (found.stream().noneMatch(fault -> fault.kind() == FaultKind.LOST_INTEGRATOR)) {
                plants.stream()
                        .flatMap(plant -> steadyError(plant, checked.errorSizes(), names).stream())
                        .findFirst()
                        .ifPresent(found::add);
            }
            Faults.noise(DiagramAssessment.worst(plants, RatioKind.NOISE), noiseLimit, names)
                    .ifPresent(found::add);
        }
        return found.stream().sorted(Comparator.comparing(DesignFault::kind)).toList();
    }

    /** The task's controller with these inputs, in this order. One that it does not read has no effect. */
    private static DiscreteModel onInputs(Task task, List<String> inputs) {
        return task.inputs().equals(inputs)
                ? task.controller()
                : Models.gain(
                                Matrix.of(
                                        task.inputs().size(),
                                        inputs.size(),
                                        (i, j) -> task.inputs().get(i).equals(inputs.get(j)) ? 1 : 0),
                                task.period())
                        .then(task.controller());
    }

    private static Optional<DesignFault> steadyError(DiagramAssessment.OnCase plant, Matrix sizes, List<String> names) {
        AnalogDiagram analog = plant.loop().analog();
        ParsedDiagram diagram = analog.diagram();

        Matrix steady = Realizations.of(analog.closed()).balanced().at(0);
        for (int source = 0; source < sizes.columns(); source++) {
            for (int error = 0; error < sizes.rows(); error++) {
                double size = sizes.get(error, source);
                double left = plant.steps().finalValue(error, source);
                if (Math.abs(steady.get(error, source)) < NO_ERROR * size && Math.abs(left) > SOME_ERROR * size) {
                    return Optional.of(new DesignFault(
                            FaultKind.STEADY_ERROR,
                            "A unit step in " + diagram.sources().get(source) + " would leave " + Text.rough(left)
                                    + " in "
                                    + diagram.errors().get(error).line().text() + Faults.on(plant.index(), names)
                                    + ", where the analog loop leaves no error."));
                }
            }
        }
        return Optional.empty();
    }
}
