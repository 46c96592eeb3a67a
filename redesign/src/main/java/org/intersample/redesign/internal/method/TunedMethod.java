package org.intersample.redesign.internal.method;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.structure.TunableController;
import org.intersample.redesign.internal.structure.TunedStructures;
import org.intersample.redesign.internal.verdict.Assessment;
import org.intersample.redesign.internal.verdict.Faults;

/**
 * The controller of least degradation that a local search finds, at the analog controller's order or with one more pole for each control. It keeps
 * the integrators, resonators and notches, adds no unstable pole, and meets the noise bound. A conversion that does all that and is better takes its place.
 *
 * @param task in natural units, so that the search takes the same path in any units
 */
public record TunedMethod(DesignTask task) {
    /** Where the extra pole starts: on the left for phase lead, and near the bandwidth for shaping the loop. */
    private static final double LEAD_POLE = -0.3;

    private record Result(Optional<WholeLoopSearch.Found> found) {}

    /**
     * At the analog controller's order.
     *
     * @throws NoSolutionException if nothing stable was found, or nothing within the noise limit
     */
    public static Draft design(DesignTask task) {
        return inGivenUnits(task, new TunedMethod(task.natural()).withoutLead());
    }

    /** With one more pole for each control. It starts from the design without them, so it is never worse. */
    public static Draft designWithLead(DesignTask task) {
        return inGivenUnits(task, new TunedMethod(task.natural()).withLead());
    }

    private static Draft inGivenUnits(DesignTask task, Draft natural) {
        LoopAtPeriod loop = task.problem().loop();
        return natural.controller().isScalar()
                ? natural
                : Draft.of(
                        loop.discrete(loop.units().inverse().controller(Realizations.of(natural.controller()))),
                        natural.notes());
    }

    private Draft withoutLead() {
        return notWorseThanConversions(() -> WholeLoopSearch.draft(
                task, atAnalogOrder(), "of order " + task.problem().controller().order()));
    }

    private Draft withLead() {
        SampledProblem problem = task.problem();
        Optional<WholeLoopSearch.Found> plain = atAnalogOrder();
        boolean sound = plain.filter(found -> found.solution().meetsLimits()).isPresent();
        task.settings().progress.report("tuning with lead");
        List<TunableController> origins = new ArrayList<>(
                plain.map(WholeLoopSearch.Found::controller).stream().toList());
        if (!sound) {
            origins.addAll(conversions());
        }
        List<TunableController> starts = origins.stream()
                .flatMap(origin -> DoubleStream.of(
                                LEAD_POLE, Math.exp(-problem.loop().bandwidthAngle() / 2))
                        .mapToObj(origin::withIdlePoles))
                .toList();
        Optional<WholeLoopSearch.Found> found =
                search().run(starts, plain.map(WholeLoopSearch.Found::active).orElse(Set.of(0)));
        Optional<WholeLoopSearch.Found> gained = found.filter(lead -> !sound
                || (lead.solution().meetsLimits()
                        && lead.assessment().objective()
                                < plain.orElseThrow().assessment().objective()));
        String kind = "of order "
                + (problem.controller().order() + problem.controller().outputs());
        return notWorseThanConversions(() -> gained.isEmpty() && sound
                ? WholeLoopSearch.draft(task, plain, kind)
                        .noting("The extra pole gained nothing, so this is the controller of tuned.")
                : WholeLoopSearch.draft(task, gained, kind));
    }

    Optional<WholeLoopSearch.Found> atAnalogOrder() {
        return task.problem()
                .shared(
                        List.of(TunedMethod.class, task.noiseBound(), task.settings().sensitivityLimit),
                        Result.class,
                        () -> {
                            task.settings().progress.report("tuning for the whole loop");
                            return new Result(search().fromConversions(conversions()));
                        })
                .found();
    }

    /** Tustin's comes first. Without free poles the two are the same. */
    List<TunableController> conversions() {
        SampledProblem problem = task.problem();
        TunableController tustin = TunableController.nearTustin(problem.parts(), problem.loop());
        return tustin.free().order() == 0
                ? List.of(tustin)
                : List.of(tustin, TunableController.nearHold(problem.parts(), problem.loop()));
    }

    private WholeLoopSearch search() {
        return new WholeLoopSearch(
                task, start -> TunedStructures.recursive(start, task.problem().loop()), Double.POSITIVE_INFINITY);
    }

    private Draft notWorseThanConversions(Supplier<Draft> tuned) {
        Optional<Map.Entry<String, Assessment>> rival = Conversions.all(task).entrySet().stream()
                .map(entry -> Map.entry(entry.getKey(), task.problem().assessAndKeep(entry.getValue())))
                .filter(entry -> entry.getValue().isStable()
                        && task.faults(entry.getValue()).isEmpty()
                        && Faults.meetsNoiseLimit(task.noiseSpent(entry.getValue()), task.noiseBound()))
                .min(Comparator.comparingDouble(
                        entry -> entry.getValue().degradation().value()));
        Optional<Draft> instead = rival.map(entry -> Draft.of(
                entry.getValue().controller(),
                List.of("The search found nothing better than " + entry.getKey() + ", so this is that controller.")));
        Draft own;
        try {
            own = tuned.get();
        } catch (NoSolutionException failure) {
            return instead.orElseThrow(() -> failure);
        }
        Assessment found = task.problem().assess(own.controller());
        return rival.filter(entry -> entry.getValue().degradation().value()
                                        < found.degradation().value()
                                || !task.faults(found).isEmpty()
                                || !Faults.meetsNoiseLimit(task.noiseSpent(found), task.noiseBound()))
                        .isPresent()
                ? instead.orElseThrow()
                : own;
    }
}
