package org.intersample.io.result;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.fit.Fit;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.Text;
import org.intersample.io.report.OutputFile;
import org.intersample.io.report.Report;
import org.intersample.io.report.Table;
import org.intersample.lifting.StepFigures;
import org.intersample.redesign.DiagramComparison;
import org.intersample.redesign.DiagramDesign;
import org.intersample.redesign.DiagramRedesign;

/** The comparison of a diagram's designs. Its opening is the decision on one screen: the recommendation and why, a short table, and the gains. */
final class DiagramResult {
    /** With more tasks, a cell shows only the worst. */
    private static final int MOST_TASKS_IN_CELL = 3;

    private final DiagramRows rows;
    private final DiagramRedesign problem;

    private DiagramResult(DiagramRows rows) {
        this.rows = rows;
        this.problem = rows.problem;
    }

    static Result of(DiagramComparison comparison, Map<String, Fit> fits, SimulationAdvice bench) {
        Lazy<DiagramRows> rows = new Lazy<>(() -> new DiagramRows(comparison, fits, bench));
        return new Result(
                () -> new DiagramResult(rows.get()).summary().details(() -> new DiagramDetails(rows.get()).report()),
                () -> new DiagramJson(rows.get()).json(),
                List::of,
                () -> comparison.designs().stream()
                        .filter(DiagramDesign::isStable)
                        .map(design -> DiagramExports.of(comparison.problem(), design))
                        .toList(),
                () -> Stream.concat(
                                rows.get().fits.stream().map(FitReport::model),
                                Stream.of(OutputFile.of(
                                        "diagram.svg",
                                        DiagramPicture.of(comparison.problem()).svg() + "\n")))
                        .toList());
    }

    private Report summary() {
        List<String> warnings = rows.warnings();
        Report report = Report.of("Digital redesign of " + (problem.tasks().size() == 1 ? "the task " : "the tasks ")
                        + String.join(", ", problem.tasks()))
                .paragraph(rows.recommended
                                .map(row -> Figures.verdict(
                                        row.name(),
                                        row.design().orElseThrow().faults().isEmpty()
                                                && problem.warnings().isEmpty()
                                                && rows.bench.sound()))
                                .orElse("")
                        + rows.comparison.advice()
                        + rows.bench.sentences());
        report = Figures.withWarnings(report, warnings);
        report = Figures.withWarnings(
                report,
                rows.comparison.failures().stream()
                        .map(failure -> failure.method() + ": " + failure.reason() + ".")
                        .toList());
        int plants = rows.analog.plants().size();
        report = report.table(new Table(
                        List.of(
                                "design",
                                "degradation",
                                "noise",
                                "peak sens.",
                                Figures.nominal("phase margin", plants),
                                Figures.nominal("overshoot", plants),
                                Figures.nominal("load peak", plants),
                                "faults"),
                        Parallel.map(rows.all(), this::cells)))
                .paragraph(legend());
        List<String> notes = rows.recommended.flatMap(DiagramRow::design).stream()
                .flatMap(design -> design.notes().stream().map(note -> "On " + design.method() + ": " + note))
                .toList();
        return Figures.withParagraphs(withGains(report), notes).drawing(DiagramPicture.of(problem));
    }

    private String legend() {
        int tasks = problem.tasks().size();
        return "Degradation and noise are the peak ratios of error and of control to the analog loop's. "
                + (tasks == 1
                        ? "Phase margins are in degrees. "
                        : "Peak sensitivities and phase margins, in degrees, are "
                                + (tasks > MOST_TASKS_IN_CELL
                                        ? "the worst of all tasks"
                                        : "at " + String.join(" / ", problem.tasks()))
                                + (rows.hasSeveralRates()
                                        ? "; with several rates the margins are approximate. "
                                        : ". "))
                + rows.robustness()
                + rows.recommended
                        .filter(row -> row.plants().size() > 1)
                        .map(row -> " The worst plant for " + row.name() + " is \""
                                + row.design().orElseThrow().degradation().plant()
                                + "\".")
                        .orElse("")
                + Figures.nominalLegend(rows.analog.plants().size());
    }

    private Report withGains(Report report) {
        Map<String, Map<String, Double>> changed = new LinkedHashMap<>();
        rows.comparison.designs().stream()
                .filter(design -> design.isStable() && GainTable.isRetuned(design.method()))
                .forEach(design -> changed.put(design.method(), design.parameters()));
        return GainTable.addTo(report, problem.tunedGains(), changed, rows.recommended.map(DiagramRow::name));
    }

    private List<String> cells(DiagramRow row) {
        Optional<DiagramDesign> design = row.design();
        if (!row.isStable()) {
            return Figures.row(row.name(), Collections.nCopies(6, "-"), "UNSTABLE");
        }
        return Figures.row(
                row.name(),
                design.map(found -> Figures.ratio(found.degradation().value())).orElse("1"),
                design.map(found -> Figures.ratio(found.noiseRatio().value())).orElse("1"),
                perTask(task -> row.peakSensitivity(task).value(), Math::max, Figures::ratio),
                perTask(
                        task -> row.attempt("margins", () -> row.nominal().phaseMargin(task))
                                .orElse(Double.NaN),
                        Math::min,
                        phase -> Double.isFinite(phase) ? Long.toString(Math.round(phase)) : "-"),
                row.steps().stream()
                        .flatMap(steps -> steps.stream().flatMap(Optional::stream))
                        .map(StepFigures::overshoot)
                        .max(Double::compare)
                        .map(overshoot -> Math.round(100 * overshoot) + "%")
                        .orElse("-"),
                row.loadSteps().map(steps -> Text.rough(steps.get(0).peak())).orElse("-"),
                design.map(found -> found.faults().isEmpty()
                                ? "none"
                                : Integer.toString(found.faults().size()))
                        .orElse("-"));
    }

    private String perTask(
            Function<String, Double> figure, BinaryOperator<Double> worse, Function<Double, String> text) {
        Stream<Double> values = problem.tasks().stream().map(figure);
        return (problem.tasks().size() > MOST_TASKS_IN_CELL ? values.reduce(worse).stream() : values)
                .map(text)
                .collect(Collectors.joining("/"));
    }
}
