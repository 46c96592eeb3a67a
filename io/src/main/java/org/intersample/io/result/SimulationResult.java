package org.intersample.io.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Text;
import org.intersample.io.bench.BenchRun;
import org.intersample.io.bench.Recording;
import org.intersample.io.report.Report;
import org.intersample.io.report.Table;

/** Runs on the bench, side by side. Each design's run on the nominal plant comes before that on its worst one. */
final class SimulationResult {
    private static final String NO_PROOF =
            "A simulation is no proof: other steps, another plant or other noise may behave differently.";

    private final List<BenchRun> runs;
    private final Map<String, String> refused;
    private final BenchRun first;

    /** The map gives the reason for each design that has no code to run. */
    SimulationResult(List<BenchRun> runs, Map<String, String> refused) {
        if (runs.isEmpty()) {
            throw new BadInputException("there is no run to report; give at least one");
        }
        this.runs = List.copyOf(runs);
        this.refused = new LinkedHashMap<>(refused);
        this.first = runs.get(0);
    }

    Result result() {
        SimulationPlots plots = new SimulationPlots(runs);
        return new Result(
                () -> summary().details(() -> plots.addedTo(details())), this::json, List::of, plots::samples);
    }

    /** The run on the nominal plant, with that on the worst one inside it. */
    static Json json(List<BenchRun> ofOneDesign) {
        return json(ofOneDesign.get(0))
                .put("worst", ofOneDesign.stream().skip(1).findFirst().map(SimulationResult::json));
    }

    private Report summary() {
        Report report = Report.of("On the bench")
                .paragraph(first.board() + " " + first.scenario())
                .table(new Table(
                        List.of("design", "plant", "error", "peak", "last", "recovers", "limit cycle"),
                        runs.stream().flatMap(SimulationResult::rows).toList()));
        Map<String, List<String>> bySentences = new LinkedHashMap<>();
        runs.forEach(run -> bySentences
                .computeIfAbsent(String.join(" ", run.sentences()), key -> new ArrayList<>())
                .add(label(run)));
        for (Map.Entry<String, List<String>> group : bySentences.entrySet()) {
            report = report.paragraph(String.join(", ", group.getValue()) + ": " + group.getKey());
        }
        for (Map.Entry<String, String> design : refused.entrySet()) {
            report = report.warning(design.getKey() + " was not run: " + design.getValue() + ".");
        }
        return report.paragraph(NO_PROOF);
    }

    private static Stream<List<String>> rows(BenchRun run) {
        Recording recording = run.recording();
        return run.errors().stream()
                .map(error -> List.of(
                        run.method(),
                        isNominal(run) ? run.plant() : "worst",
                        error,
                        Figures.brief(Math.max(-recording.lowest(error), recording.highest(error))),
                        Figures.brief(recording.last(error)),
                        run.recovers() ? "yes" : "no",
                        run.limitCycle()
                                .map(cycle ->
                                        cycle.signal().equals(error) ? Text.rough(cycle.peakToPeak()) + " p-p" : "-")
                                .orElse("none")));
    }

    private Report details() {
        Report report = Report.of("Signals");
        for (BenchRun run : runs) {
            Recording recording = run.recording();
            report = report.heading("Signals under " + label(run))
                    .table(new Table(
                            List.of(
                                    "signal",
                                    "lowest",
                                    "highest",
                                    "last",
                                    "last in the analog loop",
                                    "time at a limit (s)"),
                            run.recording().signals().stream()
                                    .map(signal -> List.of(
                                            signal,
                                            Figures.brief(recording.lowest(signal)),
                                            Figures.brief(recording.highest(signal)),
                                            Figures.brief(recording.last(signal)),
                                            Figures.brief(run.analog().last(signal)),
                                            Figures.brief(run.timeAtLimit(signal))))
                                    .toList()));
        }
        return report;
    }

    private Json json() {
        Map<String, List<BenchRun>> byDesign =
                runs.stream().collect(Collectors.groupingBy(BenchRun::method, LinkedHashMap::new, Collectors.toList()));
        return new Json()
                .put("duration", first.scenario().duration())
                .put("scenario", first.scenario())
                .put("board", first.board())
                .put("analog", new Json().put("signals", signals(first.analog())))
                .put(
                        "designs",
                        Stream.concat(
                                        byDesign.values().stream().map(SimulationResult::json),
                                        refused.entrySet().stream()
                                                .map(design -> new Json()
                                                        .put("method", design.getKey())
                                                        .put("failure", design.getValue())))
                                .toList())
                .put("note", NO_PROOF);
    }

    private static Json json(BenchRun run) {
        Json times = new Json();
        run.recording().signals().stream()
                .filter(signal -> run.timeAtLimit(signal) > 0)
                .forEach(signal -> times.put(signal, run.timeAtLimit(signal)));
        return new Json()
                .put("method", run.method())
                .put("plant", run.plant())
                .put("signals", signals(run.recording()))
                .put("time_at_limit", times)
                .put("recovers", run.recovers())
                .put(
                        "limit_cycle",
                        run.limitCycle()
                                .map(cycle -> new Json()
                                        .put("signal", cycle.signal())
                                        .put("peak_to_peak", cycle.peakToPeak())
                                        .put("period", cycle.period())
                                        .put("after", cycle.after())
                                        .put("cause", cycle.cause())
                                        .put("fix", cycle.fix())))
                .put("sentences", run.sentences());
    }

    private static Json signals(Recording recording) {
        Json signals = new Json();
        recording
                .signals()
                .forEach(signal -> signals.put(
                        signal,
                        new Json()
                                .put("lowest", recording.lowest(signal))
                                .put("highest", recording.highest(signal))
                                .put("last", recording.last(signal))));
        return signals;
    }

    static boolean isNominal(BenchRun run) {
        return run.plant().equals("nominal");
    }

    static String label(BenchRun run) {
        return run.method() + (isNominal(run) ? "" : " on the plant " + run.plant());
    }
}
