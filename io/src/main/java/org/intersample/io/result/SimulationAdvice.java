package org.intersample.io.result;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.intersample.core.NoSolutionException;
import org.intersample.io.bench.BenchRun;

/**
 * What a redesign says of the bench's runs of the design that it recommends.
 *
 * @param sentences to follow the advice, with a space in front
 * @param sound whether they show nothing wrong
 */
record SimulationAdvice(String sentences, boolean sound, Optional<Json> json) {
    static final SimulationAdvice NONE = new SimulationAdvice("", true, Optional.empty());

    static SimulationAdvice of(String method, Supplier<List<BenchRun>> bench) {
        List<BenchRun> runs;
        try {
            runs = bench.get();
        } catch (NoSolutionException noCode) {
            return new SimulationAdvice(
                    " But " + method + " could not run on the bench: " + noCode.getMessage() + ".",
                    false,
                    Optional.empty());
        }
        Optional<Json> json = Optional.of(SimulationResult.json(runs));
        return runs.stream()
                .filter(run -> !run.faults().isEmpty())
                .findFirst()
                .map(run -> new SimulationAdvice(
                        " But " + SimulationResult.label(run) + " falls short on the bench. "
                                + String.join(" ", run.faults()) + " " + run.scenario()
                                + " The command simulate shows that run.",
                        false,
                        json))
                .orElseGet(() -> new SimulationAdvice(
                        " On the bench, " + method
                                + " showed nothing amiss, which is no proof; the command simulate shows that run.",
                        true,
                        json));
    }
}
