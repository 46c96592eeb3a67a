package org.intersample.redesign.internal.method;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.intersample.redesign.internal.structure.TunableController;
import org.intersample.redesign.internal.structure.TunedStructures;

/** The FIR controller of least degradation that a local search finds, within the noise limit and the gain limit. It keeps the analog controller's poles that are not stable. */
public record WholeLoopFirMethod(DesignTask task) {
    /**
     * Starts from the impulse responses of the tuned controller and of Tustin's.
     *
     * @throws NoSolutionException if nothing stable was found, or nothing within the noise limit
     */
    public Draft design() {
        int taps = task.settings().taps;
        TunedMethod tuned = new TunedMethod(task.natural());
        Optional<WholeLoopSearch.Found> recursive = tuned.atAnalogOrder();
        task.settings().progress.report("tuning " + taps + " taps for the whole loop");
        List<TunableController> starts = Stream.concat(
                        recursive.map(WholeLoopSearch.Found::controller).stream(),
                        tuned.conversions().stream().limit(1))
                .map(start ->
                        start.inUnits(task.problem().loop().units().inverse()).asFir(taps))
                .toList();
        Optional<WholeLoopSearch.Found> found = new WholeLoopSearch(
                        task, start -> TunedStructures.fir(start, task.problem().loop()), task.gainLimit())
                .run(starts, recursive.map(WholeLoopSearch.Found::active).orElse(Set.of(0)));
        Draft draft = WholeLoopSearch.draft(task, found, "with " + taps + " taps");
        Stream<String> notes = Stream.concat(
                Stream.of("The taps minimize the degradation."),
                FirSetup.notes(found.orElseThrow().posed(), found.orElseThrow().solution()).stream());
        return Draft.of(
                draft.controller(),
                Stream.concat(notes, draft.notes().stream()).distinct().toList());
    }
}
