package org.intersample.redesign;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.intersample.core.Norm;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.internal.method.DiagramMethods;
import org.intersample.redesign.internal.objective.RatioKind;
import org.intersample.redesign.internal.verdict.Assessment;
import org.intersample.redesign.internal.verdict.Contender;
import org.intersample.redesign.internal.verdict.DiagramAssessment;
import org.intersample.redesign.internal.verdict.DiagramContender;
import org.intersample.redesign.internal.verdict.DiagramView;
import org.intersample.redesign.internal.verdict.JudgedPlant;

/** Digital tasks for a diagram, with their figures on the true sampled-data loop. */
public final class DiagramDesign {
    private final String name;
    private final DiagramContender contender;
    private final DiagramMethods.Drafted draft;
    private final DiagramAssessment assessment;
    private final Lazy<List<DesignFault>> faults;
    private final List<DiagramBehaviour> behaviours;
    private final Lazy<Optional<Norm>> error;

    DiagramDesign(String name, Contender.Origin origin, DiagramMethods.Drafted draft, DiagramRedesign problem) {
        this.name = name;

        this.draft = draft;
        this.assessment = draft.assessment();
        this.faults = new Lazy<>(() -> problem.methods().faults(assessment, assessment.plants()));
        this.contender = new DiagramContender(
                name, origin, assessment, problem.methods().problem().shiftedResonances(), faults);
        this.behaviours = assessment.plants().stream()
                .map(loop -> new DiagramBehaviour(new DiagramView.Digital(loop), 1 / problem.bandwidth()))
                .toList();
        this.error = new Lazy<>(() -> problem.exactError()
                .map(exact -> assessment.plants().get(0).isStable()
                        ? exact.of(tasks())
                        : new Norm(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0)));
    }

    /** The {@link Method#toString}, or the name given to a user's own tasks. */
    public String method() {
        return name;
    }

    /** In the order of {@link DiagramRedesign#tasks}. */
    public List<Task> tasks() {
        return assessment.tasks();
    }

    /**
     * The values of the gains that {@link DiagramRedesign#withTune} named, in their order. With {@link Method#RETUNED_LEAD} the a of each task's lead
     * 1 + a(1 − z⁻¹) follows, under the name lead_TASK.
     */
    public Map<String, Double> parameters() {
        return Collections.unmodifiableMap(draft.parameters());
    }

    /** Whether the true sampled-data loop is stable on every plant. Do not deploy tasks for which it is not. */
    public boolean isStable() {
        return assessment.isStable();
    }

    /** The largest modulus of an eigenvalue of the loop's map over one frame, over all plants. */
    public double spectralRadius() {
        return assessment.plants().stream()
                .mapToDouble(JudgedPlant::spectralRadius)
                .max()
                .orElseThrow();
    }

    /** The worst {@link DiagramBehaviour#degradation()} over the plants. */
    public Peak degradation() {
        return peak(RatioKind.DEGRADATION);
    }

    /** The worst {@link DiagramBehaviour#noiseRatio} over the plants. */
    public Peak noiseRatio() {
        return peak(RatioKind.NOISE);
    }

    /** The worst {@link DiagramBehaviour#peakSensitivity} over the plants. */
    public Peak peakSensitivity(String task) {
        return peak(RatioKind.sensitivity(
                DiagramBehaviour.indexOf(task, tasks().stream().map(Task::name).toList(), "task")));
    }

    private Peak peak(RatioKind kind) {
        Assessment.Worst worst = assessment.worst(kind);
        return new Peak(
                worst.value(), worst.frequency(), behaviours.get(worst.plant()).plant());
    }

    /** What would go wrong on the machine, the gravest first. Empty for a sound design. */
    public List<DesignFault> faults() {
        return faults.get();
    }

    /** The loop on each plant, the nominal one first: ask it for margins and responses. */
    public List<DiagramBehaviour> behaviours() {
        return behaviours;
    }

    /**
     * Proven bounds on the exact error on the nominal plant, which is the L2 gain from the weighted references to the difference between this loop's errors
     * and the analog loop's. They are infinite if that loop is unstable, and empty if the diagram has a dead time or no reference.
     */
    public Optional<Norm> error() {
        return error.get();
    }

    public double multiplicationsPerSecond() {
        return tasks().stream()
                .mapToDouble(task -> DiagramContender.multiplications(task) / task.period())
                .sum();
    }

    /** What a user should know, such as an iteration limit that was reached. */
    public List<String> notes() {
        return List.copyOf(draft.notes());
    }

    DiagramContender contender() {
        return contender;
    }

    @Override
    public String toString() {
        return name + ": "
                + (isStable()
                        ? "degradation " + Text.rough(degradation().value())
                                + faults().stream()
                                        .map(fault -> "; " + fault.kind().phrase())
                                        .collect(Collectors.joining())
                        : "unstable")
                + (parameters().isEmpty() ? "" : ", " + parameters());
    }
}
