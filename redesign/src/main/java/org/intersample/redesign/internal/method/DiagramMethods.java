package org.intersample.redesign.internal.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.zoh.Discretization;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.internal.objective.RatioKind;
import org.intersample.redesign.internal.structure.NamedGains;
import org.intersample.redesign.internal.verdict.DiagramAssessment;
import org.intersample.redesign.internal.verdict.DiagramFaults;

/**
 * The ways to make the digital tasks of a diagram.
 *
 * @param hasDigital whether it has equations in z that hold at these periods
 * @param gains those that the firmware takes, if they were named
 * @param withGains the diagram at other values of them
 */
public record DiagramMethods(
        DiagramProblem problem,
        Diagram diagram,
        boolean hasDigital,
        Settings settings,
        Optional<NamedGains> gains,
        Function<Map<String, Double>, Diagram> withGains) {
    /** Frames with more ticks than this make one frequency worth a thread. */
    private static final int COSTLY_TICKS = 50;

    /**
     * Digital tasks, before they are judged for the record.
     *
     * @param parameters the named gains and leads that they were made from
     */
    public record Drafted(DiagramAssessment assessment, Map<String, Double> parameters, List<String> notes) {}

    public Drafted tustin() {
        return converted(
                DiagramProblem.tustin(settings.prewarp),
                settings.prewarp == 0
                        ? List.of()
                        : List.of("Prewarped at " + Text.number(settings.prewarp) + " rad/s."));
    }

    public Drafted prewarped() {
        return converted(
                Discretization::tustinPrewarped, List.of(Conversions.prewarpedAt(problem.warpedFrequencies())));
    }

    public Drafted converted(DiagramProblem.Conversion conversion, List<String> notes) {
        return new Drafted(problem.assessAndKeep(problem.tasks(diagram, conversion, false)), present(), notes);
    }

    /** The equations in z. */
    public Drafted given() {
        ParsedDiagram parsed = problem.checked().diagram();
        List<String> missing = parsed.taskNames().stream()
                .filter(task -> parsed.digital(task).isEmpty())
                .toList();
        return new Drafted(
                problem.assessAndKeep(problem.tasks(diagram, DiagramProblem.tustin(settings.prewarp), true)),
                present(),
                missing.isEmpty()
                        ? List.of()
                        : List.of("There is no equation in z for " + String.join(" and ", missing)
                                + ", so Tustin's conversion stands in."));
    }

    private Map<String, Double> present() {
        return gains.map(NamedGains::present).orElse(Map.of());
    }

    /** Pole-zero matching takes one input, so each task must sum its inputs first, as in k*(r - y). */
    public Drafted matched() {
        return converted(
                (law, period) -> {
                    ContinuousModel first = law.channel(0, 0);
                    Matrix column = Matrix.stack(law.b(), law.d());
                    Matrix lead = column.columns(0, 1);
                    Matrix sums = lead.transpose()
                            .times(column)
                            .times(1 / Math.pow(ComplexMatrix.of(lead).norm2(), 2));
                    if (!(lead.times(sums).minus(column).norm1() <= 1e-12 * column.norm1())) {
                        throw new NoSolutionException(
                                "it needs tasks that filter one sum of signals, such as r - y; use tustin");
                    }
                    return Models.gain(sums, period).then(Discretization.matched(first, period));
                },
                List.of());
    }

    /** With new gains, in the equations in z if there are any and otherwise before the conversion. */
    public Drafted retuned() {
        return retuned(List.of(), Map.of());
    }

    /** The same with a lead on each task, from the design without them. */
    public Drafted retunedWithLeads(Drafted retuned) {
        return retuned(
                problem.checked().diagram().taskNames().stream()
                        .map(task -> "lead_" + task)
                        .toList(),
                retuned.parameters());
    }

    private Drafted retuned(List<String> leads, Map<String, Double> start) {
        NamedGains named = gains.orElseThrow(() -> new NoSolutionException(RetunedMethod.NO_GAINS))
                .withLeads(leads);
        boolean prewarps = !hasDigital
                && settings.prewarp == 0
                && !problem.warpedFrequencies().isEmpty()
                && RetunedMethod.needsPrewarping(faults(tustin().assessment(), List.of()));
        DiagramProblem.Conversion conversion =
                prewarps ? Discretization::tustinPrewarped : DiagramProblem.tustin(settings.prewarp);
        Function<Map<String, Double>, List<Task>> tasks = values -> {
            List<Task> plain = problem.tasks(withGains.apply(named.gains(values)), conversion, hasDigital);
            return IntStream.range(0, plain.size())
                    .mapToObj(k ->
                            plain.get(k).withController(named.led(plain.get(k).controller(), k, values)))
                    .toList();
        };
        DiagramAssessment now = problem.assessAndKeep(tasks.apply(named.present()));
        RetunedMethod.Retuned found = new RetunedMethod(
                        named,
                        values -> problem.assess(tasks.apply(values)).plants(),
                        now.plants(),
                        settings.noiseBound(() ->
                                tustin().assessment().worst(RatioKind.NOISE).value()),
                        settings.sensitivityLimit,
                        now.plants().get(0).wiring().schedule().ticks() > COSTLY_TICKS)
                .from(start.isEmpty() ? named.present() : start);
        List<String> notes = new ArrayList<>(found.notes());
        if (prewarps) {
            notes.add(RetunedMethod.prewarpingNote(problem.warpedFrequencies()));
        }
        return new Drafted(problem.assess(tasks.apply(found.values())), found.values(), notes);
    }

    /** On some of the design's plants. */
    public List<DesignFault> faults(DiagramAssessment design, List<DiagramAssessment.OnCase> plants) {
        return DiagramFaults.of(design, plants, problem.parts(), settings.noiseLimit());
    }
}
