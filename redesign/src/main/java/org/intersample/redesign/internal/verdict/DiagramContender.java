package org.intersample.redesign.internal.verdict;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.internal.InputSums;
import org.intersample.lifting.internal.StepReading;
import org.intersample.lifting.internal.frame.JobMargins;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.internal.loop.CheckedDiagram;
import org.intersample.redesign.internal.objective.RatioKind;

/** A design for a diagram, as the ranking and the advice see it. */
public record DiagramContender(
        String name,
        Origin origin,
        DiagramAssessment assessment,
        ShiftedResonances<List<Task>> shifted,
        Supplier<List<DesignFault>> foundFaults)
        implements Contender {
    /** An overshoot this far above the analog loop's is named. */
    private static final double MORE_OVERSHOOT = 0.3;

    @Override
    public boolean isStable() {
        return assessment.isStable();
    }

    @Override
    public List<DesignFault> faults() {
        return foundFaults.get();
    }

    @Override
    public double degradation() {
        return assessment.worst(RatioKind.DEGRADATION).value();
    }

    @Override
    public double noiseRatio() {
        return assessment.worst(RatioKind.NOISE).value();
    }

    @Override
    public List<Sensitivity> sensitivities() {
        return IntStream.range(0, assessment.tasks().size())
                .mapToObj(task -> new Sensitivity(
                        assessment.worst(RatioKind.sensitivity(task)).value(),
                        assessment.plants().stream()
                                .mapToDouble(plant -> plant.analogSensitivity(task))
                                .max()
                                .orElseThrow(),
                        assessment.tasks().size() == 1
                                ? ""
                                : assessment.tasks().get(task).name()))
                .toList();
    }

    /** In one frame. */
    @Override
    public int multiplications() {
        double frame = assessment.plants().get(0).wiring().schedule().frame();
        return assessment.tasks().stream()
                .mapToInt(task -> (int) Math.round(frame / task.period()) * multiplications(task))
                .sum();
    }

    /** For one sample. A sum of signals, such as r − y, is formed first, as in the exported code. */
    public static int multiplications(Task task) {
        return InputSums.of(task.controller()).controller().multiplications();
    }

    /** Diagrams are ranked by the degradation alone. */
    @Override
    public double exactError() {
        return Double.NaN;
    }

    /** Each load counts in units of the size of its effect on the analog loop. */
    @Override
    public Optional<Costs> costs() {
        DiagramAssessment.OnCase nominal = assessment.plants().get(0);
        CheckedDiagram checked = assessment.checked();
        double timeScale = 1 / checked.bandwidth();
        Matrix scales = checked.errorScales();
        Matrix sizes = scales.times(checked.errorSizes());
        double integral = 0;
        double offset = 0;
        for (int load : checked.loads()) {
            double size = sizes.columns(load, load + 1).norm1();
            List<StepReading> errors = nominal.steps()
                    .disturbed(load, IntStream.range(0, scales.rows()).toArray(), timeScale);
            for (int k = 0; k < errors.size() && size > 0; k++) {
                integral += scales.get(k, k) / size * errors.get(k).integral();
                offset += scales.get(k, k) / size * Math.abs(errors.get(k).finalValue());
            }
        }
        return Optional.of(Costs.of(nominal.noiseRms(), integral, offset, timeScale));
    }

    /** A margin costs too much to find on every plant, so it is taken on the nominal one and on that of the task's highest peak sensitivity. */
    @Override
    public List<String> cautions() {
        List<String> names = assessment.checked().plants().stream()
                .map(CheckedDiagram.Case::name)
                .toList();
        List<String> margins = new ArrayList<>();
        for (int k = 0; k < assessment.tasks().size(); k++) {
            int task = k;
            Task own = assessment.tasks().get(task);
            IntStream.of(assessment.worst(RatioKind.sensitivity(task)).plant(), 0)
                    .distinct()
                    .mapToObj(assessment.plants()::get)
                    .filter(plant -> !JobMargins.bears(plant.wiring(), task, own.period()))
                    .findFirst()
                    .ifPresent(
                            plant -> margins.add(Text.rough(plant.margins(task).delay() / own.period()) + " of a sample"
                                    + (assessment.tasks().size() == 1 ? "" : " at " + own.name())
                                    + Faults.on(plant.index(), names)));
        }
        return Stream.of(
                        margins.isEmpty()
                                ? Optional.<String>empty()
                                : Optional.of(Advice.shortDelayMargin(name, String.join(" and ", margins))),
                        shifted.warning("Note that " + name, assessment.tasks()),
                        overshoot(),
                        sharedOutputs())
                .flatMap(Optional::stream)
                .toList();
    }

    /** An observer that reads the control sees a change at the task's output, but not one at the plant's input. */
    private Optional<String> sharedOutputs() {
        return assessment.checked().diagram().actuators().stream()
                .filter(actuator -> assessment.tasks().stream()
                        .anyMatch(task -> task.inputs().contains(actuator)))
                .map(assessment.plants().get(0)::atPlantInput)
                .max(Comparator.comparingDouble(Sensitivity::digital))
                .map(peak -> "Other tasks read " + peak.task()
                        + " too, so its margins are not those at the plant's input. There the peak sensitivity of "
                        + name + " is " + Text.rough(peak.digital()) + " against the analog "
                        + Text.rough(peak.analog()) + ".");
    }

    /** The ratios are peaks over frequency, and can hide a step that overshoots far more than the analog loop's. */
    private Optional<String> overshoot() {
        CheckedDiagram checked = assessment.checked();
        DiagramView digital = new DiagramView.Digital(assessment.plants().get(0));
        DiagramView analog = new DiagramView.Analog(checked.plants().get(0), 0.5 / checked.bandwidth());
        for (int reference : checked.references()) {
            double own = digital.following(digital.steps(), reference)
                    .map(StepReading::overshoot)
                    .orElse(0.0);
            double before = own > MORE_OVERSHOOT
                    ? analog.following(analog.steps(), reference).orElseThrow().overshoot()
                    : 0;
            if (own > before + MORE_OVERSHOOT) {
                return Optional.of("Note that " + name + " overshoots by " + Math.round(100 * own)
                        + "% after a step in " + checked.diagram().inputs().get(reference) + ", against the analog "
                        + Math.round(100 * before) + "%.");
            }
        }
        return Optional.empty();
    }
}
