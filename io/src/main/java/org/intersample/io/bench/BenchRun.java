package org.intersample.io.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.internal.Lazy;
import org.intersample.io.export.internal.Shortfall;

/** What one design did on one plant in one scenario. It shows that scenario only, and is no proof for others. Immutable. */
public final class BenchRun {
    private final Rig rig;
    private final Board board;
    private final Scenario scenario;
    private final Recording recording;
    private final Lazy<Recording> analog = new Lazy<>(this::playAnalog);
    private final List<Gauge> reached;
    private final List<Gauge> passed;
    private final boolean rested;
    private final CycleSearch search;
    private final Recovery recovery;

    BenchRun(Rig rig, Board board, Scenario scenario) {
        this.rig = rig;
        this.board = board;
        this.scenario = scenario;
        Trial trial = new Trial(rig, board, scenario);
        this.recording = trial.record();
        this.reached =
                trial.gauges().stream().filter(gauge -> gauge.seconds > 0).toList();
        this.passed =
                trial.watched().stream().filter(gauge -> gauge.seconds > 0).toList();
        this.rested = trial.rested();
        this.search = CycleSearch.of(rig, board, scenario, trial);
        this.recovery = Recovery.of(rig, board, scenario, trial);
    }

    public String method() {
        return rig.design();
    }

    /** "nominal", a variant's name, or the values of the parameters. */
    public String plant() {
        return rig.plant();
    }

    public Board board() {
        return board;
    }

    /** As given, or the default one. */
    public Scenario scenario() {
        return scenario;
    }

    /** The signals that the loop is to keep small, such as {@code r - y}. */
    public List<String> errors() {
        return rig.errors();
    }

    /** The signals that the code computes. */
    public List<String> outputs() {
        return rig.outputs();
    }

    public Recording recording() {
        return recording;
    }

    /** The analog loop on the same plant in the same scenario, without limits, converters or noise. */
    public Recording analog() {
        return analog.get();
    }

    /** How long a signal was at a limit or a rate limit, in seconds. */
    public double timeAtLimit(String signal) {
        recording.index(signal);
        return Stream.concat(reached.stream(), passed.stream())
                .filter(gauge -> gauge.signal.equals(signal))
                .mapToDouble(this::seconds)
                .sum();
    }

    public Optional<LimitCycle> limitCycle() {
        return search.cycle();
    }

    /** False if the loop is unstable, is lost after a limit, or stays at a limit with a lasting error. */
    public boolean recovers() {
        return !recovery.failed();
    }

    /** The sentences on a failure to recover and on a limit cycle. Empty if there is neither. */
    public List<String> faults() {
        return Stream.concat(
                        Stream.of(recovery.sentence()).filter(sentence -> recovery.failed()),
                        limitCycle().stream().map(LimitCycle::toString))
                .toList();
    }

    /** All that happened, the faults first. */
    public List<String> sentences() {
        List<String> sentences = new ArrayList<>(faults());
        bySignal(reached, "at").forEach(words -> sentences.add(words + "."));
        bySignal(passed, "past")
                .forEach(words ->
                        sentences.add(words + "; no task reads or computes it, so its limits are only watched."));
        if (reached.isEmpty() && passed.isEmpty() && !(rig.limits(board).isEmpty() && board.rates.isEmpty())) {
            sentences.add("No limit was reached.");
        }
        if (!recovery.failed() && !recovery.sentence().isEmpty()) {
            sentences.add(recovery.sentence());
        }
        if (faults().isEmpty()) {
            sentences.add(
                    rested
                            ? "No limit cycle was seen."
                            : "The inputs never rest for " + Trial.FEWEST_SAMPLES
                                    + " samples, so a limit cycle would not show.");
            search.later().ifPresent(sentences::add);
        }
        return List.copyOf(sentences);
    }

    @Override
    public String toString() {
        return method() + " on the plant " + plant() + ": " + String.join(" ", sentences());
    }

    /** The sample at the very end has no time left. */
    private double seconds(Gauge gauge) {
        return Math.min(gauge.seconds, scenario.duration());
    }

    private Stream<String> bySignal(List<Gauge> gauges, String where) {
        return gauges.stream()
                .map(gauge -> gauge.signal)
                .distinct()
                .map(signal -> "The signal " + signal + " was "
                        + Words.listed(gauges.stream()
                                .filter(gauge -> gauge.signal.equals(signal))
                                .map(gauge -> where + " " + gauge.words() + " for " + Words.seconds(seconds(gauge)))
                                .toList())
                        + ", which is " + Shortfall.percent(timeAtLimit(signal) / scenario.duration()) + " of the run");
    }

    private Recording playAnalog() {
        return Player.record(rig.analog().get(), scenario, Player.spacing(scenario, rig.tick()));
    }
}
